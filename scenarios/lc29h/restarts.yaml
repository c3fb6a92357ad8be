name: Restarts
spec: LC29H/LC79H Protocol 1.3, 2.4.4, 2.4.5, 2.4.6
order: any
variants: [lc29h-*, lc79h-al]
tags: [restart]
include: [_steps.yaml]
needs: [sky]
setup:
  - use: default-output
  - use: gga-fix
sequences:
  loses-the-fix:
    - { wait_for: { message: GGA, fields: { quality: [0, 6] } }, within: 15s }
  # For longer than a hot start takes.
  stays-without-a-fix:
    - { wait_for: { message: GGA, fields: { quality: [0, 6] } }, consecutive: "{round(4 * hz)}", within: 20s }
  # Too soon for a fix from ephemerides that had to be downloaded again.
  fixes-at-once:
    - wait: 2s
    - { wait_for: { message: GGA, fields: { quality: [1, 2, 4, 5] } }, consecutive: 2, within: 10s }
cases:
  - name: PAIR004 hot start has its fix back at once
    spec: 2.4.4
    steps:
      - { send: $PAIR004*3E, expect: "PAIR001,004,0" }
      - use: fixes-at-once

  - name: PAIR005 warm start loses the fix and finds it again
    spec: 2.4.5
    steps:
      - { send: $PAIR005*3F, expect: "PAIR001,005,0" }
      - use: loses-the-fix
      - use: gga-fix

  - name: PAIR006 cold start loses the fix and keeps the settings
    spec: 2.4.6
    setup: [{ send: "PAIR080,5" }]
    steps:
      - { send: $PAIR006*3C, expect: "PAIR001,006,0" }
      - use: stays-without-a-fix
      - use: gga-fix
      - { send: PAIR081, expect: "PAIR081,5" }

  - name: PQTMHOT sends no reply and has its fix back at once
    spec: 2.3.17
    variants: standard-precision
    steps:
      - { send: $PQTMHOT*4B, expect: silence }
      - use: fixes-at-once

  - name: PQTMWARM sends no reply, loses the fix and finds it again
    spec: 2.3.18
    variants: standard-precision
    steps:
      - send: $PQTMWARM*11
        observe: 5s
        expect: [{ message: PQTMWARM, count: 0 }, { message: GGA, where: { quality: 0 } }]
      - use: gga-fix

  - name: PQTMCOLD sends no reply, loses the fix and finds it again
    spec: 2.3.16
    variants: standard-precision
    steps:
      - { send: $PQTMCOLD*1C, expect: silence }
      - use: stays-without-a-fix
      - use: gga-fix

  - name: PQTMSRR sends no reply and reboots
    spec: 2.3.19
    variants: standard-precision
    steps:
      - send: $PQTMSRR*4B
        observe: 8s
        expect:
          - { message: PQTMSRR, count: 0 }
          - { message: GGA, count: { min: 0 }, save: { epochs: count } }
          - { message: GGA, where: { quality: 0 }, count: { min: 0 }, save: { without_fix: count } }
      # A reboot costs the fix or some epochs. PAIR010 is no sign of one, because it recurs every minute.
      - { assert: "{without_fix + max(7 * hz - epochs, 0)}", is: { min: 1 } }
      - use: gga-fix

  # Success has no reply either, so only the output tells whether the command was obeyed.
  - name: "{command} is not obeyed"
    spec: 2.3.16, 2.3.17, 2.3.18, 2.3.19
    variants: high-precision
    each: { command: [PQTMCOLD, PQTMWARM, PQTMHOT, PQTMSRR] }
    steps:
      - send: "{command}"
        expect: { any_of: [refusal, "PAIR001,000,4", silence], record: reply }
      # Once more, because a hot start can be over by the time a silence is.
      - send: "{command}"
        observe: 4s
        expect:
          - { message: GGA, rate: "{hz}", fields: { quality: [1, 2, 4, 5] } }
          - { message: "{command}", count: { min: 0, max: 1 } }
          - { message: PAIR001, where: { f1: 0 }, count: { min: 0, max: 1 } }
