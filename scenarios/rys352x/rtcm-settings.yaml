name: RTCM settings
spec: RYS352x PAIR Command Guide, 2.3.35, 2.3.36, 2.3.37, 2.3.38, 2.3.39, 2.3.40
order: any
variants: [rys3520]
tags: [pair, rtcm]
include: [_rys352x.yaml]
cases:
  - name: PAIR432 stores valid values
    spec: 2.3.35, 2.3.36
    steps:
      - { use: put, with: { id: "432", get: "433", to: -1 } }
      - { use: put, with: { id: "432", get: "433", to: 1 } }
      - { use: put, with: { id: "432", get: "433", to: 0 } }
      - { use: put, with: { id: "432", get: "433", to: -1 } }

  - name: PAIR432 refuses {value}
    spec: 2.3.35, 2.3.36
    each: { value: [-2, 2] }
    steps:
      - { use: refuses, with: { id: "432", get: "433", kept: 0, bad: "{value}" } }

  - name: PAIR432 with a missing or surplus parameter changes nothing
    spec: 2.3.35, 2.3.36
    steps:
      - { use: miscounted, with: { id: "432", get: "433", kept: 0 } }

  - name: PAIR434 stores valid values
    spec: 2.3.37, 2.3.38
    steps:
      - { use: put, with: { id: "434", get: "435", to: 0 } }
      - { use: put, with: { id: "434", get: "435", to: 1 } }
      - { use: put, with: { id: "434", get: "435", to: 0 } }

  - name: PAIR434 refuses {value}
    spec: 2.3.37, 2.3.38
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "434", get: "435", kept: 1, bad: "{value}" } }

  - name: PAIR434 with a missing or surplus parameter changes nothing
    spec: 2.3.37, 2.3.38
    steps:
      - { use: miscounted, with: { id: "434", get: "435", kept: 1 } }

  - name: PAIR436 stores valid values
    spec: 2.3.39, 2.3.40
    steps:
      - { use: put, with: { id: "436", get: "437", to: 0 } }
      - { use: put, with: { id: "436", get: "437", to: 1 } }
      - { use: put, with: { id: "436", get: "437", to: 0 } }

  - name: PAIR436 refuses {value}
    spec: 2.3.39, 2.3.40
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "436", get: "437", kept: 1, bad: "{value}" } }

  - name: PAIR436 with a missing or surplus parameter changes nothing
    spec: 2.3.39, 2.3.40
    steps:
      - { use: miscounted, with: { id: "436", get: "437", kept: 1 } }
