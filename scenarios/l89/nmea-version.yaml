name: NMEA output mode
spec: L89 R2.0 Protocol 1.0, 2.4.27, 2.4.28
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR100 stores valid values
    spec: 2.4.27, 2.4.28
    steps:
      - { use: put, with: { id: "100", get: "101", to: "1,0" } }
      - { use: put, with: { id: "100", get: "101", to: "2,0" } }
      - { use: put, with: { id: "100", get: "101", to: "0,0" } }
      - { use: put, with: { id: "100", get: "101", to: "1,0" } }

  - name: PAIR100 refuses {value}
    spec: 2.4.27, 2.4.28
    each: { value: ["-1,0", "3,0", 1] }
    steps:
      - { use: refuses, with: { id: "100", get: "101", kept: "2,0", bad: "{value}" } }

  - name: PAIR100 with a missing or surplus parameter changes nothing
    spec: 2.4.27, 2.4.28
    steps:
      - { use: miscounted, with: { id: "100", get: "101", kept: "2,0" } }

  - name: PAIR100 switches to NMEA 3.01 and back to 4.10
    spec: 2.4.27, 2.2
    needs: [sky]
    setup:
      - use: ready
      - use: satellites-on
      - send: PAIR062,1,1
      - send: PAIR062,5,1
      - send: PAIR062,6,1
      - send: PAIR062,7,1
      - send: PAIR062,8,1
    steps:
      - send: PAIR100,2,0
      - wait: 2s
      - observe: 3s
        expect:
          - { message: RMC, rate: "{hertz}", fields: { field_count: 12, status: A, mode: [A, D] } }
          - { message: GSA, fields: { field_count: 17, talker: [GP, GL, GA, GB, GI, GN] } }
          - { message: GSV, fields: { field_count: [3, 7, 11, 15, 19], talker: [GP, GL, GA, GB, GI] } }
          - { message: GRS, fields: { field_count: 14 } }
          - { message: GGA, fields: { field_count: 14 } }
          - { message: GLL, fields: { field_count: 7 } }
          - { message: VTG, fields: { field_count: 9 } }
          - { message: ZDA, fields: { field_count: 6 } }
          - { message: GST, fields: { field_count: 8 } }
      - send: PAIR100,1,0
      - wait: 2s
      - observe: 3s
        expect:
          - { message: RMC, fields: { field_count: 13 } }
          - { message: GSA, fields: { field_count: 18 } }
          - { message: GSV, fields: { field_count: [4, 8, 12, 16, 20] } }
          - { message: GRS, fields: { field_count: 16 } }

  - name: PAIR100 stops and resumes the standard sentences
    setup:
      - use: ready
      - use: satellites-on
      - send: PAIR062,1,1
      - send: PAIR062,5,1
    steps:
      - send: PAIR100,0,0
      - wait: 2s
      - observe: 3s
        expect:
          - { message: GGA, count: 0 }
          - { message: RMC, count: 0 }
          - { message: GSA, count: 0 }
          - { message: GSV, count: 0 }
          - { message: GLL, count: 0 }
          - { message: VTG, count: 0 }
      - send: PAIR100,1,0
      - { observe: 5s, expect: [{ message: GGA }, { message: RMC }] }
