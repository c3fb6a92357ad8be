name: Output as it is
spec: RYS352x PAIR Command Guide, 2.1, 2.2
order: any
variants: [rys3520]
tags: [passive]
include_cases: ../nmea/output.yaml
cases:
  - name: The position messages have their documented form
    spec: 2.2.2, 2.2.8
    steps:
      - listen: "{listen}"
        expect:
          - message: GGA
            fields:
              field_count: 14
              altitude_unit: M
              separation_unit: M
              quality: [0, 1, 2, 3, 4, 5, 6]
              diff_age: ""
              diff_station: ""
          - message: GGA
            where: { time: &filled { empty: false } }
            fields: { time: &time { matches: '([01]\d|2[0-3])[0-5]\d([0-5]\d|60)\.\d{3}' } }
          - message: GGA
            where: { quality: { min: 1 } }
            fields:
              time: *time
              lat: &lat { matches: '([0-8]\d[0-5]\d|9000)\.\d{6}' }
              ns: [N, S]
              lon: &lon { matches: '((0\d\d|1[0-7]\d)[0-5]\d|18000)\.\d{6}' }
              ew: [E, W]
          # The table asks for two digits, but a receiver on the same chip family prints a small count with one.
          - { message: GGA, where: { satellites: *filled }, fields: { satellites: { matches: '\d{1,2}' } } }
          # This GNS has a unit after the altitude and after the separation, so its later fields go by position.
          - message: GNS
            fields: { field_count: 15, mode: { matches: '[ADEFMNR]{1,6}' }, f10: M, f12: M, f13: "", f14: "", f15: V }
          - message: GNS
            where: { mode: { matches: '.*[ADFR].*' } }
            fields:
              time: *time
              lat: *lat
              ns: [N, S]
              lon: *lon
              ew: [E, W]
              satellites: { min: 0, max: 99 }
              hdop: { min: 0, max: 99 }

  - name: The date and time messages have their documented form
    spec: 2.2.1, 2.2.7
    steps:
      - listen: "{listen}"
        expect:
          - message: RMC
            fields:
              field_count: 13
              nav_status: [S, C, U, V]
              status: [A, V]
              mode: [A, D, E, F, M, R, N]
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
              mode: [A, D, E, F, M, R]
          - { message: RMC, where: { time: *filled }, fields: { time: *time } }
          - { message: RMC, where: { date: *filled }, fields: { date: *date } }
          - { message: RMC, where: { course: *filled }, fields: { course: { min: 0, max: 359.99 } } }
          - { message: ZDA, fields: { field_count: 6, zone_hours: "", zone_minutes: "" } }
          - { message: ZDA, where: { time: *filled }, fields: { time: *time } }
          - message: ZDA
            where: { year: *filled }
            fields:
              day: { matches: '0[1-9]|[12]\d|3[01]' }
              month: { matches: '0[1-9]|1[0-2]' }
              year: { matches: '\d{4}' }

  - name: GLL has its documented form
    spec: 2.2.6
    steps:
      - listen: "{listen}"
        expect:
          - { message: GLL, fields: { field_count: 7, status: [A, V], mode: [A, D, E, F, M, R, N] } }
          - message: GLL
            where: { status: A }
            fields: { time: *time, lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], mode: [A, D, E, F, M, R] }
          - { message: GLL, where: { time: *filled }, fields: { time: *time } }

  - name: VTG has its documented form
    spec: 2.2.5
    steps:
      - listen: "{listen}"
        expect:
          - message: VTG
            fields:
              field_count: 9
              course_unit: T
              magnetic_course: ""
              magnetic_unit: M
              speed_unit: N
              speed_kmh_unit: K
              mode: [A, D, E, F, M, R, N]
          - { message: VTG, where: { mode: [A, D, F, R] }, fields: { speed: { min: 0 }, speed_kmh: { min: 0 } } }
          - { message: VTG, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }

  - name: The DOP and error messages have their documented form
    spec: 2.2.4, 2.2.9, 2.2.10, Appendix B
    steps:
      - listen: "{listen}"
        expect:
          - message: GSA
            fields: { field_count: 18, selection: [A, M], fix: [1, 2, 3], system_id: ["", 1, 2, 3, 4, 5] }
          - { message: GSA, where: { fix: [2, 3] }, fields: { system_id: *filled } }
          # The limit is 99.00, but related receivers print 99.99 when they have no value.
          - { message: GSA, where: { pdop: { empty: false, not: 99.99 } }, fields: { pdop: { min: 0, max: 99 } } }
          - { message: GSA, where: { hdop: { empty: false, not: 99.99 } }, fields: { hdop: { min: 0, max: 99 } } }
          - { message: GSA, where: { vdop: { empty: false, not: 99.99 } }, fields: { vdop: { min: 0, max: 99 } } }
          # The table gives QZSS system 5, and the examples list it under system 1.
          - message: GSA
            where: { system_id: 1, ids: *filled }
            fields: { ids: { matches: '0?[1-9]|[1-5]\d|6[0-4]|19[3-9]' } }
          - { message: GSA, where: { system_id: 2, ids: *filled }, fields: { ids: { min: 65, max: 88 } } }
          - { message: GSA, where: { system_id: 3, ids: *filled }, fields: { ids: { min: 1, max: 36 } } }
          - { message: GSA, where: { system_id: 4, ids: *filled }, fields: { ids: { min: 1, max: 63 } } }
          - { message: GSA, where: { system_id: 5, ids: *filled }, fields: { ids: { min: 193, max: 199 } } }
          - { message: GRS, fields: { field_count: 16 } }
          - message: GRS
            where: { residuals: *filled }
            fields: { time: *time, mode: [0, 1], residuals: { min: -999, max: 999 }, system_id: [1, 2, 3, 4, 5] }
          - { message: GRS, where: { system_id: [1, 2], residuals: *filled }, fields: { signal_id: 1 } }
          - { message: GRS, where: { system_id: 3, residuals: *filled }, fields: { signal_id: 7 } }
          - { message: GRS, where: { system_id: 4, residuals: *filled }, fields: { signal_id: [1, 3] } }
          - { message: GST, fields: { field_count: 8 } }
          - { message: GST, where: { time: *filled }, fields: { time: *time } }
          - { message: GST, where: { rms: *filled }, fields: { rms: &size { min: 0 } } }
          - { message: GST, where: { major: *filled }, fields: { major: *size, minor: *size } }
          - { message: GST, where: { orientation: *filled }, fields: { orientation: { min: 0, max: 360 } } }
          - { message: GST, where: { lat_error: *filled }, fields: { lat_error: *size, lon_error: *size } }
          - { message: GST, where: { alt_error: *filled }, fields: { alt_error: *size } }

  - name: The satellite and return link messages have their documented form
    spec: 2.2.3, 2.2.11, Appendix B
    steps:
      - listen: "{listen}"
        expect:
          - message: GSV
            fields:
              talker: [GP, GL, GA, GB]
              field_count: [4, 8, 12, 16, 20]
              total: { min: 1, max: 9 }
              number: { min: 1, max: 9 }
          - { message: GSV, where: { elevations: *filled }, fields: { elevations: { matches: '[0-8]\d|90' } } }
          - { message: GSV, where: { azimuths: *filled }, fields: { azimuths: { matches: '[0-2]\d\d|3[0-5]\d' } } }
          - { message: GSV, where: { cn0s: *filled }, fields: { cn0s: { matches: '\d\d' } } }
          - { message: GSV, where: { talker: [GP, GL], ids: *filled }, fields: { signal_id: 1 } }
          - { message: GSV, where: { talker: GA, ids: *filled }, fields: { signal_id: 7 } }
          - { message: GSV, where: { talker: GB, ids: *filled }, fields: { signal_id: [1, 3] } }
          - message: RLM
            fields:
              talker: [GA, GN]
              field_count: 4
              beacon: { matches: '[0-9A-Fa-f]{15}' }
              time: *time
              code: { matches: '[0-9A-Fa-f]' }
              body: { matches: '[0-9A-Fa-f]{4}|[0-9A-Fa-f]{24}' }
