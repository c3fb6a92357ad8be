name: Active interference cancellation
spec: L89 R2.0 Protocol 1.0, 2.4.21, 2.4.22
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR074 stores valid values
    spec: 2.4.21, 2.4.22
    tags: [smoke]
    steps:
      - { use: put, with: { id: "074", get: "075", to: 1 } }
      - { use: put, with: { id: "074", get: "075", to: 0 } }
      - { use: put, with: { id: "074", get: "075", to: 1 } }

  - name: PAIR074 refuses {value}
    spec: 2.4.21, 2.4.22
    tags: [smoke]
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "074", get: "075", kept: 1, bad: "{value}" } }

  - name: PAIR074 with a missing or surplus parameter changes nothing
    spec: 2.4.21, 2.4.22
    steps:
      - { use: miscounted, with: { id: "074", get: "075", kept: 1 } }
