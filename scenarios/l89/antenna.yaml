name: Antenna status and mode
spec: L89 R2.0 Protocol 1.0, 2.3.1, 2.3.2
order: any
variants: [l89-ha, l89-hb]
tags: [pqtm]
include: [_l89.yaml]
setup: [{ use: ready }]
sequences:
  antenna-mode:
    parameters: [to]
    steps:
      - send: PQTMCFGANTENNA,1,{to}
        expect: PQTMCFGANTENNAOK
      - send: PQTMCFGANTENNA,0
        expect: PQTMCFGANTENNA,0,{to}
      - wait_for: { message: PQTMANTENNASTATUS, fields: { mode: "{to}" } }
        within: 5s
cases:
  - name: PQTMANTENNASTATUS has its documented fields
    spec: 2.3.1
    tags: [smoke]
    steps:
      - observe: 3s
        expect: { message: PQTMANTENNASTATUS, rate: "{hertz}", fields: { field_count: 3, status: [0, 1, 2], mode: [0, 1, 2], power: [0, 1] } }

  - name: PQTMANTENNASTATUS reports an open and a shorted antenna
    spec: 2.3.1
    setup:
      - { use: antenna-mode, with: { to: 0 } }
    steps:
      - stimulus: antenna open
      - { wait_for: { message: PQTMANTENNASTATUS, fields: { status: 1 } }, within: 15s, consecutive: 2 }
      - stimulus: antenna short
      - { wait_for: { message: PQTMANTENNASTATUS, fields: { status: 2 } }, within: 15s, consecutive: 2 }
      - stimulus: antenna ok
      - { wait_for: { message: PQTMANTENNASTATUS, fields: { status: 0 } }, within: 15s, consecutive: 2 }

  - name: PQTMCFGANTENNA stores each mode and the status shows it
    steps:
      - { use: antenna-mode, with: { to: 1 } }
      - { use: antenna-mode, with: { to: 2 } }
      - { use: antenna-mode, with: { to: 0 } }

  # No error reply is documented; one might lack its comma, as the OK does.
  - name: PQTMCFGANTENNA does not accept {parameters}
    level: should
    spec: 2.3.2
    each: { parameters: ["1,3", "1,-1", "2,1", "-1,1", "1"] }
    setup:
      - { send: "PQTMCFGANTENNA,1,2", expect: PQTMCFGANTENNAOK }
    steps:
      - send: PQTMCFGANTENNA,{parameters}
        expect: { any_of: [refusal, "PQTMCFGANTENNAERROR,...", silence], record: refusal }
      - &still_external { send: "PQTMCFGANTENNA,0", expect: "PQTMCFGANTENNA,0,2" }

  - name: PQTMCFGANTENNA does not store a mode given with a read
    spec: 2.3.2
    setup:
      - { send: "PQTMCFGANTENNA,1,2", expect: PQTMCFGANTENNAOK }
    steps:
      - send: PQTMCFGANTENNA,0,1
        expect: { any_of: ["PQTMCFGANTENNA,0,2", refusal, "PQTMCFGANTENNAERROR,...", silence], record: surplus_in_query }
      - *still_external

  # PAIR513 is the chip's command, and is not said to save the PQTM setting.
  - name: PAIR513 keeps the antenna mode through a power cycle
    level: should
    spec: 2.3.2, 2.4.37
    tags: [persistence]
    risk: [nvm]
    setup:
      - use: at-one-hertz
      - { send: "PQTMCFGANTENNA,0", expect: "PQTMCFGANTENNA,0,?found_mode" }
      - set: { other_mode: "{2 - floor(found_mode / 2)}" }
      - { send: "PQTMCFGANTENNA,1,{other_mode}", expect: PQTMCFGANTENNAOK }
    steps:
      - use: save-and-cycle
      - { send: "PQTMCFGANTENNA,0", expect: "PQTMCFGANTENNA,0,{other_mode}" }
