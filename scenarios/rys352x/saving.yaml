name: Saving to flash
spec: RYS352x PAIR Command Guide, 2.3.43, 2.3.44
order: any
variants: [rys3520]
tags: [pair, persistence]
include: [_rys352x.yaml, ../_backup.yaml]
risk: [nvm]
setup: [{ use: ready }]
sequences:
  shift-own-settings:
    parameters: [step]
    steps:
      - send: PAIR062,9,{2 + step}
      - send: PAIR154,{step}
      - send: PAIR158,{step}
      - send: PAIR432,{step - 1}
      - send: PAIR434,{step}
      - send: PAIR436,{step}
      - send: PAIR900,0
      - send: PAIR902,E,{step}
      - send: PAIR904,0,{777 + step}
      - send: PAIR904,1,{77 + step}
      - send: PAIR904,2,{7777 + step}
      - send: PAIR900,{step}
cases:
  - name: PAIR511 is accepted at 1 Hz
    spec: 2.3.43
    steps:
      - { send: PAIR511, expect: "PAIR001,511,0" }

  - name: PAIR513 keeps masks, rates and the search mode through a power cycle
    spec: 2.3.44
    setup:
      - { use: search, with: { systems: "1,0,0,0,1,0" } }
      - use: change-common-settings
      - send: PAIR062,9,10
      - send: PAIR080,5
    steps:
      - use: save-and-cycle
      - use: common-settings-are-changed
      - { send: PAIR067, expect: "PAIR067,1,0,0,0,1,0" }
      - { send: "PAIR063,9", expect: "PAIR063,9,10" }
      - { send: PAIR081, expect: "PAIR081,5" }

  # Both states are tried because the defaults are not stated.
  - name: PAIR513 keeps switches at {state} through a power cycle
    spec: 2.3.44
    each: { state: [0, 1] }
    setup:
      - send: PAIR080,0
      - send: PAIR074,{state}
      - send: PAIR410,{state}
      - send: PAIR400,{state * 2}
      - send: PAIR490,{state}
      - send: PAIR154,{state}
      - send: PAIR432,{state}
      - send: PAIR434,{state}
      - send: PAIR436,{state}
    steps:
      - use: save-and-cycle
      - { send: PAIR075, expect: "PAIR075,{state}" }
      - { send: PAIR411, expect: "PAIR411,{state}" }
      - { send: PAIR401, expect: "PAIR401,{state * 2}" }
      - { send: PAIR491, expect: "PAIR491,{state},..." }
      - { send: PAIR155, expect: "PAIR155,{state}" }
      - { send: PAIR433, expect: "PAIR433,{state}" }
      - { send: PAIR435, expect: "PAIR435,{state}" }
      - { send: PAIR437, expect: "PAIR437,{state}" }

  - name: PAIR513 keeps the debug log through a power cycle
    spec: 2.3.44, 2.3.25
    setup:
      - send: PAIR086,1
    steps:
      - use: save-and-cycle
      - { send: PAIR087, expect: "PAIR087,1" }

  - name: PAIR511 and PAIR513 save above 1 Hz while the engine is off
    risk: [sleep]
    setup:
      - { use: fix-interval, with: { milliseconds: 500 } }
    steps:
      - use: lock-and-stop-engine
      - { send: PAIR511, expect: "PAIR001,511,0" }
      - { send: PAIR513, expect: "PAIR001,513,0" }
      - use: engine-on
      - use: cycle-without-backup
      - { send: PAIR051, expect: "PAIR051,500" }

  # The note asks for a save after every change, which does not forbid a module to keep more.
  - name: Changes after PAIR513 are lost with the backup supply
    level: should
    spec: 2.3.44
    needs: [sky]
    setup: [{ send: PAIR513 }, { use: skip-with-backup-supply }]
    steps:
      - use: all-systems
      - send: PAIR080,0
      - { use: shift-common-settings, with: { step: 0 } }
      - { use: shift-own-settings, with: { step: 0 } }
      - send: PAIR513
      - use: gps-only
      - send: PAIR080,5
      - { use: shift-common-settings, with: { step: 1 } }
      - { use: shift-own-settings, with: { step: 1 } }
      - { use: fix-interval, with: { milliseconds: 500 } }
      - power: cycle
      - use: booted
      - use: common-settings-are-unshifted
      - { send: "PAIR063,9", expect: "PAIR063,9,2" }
      - { send: PAIR067, expect: "PAIR067,1,1,1,1,1,0" }
      - { send: PAIR081, expect: "PAIR081,0" }
      - { send: PAIR155, expect: "PAIR155,0" }
      - { send: PAIR433, expect: "PAIR433,-1" }
      - { send: PAIR435, expect: "PAIR435,0" }
      - { send: PAIR437, expect: "PAIR437,0" }
      - { send: PAIR901, expect: "PAIR901,0" }
      - { send: PAIR903, expect: "PAIR903,E,0" }
      - { send: "PAIR905,0", expect: "PAIR905,777" }
      - { send: "PAIR905,1", expect: "PAIR905,77" }
      - { send: "PAIR905,2", expect: "PAIR905,7777" }
      - use: fix
      - { observe: 5s, expect: [{ message: GSV }, { message: GSV, where: { talker: GB, signal_id: 3 }, count: 0 }] }

  - name: "{mode} that is entered after PAIR513 ends with the backup supply"
    level: should
    spec: 2.3.44, 2.3.46, 2.3.48
    needs: [sky]
    each:
      - { mode: GLP, navigation: 1, enter: "PAIR680,1", query: PAIR681 }
      - { mode: A periodic mode, navigation: 0, enter: "PAIR690,2,700,4,800,5", query: PAIR691 }
    setup:
      - send: PAIR680,0
      - use: periodic-off
      - send: PAIR080,{navigation}
      - use: gps-only
      - send: PAIR513
      - use: skip-with-backup-supply
    steps:
      - send: "{enter}"
      - power: cycle
      - use: booted
      - { send: "{query}", expect: "{query},0,..." }
