name: EASY orbit prediction
spec: RYS352x PAIR Command Guide, 2.3.41, 2.3.42
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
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
