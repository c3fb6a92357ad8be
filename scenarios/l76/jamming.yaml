name: Jamming detection
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.40
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
setup:
  - use: positions-only
sequences:
  enable:
    - send: PMTK838,1
      expect: ["PMTK001,838,3,1", "PMTKSPF,1"]
      within: 12s
cases:
  # No interval is documented, so the silence must outlast the one that was seen.
  - name: PMTK838 starts and stops PMTKSPF
    needs: [sky]
    steps:
      - send: PMTK838,0
      - use: enable
      - observe: 6s
        expect: { message: PMTKSPF, count: 0..7, fields: { field_count: 1, status: 1 }, save: { reports: count } }
      - { send: "PMTK838,0", expect: "PMTK001,838,3,0" }
      - wait: 1s
      - { observe: "{2 + 6 / max(reports, 1)}s", expect: { message: PMTKSPF, count: 0 } }
      - { if: "{reports}", is: 0, steps: [{ skip: "PMTKSPF came only once, so its end cannot be seen" }] }

  - name: PMTK838 refuses {bad} and stays off
    level: should
    each: { bad: [-1, 2] }
    setup: [{ send: "PMTK838,0" }]
    steps:
      - { use: refused, with: { id: 838, bad: "{bad}" } }
      - wait: 1s
      - { observe: 6s, expect: { message: PMTKSPF, count: 0 } }

  - name: PMTKSPF goes from healthy to warning to critical with a fix
    needs: [sky]
    setup: [{ send: "PMTK838,0" }]
    steps:
      - use: enable
      - stimulus: jam on
      - expect: ["PMTKSPF,2", "PMTKSPF,3"]
        ordered: true
        within: 2m
      - stimulus: jam off
      - wait_for: { message: PMTKSPF, fields: { status: 1 } }
        within: 2m

  - name: PMTKSPF turns critical after 200 s of jamming without a fix
    needs: [sky]
    setup: [{ send: "PMTK838,0" }]
    steps:
      - use: lose-fix
      - use: enable
      - stimulus: jam on
      - set: { jammed_at: "{now}" }
      - wait_for: { message: PMTKSPF, fields: { status: 2 } }
      - wait_for: { message: PMTKSPF, fields: { status: 3 } }
        within: 4m
      - { measure: time to critical, value: "{seen_at - jammed_at}", unit: s, min: 180, max: 230 }
