name: Periodic power saving
spec: RYS352x PAIR Command Guide, 2.3.48, 2.3.49
order: any
variants: [rys3520]
tags: [pair, low-power]
include: [_rys352x.yaml]
risk: [sleep]
setup: [{ use: ready }, { use: lock-sleep }]
sequences:
  steady-output:
    - use: periodic-off
    - use: booted
    - { observe: 12s, expect: { message: GGA, rate: 1 } }
cases:
  # Short runs and long sleeps are stored with the mode off, so that the module stays in reach.
  - name: PAIR690 stores {periods}
    each: { periods: ["1,21,39,48,72", "2,600,3,0,0", "0,3,3,3,3", "0,518400,518400,518400,518400"] }
    steps:
      - { use: put, with: { id: "690", get: "691", to: "{periods}" } }

  - name: PAIR690 refuses {periods}
    each:
      periods:
        - -1,600,3,0,0
        - 3,600,3,0,0
        - 1,2,3,0,0
        - 1,600,3,-1,0
        - 1,600,3,0,-1
        - 1,518401,3,0,0
        - 1,600,2,0,0
        - 1,600,518401,0,0
        - 1,600,3,2,3
        - 1,600,3,518401,3
        - 1,600,3,600,2
        - 1,600,3,600,518401
        - 1,600,3,1,1
        - 1,600,3,-1,-1
        - 1,600,3,0,3
        - 1,600,3,600,0
        - 1,600,3,600
    steps:
      - { use: refuses, with: { id: "690", get: "691", kept: "1,700,4,800,5", bad: "{periods}" } }

  - name: PAIR690 strict mode runs and sleeps for the first periods
    needs: [sky]
    steps:
      - send: PAIR690,2,10,5,0,0
      - use: next-run-stage
      - { observe: 30s, expect: { message: GGA, count: { min: 15, max: 24 } } }
      - use: next-run-stage
      - use: steady-output

  # Smart mode may prolong a Run stage, so only the pause is asserted.
  - name: PAIR690 smart mode pauses the output
    needs: [sky]
    steps:
      - send: PAIR690,1,8,5,0,0
      - use: next-run-stage
      - { assert: "{slept}", is: 1 }
      - use: steady-output

  - name: PAIR690 uses the second periods without a signal
    setup:
      - stimulus: sky blocked
      - use: no-fix
    steps:
      - send: PAIR690,2,12,5,6,12
      - use: next-run-stage
      - { observe: 36s, expect: { message: GGA, count: { min: 7, max: 16 } } }
      - use: next-run-stage
      - use: periodic-off

  - name: PAIR513 keeps the periodic mode through a power cycle
    spec: 2.3.48, 2.3.44
    tags: [persistence]
    risk: [nvm]
    setup:
      - send: PAIR690,2,700,4,800,5
    steps:
      - use: save-and-cycle
      - { send: PAIR691, expect: "PAIR691,2,700,4,800,5" }
