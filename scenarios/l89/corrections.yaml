name: DGPS source and SBAS
spec: L89 R2.0 Protocol 1.0, 2.4.30, 2.4.31, 2.4.32, 2.4.33
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR400 stores valid values
    spec: 2.4.30, 2.4.31
    steps:
      - { use: put, with: { id: "400", get: "401", to: 2 } }
      - { use: put, with: { id: "400", get: "401", to: 0 } }
      - { use: put, with: { id: "400", get: "401", to: 1 } }
      - { use: put, with: { id: "400", get: "401", to: 2 } }

  - name: PAIR400 refuses {value}
    spec: 2.4.30, 2.4.31
    each: { value: [-1, 3] }
    steps:
      - { use: refuses, with: { id: "400", get: "401", kept: 2, bad: "{value}" } }

  - name: PAIR400 with a missing or surplus parameter changes nothing
    spec: 2.4.30, 2.4.31
    steps:
      - { use: miscounted, with: { id: "400", get: "401", kept: 2 } }

  - name: PAIR410 stores valid values
    spec: 2.4.32, 2.4.33
    steps:
      - { use: put, with: { id: "410", get: "411", to: 1 } }
      - { use: put, with: { id: "410", get: "411", to: 0 } }
      - { use: put, with: { id: "410", get: "411", to: 1 } }

  - name: PAIR410 refuses {value}
    spec: 2.4.32, 2.4.33
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "410", get: "411", kept: 1, bad: "{value}" } }

  - name: PAIR410 with a missing or surplus parameter changes nothing
    spec: 2.4.32, 2.4.33
    steps:
      - { use: miscounted, with: { id: "410", get: "411", kept: 1 } }

  - name: PAIR400,{source} keeps SBAS corrections out of the fix
    spec: 2.4.30
    needs: [sky]
    each: { source: [0, 1] }
    setup: [{ use: ready }, { use: sbas-corrects }]
    steps:
      - { use: put, with: { id: "400", get: "401", to: "{source}" } }
      - use: autonomous-fix
      - send: PAIR400,2
      - use: differential-fix-returns

  - name: PAIR410 stops and resumes the tracking of SBAS satellites
    spec: 2.4.32
    needs: [sky]
    setup: [{ use: ready }, { use: sbas-on }]
    steps: [{ use: sbas-search-effect }]
