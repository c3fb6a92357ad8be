name: Static navigation threshold
spec: RYS352x PAIR Command Guide, 2.3.17, 2.3.18
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR070 takes dm/s and PAIR071 answers in m/s
    tags: [smoke]
    steps:
      - { use: static-threshold, with: { decimetres: 4, metres: 0.4 } }
      - { use: static-threshold, with: { decimetres: 20, metres: 2 } }
      - { use: static-threshold, with: { decimetres: 0, metres: 0 } }

  - name: PAIR070 refuses a bad threshold
    each: { command: ["PAIR070,-1", "PAIR070,21", PAIR070] }
    steps:
      - send: PAIR070,4
      - { send: "{command}", expect: "PAIR001,070,4" }
      - { send: PAIR071, expect: "PAIR071,0.4" }

  - name: PAIR070 with a surplus parameter changes nothing
    steps:
      - send: PAIR070,4
      - { send: "PAIR070,4,0", expect: { any_of: ["PAIR001,070,0", refusal], record: surplus_in_set } }
      - { send: PAIR071, expect: "PAIR071,0.4" }

  - name: PAIR070,20 freezes a slow walk and PAIR070,{released} releases it
    needs: [sky]
    each: { released: [0, 5] }
    setup: [{ use: ready }, { use: normal-mode }, { use: slow-walk }]
    steps: [{ use: static-threshold-effect, with: { released: "{released}" } }]
