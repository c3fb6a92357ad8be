name: Active interference cancellation
spec: RYS352x PAIR Command Guide, 2.3.21, 2.3.22
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR074 stores valid values
    spec: 2.3.21, 2.3.22
    tags: [smoke]
    steps:
      - { use: put, with: { id: "074", get: "075", to: 1 } }
      - { use: put, with: { id: "074", get: "075", to: 0 } }
      - { use: put, with: { id: "074", get: "075", to: 1 } }

  - name: PAIR074 refuses {value}
    spec: 2.3.21, 2.3.22
    tags: [smoke]
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "074", get: "075", kept: 1, bad: "{value}" } }

  - name: PAIR074 with a missing or surplus parameter changes nothing
    spec: 2.3.21, 2.3.22
    steps:
      - { use: miscounted, with: { id: "074", get: "075", kept: 1 } }
