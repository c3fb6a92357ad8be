name: Elevation mask
spec: L89 R2.0 Protocol 1.0, 2.4.19, 2.4.20
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR072 stores valid values
    spec: 2.4.19, 2.4.20
    steps:
      - { use: put, with: { id: "072", get: "073", to: 10 } }
      - { use: put, with: { id: "072", get: "073", to: -90 } }
      - { use: put, with: { id: "072", get: "073", to: 90 } }
      - { use: put, with: { id: "072", get: "073", to: 5 } }

  - name: PAIR072 refuses {value}
    spec: 2.4.19, 2.4.20
    each: { value: [-91, 91] }
    steps:
      - { use: refuses, with: { id: "072", get: "073", kept: 10, bad: "{value}" } }

  - name: PAIR072 with a missing or surplus parameter changes nothing
    spec: 2.4.19, 2.4.20
    steps:
      - { use: miscounted, with: { id: "072", get: "073", kept: 10 } }

  - name: PAIR072 keeps low satellites out of the fix
    needs: [sky]
    setup: [{ use: ready }, { use: low-satellites-in-use }]
    steps: [{ use: elevation-mask-effect }]
