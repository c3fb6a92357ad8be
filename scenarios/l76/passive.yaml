name: Output as it is
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 2.1, 2.2
order: any
variants: [l76-lb, l26-lb, lc86l]
tags: [passive]
include_cases: ../nmea/output.yaml
cases:
  - name: GGA has its documented form
    spec: 2.1, 2.2.3
    steps:
      - listen: "{listen}"
        expect:
          - message: GGA
            fields:
              field_count: 14
              altitude_unit: M
              separation_unit: M
              talker: &talker [GP, GN]
              quality: [0, 1, 2]
          - message: GGA
            where: { time: &filled { empty: false } }
            fields: { time: &time { matches: '([01]\d|2[0-3])[0-5]\d([0-5]\d|60)\.\d{3}' } }
          - message: GGA
            where: { quality: [1, 2] }
            fields:
              time: *time
              lat: &lat { matches: '([0-8]\d[0-5]\d|9000)\.\d{4,6}' }
              ns: [N, S]
              lon: &lon { matches: '((0\d\d|1[0-7]\d)[0-5]\d|18000)\.\d{4,6}' }
              ew: [E, W]
          # The table stops at 12 satellites, but an example has 19.
          - { message: GGA, where: { satellites: *filled }, fields: { satellites: { matches: '\d{1,2}' } } }
          - { message: GGA, where: { quality: 1 }, fields: { diff_age: "", diff_station: "" } }

  - name: RMC has its documented form
    spec: 2.1, 2.2.1
    steps:
      - listen: "{listen}"
        expect:
          # One of the two examples has no navigational status.
          - message: RMC
            fields:
              talker: *talker
              field_count: [12, 13]
              status: [A, V]
              mode: [A, D, N]
              variation: ""
              variation_direction: ""
          - message: RMC
            where: { status: A }
            fields:
              time: *time
              lat: *lat
              ns: [N, S]
              lon: *lon
              ew: [E, W]
              date: &date { matches: '(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])\d\d' }
              speed: { min: 0 }
              mode: [A, D]
          - { message: RMC, where: { time: *filled }, fields: { time: *time } }
          - { message: RMC, where: { date: *filled }, fields: { date: *date } }
          - { message: RMC, where: { field_count: 13 }, fields: { nav_status: [S, C, U, V] } }
          - { message: RMC, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }

  - name: GLL has its documented form
    spec: 2.1, 2.2.6
    steps:
      - listen: "{listen}"
        expect:
          - { message: GLL, fields: { talker: *talker, field_count: 7, status: [A, V], mode: [A, D, N] } }
          - message: GLL
            where: { status: A }
            fields: { time: *time, lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], mode: [A, D] }
          - { message: GLL, where: { time: *filled }, fields: { time: *time } }

  - name: VTG has its documented form
    spec: 2.1, 2.2.2
    steps:
      - listen: "{listen}"
        expect:
          - message: VTG
            fields:
              talker: *talker
              field_count: 9
              course_unit: T
              magnetic_course: ""
              magnetic_unit: M
              speed_unit: N
              speed_kmh_unit: K
              mode: [A, D, N]
          - { message: VTG, where: { mode: [A, D] }, fields: { speed: { min: 0 }, speed_kmh: { min: 0 } } }
          - { message: VTG, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }

  - name: GSA has its documented form
    spec: 2.1, 2.2.4
    steps:
      - listen: "{listen}"
        expect:
          - message: GSA
            fields: { talker: *talker, field_count: 18, selection: [A, M], fix: [1, 2, 3], system_id: ["", 1, 2, 3, 4] }
          - { message: GSA, where: { fix: [2, 3] }, fields: { system_id: *filled } }
          - { message: GSA, where: { talker: GP, fix: [2, 3] }, fields: { system_id: 1 } }

  - name: The satellite and jamming messages have their documented form
    spec: 2.1, 2.2.5, 3.2.40
    steps:
      - listen: "{listen}"
        expect:
          - { message: GSV, fields: { talker: [GP, GL, BD], field_count: [4, 8, 12, 16, 20] } }
          - { message: GSV, where: { elevations: *filled }, fields: { elevations: { min: 0, max: 90 } } }
          - { message: GSV, where: { azimuths: *filled }, fields: { azimuths: { min: 0, max: 359 } } }
          - { message: GSV, where: { cn0s: *filled }, fields: { cn0s: { min: 0, max: 99 } } }
          - { message: GSV, where: { talker: GP, ids: *filled }, fields: { signal_id: 0 } }
          # The table has only 0; the GLONASS example has 1.
          - { message: GSV, where: { talker: [GL, BD], ids: *filled }, fields: { signal_id: [0, 1] } }
          - { message: PMTKSPF, fields: { field_count: 1, status: [1, 2, 3] } }

  - name: TXT has its documented form
    spec: 2.1, 2.2.7
    variants: [l26-lb, lc86l]
    steps:
      - listen: "{listen}"
        expect:
          - message: TXT
            fields:
              talker: GP
              field_count: 4
              total: &serial { matches: '0[1-9]|[1-9]\d' }
              number: *serial
              severity: { matches: '0[0127]' }
              text: [ANTSTATUS=OK, ANTSTATUS=OPEN, ANTSTATUS=SHORT]
