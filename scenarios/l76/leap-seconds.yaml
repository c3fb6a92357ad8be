name: Leap seconds
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.42
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
setup:
  - use: positions-only
cases:
  # No interval is documented, so the silence must outlast the one that was seen.
  - name: PMTK875 starts and stops PMTKLSC
    needs: [sky]
    steps:
      - { send: "PMTK875,1,1", expect: "PMTK001,875,3,..." }
      - { wait_for: PMTKLSC }
      - set: { first_at: "{seen_at}" }
      - { wait_for: { message: PMTKLSC, fields: &form { field_count: 3, f1: 0..30, f2: [0, 1], f3: 0..30 } } }
      - set: { gap: "{seen_at - first_at}" }
      - { send: "PMTK875,1,0", expect: "PMTK001,875,3,..." }
      - wait: 1s
      - { observe: "{2 * gap + 1}s", expect: { message: PMTKLSC, count: 0 } }

  # PMTKLSCB is documented only as an answer to the query.
  - name: PMTK875 starts and stops PMTKLSC and PMTKLSCB
    level: should
    needs: [sky]
    steps:
      - { send: "PMTK875,1,1", expect: "PMTK001,875,3,..." }
      - observe: 4s
        expect:
          - { message: PMTKLSC, count: { min: 2, max: 5 }, fields: *form }
          - { message: PMTKLSCB, fields: *form }
          # GPS time has been 18 s ahead of UTC since 2017, and BeiDou time 4 s.
          - { message: PMTKLSC, where: { f2: 1 }, count: { min: 0 }, fields: { f1: &gps { near: 18, tolerance: 1 }, f3: *gps } }
          - { message: PMTKLSCB, where: { f2: 1 }, count: { min: 0 }, fields: { f1: &bds { near: 4, tolerance: 1 }, f3: *bds } }
      - { send: "PMTK875,1,0", expect: "PMTK001,875,3,..." }
      - wait: 1s
      - &quiet
        observe: 5s
        expect: [{ message: PMTKLSC, count: 0 }, { message: PMTKLSCB, count: 0 }]

  # The section gives both a result type (2) and PMTKLSC as the answer.
  - name: PMTK875 answers a query after it is set to {state}
    each: { state: [0, 1] }
    steps:
      - send: PMTK875,1,{1 - state}
      - send: PMTK875,1,{state}
      - wait: 1s
      - send: PMTK875,0
        expect: { any_of: ["PMTK875,2,{state}", "PMTKLSC,?,?,?"] }

  - name: PMTK875 gives its state as a result of type 2
    level: should
    steps:
      - send: PMTK875,1,1
      - { send: "PMTK875,0", expect: "PMTK875,2,1" }
      - send: PMTK875,1,0
      - { send: "PMTK875,0", expect: "PMTK875,2,0" }

  - name: PMTK875 answers a query only with well-formed sentences
    setup:
      - send: PMTK875,1,0
      - wait: 1s
      - set: { fields: 3, current: 0, flag: 0, next: 0 }
    steps:
      - send: PMTK875,0
        expect: { any_of: [{ message: PMTKLSC, save: { fields: field_count, current: f1, flag: f2, next: f3 } }, "PMTK875,2,0"] }
      - { assert: "{fields}", is: 3 }
      - { assert: "{current}", is: 0..30 }
      - { assert: "{flag}", is: [0, 1] }
      - { assert: "{next}", is: 0..30 }
      - observe: 3s
        expect:
          - { message: PMTKLSC, count: &optional { min: 0, max: 1 }, fields: *form }
          - { message: PMTKLSCB, count: *optional, fields: *form }
          - { message: PMTK875, count: *optional, fields: { field_count: 2, f1: 2, f2: 0 } }
          - { message: GGA }

  - name: PMTK875 refuses {bad} and stays off
    level: should
    each: { bad: ["1,2", "1,-1", "3,1", "-1,1"] }
    setup:
      - send: PMTK875,1,0
    steps:
      - { use: refused, with: { id: 875, bad: "{bad}" } }
      - wait: 1s
      - *quiet
