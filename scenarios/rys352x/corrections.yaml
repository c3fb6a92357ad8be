name: DGPS source and SBAS
spec: RYS352x PAIR Command Guide, 2.3.31, 2.3.32, 2.3.33, 2.3.34
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
setup: [{ use: normal-mode }]
cases:
  - name: PAIR400 stores valid values
    spec: 2.3.31, 2.3.32
    steps:
      - { use: put, with: { id: "400", get: "401", to: 2 } }
      - { use: put, with: { id: "400", get: "401", to: 0 } }
      - { use: put, with: { id: "400", get: "401", to: 1 } }
      - { use: put, with: { id: "400", get: "401", to: 2 } }

  - name: PAIR400 refuses {value}
    spec: 2.3.31, 2.3.32
    each: { value: [-1, 3] }
    steps:
      - { use: refuses, with: { id: "400", get: "401", kept: 2, bad: "{value}" } }

  - name: PAIR400 with a missing or surplus parameter changes nothing
    spec: 2.3.31, 2.3.32
    steps:
      - { use: miscounted, with: { id: "400", get: "401", kept: 2 } }

  - name: PAIR410 stores valid values
    spec: 2.3.33, 2.3.34
    steps:
      - { use: put, with: { id: "410", get: "411", to: 1 } }
      - { use: put, with: { id: "410", get: "411", to: 0 } }
      - { use: put, with: { id: "410", get: "411", to: 1 } }

  - name: PAIR410 refuses {value}
    spec: 2.3.33, 2.3.34
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "410", get: "411", kept: 1, bad: "{value}" } }

  - name: PAIR410 with a missing or surplus parameter changes nothing
    spec: 2.3.33, 2.3.34
    steps:
      - { use: miscounted, with: { id: "410", get: "411", kept: 1 } }

  - name: PAIR400,{source} keeps SBAS corrections out of the fix
    spec: 2.3.31
    needs: [sky]
    each: { source: [0, 1] }
    setup: [{ use: ready }, { use: sbas-corrects }]
    steps:
      - { use: put, with: { id: "400", get: "401", to: "{source}" } }
      - use: autonomous-fix
      - send: PAIR400,2
      - use: differential-fix-returns

  - name: PAIR410 stops and resumes the tracking of SBAS satellites
    spec: 2.3.33
    needs: [sky]
    setup: [{ use: ready }, { use: sbas-on }]
    steps: [{ use: sbas-search-effect }]
