name: RTCM output
spec: LC29H/LC79H Protocol 1.3, 2.4.37, 2.4.38, 2.4.39, 2.4.40, 2.4.41, 2.4.42, 3
order: any
variants: [lc29h-*, lc79h-al]
tags: [pair, rtcm]
include: [_steps.yaml]
sequences:
  # A satellite that is strong in GSV must be in its constellation's MSM.
  msm-holds-a-satellite:
    parameters: [constellation, msm, last_prn]
    steps:
      - observe: 2s
        expect:
          message: SATELLITE
          where: { system: "{constellation}", cn0: { min: 30 }, elevation: { min: 20 } }
          count: { min: 0 }
          save: { sightings: count, strong_prn: prn }
      - if: "{sightings}"
        is: { min: 1 }
        steps:
          - wait_for:
              message: "{msm}"
              fields: { prns: { contains: ["{strong_prn}"], min: 1, max: "{last_prn}" }, satellites: { min: 1 }, bands: [L1, L5], cn0s: { min: 0, max: 64 } }
            within: 10s
          - { observe: 3s, expect: { message: "{msm}", rate: 1 } }
  # The lengths are those of RTCM 10403.3.
  ephemeris-if-in-view:
    parameters: [in_view, ephemeris, bytes, last_prn]
    steps:
      - if: "{in_view}"
        is: { min: 1 }
        steps: [{ wait_for: { message: "{ephemeris}", fields: { length: "{bytes}", prn: { min: 1, max: "{last_prn}" } } }, within: 5m }]
  # Some firmware lacks the queries, which the cases on storing expose.
  refuses-and-keeps:
    parameters: [id, get, bad]
    steps:
      - send: PAIR{id},0
      - { send: "PAIR{id},{bad}", expect: "PAIR001,{id},4" }
      - { use: try-query, with: { get: "{get}" } }
      - { if: "{readable}", is: 1, steps: [{ assert: "{found_value}", is: 0 }] }
cases:
  - name: PAIR432 stores mode {mode}
    each: [{ mode: -1, other: 0 }, { mode: 0, other: 1 }, { mode: 1, other: -1 }]
    steps:
      - { use: stores, with: { id: "432", get: "433", before: "{other}", to: "{mode}" } }

  - name: PAIR432 refuses mode {mode}
    each: { mode: [-2, 2] }
    steps:
      - { use: refuses-and-keeps, with: { id: "432", get: "433", bad: "{mode}" } }

  - name: PAIR{n} stores {state}
    each: { n: [434, 436], state: [0, 1] }
    steps:
      - { use: stores, with: { id: "{n}", get: "{n + 1}", before: "{1 - state}", to: "{state}" } }

  - name: PAIR{n} refuses {state}
    each: { n: [434, 436], state: [-1, 2] }
    steps:
      - { use: refuses-and-keeps, with: { id: "{n}", get: "{n + 1}", bad: "{state}" } }

  - name: PAIR432 mode {mode} sends MSM{kind} and no MSM{other} for the satellites in view
    needs: [sky]
    each: [{ mode: 0, kind: 4, other: 7 }, { mode: 1, kind: 7, other: 4 }]
    setup: [{ use: default-output }]
    steps:
      - send: PAIR432,{mode}
      - { use: msm-holds-a-satellite, with: { constellation: GPS, msm: "RTCM107{kind}", last_prn: 32 } }
      - { use: msm-holds-a-satellite, with: { constellation: GLONASS, msm: "RTCM108{kind}", last_prn: 24 } }
      - { use: msm-holds-a-satellite, with: { constellation: Galileo, msm: "RTCM109{kind}", last_prn: 36 } }
      - { use: msm-holds-a-satellite, with: { constellation: QZSS, msm: "RTCM111{kind}", last_prn: 10 } }
      - { use: msm-holds-a-satellite, with: { constellation: BDS, msm: "RTCM112{kind}", last_prn: 63 } }
      - observe: 3s
        expect:
          - { message: "RTCM107{kind}", rate: 1, save: { epoch: epoch } }
          - { message: RMC, save: { unix: unix_time } }
          - { message: "RTCM107{other}", count: 0 }
          - { message: "RTCM108{other}", count: 0 }
          - { message: "RTCM109{other}", count: 0 }
          - { message: "RTCM111{other}", count: 0 }
          - { message: "RTCM112{other}", count: 0 }
      - { use: tow-agrees-with-utc, with: { tow: "{epoch * 1000}" } }
      - send: PAIR432,-1
      - wait: 1500ms
      - observe: 2s
        expect:
          - { message: "RTCM107{kind}", count: 0 }
          - { message: "RTCM108{kind}", count: 0 }
          - { message: "RTCM109{kind}", count: 0 }
          - { message: "RTCM111{kind}", count: 0 }
          - { message: "RTCM112{kind}", count: 0 }

  - name: PAIR434 switches RTCM 1005 on and off
    needs: [sky]
    setup: [{ use: default-output }, { send: "PAIR432,0" }]
    steps:
      - send: PAIR434,1
      - { wait_for: { message: RTCM1005, fields: { length: 19 } }, within: 30s }
      - set: { first: "{seen_at}" }
      - { wait_for: { message: RTCM1005 }, within: 30s }
      - set: { period: "{seen_at - first}" }
      - send: PAIR434,0
      - wait: 1500ms
      - { observe: 4s, expect: { message: RTCM1005, count: 0 } }
      - { if: "{period}", is: { min: 3 }, steps: [{ observe: 30s, expect: { message: RTCM1005, count: 0 } }] }

  # Which position it holds without a survey is not stated, and an owner may have fixed another.
  - name: RTCM 1005 holds the position of the antenna
    level: should
    needs: [sky]
    setup: [{ use: default-output }, { send: "PAIR432,0" }, { send: "PAIR434,1" }, { use: position }]
    steps:
      - wait_for:
          message: RTCM1005
          fields: { latitude: { near: "{lat}", tolerance: 0.0005 }, longitude: { near: "{lon}", tolerance: 0.002 }, height: { near: "{alt + sep}", tolerance: 30 } }
        within: 30s

  # No period is documented; a satellite repeats its ephemeris every 30 s.
  - name: PAIR436 switches the five ephemerides on and off
    needs: [sky]
    setup: [{ use: default-output }, { send: "PAIR432,0" }, { use: survey-sky }, { use: gsa-and-gsv-off }]
    steps:
      - send: PAIR436,1
      - { use: ephemeris-if-in-view, with: { ephemeris: RTCM1019, bytes: 61, in_view: 1, last_prn: 32 } }
      - { use: ephemeris-if-in-view, with: { ephemeris: RTCM1020, bytes: 45, in_view: "{glonass_in_view}", last_prn: 24 } }
      - { use: ephemeris-if-in-view, with: { ephemeris: RTCM1042, bytes: 64, in_view: "{bds_in_view}", last_prn: 63 } }
      - { use: ephemeris-if-in-view, with: { ephemeris: RTCM1044, bytes: 61, in_view: "{qzss_in_view}", last_prn: 10 } }
      - { use: ephemeris-if-in-view, with: { ephemeris: RTCM1046, bytes: 63, in_view: "{galileo_in_view}", last_prn: 36 } }
      - send: PAIR436,0
      - wait: 2s
      - observe: 31s
        expect:
          - { message: RTCM1019, count: 0 }
          - { message: RTCM1020, count: 0 }
          - { message: RTCM1042, count: 0 }
          - { message: RTCM1044, count: 0 }
          - { message: RTCM1046, count: 0 }
      - { use: enabled-were-in-view, with: { gps: 0, glonass: 1, galileo: 1, bds: 1, qzss: 1 } }
