name: GPS low power mode
spec: RYS352x PAIR Command Guide, 2.3.46, 2.3.47
variants: [rys3520]
tags: [pair, low-power]
include: [_rys352x.yaml]
setup: [{ use: ready }]
teardown: [{ send: "PAIR680,0" }]
sequences:
  glp-conditions:
    - use: gps-only
    - send: PAIR080,1
  glp-on:
    - { use: put, with: { id: "680", get: "681", to: 1 } }
  # The note names the conditions but no reply.
  glp-stays-off:
    - { send: "PAIR680,1", expect: { reply: "PAIR001,680,0|2|4", record: unmet_condition } }
    - { send: PAIR681, expect: "PAIR681,0" }
cases:
  - name: PAIR680 switches GLP on and off and fixes keep coming
    needs: [sky]
    steps:
      - use: glp-conditions
      - use: fix
      - use: glp-on
      - { observe: 4s, expect: { message: RMC, rate: 1, fields: { status: A } } }
      - { use: put, with: { id: "680", get: "681", to: 0 } }

  - name: PAIR680 refuses a bad or missing switch
    steps:
      - use: glp-conditions
      - { use: refuses, with: { id: "680", get: "681", kept: 0, bad: 2 } }
      - { use: refuses, with: { id: "680", get: "681", kept: 1, bad: -1 } }
      - { use: miscounted, with: { id: "680", get: "681", kept: 1 } }

  - name: PAIR680 needs GPS alone
    steps: [{ use: several-systems }, { send: "PAIR080,1" }, { use: glp-stays-off }]

  - name: PAIR680 needs fitness mode
    steps: [{ use: gps-only }, { send: "PAIR080,0" }, { use: glp-stays-off }]

  - name: PAIR680 needs 1 Hz
    steps:
      - use: glp-conditions
      - { use: fix-interval, with: { milliseconds: 500 } }
      - use: glp-stays-off

  - name: PAIR680 switches SBAS and ALP off
    steps:
      - use: gps-only
      - send: PAIR080,0
      - { use: put, with: { id: "410", get: "411", to: 1 } }
      - { use: put, with: { id: "732", get: "733", to: 1 } }
      - send: PAIR080,1
      - use: glp-on
      - { send: PAIR411, expect: "PAIR411,0" }
      - { send: PAIR733, expect: "PAIR733,0" }

  - name: PAIR680 switches FLP off
    steps:
      - use: glp-conditions
      - { use: put, with: { id: "730", get: "731", to: 1 } }
      - use: glp-on
      - { send: PAIR731, expect: "PAIR731,0" }

  - name: PAIR680 switches the periodic mode off
    risk: [sleep]
    steps:
      - use: glp-conditions
      - { use: put, with: { id: "690", get: "691", to: "1,600,3,600,3" } }
      - use: glp-on
      - { send: PAIR691, expect: "PAIR691,0,?,?,?,?" }

  - name: PAIR513 keeps GLP through a power cycle
    spec: 2.3.46, 2.3.44
    tags: [persistence]
    risk: [nvm]
    steps:
      - use: glp-conditions
      - use: glp-on
      - use: save-and-cycle
      - use: lock-sleep
      - { send: PAIR681, expect: "PAIR681,1" }
