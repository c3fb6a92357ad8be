name: EASY orbit prediction
spec: L89 R2.0 Protocol 1.0, 2.4.34, 2.4.35
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR491 adds the extension status only while EASY is on
    tags: [smoke]
    steps:
      - { send: "PAIR490,0", expect: "PAIR001,490,0" }
      - { send: PAIR491, expect: "PAIR491,0" }
      - { send: "PAIR490,1", expect: "PAIR001,490,0" }
      - { send: PAIR491, expect: "PAIR491,1,0..3" }

  - name: PAIR490 refuses {value}
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "490", get: "491", kept: 0, bad: "{value}" } }

  - name: PAIR490 with a missing or surplus parameter changes nothing
    steps:
      - { use: miscounted, with: { id: "490", get: "491", kept: 0 } }
