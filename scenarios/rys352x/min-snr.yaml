name: Minimum SNR
spec: RYS352x PAIR Command Guide, 2.3.11, 2.3.13
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR058 stores valid values
    spec: 2.3.11, 2.3.13
    tags: [smoke]
    steps:
      - { use: put, with: { id: "058", get: "059", to: 15 } }
      - { use: put, with: { id: "058", get: "059", to: 37 } }
      - { use: put, with: { id: "058", get: "059", to: 9 } }

  - name: PAIR058 refuses {value}
    spec: 2.3.11, 2.3.13
    tags: [smoke]
    each: { value: [8, 38] }
    steps:
      - { use: refuses, with: { id: "058", get: "059", kept: 15, bad: "{value}" } }

  - name: PAIR058 with a missing or surplus parameter changes nothing
    spec: 2.3.11, 2.3.13
    steps:
      - { use: miscounted, with: { id: "058", get: "059", kept: 15 } }

  - name: PAIR058 keeps weak satellites out of the fix
    needs: [sky]
    setup: [{ use: ready }, { use: weak-satellites-in-use }]
    steps: [{ use: snr-mask-effect }]
