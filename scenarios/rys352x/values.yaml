name: Values in the output
spec: RYS352x PAIR Command Guide, 2.2
order: any
variants: [rys3520]
tags: [nmea]
include: [_rys352x.yaml, ../_motion.yaml, ../_values.yaml]
needs: [sky]
setup:
  - use: ready
  - use: satellites-on
  - use: normal-mode
cases:
  - name: Every message follows motion in all four quadrants
    setup: [{ send: "PAIR062,1,1" }, { send: "PAIR062,5,1" }, { send: "PAIR062,9,1" }, { use: zda-grs-gst-on }]
    steps:
      - use: four-quadrants-in-rmc
      - use: zda-grs-gst-come
      - { observe: 3s, expect: [{ message: GLL }, { message: VTG }, { message: GNS }] }

  - name: Counts, DOP and error estimates follow the satellites in use
    setup: [{ send: "PAIR062,9,1" }, { use: zda-grs-gst-on }, { use: save-solution-under-low-mask }]
    steps:
      - { if: "{spare}", is: "< 2", steps: [{ skip: too few satellites are low and too few high for a mask to change the solution }] }
      - use: mask-changes-the-solution
      - wait_for: GNS

  - name: Satellites move across the sky
    spec: 2.2.3
    steps: [{ use: satellites-move }]
