name: Periodic power saving
spec: RYS352x PAIR Command Guide, 2.3.48, 2.3.49
order: any
variants: [rys3520]
tags: [pair, low-power]
include: [_rys352x.yaml]
risk: [sleep]
setup: [{ use: ready }, { use: lock-sleep }]
sequences:
  # From the start of a Run stage of `run` seconds until well past its end.
  steady-output:
    parameters: [run]
    steps:
      - use: periodic-off
      - use: booted
      - { observe: "{run + 2}s", expect: { message: GGA, rate: 1 } }
  # The first cycle begins with the command, so the second is timed. A Run stage may add the time to a fix.
  cycle-takes:
    parameters: [run, sleep]
    steps:
      - use: next-run-stage
      - set: { woke_at: "{now}" }
      - use: next-run-stage
      - { assert: "{slept}", is: 1 }
      - { assert: "{epochs}", is: { min: "{run - 2}", max: "{run + 3}" } }
      - { assert: "{now - woke_at - epochs}", is: { min: "{sleep - 2.5}", max: "{sleep + 9}" } }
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
      - { use: cycle-takes, with: { run: 10, sleep: 5 } }
      - { use: steady-output, with: { run: 10 } }

  # Smart mode may prolong a Run stage, so only the pause is asserted, and the output is watched for longer.
  - name: PAIR690 smart mode pauses the output
    needs: [sky]
    steps:
      - send: PAIR690,1,4,5,0,0
      - use: next-run-stage
      - { assert: "{slept}", is: 1 }
      - { use: steady-output, with: { run: 6 } }

  - name: PAIR690 uses the second periods without a signal
    setup:
      - stimulus: sky blocked
      - use: no-fix
    steps:
      - send: PAIR690,2,12,3,5,9
      - { use: cycle-takes, with: { run: 5, sleep: 9 } }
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
