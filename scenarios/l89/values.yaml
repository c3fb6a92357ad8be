name: Values in the output
spec: L89 R2.0 Protocol 1.0, 2.2
variants: [l89-ha, l89-hb]
tags: [nmea]
include: [_l89.yaml, ../_motion.yaml, ../_values.yaml]
needs: [sky]
setup:
  - use: ready
  - use: satellites_on
cases:
  - name: Every message follows motion in all four quadrants
    setup: [{ send: "PAIR062,1,1" }, { send: "PAIR062,5,1" }, { use: zda_grs_gst_on }]
    steps:
      - use: four_quadrants_in_rmc
      - use: zda_grs_gst_come
      - { observe: 3s, expect: [{ message: GLL }, { message: VTG }] }

  - name: Counts, DOP and error estimates follow the satellites in use
    setup: [{ use: zda_grs_gst_on }, { use: save_solution_under_low_mask }]
    steps: [{ if: "{spare}", is: { min: 2 }, steps: [{ use: mask_changes_the_solution }] }]

  - name: Satellites move across the sky
    spec: 2.2.3
    steps: [{ use: satellites_move }]
