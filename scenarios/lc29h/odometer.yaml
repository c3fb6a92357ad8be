name: Odometer
spec: LC29H/LC79H Protocol 1.3, 2.3.28, 2.3.29, 2.3.30
order: any
variants: [lc29h-*, lc79h-al]
tags: [pqtm]
include: [_steps.yaml]
sequences:
  start:
    - use: output-with-pqtm
    - send: PAIR080,0
    - send: PQTMCFGODO,W,1,0
    - send: PQTMCFGMSGRATE,W,PQTMODO,1,1
    - send: PQTMRESETODO
    - { wait_for: { message: PQTMODO, fields: { state: 1, distance: { max: 5 } } }, within: 5s }
  travel:
    - stimulus: move 10 0
    - { wait_for: { message: PQTMODO, fields: { distance: { min: 40 } } }, within: 20s }
cases:
  - name: PQTMCFGODO stores {setting}
    tags: [smoke]
    each: { setting: ["1,10.5", "0,0"] }
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGODO, query: R, before: "1,3", value: "{setting}" } }

  - name: PQTMCFGODO refuses {setting}
    each: { setting: ["2,0", "-1,0", "1,X", "1"] }
    steps:
      - { use: pqtm-refuses, with: { command: PQTMCFGODO, query: R, kept: "0,3", value: "{setting}" } }

  - name: PQTMRESETODO is acknowledged
    spec: 2.3.29
    setup: [{ send: "PQTMCFGODO,W,1,0" }]
    steps: [{ send: PQTMRESETODO, expect: "PQTMRESETODO,OK" }]

  - name: PQTMODO starts from the initial distance
    needs: [sky]
    setup: [{ use: start }]
    steps:
      - send: PQTMCFGODO,W,1,1000.5
      - wait_for:
          message: PQTMODO
          fields: { field_count: 4, version: 1, time: { matches: '\d{6}\.\d{3}' }, state: 1, distance: { min: 1000.5, max: 1010 } }
        within: 5s

  - name: PQTMODO counts metres until PQTMRESETODO clears them
    needs: [sky]
    setup: [{ use: start }]
    steps:
      - use: travel
      - wait_for: { message: PQTMODO, save: { from: distance } }
      - set: { began: "{seen_at}" }
      - wait: 3s
      - wait_for: { message: PQTMODO, save: { to: distance } }
      - { assert: "{(to - from) / (seen_at - began)}", is: { near: 10, tolerance: 2 } }
      - stimulus: move 0
      - wait: 2s
      - send: PQTMCFGODO,W,1,500
      - { wait_for: { message: PQTMODO, fields: { distance: { min: "{to + 500}", max: "{to + 560}" } } }, within: 5s }
      - { send: $PQTMRESETODO*09, expect: "PQTMRESETODO,OK" }
      - { wait_for: { message: PQTMODO, fields: { distance: { min: 500, max: 505 } } }, within: 5s }

  - name: PQTMCFGODO stops the count without clearing it
    needs: [sky]
    setup: [{ use: start }]
    steps:
      - use: travel
      - send: PQTMCFGODO,W,0,0
      - { wait_for: { message: PQTMODO, fields: { state: 0 } }, within: 5s }
      - observe: 3s
        expect: { message: PQTMODO, count: { min: 2 }, fields: { state: 0, distance: { min: 40, trend: constant } }, save: { held: distance } }
      - send: PQTMCFGODO,W,1,0
      - { wait_for: { message: PQTMODO, fields: { state: 1, distance: { min: "{held + 5}" } } }, within: 4s }

  - name: PQTMODO loses the accumulated distance with the power
    needs: [sky]
    risk: [nvm]
    setup: [{ use: output-at-one-hertz-by-reboot }, { use: gga-fix }, { use: start }]
    steps:
      - send: PQTMCFGODO,W,1,10.5
      - use: travel
      - stimulus: move 0
      - use: save-pqtm-and-reboot
      - { wait_for: { message: PQTMODO }, within: 3m }
      - { observe: 3s, expect: { message: PQTMODO, fields: { state: 1, distance: { min: 10.5, max: 25 } } } }
