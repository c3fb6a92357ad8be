name: Saving to flash
spec: L89 R2.0 Protocol 1.0, 2.4.36, 2.4.37
order: any
variants: [l89-ha, l89-hb]
tags: [pair, persistence]
include: [_l89.yaml, ../_backup.yaml]
risk: [nvm]
setup: [{ use: ready }, { use: at-one-hertz }]
cases:
  - name: PAIR511 is accepted at 1 Hz
    spec: 2.4.36
    steps:
      - { send: PAIR511, expect: "PAIR001,511,0" }

  - name: PAIR513 keeps masks, rates and the search mode through a power cycle
    spec: 2.4.37
    setup:
      - { use: search, with: { systems: "1,0,0,0,1,0" } }
      - use: change-common-settings
      - send: PAIR098,1
      - send: PAIR100,2,0
    steps:
      - use: save-and-cycle
      - use: common-settings-are-changed
      - { send: PAIR067, expect: "PAIR067,1,0,0,0,1,0" }
      - { send: PAIR099, expect: "PAIR099,1" }
      - { send: PAIR101, expect: "PAIR101,2,0" }

  # Both states are tried because the defaults are not stated.
  - name: PAIR513 keeps switches at {state} through a power cycle
    spec: 2.4.37
    each: { state: [0, 1] }
    setup:
      - send: PAIR074,{state}
      - send: PAIR410,{state}
      - send: PAIR400,{state * 2}
      - send: PAIR490,{state}
    steps:
      - use: save-and-cycle
      - { send: PAIR075, expect: "PAIR075,{state}" }
      - { send: PAIR411, expect: "PAIR411,{state}" }
      - { send: PAIR401, expect: "PAIR401,{state * 2}" }
      - { send: PAIR491, expect: "PAIR491,{state},..." }

  - name: PAIR513 keeps the debug log through a power cycle
    spec: 2.4.37, 2.4.23
    setup:
      - send: PAIR086,1
    steps:
      - use: save-and-cycle
      - { send: PAIR087, expect: "PAIR087,1" }

  - name: PAIR511 and PAIR513 save above 1 Hz while the engine is off on HA
    variants: [l89-ha]
    firmware: { since: R01A05 }
    risk: [sleep]
    setup: &two_hertz [{ use: run-at, with: { milliseconds: 500 } }]
    steps: &save_with_engine_off
      - use: stop-engine
      - { send: PAIR511, expect: "PAIR001,511,0" }
      - { send: PAIR513, expect: "PAIR001,513,0" }
      - use: engine-on
      - use: cycle-without-backup
      - { send: PAIR051, expect: "PAIR051,500" }

  - name: PAIR511 and PAIR513 save above 1 Hz while the engine is off on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    risk: [sleep]
    setup: *two_hertz
    steps: *save_with_engine_off

  # The note asks for a save after every change, which does not forbid a module to keep more.
  - name: Changes after PAIR513 are lost with the backup supply
    level: should
    spec: 2.4.37
    needs: [sky]
    setup: [{ send: PAIR513 }, { use: skip-with-backup-supply }]
    steps:
      - { use: search, with: { systems: "1,0,1,0,1,1" } }
      - { use: shift-common-settings, with: { step: 0 } }
      - send: PAIR098,2
      - send: PAIR391,0
      - { send: "PQTMCFGANTENNA,1,0", expect: PQTMCFGANTENNAOK }
      - send: PAIR513
      - { use: search, with: { systems: "1,0,0,0,0,0" } }
      - { use: shift-common-settings, with: { step: 1 } }
      - send: PAIR098,1
      - send: PAIR100,2,0
      - send: PAIR391,1
      - { send: "PQTMCFGANTENNA,1,2", expect: PQTMCFGANTENNAOK }
      - use: two-hertz-if-supported
      - power: cycle
      - use: booted
      - use: common-settings-are-unshifted
      - { send: PAIR067, expect: "PAIR067,1,0,1,0,1,1" }
      - { send: PAIR099, expect: "PAIR099,2" }
      - { send: PAIR101, expect: "PAIR101,1,0" }
      - { send: "PQTMCFGANTENNA,0", expect: "PQTMCFGANTENNA,0,0" }
      - { observe: 3s, expect: { message: PAIRSPF, count: 0 } }
