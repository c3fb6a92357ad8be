name: RTCM output
spec: RYS352x PAIR Command Guide, 3
order: any
variants: [rys3520]
tags: [rtcm]
include: [_rys352x.yaml, ../_values.yaml]
needs: [sky]
setup: [{ use: ready }, { use: satellites-on }]
sequences:
  # That RTCM starts at all is for the first three cases to judge.
  rtcm-flows:
    - send: PAIR432,0
    - set: { flowing: 0 }
    - repeat: 8
      steps:
        - { if: "{flowing}", is: 0, steps: [{ observe: 500ms, expect: { message: RTCM1074, count: 0.., save: { flowing: count } } }] }
    - { if: "{flowing}", is: 0, steps: [{ skip: "PAIR432,0 started no RTCM" }] }
  # The last MSM of a window may already hold a satellite that has only just risen.
  msm-matches-gsv:
    parameters: [constellation, measured, in_view]
    steps:
      - if: "{measured}"
        is: { in: "{in_view}" }
        steps: [{ assert: "{measured}", is: { in: "{in_view}" } }]
        else:
          - { observe: 3s, expect: { message: SATELLITE, where: { system: "{constellation}" }, save: { later: all(prn) } } }
          - { assert: "{measured}", is: { in: ["{in_view}", "{later}"] } }
  # The lengths are those of RTCM 10403.3.
  collect-ephemerides:
    - observe: 12s
      expect:
        - { message: RTCM1019, count: 0.., fields: { length: 61, prn: { min: 1, max: 32 } }, save: { gps: count } }
        - { message: RTCM1020, count: 0.., fields: { length: 45, prn: { min: 1, max: 24 } }, save: { glonass: count, slots: distinct(prn) } }
        - { message: RTCM1042, count: 0.., fields: { length: 64, prn: { min: 1, max: 63 } }, save: { bds: count } }
        - { message: RTCM1044, count: 0.., fields: { length: 61, prn: { min: 1, max: 7 } }, save: { regional: count } }
        - { message: RTCM1046, count: 0.., fields: { length: 63, prn: { min: 1, max: 36 } }, save: { galileo: count } }
        # QZSS is regional, so its messages are asked for only where it is in use.
        - &qzss_in_use { message: SATELLITE, where: { system: QZSS, used: 1, elevation: { min: 15 } }, count: 0.., save: { qzss: count } }
    - set:
        repeats: "{glonass - slots}"
        seen_1019: "{seen_1019 + gps}"
        seen_1020: "{seen_1020 + glonass}"
        seen_1042: "{seen_1042 + bds}"
        seen_1044: "{seen_1044 + regional}"
        seen_1046: "{seen_1046 + galileo}"
cases:
  - name: PAIR432,{mode} sends {kind} for the satellites in view and PAIR432,-1 stops it
    spec: 2.3.35, 3
    each: [{ mode: 0, kind: MSM4, digit: 4, not_digit: 7 }, { mode: 1, kind: MSM7, digit: 7, not_digit: 4 }]
    setup: [{ use: all-systems }]
    steps:
      - send: PAIR432,{mode}
      - use: fix
      - observe: 2m
        expect:
          - { message: "RTCM107{digit}", where: &filled { satellites: { min: 1 } } }
          - { message: "RTCM108{digit}", where: *filled }
          - { message: "RTCM109{digit}", where: *filled }
          - { message: "RTCM112{digit}", where: *filled }
      - observe: 3s
        expect:
          - { message: "RTCM107{digit}", rate: 1, fields: &signals { bands: L1, cn0s: { min: 1, max: 64 } }, save: { gps_msm: prns } }
          - { message: "RTCM108{digit}", rate: 1, fields: *signals, save: { glonass_msm: prns } }
          - { message: "RTCM109{digit}", rate: 1, fields: *signals, save: { galileo_msm: prns } }
          - { message: "RTCM112{digit}", rate: 1, fields: *signals, save: { bds_msm: prns } }
          - { message: "RTCM107{not_digit}", count: 0 }
          - { message: "RTCM108{not_digit}", count: 0 }
          - { message: "RTCM109{not_digit}", count: 0 }
          - { message: "RTCM112{not_digit}", count: 0 }
          - { message: SATELLITE, where: { system: GPS }, save: { gps: all(prn) } }
          - { message: SATELLITE, where: { system: GLONASS }, save: { glonass: all(prn) } }
          - { message: SATELLITE, where: { system: Galileo }, save: { galileo: all(prn) } }
          - { message: SATELLITE, where: { system: BDS }, save: { bds: all(prn) } }
          - *qzss_in_use
      - { use: msm-matches-gsv, with: { constellation: GPS, measured: "{gps_msm}", in_view: "{gps}" } }
      - { use: msm-matches-gsv, with: { constellation: GLONASS, measured: "{glonass_msm}", in_view: "{glonass}" } }
      - { use: msm-matches-gsv, with: { constellation: Galileo, measured: "{galileo_msm}", in_view: "{galileo}" } }
      - { use: msm-matches-gsv, with: { constellation: BDS, measured: "{bds_msm}", in_view: "{bds}" } }
      - if: "{qzss}"
        is: { min: 1 }
        steps:
          - { wait_for: { message: "RTCM111{digit}", fields: *filled }, within: 2m }
          - observe: 3s
            expect:
              - { message: "RTCM111{digit}", rate: 1, fields: *signals, save: { regional_msm: prns } }
              - { message: "RTCM111{not_digit}", count: 0 }
              - { message: SATELLITE, where: { system: QZSS }, save: { regional: all(prn) } }
          - { use: msm-matches-gsv, with: { constellation: QZSS, measured: "{regional_msm}", in_view: "{regional}" } }
      - send: PAIR432,-1
      - wait: 1500ms
      - observe: 3s
        expect:
          - { message: "RTCM107{digit}", count: 0 }
          - { message: "RTCM108{digit}", count: 0 }
          - { message: "RTCM109{digit}", count: 0 }
          - { message: "RTCM111{digit}", count: 0 }
          - { message: "RTCM112{digit}", count: 0 }

  - name: PAIR434 starts and stops message 1005 with the position of GGA
    spec: 2.3.37, 3
    steps:
      - send: PAIR434,1
      - wait_for: { message: GGA, fields: { quality: [1, 2] }, save: { north: latitude, east: longitude, altitude: altitude, geoid: separation } }
      - wait_for: { message: RTCM1005 }
      - set: { first_at: "{seen_at}" }
      - wait_for:
          message: RTCM1005
          fields:
            length: 19
            latitude: { near: "{north}", tolerance: 0.0005 }
            longitude: { near: "{east}", tolerance: "{0.0005 / cos(north * PI / 180)}" }
            height: { near: "{altitude + geoid}", tolerance: 30 }
      - set: { period: "{seen_at - first_at}" }
      - record: { seconds_between_1005: "{period:.0}" }
      - send: PAIR434,0
      - wait: 1500ms
      - { observe: "{period + 3}s", expect: { message: RTCM1005, count: 0 } }

  - name: PAIR436 starts and stops the ephemerides
    spec: 2.3.39, 3
    setup: [{ use: all-systems }, { use: fix }]
    steps:
      - send: PAIR436,0
      - send: PAIR436,1
      - set: { seen_1019: 0, seen_1020: 0, seen_1042: 0, seen_1044: 0, seen_1046: 0 }
      - use: collect-ephemerides
      - set: { qzss_due: "{min(qzss, 1)}" }
      # For three minutes, or until there have been ten of each global system, about one for each satellite in view.
      - repeat: 14
        steps:
          - if: "{min(seen_1019, seen_1020, seen_1042, seen_1046, 10 * (seen_1044 + 1 - qzss_due))}"
            is: "< 10"
            steps: [{ use: collect-ephemerides }]
      - { assert: "{seen_1019}", is: 1.. }
      - { assert: "{seen_1020}", is: 1.. }
      - { assert: "{seen_1042}", is: 1.. }
      - { assert: "{seen_1044}", is: { min: "{qzss_due}" } }
      - { assert: "{seen_1046}", is: 1.. }
      - send: PAIR436,0
      - wait: 1500ms
      # No period is documented. A satellite repeats its ephemeris every 30 s, unless the module was seen to do so within 12 s.
      - { if: "{repeats}", is: 0, steps: [{ set: { period: 30 } }], else: [{ set: { period: 12 } }] }
      - observe: "{period + 2}s"
        expect:
          - { message: RTCM1019, count: 0 }
          - { message: RTCM1020, count: 0 }
          - { message: RTCM1042, count: 0 }
          - { message: RTCM1044, count: 0 }
          - { message: RTCM1046, count: 0 }

  - name: GSV numbers the QZSS satellites of message 1114 from 193
    spec: 3, Appendix B
    setup: [{ use: all-systems }, { use: fix }, { use: rtcm-flows }]
    steps:
      - observe: 3s
        expect: { message: RTCM1114, where: { satellites: { min: 1 } }, count: { min: 0, max: 99 }, save: { measured: count } }
      - { if: "{measured}", is: "< 2", steps: [{ skip: no QZSS satellite is in view }] }
      - { wait_for: { message: SATELLITE, where: { talker: GP, id: { min: 193, max: 199 } } }, within: 10s }

  - name: RTCM leaves out the constellations that are switched off
    setup: [{ use: gps-only }, { use: fix }, { use: rtcm-flows }]
    steps:
      - send: PAIR436,1
      - { wait_for: { message: RTCM1019 }, within: 3m }
      - observe: 4s
        expect:
          - { message: RTCM1074 }
          - { message: RTCM1084, count: 0 }
          - { message: RTCM1094, count: 0 }
          - { message: RTCM1114, count: 0 }
          - { message: RTCM1124, count: 0 }
          - { message: RTCM1020, count: 0 }
          - { message: RTCM1042, count: 0 }
          - { message: RTCM1044, count: 0 }
          - { message: RTCM1046, count: 0 }

  - name: MSM{kind} and RTCM 1005 agree with the sentences
    each: [{ mode: 0, kind: 4 }, { mode: 1, kind: 7 }]
    setup: [{ use: rtcm-flows }]
    steps: [{ use: rtcm-agrees, with: { mode: "{mode}", kind: "{kind}" } }]

  - name: Ephemerides come for the satellites in use
    setup: [{ use: rtcm-flows }]
    steps: [{ use: ephemerides-are-of-satellites-in-use }]
