name: SNR and elevation masks
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.22, 3.2.23
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
cases:
  # The echo is optional.
  - name: PMTK306 accepts {snr}
    spec: 3.2.22
    each: { snr: [9, 37] }
    steps:
      - { send: "PMTK306,{snr}", expect: { any_of: ["PMTK001,306,3", "PMTK001,306,3,{snr}"] } }

  - name: PMTK306 accepts and echoes {snr}
    level: should
    spec: 3.2.22
    each: { snr: [9, 15, 37] }
    steps:
      - { send: "PMTK306,{snr}", expect: "PMTK001,306,3,{snr}" }

  - name: PMTK311 accepts {mask}
    spec: 3.2.23
    each: { mask: [0, 5, 90] }
    steps:
      - { send: "PMTK311,{mask}", expect: "PMTK001,311,3,..." }

  - name: PMTK{id} refuses {bad}
    level: should
    each: [{ id: 306, bad: 8 }, { id: 306, bad: 38 }, { id: 311, bad: -1 }, { id: 311, bad: 91 }]
    steps:
      - { use: refused, with: { id: "{id}", bad: "{bad}" } }

  - name: PMTK306 keeps its threshold when 8 is refused
    level: should
    spec: 3.2.22
    needs: [sky]
    setup:
      - use: satellites-only
      - send: PMTK306,37
    steps:
      - { use: refused, with: { id: 306, bad: 8 } }
      - wait: 3s
      - observe: 4s
        expect:
          - { message: SATELLITE, where: { used: 1, cn0: ..34 }, count: 0 }
          - { message: SATELLITE, where: { system: { not: SBAS }, cn0: 15..34, elevation: 5.. }, count: 0..200, save: { weak: count } }
      - { if: "{weak}", is: 0, steps: [{ skip: no satellite is weak enough }] }

  - name: PMTK311 keeps its mask when -1 is refused
    level: should
    spec: 3.2.23
    needs: [sky]
    setup:
      - use: positions-only
      - send: PMTK311,90
      - { wait_for: { message: GGA, fields: { quality: 0 } }, consecutive: 2 }
    steps:
      - { use: refused, with: { id: 311, bad: -1 } }
      - { observe: 5s, expect: { message: GGA, count: 4..6, fields: { quality: 0 } } }

  - name: PMTK306 keeps weak satellites out of the fix
    spec: 3.2.22
    needs: [sky]
    setup:
      - use: satellites-only
      - send: PMTK311,0
    steps:
      - send: PMTK306,9
      - wait: 1s
      - observe: 3s
        expect:
          - { message: SATELLITE, where: &weak { used: 1, cn0: { max: 34 } }, count: { min: 0, max: 200 }, save: { weak: count } }
          - { message: SATELLITE, where: { used: 1, cn0: { min: 40 } }, count: { min: 0, max: 200 }, save: { strong: distinct(id) } }
      - send: PMTK306,37
      - wait: 3s
      - observe: 4s
        expect: [{ message: SATELLITE }, { message: SATELLITE, where: *weak, count: 0 }]
      - if: "{strong}"
        is: { min: 6 }
        steps: [use: await-fix]
      - send: PMTK306,9
      - if: "{weak}"
        is: { min: 2 }
        steps:
          - wait_for: { message: SATELLITE, where: { used: 1, cn0: { max: 36 } } }
        else:
          - skip: no satellite in the fix is weak enough

  - name: PMTK311 keeps low satellites out of the fix
    spec: 3.2.23
    needs: [sky]
    setup:
      - use: satellites-only
      - send: PMTK306,9
    steps:
      - send: PMTK311,0
      - observe: 3s
        expect: { message: SATELLITE, where: { used: 1, elevation: { min: 0 } }, count: { min: 3, max: 200 }, save: { lowest: min(elevation) } }
      - set: { mask: "{min(lowest + 15, 90)}" }
      - observe: 2s
        expect: { message: SATELLITE, where: { used: 1, elevation: { min: "{mask + 2}" } }, count: { min: 0, max: 200 }, save: { high: distinct(id) } }
      - send: PMTK311,{mask}
      - wait: 3s
      - observe: 4s
        expect:
          - { message: SATELLITE }
          - { message: SATELLITE, where: { used: 1, elevation: { max: "{mask - 2}" } }, count: 0 }
      - if: "{high}"
        is: { min: 6 }
        steps: [use: await-fix]
      - send: PMTK311,0
      - wait_for: { message: SATELLITE, where: { used: 1, elevation: { max: "{mask - 1}" } } }

  - name: PMTK311 at 90 degrees leaves no fix
    spec: 3.2.23
    needs: [sky]
    setup:
      - use: positions-only
    steps:
      - send: PMTK311,90
      - wait_for: { message: GGA, fields: { quality: 0 } }
        consecutive: 2
      - send: PMTK311,5
      - use: await-fix
