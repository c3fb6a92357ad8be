name: SNR and elevation masks
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.22, 3.2.23
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
cases:
  - name: PMTK306 accepts and echoes {snr}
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
    each: [{ id: 306, bad: 8 }, { id: 306, bad: 38 }, { id: 311, bad: -1 }, { id: 311, bad: 91 }]
    steps:
      - { use: refused, with: { id: "{id}", bad: "{bad}" } }

  - name: PMTK306 keeps weak satellites out of the fix
    spec: 3.2.22
    needs: [sky]
    steps:
      - use: satellites-only
      - send: PMTK311,0
      - send: PMTK306,9
      - wait: 3s
      - observe: 3s
        expect:
          - { message: SATELLITE, where: &weak { used: 1, cn0: { max: 34 } }, count: { min: 0, max: 200 }, save: { weak: count } }
          - { message: SATELLITE, where: { used: 1, cn0: { min: 40 } }, count: { min: 0, max: 200 }, save: { strong: distinct(id) } }
      - send: PMTK306,37
      # A refused value must not replace the threshold.
      - { use: refused, with: { id: 306, bad: 8 } }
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

  - name: PMTK311 keeps low satellites out of the fix
    spec: 3.2.23
    needs: [sky]
    steps:
      - use: satellites-only
      - send: PMTK306,9
      - send: PMTK311,0
      - wait: 3s
      - observe: 3s
        expect: { message: SATELLITE, where: { used: 1, elevation: { min: 0 } }, count: { min: 3, max: 200 }, save: { lowest: min(elevation) } }
      - set: { mask: "{min(lowest + 15, 90)}" }
      - observe: 2s
        expect: { message: SATELLITE, where: { used: 1, elevation: { min: "{mask + 2}" } }, count: { min: 0, max: 200 }, save: { high: distinct(id) } }
      - send: PMTK311,{mask}
      - { use: refused, with: { id: 311, bad: -1 } }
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
    steps:
      - use: positions-only
      - send: PMTK311,90
      - wait_for: { message: GGA, fields: { quality: 0 } }
        consecutive: 2
      - send: PMTK311,5
      - use: await-fix
