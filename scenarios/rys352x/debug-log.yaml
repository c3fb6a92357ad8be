name: Debug log
spec: RYS352x PAIR Command Guide, 2.3.25, 2.3.26
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR086 stores valid values
    spec: 2.3.25, 2.3.26
    steps:
      - { use: put, with: { id: "086", get: "087", to: 0 } }
      - { use: put, with: { id: "086", get: "087", to: 1 } }
      - { use: put, with: { id: "086", get: "087", to: 0 } }

  - name: PAIR086 refuses {value}
    spec: 2.3.25, 2.3.26
    each: { value: [-1, 3] }
    steps:
      - { use: refuses, with: { id: "086", get: "087", kept: 0, bad: "{value}" } }

  - name: PAIR086 with a missing or surplus parameter changes nothing
    spec: 2.3.25, 2.3.26
    steps:
      - { use: miscounted, with: { id: "086", get: "087", kept: 0 } }

  # PAIR087 documents only 0 and 1.
  - name: PAIR086 accepts the lite log
    steps:
      - send: PAIR086,0
      - send: PAIR086,2
      - { send: PAIR087, expect: { reply: "PAIR087,1|2", record: lite_log } }

  - name: PAIR086,{level} starts binary output and PAIR086,0 stops it
    each: { level: [1, 2] }
    steps: [{ use: debug-log-effect, with: { level: "{level}" } }]
