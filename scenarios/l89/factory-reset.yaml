name: Factory reset and defaults
spec: L89 R2.0 Protocol 1.0, 2.4.7
order: any
variants: [l89-ha, l89-hb]
tags: [pair, defaults]
include: [_l89.yaml]
risk: [factory-reset]
setup: [{ use: ready }]
cases:
  - name: PAIR007 drops the fix and restores every default
    spec: 2.4.7, 2.2, 2.4.9, 2.4.11, 2.4.13, 2.4.15, 2.4.17, 2.4.19, 2.4.27, 2.4.29
    setup:
      - use: gps-only
      - use: change-common-settings
      - send: PAIR098,0
      - send: PAIR100,2,0
      - send: PAIR391,1
      - use: two-hertz-if-supported
    steps:
      - use: factory-reset
      - use: common-settings-are-default
      - { send: PAIR101, expect: "PAIR101,1,0" }
      # The sentence tables give six decimals, which is mode 2.
      - { send: PAIR099, expect: "PAIR099,2" }
      - { send: "PQTMCFGANTENNA,0", expect: "PQTMCFGANTENNA,0,0..2" }
      - { observe: 3s, expect: [{ message: PAIRSPF, count: 0 }, { message: RMC, fields: { field_count: 13 } }] }

  - name: PAIR007 clears saved settings too
    risk: [nvm]
    setup:
      - use: at-one-hertz
      - { use: put, with: { id: "072", get: "073", to: 12 } }
      - send: PAIR513
    steps:
      - use: factory-reset
      # The next boot brings the factory's baud rate, and the host has to be there first.
      - { send: "PAIR865,0,0", expect: "PAIR865,?factory_baud" }
      - use: set-unsaved-mask
      - power: "off"
      - baud: "{factory_baud}"
      - power: "on"
      - use: skip-if-unsaved-mask-is-kept
      - { send: PAIR073, expect: "PAIR073,5" }
