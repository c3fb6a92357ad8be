name: RTCM output
spec: RYS352x PAIR Command Guide, 3
order: any
variants: [rys3520]
tags: [rtcm]
include: [_rys352x.yaml, ../_values.yaml]
needs: [sky]
setup: [{ use: ready }, { use: satellites-on }]
sequences:
  # QZSS is regional, so its messages are asked for only where it is in use.
  look-for-qzss:
    - use: all-systems
    - use: fix
    - observe: 3s
      expect:
        - { message: GGA, rate: 1 }
        - { message: SATELLITE, where: { system: QZSS, used: 1, elevation: { min: 15 } }, count: { min: 0 }, save: { qzss: count } }
  # That RTCM starts at all is for the first three cases to judge.
  rtcm-flows:
    - send: PAIR432,0
    - { observe: 4s, expect: { message: RTCM1074, count: 0.., save: { flowing: count } } }
    - { if: "{flowing}", is: 0, steps: [{ skip: "PAIR432,0 started no RTCM" }] }
  msm-matches-gsv:
    parameters: [number, other, constellation]
    steps:
      - { wait_for: { message: "RTCM{number}", fields: { satellites: { min: 1 } } }, within: 2m }
      - observe: 3s
        expect:
          - { message: "RTCM{number}", rate: 1, fields: { bands: L1, cn0s: { min: 1, max: 64 } }, save: { measured: prns } }
          - { message: "RTCM{other}", count: 0 }
          - { message: SATELLITE, where: { system: "{constellation}" }, save: { before: all(prn) } }
      # The last message may already hold a satellite that has only just risen.
      - { observe: 3s, expect: { message: SATELLITE, where: { system: "{constellation}" }, save: { after: all(prn) } } }
      - { assert: "{measured}", is: { in: ["{before}", "{after}"] } }
cases:
  - name: PAIR432,{mode} sends {kind} for the satellites in view and PAIR432,-1 stops it
    spec: 2.3.35, 3
    each: [{ mode: 0, kind: MSM4, digit: 4, not_digit: 7 }, { mode: 1, kind: MSM7, digit: 7, not_digit: 4 }]
    setup: [{ use: look-for-qzss }]
    steps:
      - send: PAIR432,{mode}
      - { use: msm-matches-gsv, with: { constellation: GPS, number: "107{digit}", other: "107{not_digit}" } }
      - { use: msm-matches-gsv, with: { constellation: GLONASS, number: "108{digit}", other: "108{not_digit}" } }
      - { use: msm-matches-gsv, with: { constellation: Galileo, number: "109{digit}", other: "109{not_digit}" } }
      - { use: msm-matches-gsv, with: { constellation: BDS, number: "112{digit}", other: "112{not_digit}" } }
      - if: "{qzss}"
        is: { min: 1 }
        steps:
          - { use: msm-matches-gsv, with: { constellation: QZSS, number: "111{digit}", other: "111{not_digit}" } }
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

  # The lengths are those of RTCM 10403.3.
  - name: PAIR436 starts and stops the ephemerides
    spec: 2.3.39, 3
    setup: [{ use: look-for-qzss }]
    steps:
      - send: PAIR436,0
      - send: PAIR436,1
        observe: 3m
        expect:
          - { message: RTCM1019, fields: { length: 61, prn: { min: 1, max: 32 } } }
          - { message: RTCM1020, fields: { length: 45, prn: { min: 1, max: 24 } } }
          - { message: RTCM1042, fields: { length: 64, prn: { min: 1, max: 63 } } }
          - { message: RTCM1046, fields: { length: 63, prn: { min: 1, max: 36 } } }
          - { message: RTCM1044, count: { min: "{min(qzss, 1)}" }, fields: { length: 61, prn: { min: 1, max: 7 } } }
      - send: PAIR436,0
      - wait: 1500ms
      # No period is documented; a satellite repeats its ephemeris every 30 s.
      - observe: 32s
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
