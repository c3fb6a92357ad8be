name: Elevation mask
spec: RYS352x PAIR Command Guide, 2.3.19, 2.3.20
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR072 stores valid values
    spec: 2.3.19, 2.3.20
    steps:
      - { use: put, with: { id: "072", get: "073", to: 10 } }
      - { use: put, with: { id: "072", get: "073", to: -90 } }
      - { use: put, with: { id: "072", get: "073", to: 90 } }
      - { use: put, with: { id: "072", get: "073", to: 5 } }

  - name: PAIR072 refuses {value}
    spec: 2.3.19, 2.3.20
    each: { value: [-91, 91] }
    steps:
      - { use: refuses, with: { id: "072", get: "073", kept: 10, bad: "{value}" } }

  - name: PAIR072 with a missing or surplus parameter changes nothing
    spec: 2.3.19, 2.3.20
    steps:
      - { use: miscounted, with: { id: "072", get: "073", kept: 10 } }

  - name: PAIR072 keeps low satellites out of the fix
    needs: [sky]
    setup: [{ use: ready }, { use: low-satellites-in-use }]
    steps: [{ use: elevation-mask-effect }]
