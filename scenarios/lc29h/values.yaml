name: Values in the output
spec: LC29H/LC79H Protocol 1.3, 2.2, 2.3.4, 2.3.7, 2.3.12, 2.3.15, 2.3.22, 2.3.27, 2.3.30
variants: [lc29h-*, lc79h-al]
tags: [nmea, pqtm]
include: [_steps.yaml, ../_motion.yaml, ../_values.yaml]
needs: [sky]
setup:
  - use: default-output
sequences:
  pqtm-on:
    - send: PQTMCFGMSGRATE,W,PQTMEPE,1,2
    - send: PQTMCFGMSGRATE,W,PQTMPVT,1,1
    - send: PQTMCFGMSGRATE,W,PQTMPL,1,1
    - send: PQTMCFGMSGRATE,W,PQTMDOP,1,1
    - send: PQTMCFGMSGRATE,W,PQTMVEL,1,1
    - send: PQTMCFGMSGRATE,W,PQTMODO,1,1
    - send: PQTMCFGMSGRATE,W,PQTMGEOFENCESTATUS,1,1
  # Without these in the output, the rules would have nothing to compare.
  pqtm-comes:
    - observe: 3s
      expect:
        - { message: PQTMEPE }
        - { message: PQTMPVT }
        - { message: PQTMPL }
        - { message: PQTMDOP }
        - { message: PQTMODO }
        - { message: PQTMGEOFENCESTATUS }
        - { message: GLL }
        - { message: VTG }
        - message: PQTMVEL
          fields:
            ground_speed_accuracy: &slower { min: 0, max: 10 }
            speed_accuracy: *slower
            heading_accuracy: { min: 0, max: 360 }
cases:
  - name: Every message follows motion in all four quadrants
    variants: [lc29h-aa, lc79h-al]
    setup: [{ send: "PAIR080,0" }, { use: pqtm-on }, { use: zda_grs_gst_on }]
    steps: [{ use: four_quadrants_in_rmc }, { use: pqtm-comes }, { use: zda_grs_gst_come }]

  - name: Every message follows motion in all four quadrants
    variants: [lc29h-ba, lc29h-ca, lc29h-da, lc29h-ea]
    setup: [{ send: "PAIR080,0" }, { use: pqtm-on }]
    steps: [{ use: four_quadrants_in_rmc }, { use: pqtm-comes }]

  - name: MSM{kind} and RTCM 1005 agree with the sentences
    spec: 2.4.37, 2.4.39, 3
    tags: [rtcm]
    each: [{ mode: 0, kind: 4 }, { mode: 1, kind: 7 }]
    steps: [{ use: rtcm_agrees }]
