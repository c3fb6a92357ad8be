name: NMEA output mode
spec: LC29H/LC79H Protocol 1.3, 2.4.27, 2.4.28
order: any
variants: [lc29h-*, lc79h-al]
tags: [pair, nmea]
include: [_steps.yaml]
sequences:
  is-4-10:
    - observe: 3s
      expect:
        - { message: RMC, fields: { field_count: 13, nav_status: V } }
        - { message: GSA, fields: { field_count: 18 } }
        - { message: GSV, fields: { field_count: [4, 8, 12, 16, 20] } }
  is-3-01:
    - observe: 3s
      expect:
        - { message: RMC, fields: { field_count: 12 } }
        - { message: GSA, fields: { field_count: 17 } }
        - { message: GSV, fields: { field_count: [3, 7, 11, 15, 19], talker: [GP, GL, GA, GB] } }
        - { message: GGA, fields: { field_count: 14 } }
        - { message: GLL, count: 0.., fields: { field_count: 7 } } # these two stop above 1 Hz
        - { message: VTG, count: 0.., fields: { field_count: 9 } }
cases:
  - name: PAIR100 switches the output to NMEA 3.01 and back to 4.10
    variants: standard-precision
    setup: [{ use: default-output }]
    steps:
      - { send: "PAIR100,2,0", expect: "PAIR001,100,0" }
      - { send: PAIR101, expect: "PAIR101,2,0" }
      - wait: 2s
      - use: is-3-01
      - send: $PAIR100,1,0*3A
      - { send: PAIR101, expect: "PAIR101,1,0" }
      - wait: 2s
      - use: is-4-10

  - name: PAIR100 gives GRS, ZDA and GST their NMEA 3.01 forms
    variants: standard-precision
    needs: [sky]
    setup: [{ use: output-at-one-hertz }, { send: "PAIR062,6,1" }, { send: "PAIR062,7,1" }, { send: "PAIR062,8,1" }]
    steps:
      - send: PAIR100,2,0
      - wait: 2s
      - observe: 2s
        expect:
          - { message: GRS, fields: { field_count: 14 } }
          - { message: ZDA, fields: { field_count: 6 } }
          - { message: GST, fields: { field_count: 8 } }

  - name: PAIR100 stops and restarts the standard sentences
    variants: standard-precision
    setup: [{ use: default-output }]
    steps:
      - send: PAIR100,0,0
      - { send: PAIR101, expect: "PAIR101,0,0" }
      - wait: 2s
      - observe: 2s
        expect:
          - { message: GGA, count: 0 }
          - { message: GLL, count: 0 }
          - { message: GSA, count: 0 }
          - { message: GSV, count: 0 }
          - { message: RMC, count: 0 }
          - { message: VTG, count: 0 }
      - send: PAIR100,1,0
      - wait: 1s
      - use: is-4-10

  - name: PAIR100 refuses mode {mode}
    variants: standard-precision
    each: { mode: [-1, 3] }
    steps:
      - { use: refuses, with: { id: "100", get: "101", kept: "1,0", bad: "{mode},0" } }

  - name: PAIR100 leaves the output at NMEA 4.10
    variants: high-precision
    setup: [{ use: default-output }]
    steps:
      - send: PAIR100,2,0
        expect: { any_of: [refusal, "PAIR001,100,0"], record: reply }
      - wait: 2s
      - use: is-4-10

  # Some firmware acknowledges NMEA 3.01 and goes on sending 4.10 (satpulse bench notes).
  - name: PAIR100 is not acknowledged unless the output follows
    variants: high-precision
    setup: [{ use: default-output }]
    steps:
      - { send: "PAIR100,2,0", expect: "PAIR001,100,?result" }
      - wait: 2s
      - { if: "{result}", is: 0, steps: [{ use: is-3-01 }], else: [{ use: is-4-10 }] }
