name: Restart by sentence
spec: L30 Protocol 1.0, 2.3.2, 2.3.3, 2.3.4
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [psrf]
needs: [sky]
setup:
  - use: gga-on
sequences:
  ignored:
    parameters: [command]
    steps:
      - send: "{command}"
        observe: 3s
        expect: { message: GGA, count: { min: 2, max: 4 }, fields: { quality: [1, 2] } }
  # A warm start costs the fix for several epochs, so the windows that follow would show it too. End with `ignored`.
  no-warm-start:
    parameters: [command]
    steps:
      - send: "{command}"
        observe: 1s
        expect: { message: GGA, count: 0..3, fields: { quality: [1, 2] } }
  rates-are-kept:
    - observe: 3s
      expect: [{ message: VTG, count: { min: 2 } }, { message: GLL, count: { min: 2 } }, { message: GSV, count: 0 }]
cases:
  - name: "{command} drops the fix, keeps the rates and finds the fix again"
    each:
      command:
        - PSRF101,-2686727,-4304282,3851642,75000,86400,1311,12,2
        - PSRF101,0,0,0,0,0,0,12,4
        - PSRF104,-26.86727,-43.04282,0,96000,86400,1311,12,2
        - PSRF104,-90,-180,0,0,0,0,12,4
    setup:
      - { use: rate, with: { msg: 3, seconds: 0 } }
      - { use: rate, with: { msg: 1, seconds: 1 } }
      - { use: rate, with: { msg: 2, seconds: 2 } }
      - { use: rate, with: { msg: 4, seconds: 2 } }
      - { use: rate, with: { msg: 5, seconds: 1 } }
    steps:
      - { use: drops-the-fix, with: { command: "{command}" } }
      - use: await-fix
      - observe: 5s
        expect:
          - { message: VTG, count: { min: 3 } }
          - { message: GLL, count: { min: 3 } }
          - { message: GSA, count: 2..3 }
          - { message: RMC, count: 2..3 }
          - { message: GSV, count: 0 }

  # The two sections disagree on the code for a hot start, so what it does is only recorded.
  - name: PSRF{id} with the hot start code {code} keeps the rates
    each: [{ id: 101, code: 1 }, { id: 104, code: 0 }]
    setup:
      - use: all-but-gsv
    steps:
      - send: PSRF{id},0,0,0,0,0,0,12,{code}
        observe: 4s
        expect:
          - { message: PSRF150, count: 0..10, save: { boots: count } }
          - { message: GGA, where: { quality: [1, 2] }, count: 0..10, save: { fixes: count } }
          - { message: GGA, where: { quality: 0 }, count: 0..10, save: { unfixed: count } }
      - record: { restarted: "{min(boots, 1)}" }
      - use: await-fix
      - use: rates-are-kept
      - { if: "{boots + unfixed + max(3 - fixes, 0)}", is: 0, steps: [{ skip: nothing shows that the receiver restarted }] }

  - name: PSRF101 keeps the interval of each sentence
    spec: 2.3.2, 2.3.3
    setup:
      - { use: rate, with: { msg: 0, seconds: 2 } }
      - { use: rate, with: { msg: 2, seconds: 3 } }
      - { use: rate, with: { msg: 3, seconds: 4 } }
      - { use: rate, with: { msg: 4, seconds: 2 } }
    steps:
      # The cases above keep intervals through warm and cold starts, so a hot one will do if it shows.
      - send: PSRF101,0,0,0,0,0,0,12,1
        observe: 3s
        expect: { message: PSRF150, count: 0..10, save: { boots: count } }
      - use: await-fix
      - if: "{boots}"
        is: 0
        steps:
          - send: PSRF101,0,0,0,0,0,0,12,2
          - { wait_for: { message: GGA, fields: { quality: 0 } }, within: 12s }
          - use: await-fix
      - observe: 9s
        expect: [{ message: GGA, interval: 2s }, { message: GSA, interval: 3s }, { message: GSV, interval: 4s }, { message: RMC, interval: 2s }]

  # Nothing says what a sentence with a bad value does.
  - name: PSRF101 is ignored with a value out of range or missing
    level: should
    spec: 2.3.2
    steps:
      - { use: no-warm-start, with: { command: "PSRF101,0,0,0,0,0,0,0,2" } }
      - { use: no-warm-start, with: { command: "PSRF101,0,0,0,0,0,0,13,2" } }
      - { use: ignored, with: { command: "PSRF101,0,0,0,0,0,0,12,5" } }
      - { use: ignored, with: { command: "PSRF101,0,0,0" } }
      - { use: restarts, with: { hot: "PSRF101,0,0,0,0,0,0,12,1", warm: "PSRF101,0,0,0,0,0,0,12,2" } }

  - name: PSRF104 is ignored with a value out of range or missing
    level: should
    spec: 2.3.4
    steps:
      - { use: no-warm-start, with: { command: "PSRF104,90.00001,0,0,0,0,0,12,2" } }
      - { use: no-warm-start, with: { command: "PSRF104,-90.00001,0,0,0,0,0,12,2" } }
      - { use: no-warm-start, with: { command: "PSRF104,0,180.00001,0,0,0,0,12,2" } }
      - { use: no-warm-start, with: { command: "PSRF104,0,-180.00001,0,0,0,0,12,2" } }
      - { use: no-warm-start, with: { command: "PSRF104,0,0,0,0,0,0,0,2" } }
      - { use: no-warm-start, with: { command: "PSRF104,0,0,0,0,0,0,13,2" } }
      - { use: ignored, with: { command: "PSRF104,0,0,0,0,0,0,12,5" } }
      - { use: ignored, with: { command: "PSRF104,0,0,0" } }
      - { use: restarts, with: { hot: "PSRF104,0,0,0,0,0,0,12,0", warm: "PSRF104,0,0,0,0,0,0,12,2" } }

  - name: "{start} is accepted with one channel"
    each: [{ start: "PSRF101,0,0,0,0,0,0", hot: 1 }, { start: "PSRF104,90,180,0,0,0,0", hot: 0 }]
    setup: [{ set: { code: 2 } }]
    steps:
      - { use: restarts, with: { hot: "{start},1,{hot}", warm: "{start},1,2" } }
      - { if: "{boots + unfixed}", is: 1.., steps: [{ set: { code: "{hot}" } }] }
    # Back to 12 channels, with the kind of start that was seen to work.
    teardown:
      - wait: 2s
      - if: "{code}"
        is: 0
        steps: [{ send: "PSRF104,0,0,0,0,0,0,12,0" }]
        else: [{ send: "PSRF101,0,0,0,0,0,0,12,{code}" }]
      - wait: 2s
      - use: await-output
