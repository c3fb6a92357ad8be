name: Static threshold and navigation mode
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.29, 3.2.43
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
sequences:
  held:
    - wait: 4s
    - observe: 4s
      expect: { message: RMC, fields: { status: A, speed: 0, lat: { trend: constant }, lon: { trend: constant } } }
  walking:
    - wait: 4s
    - observe: 3s
      expect: { message: RMC, fields: { status: A, speed: { near: 1.94, tolerance: 0.8 }, lat: { trend: changing } } }
cases:
  - name: PMTK386 accepts {speed}
    spec: 3.2.29
    each: { speed: [0, 0.3, 2] }
    steps:
      - { send: "PMTK386,{speed}", expect: "PMTK001,386,3,..." }

  - name: PMTK{id} refuses {bad}
    level: should
    each: [{ id: 386, bad: -0.1 }, { id: 386, bad: 2.1 }, { id: 886, bad: -1 }, { id: 886, bad: 5 }]
    steps:
      - { use: refused, with: { id: "{id}", bad: "{bad}" } }

  - name: PMTK386 holds a standing antenna still
    spec: 3.2.29
    needs: [sky]
    setup:
      - use: positions-only
    steps:
      - send: PMTK386,2
      - use: held

  - name: PMTK386 keeps its threshold when -0.1 is refused
    level: should
    spec: 3.2.29
    needs: [sky]
    setup:
      - use: positions-only
      - send: PMTK386,2
    steps:
      - { use: refused, with: { id: 386, bad: -0.1 } }
      - use: held

  - name: PMTK386 holds the position below its speed only
    spec: 3.2.29
    needs: [sky]
    setup:
      - use: positions-only
      - send: PMTK886,0
    steps:
      - send: PMTK386,1.5
      - stimulus: move 1 0
      - use: held
      - send: PMTK386,0
      - use: walking
      - send: PMTK386,0.5
      - use: walking

  - name: PMTK886 accepts mode {mode} and keeps the fix
    spec: 3.2.43
    needs: [sky]
    each: { mode: [0, 1, 2, 3] }
    setup:
      - use: positions-only
    steps:
      - { send: "PMTK886,{mode}", expect: "PMTK001,886,3,..." }
      - wait: 2s
      - use: await-fix

  # No fix is demanded: this mode's altitude limit is printed as 1000 m, and the rig may stand higher.
  - name: PMTK886 accepts the stationary mode
    spec: 3.2.43
    steps:
      - { send: "PMTK886,4", expect: "PMTK001,886,3,..." }
