name: Interference cancellation and jamming detection
spec: LC29H/LC79H Protocol 1.3, 2.4.32
order: any
variants: [lc29h-*, lc79h-al]
tags: [pair]
include: [_steps.yaml]
cases:
  - name: PAIR074 stores {state}
    spec: 2.4.21, 2.4.22
    tags: [smoke]
    each: { state: [0, 1] }
    steps:
      - { use: stores, with: { id: "074", get: "075", before: "{1 - state}", to: "{state}" } }

  - name: PAIR074 refuses {state} and keeps {old}
    spec: 2.4.21
    each: [{ state: -1, old: 1 }, { state: 2, old: 0 }]
    steps:
      - { use: refuses, with: { id: "074", get: "075", kept: "{old}", bad: "{state}" } }

  - name: PAIR391 switches PAIRSPF on and off
    steps:
      - { send: "$PAIR391,1*2C", expect: "PAIR001,391,0" }
      - { wait_for: { message: PAIRSPF }, within: 4s }
      - { observe: 3s, expect: { message: PAIRSPF, rate: 1, fields: &status { field_count: 1, status: [0, 1, 2, 3] } } }
      - send: PAIR391,0
      - wait: 1500ms
      - { observe: 2s, expect: [{ message: PAIRSPF, count: 0 }, { message: PAIRSPF5, count: 0 }] }

  - name: PAIR391 refuses {state}
    each: { state: [-1, 2] }
    steps:
      - send: PAIR391,0
      - { send: "PAIR391,{state}", expect: "PAIR001,391,4" }
      - wait: 1s
      - { observe: 2s, expect: { message: PAIRSPF, count: 0 } }

  - name: PAIRSPF5 comes once a second while L5 is tracked
    needs: [sky]
    setup:
      - use: nmea-4-10
      - use: default-output
      - send: PAIR391,1
      - observe: 2s
        expect: { message: GSV, where: { signal_id: [5, 8], cn0s: { empty: false } }, count: { min: 0 }, save: { l5: count } }
      - { if: "{l5}", is: 0, steps: [{ skip: no L5 signal is tracked }] }
    steps:
      - { observe: 3s, expect: { message: PAIRSPF5, rate: 1, fields: *status } }
      - { wait_for: { message: PAIRSPF5, fields: { status: 1 } }, consecutive: 2 }

  - name: PAIRSPF goes from good through warning to critical under jamming
    needs: [sky]
    steps:
      - send: PAIR391,1
      - &good { wait_for: { message: PAIRSPF, fields: { status: 1 } }, consecutive: 2 }
      - stimulus: jam on
      - &warning { wait_for: { message: PAIRSPF, fields: { status: 2 } } }
      - &critical { wait_for: { message: PAIRSPF, fields: { status: 3 } }, within: 5m }
      - stimulus: jam off
      - *good

  - name: PAIRSPF reports jamming without a fix
    # The wait is long, and needs only GGA.
    setup: [{ send: "PAIR062,0,1" }, { use: gsa-and-gsv-off }, { send: "PAIR062,1,0" }, { send: "PAIR062,4,0" }, { send: "PAIR062,5,0" }]
    steps:
      - stimulus: sky blocked
      - wait_for: { message: GGA, fields: { quality: [0, 6] } }
      - send: PAIR391,1
      - *good
      - stimulus: jam on
      - *warning
      - *critical
