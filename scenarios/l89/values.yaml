name: Values in the output
spec: L89 R2.0 Protocol 1.0, 2.2
order: any
variants: [l89-ha, l89-hb]
tags: [nmea]
include: [_l89.yaml, ../_motion.yaml, ../_values.yaml]
needs: [sky]
setup:
  - use: ready
  - use: satellites-on
cases:
  - name: Every message follows motion in all four quadrants
    setup: [{ send: "PAIR062,1,1" }, { send: "PAIR062,5,1" }, { use: zda-grs-gst-on }]
    steps:
      - use: four-quadrants-in-rmc
      - use: zda-grs-gst-come
      - { observe: 3s, expect: [{ message: GLL }, { message: VTG }] }

  - name: Counts, DOP and error estimates follow the satellites in use
    setup: [{ use: zda-grs-gst-on }, { use: save-solution-under-low-mask }]
    steps:
      - { if: "{spare}", is: "< 2", steps: [{ skip: too few satellites are low and too few high for a mask to change the solution }] }
      - use: mask-changes-the-solution

  - name: Satellites move across the sky
    spec: 2.2.3
    steps: [{ use: satellites-move }]
