name: Factory reset and defaults
spec: RYS352x PAIR Command Guide, 2.3.7
order: any
variants: [rys3520]
tags: [pair, defaults]
include: [_rys352x.yaml]
risk: [factory-reset]
setup: [{ use: ready }]
cases:
  - name: PAIR007 drops the fix and restores every default
    spec: 2.3.7, 2.3.9, 2.3.11, 2.3.12, 2.3.15, 2.3.17, 2.3.19
    setup:
      - use: gps-only
      - use: change-common-settings
      - send: PAIR062,9,10
      - { use: fix-interval, with: { milliseconds: 500 } }
    steps:
      - use: factory-reset
      - use: common-settings-are-default
      - { send: "PAIR063,9", expect: { reply: "PAIR063,9,0|1", record: default_gns_rate } }
      - { send: PAIR081, expect: { reply: "PAIR081,0..7", record: default_navigation_mode } }
      - { send: PAIR155, expect: { reply: "PAIR155,0|1", record: default_rlm } }
      - { send: PAIR433, expect: { reply: "PAIR433,-1..1", record: default_msm } }
      - { send: PAIR435, expect: { reply: "PAIR435,0|1", record: default_reference_point } }
      - { send: PAIR437, expect: { reply: "PAIR437,0|1", record: default_ephemerides } }
      - { send: PAIR681, expect: { reply: "PAIR681,0|1", record: default_glp } }
      - { send: PAIR691, expect: { reply: "PAIR691,0..2,?,?,?,?", record: default_periodic } }
      - { send: PAIR731, expect: { reply: "PAIR731,0|1", record: default_flp } }
      - { send: PAIR733, expect: { reply: "PAIR733,0|1", record: default_alp } }
      - { send: PAIR901, expect: { reply: "PAIR901,0|1", record: default_locus } }

  - name: PAIR007 clears saved settings too
    risk: [nvm]
    setup:
      - { use: put, with: { id: "072", get: "073", to: 12 } }
      - send: PAIR513
    steps:
      - use: factory-reset
      - use: cycle-without-backup
      - { send: PAIR073, expect: "PAIR073,5" }
