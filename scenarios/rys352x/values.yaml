name: Values in the output
spec: RYS352x PAIR Command Guide, 2.2
variants: [rys3520]
tags: [nmea]
include: [_rys352x.yaml, ../_motion.yaml, ../_values.yaml]
needs: [sky]
setup:
  - use: ready
  - use: satellites_on
cases:
  - name: Every message follows motion in all four quadrants
    setup: [{ send: "PAIR062,1,1" }, { send: "PAIR062,5,1" }, { send: "PAIR062,9,1" }, { use: zda_grs_gst_on }]
    steps:
      - use: four_quadrants_in_rmc
      - use: zda_grs_gst_come
      - { observe: 3s, expect: [{ message: GLL }, { message: VTG }, { message: GNS }] }
