name: Saved settings
spec: LC29H/LC79H Protocol 1.3, 2.3.2, 2.4.44
order: any
variants: [lc29h-*, lc79h-al]
tags: [persistence]
include: [_steps.yaml]
risk: [nvm]
cases:
  - name: PAIR513 keeps the common settings through a power cycle
    spec: 2.4.44
    setup:
      - use: output-at-one-hertz-by-reboot
      - send: PAIR062,1,0
      - send: PAIR062,5,0
      - send: PAIR074,0
      - send: PAIR086,2
      - send: PAIR866,0,0,1
    steps:
      - { send: $PAIR513*3D, expect: "PAIR001,513,0" }
      - use: reboot-with-pair-witness
      - { send: "PAIR063,1", expect: "PAIR063,1,0" }
      - { send: "PAIR063,5", expect: "PAIR063,5,0" }
      - { send: PAIR075, expect: "PAIR075,0" }
      - { send: PAIR087, expect: "PAIR087,2" }
      - { send: "PAIR867,0,0", expect: "PAIR867,1" }
      - { observe: 3s, expect: [{ message: GGA }, { message: GLL, count: 0 }, { message: VTG, count: 0 }] }
      - use: pair-witness-is-lost

  - name: PAIR513 keeps the navigation mode
    spec: 2.4.44
    setup:
      - use: output-at-one-hertz-by-reboot
      - { send: PAIR081, expect: "PAIR081,?found_mode" }
      - { if: "{found_mode}", is: 5, steps: [{ send: "PAIR080,4" }], else: [{ send: "PAIR080,5" }] }
    steps:
      - send: PAIR513
      - use: reboot-with-pair-witness
      - use: pair-witness-is-lost
      - { assert: "{mode_now}", is: "{saved_mode}" }

  - name: PAIR513 keeps GGA, GSA, GSV and RMC switched off
    spec: 2.4.44
    setup:
      - use: output-at-one-hertz-by-reboot
      - send: PAIR062,0,0
      - send: PAIR062,2,0
      - send: PAIR062,3,0
      - send: PAIR062,4,0
    steps:
      - send: PAIR513
      - use: reboot-with-pair-witness
      - observe: 3s
        expect: [{ message: GLL }, { message: GGA, count: 0 }, { message: GSA, count: 0 }, { message: GSV, count: 0 }, { message: RMC, count: 0 }]
      - use: pair-witness-is-lost

  - name: PAIR513 keeps the RTCM settings
    spec: 2.4.44
    setup:
      - use: output-at-one-hertz-by-reboot
      - { use: try-query, with: { get: 433 } }
      - { if: "{readable}", is: 0, steps: [{ skip: PAIR433 does not tell the RTCM mode }] }
      - { if: "{found_value}", is: 1, steps: [{ set: { mode: 0 } }], else: [{ set: { mode: 1 } }] }
      - send: PAIR432,{mode}
      - send: PAIR434,1
      - send: PAIR436,1
    steps:
      - send: PAIR513
      - use: reboot-with-pair-witness
      - { send: PAIR433, expect: "PAIR433,{mode}" }
      - { send: PAIR435, expect: "PAIR435,1" }
      - { send: PAIR437, expect: "PAIR437,1" }
      - use: pair-witness-is-lost

  - name: PAIR513 keeps jamming detection on
    spec: 2.4.32, 2.4.44
    setup:
      - use: output-at-one-hertz-by-reboot
      - { observe: 2s, expect: { message: PAIRSPF, count: 0.., save: { reports: count } } }
      - { if: "{reports}", is: 1.., steps: [{ skip: "jamming detection was on already, and may have been saved before" }] }
      - send: PAIR391,1
    steps:
      - send: PAIR513
      - use: reboot-with-pair-witness
      - { wait_for: { message: PAIRSPF }, within: 10s }
      - use: pair-witness-is-lost

  - name: PAIR513 keeps the SBAS search switched off
    spec: 2.4.44
    variants: with-sbas
    setup:
      - use: output-at-one-hertz-by-reboot
      - send: PAIR080,0
      - { send: PAIR411, expect: "PAIR411,?searching" }
      - { if: "{searching}", is: 0, steps: [{ skip: "the SBAS search was off already, and may have been saved before" }] }
      - send: PAIR410,0
    steps:
      - send: PAIR513
      - use: reboot-with-pair-witness
      - { send: PAIR411, expect: "PAIR411,0" }
      - use: pair-witness-is-lost

  - name: PAIR513 keeps the thresholds, the NMEA mode and the optional sentences
    spec: 2.4.44
    variants: standard-precision
    setup:
      - use: output-at-one-hertz-by-reboot
      - send: PAIR058,15
      - send: PAIR070,4
      - send: PAIR072,12
      - send: PAIR100,2,0
      - send: PAIR400,0
      - send: PAIR062,6,2
      - send: PAIR062,7,3
      - send: PAIR062,8,4
    steps:
      - send: PAIR513
      - use: reboot-with-pair-witness
      - { send: PAIR059, expect: "PAIR059,15" }
      - { send: PAIR071, expect: "PAIR071,0.4" }
      - { send: PAIR073, expect: "PAIR073,12" }
      - { send: PAIR101, expect: "PAIR101,2,0" }
      - { send: PAIR401, expect: "PAIR401,0" }
      - { send: "PAIR063,6", expect: "PAIR063,6,2" }
      - { send: "PAIR063,7", expect: "PAIR063,7,3" }
      - { send: "PAIR063,8", expect: "PAIR063,8,4" }
      - use: pair-witness-is-lost

  - name: PQTMSAVEPAR keeps the message rates, geofences and odometer
    spec: 2.3.2
    setup:
      - send: PQTMCFGMSGRATE,W,PQTMEPE,1,2
      - send: PQTMCFGMSGRATE,W,PQTMGEOFENCESTATUS,1,1
      - send: PQTMCFGMSGRATE,W,PQTMPVT,1,1
      - send: PQTMCFGMSGRATE,W,PQTMPL,1,1
      - send: PQTMCFGMSGRATE,W,PQTMDOP,1,1
      - send: PQTMCFGMSGRATE,W,PQTMVEL,1,1
      - send: PQTMCFGGEOFENCE,W,0,1,0,0,31.451248,117.451245,100.5
      - send: PQTMCFGGEOFENCE,W,1,1,0,0,11,21,31
      - send: PQTMCFGGEOFENCE,W,2,1,0,0,12,22,32
      - send: PQTMCFGGEOFENCE,W,3,1,0,1,10,20,10.1,20.1
      - send: PQTMCFGODO,W,1,10.5
    steps:
      - use: save-pqtm-and-reboot-with-witness
      - { send: "PQTMCFGMSGRATE,R,PQTMEPE,2", expect: "PQTMCFGMSGRATE,OK,PQTMEPE,1,2" }
      - { send: "PQTMCFGMSGRATE,R,PQTMGEOFENCESTATUS,1", expect: "PQTMCFGMSGRATE,OK,PQTMGEOFENCESTATUS,1,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMPVT,1", expect: "PQTMCFGMSGRATE,OK,PQTMPVT,1,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMPL,1", expect: "PQTMCFGMSGRATE,OK,PQTMPL,1,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMDOP,1", expect: "PQTMCFGMSGRATE,OK,PQTMDOP,1,1" }
      - { send: "PQTMCFGMSGRATE,R,PQTMVEL,1", expect: "PQTMCFGMSGRATE,OK,PQTMVEL,1,1" }
      - { send: "PQTMCFGGEOFENCE,R,0", expect: "PQTMCFGGEOFENCE,OK,0,1,0,0,31.451248,117.451245,100.5" }
      - { send: "PQTMCFGGEOFENCE,R,1", expect: "PQTMCFGGEOFENCE,OK,1,1,0,0,11,21,31" }
      - { send: "PQTMCFGGEOFENCE,R,2", expect: "PQTMCFGGEOFENCE,OK,2,1,0,0,12,22,32" }
      - { send: "PQTMCFGODO,R", expect: "PQTMCFGODO,OK,1,10.5" }
      - use: pqtm-witness-is-lost
      - { send: "PQTMCFGGEOFENCE,R,3", expect: "PQTMCFGGEOFENCE,OK,3,1,0,1,10,20,10.1,20.1" }

  - name: PQTMSAVEPAR keeps the rate of PQTMODO
    spec: 2.3.2
    setup:
      - send: PQTMCFGMSGRATE,W,PQTMODO,1,1
    steps:
      - use: save-pqtm-and-reboot-with-witness
      - { send: "PQTMCFGMSGRATE,R,PQTMODO,1", expect: "PQTMCFGMSGRATE,OK,PQTMODO,1,1" }
      - use: pqtm-witness-is-lost

  - name: PQTMSAVEPAR keeps the PPS and SBAS settings
    spec: 2.3.2
    variants: standard-precision
    setup:
      - send: PQTMCFGPPS,W,1,1,250,2,0,0
      - send: PQTMCFGSBAS,W,14
    steps:
      - use: save-pqtm-and-reboot-with-witness
      - { send: "PQTMCFGPPS,R,1", expect: "PQTMCFGPPS,OK,1,1,250,2,0,0" }
      - { send: "PQTMCFGSBAS,R", expect: "PQTMCFGSBAS,OK,14" }
      - use: pqtm-witness-is-lost

  - name: PQTMSAVEPAR keeps the decimal places
    spec: 2.3.2
    variants: high-precision
    setup:
      - send: PQTMCFGNMEADP,W,2,7,1,1,2,1
    steps:
      - use: save-pqtm-and-reboot-with-witness
      - { send: "PQTMCFGNMEADP,R", expect: "PQTMCFGNMEADP,OK,2,7,1,1,2,1" }
      - use: pqtm-witness-is-lost

  - name: PQTMSAVEPAR keeps the rate of PQTMSVINSTATUS
    spec: 2.3.2
    variants: base-stations
    setup:
      - send: PQTMCFGMSGRATE,W,PQTMSVINSTATUS,1,1
    steps:
      - use: save-pqtm-and-reboot-with-witness
      - { send: "PQTMCFGMSGRATE,R,PQTMSVINSTATUS,1", expect: "PQTMCFGMSGRATE,OK,PQTMSVINSTATUS,1,1" }
      - use: pqtm-witness-is-lost

  # A backup cell may keep a change that was not saved.
  - name: PAIR080 and PQTMCFGODO come back with the saved or the later value
    setup: [{ use: output-at-one-hertz-by-reboot }]
    steps:
      - send: PAIR080,5
      - send: PQTMCFGODO,W,1,5
      - send: PAIR513
      - send: PQTMSAVEPAR
      - send: PAIR080,9
      - send: PQTMCFGODO,W,1,9
      - use: reboot
      - { send: PAIR081, expect: { reply: "PAIR081,5|9", record: unsaved_pair } }
      - { send: "PQTMCFGODO,R", expect: { reply: "PQTMCFGODO,OK,1,5|9", record: unsaved_pqtm } }

  - name: PAIR511 saves the navigation data at 1 Hz
    spec: 2.4.43
    setup: [{ use: output-at-one-hertz }]
    steps:
      - { send: $PAIR511*3F, expect: "PAIR001,511,0" }

  - name: PAIR511 saves the navigation data above 1 Hz with the engine off
    spec: 2.4.43
    setup: [{ use: default-output }, { use: set-interval, with: { milliseconds: 500 } }, { use: lock-and-stop-engine }]
    steps:
      - { send: PAIR511, expect: "PAIR001,511,0" }
      - use: start-engine
