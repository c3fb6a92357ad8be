name: Debug log
spec: L89 R2.0 Protocol 1.0, 2.4.23, 2.4.24
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR086 stores valid values
    spec: 2.4.23, 2.4.24
    steps:
      - { use: put, with: { id: "086", get: "087", to: 0 } }
      - { use: put, with: { id: "086", get: "087", to: 1 } }
      - { use: put, with: { id: "086", get: "087", to: 2 } }
      - { use: put, with: { id: "086", get: "087", to: 0 } }

  - name: PAIR086 refuses {value}
    spec: 2.4.23, 2.4.24
    each: { value: [-1, 3] }
    steps:
      - { use: refuses, with: { id: "086", get: "087", kept: 0, bad: "{value}" } }

  - name: PAIR086 with a missing or surplus parameter changes nothing
    spec: 2.4.23, 2.4.24
    steps:
      - { use: miscounted, with: { id: "086", get: "087", kept: 0 } }

  - name: PAIR086,{level} starts binary output and PAIR086,0 stops it
    each: { level: [1, 2] }
    # The full log needs most of a slow line.
    setup: [{ use: ready }, { send: "PAIR062,1,0" }, { send: "PAIR062,5,0" }, { send: "PAIR062,6,0" }, { send: "PAIR062,8,0" }]
    steps: [{ use: debug-log-effect, with: { level: "{level}" } }]
