name: Minimum SNR
spec: L89 R2.0 Protocol 1.0, 2.4.11, 2.4.12
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR058 stores valid values
    spec: 2.4.11, 2.4.12
    tags: [smoke]
    steps:
      - { use: put, with: { id: "058", get: "059", to: 15 } }
      - { use: put, with: { id: "058", get: "059", to: 37 } }
      - { use: put, with: { id: "058", get: "059", to: 9 } }

  - name: PAIR058 refuses {value}
    spec: 2.4.11, 2.4.12
    tags: [smoke]
    each: { value: [8, 38] }
    steps:
      - { use: refuses, with: { id: "058", get: "059", kept: 15, bad: "{value}" } }

  - name: PAIR058 with a missing or surplus parameter changes nothing
    spec: 2.4.11, 2.4.12
    steps:
      - { use: miscounted, with: { id: "058", get: "059", kept: 15 } }

  - name: PAIR058 keeps weak satellites out of the fix
    needs: [sky]
    setup: [{ use: ready }, { use: weak-satellites-in-use }]
    steps: [{ use: snr-mask-effect }]
