name: Engine power and restarts
spec: L89 R2.0 Protocol 1.0, 2.4.2, 2.4.3, 2.4.4, 2.4.5, 2.4.6
order: any
variants: [l89-ha, l89-hb]
tags: [pair, restart]
include: [_l89.yaml]
setup: [{ use: ready }]
cases:
  - name: PAIR003 stops the engine and PAIR002 starts it
    spec: 2.4.2, 2.4.3
    # Related modules are reported deaf after PAIR003; power is then the way back.
    needs: [power]
    risk: [sleep]
    steps:
      - use: stop-engine
      - use: engine-is-off
      - use: engine-on

  - name: PAIR005 drops the fix and keeps the time
    spec: 2.4.5
    needs: [sky]
    steps: [{ use: warm-start }]

  - name: PAIR006 drops the fix and PAIR004 regains it sooner
    spec: 2.4.4, 2.4.6
    needs: [sky]
    steps: [{ use: cold-then-hot-start }]

  # Only PAIR007 is said to clear them.
  - name: PAIR{restart} keeps the settings
    level: should
    each: { restart: ["004", "005", "006"] }
    setup:
      - send: PAIR072,7
    steps:
      - send: PAIR{restart}
        expect: PAIR001,{restart},0
      - use: booted
      - { send: PAIR073, expect: "PAIR073,7" }
