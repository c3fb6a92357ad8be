name: GPS low power mode
spec: RYS352x PAIR Command Guide, 2.3.46, 2.3.47
order: any
variants: [rys3520]
tags: [pair, low-power]
include: [_rys352x.yaml]
setup: [{ use: ready }]
sequences:
  glp-conditions:
    - send: PAIR080,1
    - use: gps-only
  glp-on:
    - { use: put, with: { id: "680", get: "681", to: 1 } }
  # The note names the conditions for entering the mode, but neither a reply nor what the query shows without them.
  glp-stays-off:
    - { send: "PAIR680,1", expect: { reply: "PAIR001,680,0|2|4", record: unmet_condition } }
    - { send: PAIR681, expect: "PAIR681,0" }
cases:
  - name: PAIR680 switches GLP on and off and fixes keep coming
    needs: [sky]
    setup:
      - use: glp-conditions
      - use: fix
    steps:
      - use: glp-on
      - { observe: 4s, expect: { message: RMC, rate: 1, fields: { status: A } } }
      - { use: put, with: { id: "680", get: "681", to: 0 } }

  - name: PAIR680 refuses a bad or missing switch
    setup:
      - use: glp-conditions
    steps:
      - { use: refuses, with: { id: "680", get: "681", kept: 0, bad: 2 } }
      - { use: refuses, with: { id: "680", get: "681", kept: 1, bad: -1 } }
      - { use: miscounted, with: { id: "680", get: "681", kept: 1 } }

  - name: PAIR680 needs GPS alone
    level: should
    setup: [{ use: several-systems }, { send: "PAIR080,1" }]
    steps: [{ use: glp-stays-off }]

  - name: PAIR680 needs fitness mode
    level: should
    setup: [{ use: gps-only }, { use: normal-mode }]
    steps: [{ use: glp-stays-off }]

  - name: PAIR680 needs 1 Hz
    level: should
    setup:
      - use: glp-conditions
      - { use: fix-interval, with: { milliseconds: 500 } }
    steps:
      - use: glp-stays-off

  - name: PAIR680 switches SBAS and ALP off
    setup:
      - use: gps-only
      - send: PAIR080,0
      - { use: put, with: { id: "410", get: "411", to: 1 } }
      - { use: put, with: { id: "732", get: "733", to: 1 } }
      - send: PAIR080,1
    steps:
      - use: glp-on
      - { send: PAIR411, expect: "PAIR411,0" }
      - { send: PAIR733, expect: "PAIR733,0" }

  - name: PAIR680 switches FLP off
    setup:
      - use: glp-conditions
      - { use: put, with: { id: "730", get: "731", to: 1 } }
    steps:
      - use: glp-on
      - { send: PAIR731, expect: "PAIR731,0" }

  - name: PAIR680 switches the periodic mode off
    risk: [sleep]
    setup:
      - use: glp-conditions
      - use: lock-sleep
      - { use: put, with: { id: "690", get: "691", to: "1,600,3,600,3" } }
    steps:
      - use: glp-on
      - { send: PAIR691, expect: "PAIR691,0,?,?,?,?" }

  - name: PAIR513 keeps GLP through a power cycle
    spec: 2.3.46, 2.3.44
    tags: [persistence]
    risk: [nvm]
    setup:
      - use: glp-conditions
      - use: glp-on
    steps:
      - use: save-and-cycle
      - { send: PAIR681, expect: "PAIR681,1" }
