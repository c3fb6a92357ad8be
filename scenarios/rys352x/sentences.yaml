name: Standard sentences
spec: RYS352x PAIR Command Guide, 2.2
order: any
variants: [rys3520]
tags: [nmea]
include: [_rys352x.yaml]
setup:
  - use: ready
  - use: several-systems
cases:
  - name: RMC has its documented fields
    spec: 2.2.1
    needs: [sky]
    steps:
      - use: fix
      - use: rmc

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

  # The note stops at 12 satellites and the example goes on, so both are allowed.
  - name: GSA lists the satellites in use, at least the first 12 of a system
    spec: 2.2.2, 2.2.4
    needs: [sky]
    setup: [{ use: satellites-on }]
    steps:
      - use: fix
      - use: count-used-satellites
      - assert: "{listed}"
        is: { min: "{min(fewest, 12)}", max: "{most + 4}" }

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
    spec: 2.2.10
    needs: [sky]
    setup: [{ send: "PAIR062,7,1" }]
    steps: [{ use: fix }, { use: grs }]

  - name: GST has its documented fields
    spec: 2.2.9
    needs: [sky]
    setup: [{ send: "PAIR062,8,1" }]
    steps: [{ use: fix }, { use: gst }]

  - name: GNS has its documented fields and agrees with GGA
    spec: 2.2.8
    needs: [sky]
    setup:
      - send: PAIR062,9,1
    steps:
      - use: fix
      - observe: 3s
        expect:
          message: GNS
          rate: 1
          fields:
            talker: GN
            field_count: 15
            time: { matches: '\d{6}\.\d{3}' }
            lat: { decimals: 6 }
            lon: { decimals: 6 }
            mode: { matches: '[ADN]{1,6}', not: [NNNN, NNNNN, NNNNNN] }
            satellites: { min: 3, max: 99 }
            hdop: { min: 0.1, max: 99 }
            f10: M
            f12: M
            f13: { empty: true }
            f14: { empty: true }
            f15: V
      - use: choose-epoch
      - expect:
          - message: GGA
            where: &epoch { seconds: { near: "{epoch}", tolerance: 0.4 } }
            save: { gga_lat: latitude, gga_lon: longitude, gga_altitude: altitude, gga_separation: separation }
          - message: GNS
            where: *epoch
            save: { gns_lat: latitude, gns_lon: longitude, gns_altitude: f9, gns_separation: f11 }
        within: 5s
      - { assert: "{gns_lat}", is: "{gga_lat}" }
      - { assert: "{gns_lon}", is: "{gga_lon}" }
      - { assert: "{gns_altitude}", is: "{gga_altitude}" }
      - { assert: "{gns_separation}", is: "{gga_separation}" }

  - name: Sentences of one epoch agree on time and position
    needs: [sky]
    setup: [{ use: timed-sentences-on }]
    steps: [{ use: sentences-agree }]

  - name: RMC and VTG give speed and course in their units
    spec: 2.2.1, 2.2.5
    needs: [sky]
    setup: [{ send: "PAIR062,5,1" }, { use: normal-mode }]
    steps: [{ use: speed-and-course }]

  - name: Sentences mark their data invalid without a fix
    setup: [{ send: "PAIR062,9,1" }, { use: lose-the-fix }]
    steps:
      - use: no-fix-forms
      - { observe: 2s, expect: { message: GNS, fields: { field_count: 15, mode: { matches: "N+" }, lat: { empty: true } } } }
