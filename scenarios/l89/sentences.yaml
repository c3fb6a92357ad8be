name: Standard sentences
spec: L89 R2.0 Protocol 1.0, 2.2
order: any
variants: [l89-ha, l89-hb]
tags: [nmea]
include: [_l89.yaml]
setup:
  - use: ready
  - use: several-systems
  - send: PAIR098,2
cases:
  - name: RMC has its documented fields
    spec: 2.2.1
    needs: [sky]
    steps:
      - use: fix
      - use: rmc
      - { observe: 2s, expect: { message: RMC, fields: { nav_status: V } } }

  - name: GGA has its documented fields
    spec: 2.2.2
    needs: [sky]
    steps: [{ use: fix }, { use: gga }]

  - name: GSV has its documented fields
    spec: 2.2.3
    needs: [sky]
    setup: [{ use: satellites-on }]
    steps: [{ use: fix }, { use: gsv }]

  - name: GSA has its documented fields
    spec: 2.2.4
    needs: [sky]
    setup: [{ use: satellites-on }]
    steps: [{ use: fix }, { use: gsa }]

  - name: GSV and GSA use the documented talkers and numbers
    spec: 2.1, 2.2.3, 2.2.4, Appendix B
    needs: [sky]
    setup: [{ use: satellites-on }]
    steps: [{ use: fix }, { use: talkers-and-numbering }]

  - name: GSA lists every satellite in use, in further sentences past 12
    spec: 2.2.2, 2.2.4
    needs: [sky]
    setup: [{ use: satellites-on }]
    steps:
      - use: fix
      - use: count-used-satellites
      - assert: "{listed}"
        is: { min: "{fewest}", max: "{most + 4}" }

  - name: VTG has its documented fields
    spec: 2.2.5
    needs: [sky]
    setup: [{ send: "PAIR062,5,1" }]
    steps: [{ use: fix }, { use: vtg }]

  - name: GLL has its documented fields
    spec: 2.2.6
    needs: [sky]
    setup: [{ send: "PAIR062,1,1" }]
    steps: [{ use: fix }, { use: gll }]

  - name: ZDA has its documented fields
    spec: 2.2.7
    needs: [sky]
    setup: [{ send: "PAIR062,6,1" }]
    steps: [{ use: fix }, { use: zda }]

  - name: GRS has its documented fields
    spec: 2.2.8
    needs: [sky]
    setup: [{ send: "PAIR062,7,1" }]
    steps: [{ use: fix }, { use: grs }]

  - name: GST has its documented fields
    spec: 2.2.9
    needs: [sky]
    setup: [{ send: "PAIR062,8,1" }]
    steps: [{ use: fix }, { use: gst }]

  - name: Sentences of one epoch agree on time and position
    needs: [sky]
    setup: [{ use: at-one-hertz }, { use: timed-sentences-on }]
    steps: [{ use: sentences-agree }]

  - name: RMC and VTG give speed and course in their units
    spec: 2.2.1, 2.2.5
    needs: [sky]
    setup: [{ send: "PAIR062,5,1" }]
    steps: [{ use: speed-and-course }]

  - name: Sentences mark their data invalid without a fix
    setup: [{ use: lose-the-fix }]
    steps: [{ use: no-fix-forms }]
