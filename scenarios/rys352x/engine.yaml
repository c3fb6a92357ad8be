name: Engine power and restarts
spec: RYS352x PAIR Command Guide, 2.3.2, 2.3.3, 2.3.4, 2.3.5, 2.3.6
order: any
variants: [rys3520]
tags: [pair, restart]
include: [_rys352x.yaml]
setup: [{ use: ready }]
cases:
  - name: PAIR003 stops the engine and PAIR002 starts it
    spec: 2.3.2, 2.3.3, 2.3.30
    risk: [sleep]
    steps:
      - use: lock-and-stop-engine
      - use: engine-is-off
      - { use: put, with: { id: "072", get: "073", to: 11 } }
      - use: engine-on

  - name: PAIR005 drops the fix and keeps the time
    spec: 2.3.5
    needs: [sky]
    steps: [{ use: warm-start }]

  - name: PAIR006 drops the fix and PAIR004 regains it sooner
    spec: 2.3.4, 2.3.6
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
