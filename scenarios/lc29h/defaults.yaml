name: Factory defaults
spec: LC29H/LC79H Protocol 1.3, 2.3.3, 2.4.7
order: any
variants: [lc29h-*, lc79h-al]
tags: [defaults]
include: [_steps.yaml]
risk: [factory-reset, nvm]
setup:
  - use: default-output
sequences:
  change-common:
    - send: PAIR062,1,0
    - send: PAIR074,0
    # Above 1 Hz PAIR513 would need the engine off.
    - { if: "{hz}", is: 1, steps: [{ send: PAIR513 }], else: [{ send: PQTMSAVEPAR }] }
  common-defaults:
    - { send: "PAIR063,0", expect: "PAIR063,0,1" }
    - { send: "PAIR063,1", expect: "PAIR063,1,1" }
    - { send: "PAIR063,2", expect: "PAIR063,2,1" }
    - { send: "PAIR063,3", expect: "PAIR063,3,1" }
    - { send: "PAIR063,4", expect: "PAIR063,4,1" }
    - { send: "PAIR063,5", expect: "PAIR063,5,1" }
    - { send: PAIR075, expect: "PAIR075,1" }
    - observe: 3s
      expect:
        - { message: GGA, count: 1..99, save: { epochs: count } }
        - { message: GSA }
        - { message: GSV }
        - { message: RMC, fields: { field_count: 13 } }
    # A fix rate above 1 Hz, which silences these two, may last until a reboot.
    - { if: "{epochs}", is: ..4, steps: [{ observe: 3s, expect: [{ message: GLL }, { message: VTG }] }] }
  full-cold-start:
    - { send: $PAIR007*3D, expect: "PAIR001,007,0" }
    - wait: 2s
    - use: find-the-line
  restore:
    - { send: $PQTMRESTOREPAR*13, expect: "PQTMRESTOREPAR,OK" }
    - power: cycle
    - use: find-the-line
  # The baud rate returns to its default too, which is not stated. These two are known from real modules.
  find-the-line:
    - use: await-output
    - set: { same_rate: "{alive}" }
    - { if: "{alive}", is: 0, steps: [{ baud: 115200 }, { use: await-output }] }
    - { if: "{alive}", is: 0, steps: [{ baud: 460800 }, { use: await-output }] }
    - { wait_for: { message: GGA }, within: 5s }
    - wait: 1s
cases:
  - name: PAIR007 restores the common defaults and loses the fix
    spec: 2.4.7, 2.4.13, 2.4.21
    needs: [sky]
    setup: [{ use: change-common }]
    steps:
      - use: full-cold-start
      - { if: "{same_rate}", is: 1.., steps: [{ wait_for: { message: GGA, fields: { quality: 0 } }, within: 5s }] }
      - use: common-defaults
      - { send: PAIR081, expect: { reply: "PAIR081,0..9", record: navigation_mode } }
      - { send: PAIR087, expect: { reply: "PAIR087,0..2", record: debug_level } }
      - { send: "PAIR865,0,0", expect: { reply: "PAIR865,?", record: baud_rate } }
      - { send: "PAIR867,0,0", expect: { reply: "PAIR867,0|1", record: flow_control } }
      - { if: "{same_rate}", is: 0, steps: [{ skip: "the defaults held, but finding the new baud rate took as long as a cold start" }] }

  - name: PAIR007 restores the fix interval of 1000 ms
    spec: 2.4.7, 2.4.9
    setup: [{ use: set-interval, with: { milliseconds: 500 } }]
    steps:
      - use: full-cold-start
      - { send: PAIR051, expect: "PAIR051,1000" }

  - name: PAIR007 leaves RTCM settings that can be read
    spec: 2.4.7, 2.4.38, 2.4.40, 2.4.42
    steps:
      - use: full-cold-start
      - { send: PAIR433, expect: { reply: "PAIR433,-1|0|1", record: rtcm_mode } }
      - { send: PAIR435, expect: { reply: "PAIR435,0|1", record: reference_point } }
      - { send: PAIR437, expect: { reply: "PAIR437,0|1", record: ephemerides } }

  - name: PAIR007 switches the SBAS search on
    spec: 2.4.7, 2.4.35
    variants: with-sbas
    setup: [{ send: "PAIR080,0" }, { send: "PAIR410,0" }]
    steps:
      - use: full-cold-start
      - send: PAIR080,0
      - { send: PAIR411, expect: "PAIR411,1" }

  - name: PAIR007 restores the thresholds, the bands and the NMEA mode
    spec: 2.4.7, 2.4.11, 2.4.13, 2.4.15, 2.4.17, 2.4.19, 2.4.27, 2.4.29
    variants: standard-precision
    setup:
      - { use: select-bands, with: { dual_band: 0 } }
      - send: PAIR058,15
      - send: PAIR070,4
      - send: PAIR072,12
      - send: PAIR100,2,0
      - send: PAIR062,6,1
      - send: PAIR062,7,1
      - send: PAIR062,8,1
      - send: PAIR066,1,1,1,1,0,0
      - use: await-start
    steps:
      - use: full-cold-start
      - { send: PAIR059, expect: "PAIR059,9" }
      - { send: PAIR071, expect: "PAIR071,0" }
      - { send: PAIR073, expect: "PAIR073,5" }
      - { send: PAIR101, expect: "PAIR101,1,0" }
      - { send: PAIR105, expect: "PAIR105,1" }
      - { send: "PAIR063,6", expect: "PAIR063,6,0" }
      - { send: "PAIR063,7", expect: "PAIR063,7,0" }
      - { send: "PAIR063,8", expect: "PAIR063,8,0" }
      - { send: PAIR067, expect: { reply: "PAIR067,0|1,0|1,0|1,0|1,1..255,0", record: search_mode } }
      - { send: PAIR401, expect: { reply: "PAIR401,0..2", record: dgps_source } }

  - name: PQTMRESTOREPAR restores the PQTM settings at the next reboot
    spec: 2.3.3, 2.3.28
    setup:
      - send: PQTMCFGODO,W,1,10.5
      - send: PQTMCFGGEOFENCE,W,0,1,0,0,31.451248,117.451245,100.5
      - send: PQTMSAVEPAR
    steps:
      - use: restore
      - { send: "PQTMCFGODO,R", expect: { reply: "PQTMCFGODO,OK,0|1,0", record: odometer } }
      - { send: "PQTMCFGGEOFENCE,R,0", expect: { message: PQTMCFGGEOFENCE, fields: { f1: OK, f2: 0, f6: { not: 31.451248 } } } }
      - { send: "PQTMCFGMSGRATE,R,PQTMEPE,2", expect: { reply: "PQTMCFGMSGRATE,OK,PQTMEPE,0..20,2", record: epe_rate } }
      - { send: "PQTMCFGMSGRATE,R,PQTMPVT,1", expect: { reply: "PQTMCFGMSGRATE,OK,PQTMPVT,0..20,1", record: pvt_rate } }

  - name: PQTMRESTOREPAR restores the PAIR settings too
    spec: 2.3.3
    setup: [{ use: change-common }]
    steps:
      - use: restore
      - use: common-defaults

  - name: PQTMRESTOREPAR restores the pulse duration of 100 ms
    spec: 2.3.3, 2.3.24
    variants: standard-precision
    setup:
      - send: PQTMCFGPPS,W,1,1,250,2,0,0
      - send: PQTMSAVEPAR
    steps:
      - use: restore
      - { send: "PQTMCFGPPS,R,1", expect: { reply: "PQTMCFGPPS,OK,1,0|1,100,1..3,0|1,0..2", record: pps } }
      - { send: "PQTMCFGSBAS,R", expect: { reply: "PQTMCFGSBAS,OK,?", record: sbas_systems } }

  - name: PQTMRESTOREPAR restores the decimal places
    spec: 2.3.3, 2.3.13
    variants: high-precision
    setup:
      - send: PQTMCFGNMEADP,W,2,7,1,1,2,1
      - send: PQTMSAVEPAR
    steps:
      - use: restore
      - { send: "PQTMCFGNMEADP,R", expect: "PQTMCFGNMEADP,OK,3,6,2,2,3,2" }
      - { send: "PQTMCFGCNST,R", expect: { reply: "PQTMCFGCNST,OK,0|1,0|1,0|1,0|1,0|1,0", record: constellations } }
      - { send: "PQTMCFGFIXRATE,R", expect: { reply: "PQTMCFGFIXRATE,OK,?", record: fix_interval } }

  - name: PQTMRESTOREPAR clears a survey
    spec: 2.3.3, 2.3.8, 2.3.14
    variants: base-stations
    setup:
      - send: PQTMCFGSVIN,W,1,4321,15,0,0,0
      - send: PQTMSAVEPAR
    steps:
      - use: restore
      - { send: "PQTMCFGSVIN,R", expect: "PQTMCFGSVIN,OK,0..2,?duration,?,?,?,?" }
      - { assert: "{duration}", is: { not: 4321 } }
      - { send: "PQTMCFGRCVRMODE,R", expect: { reply: "PQTMCFGRCVRMODE,OK,0..2", record: receiver_mode } }
