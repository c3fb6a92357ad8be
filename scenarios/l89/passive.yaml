name: Output as it is
spec: L89 R2.0 Protocol 1.0, 2.1, 2.2
order: any
variants: [l89-ha, l89-hb]
tags: [passive]
include_cases: ../nmea/output.yaml
cases:
  - name: GGA has its documented form
    spec: 2.2.2, 2.4.25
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
              lat: &lat { matches: '([0-8]\d[0-5]\d|9000)\.\d{4,7}' }
              ns: [N, S]
              lon: &lon { matches: '((0\d\d|1[0-7]\d)[0-5]\d|18000)\.\d{4,7}' }
              ew: [E, W]
          # The table asks for two digits, but a receiver on the same chip family prints a small count with one.
          - { message: GGA, where: { satellites: *filled }, fields: { satellites: { matches: '\d{1,2}' } } }
          # One setting fixes the decimals of position and altitude together.
          - message: GGA
            where: { quality: { min: 1 }, lat: { decimals: 4 }, altitude: *filled }
            fields: { lon: { decimals: 4 }, altitude: { decimals: 1 } }
          - message: GGA
            where: { quality: { min: 1 }, lat: { decimals: 5 }, altitude: *filled }
            fields: { lon: { decimals: 5 }, altitude: { decimals: 2 } }
          - message: GGA
            where: { quality: { min: 1 }, lat: { decimals: 6 }, altitude: *filled }
            fields: { lon: { decimals: 6 }, altitude: { decimals: 3 } }
          - message: GGA
            where: { quality: { min: 1 }, lat: { decimals: 7 }, altitude: *filled }
            fields: { lon: { decimals: 7 }, altitude: { decimals: 3 } }

  - name: The date and time messages have their documented form
    spec: 2.2.1, 2.2.7
    steps:
      - listen: "{listen}"
        expect:
          - message: RMC
            fields:
              field_count: [12, 13]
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
          - { message: RMC, where: { field_count: 13 }, fields: { nav_status: V } }
          # The table stops at 359.9, but the examples have two decimals.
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
          - { message: GLL, fields: { field_count: 7, status: [A, V], mode: [A, D, E, M, N] } }
          - message: GLL
            where: { status: A }
            fields: { time: *time, lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], mode: [A, D, E, M] }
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
              mode: [A, D, E, M, N]
          - { message: VTG, where: { mode: [A, D] }, fields: { speed: { min: 0 }, speed_kmh: { min: 0 } } }
          - { message: VTG, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }

  - name: The DOP and error messages have their documented form
    spec: 2.2.4, 2.2.8, 2.2.9, 4
    steps:
      - listen: "{listen}"
        expect:
          - message: GSA
            fields: { field_count: [17, 18], selection: [A, M], fix: [1, 2, 3], system_id: ["", 1, 2, 3, 4, 5, 6] }
          - { message: GSA, where: { field_count: 18, fix: [2, 3] }, fields: { system_id: *filled } }
          - { message: GSA, where: { pdop: *filled }, fields: { pdop: { min: 0, max: 99.99 } } }
          - { message: GSA, where: { hdop: *filled }, fields: { hdop: { min: 0, max: 99.99 } } }
          - { message: GSA, where: { vdop: *filled }, fields: { vdop: { min: 0, max: 99.99 } } }
          # The table gives QZSS system 5, and the examples list it under system 1.
          - message: GSA
            where: { system_id: 1, ids: *filled }
            fields: { ids: { matches: '0?[1-9]|[1-5]\d|6[0-4]|19[3-9]' } }
          - { message: GSA, where: { system_id: 2, ids: *filled }, fields: { ids: { min: 65, max: 88 } } }
          - { message: GSA, where: { system_id: 3, ids: *filled }, fields: { ids: { min: 1, max: 36 } } }
          - { message: GSA, where: { system_id: 4, ids: *filled }, fields: { ids: { min: 1, max: 63 } } }
          - { message: GSA, where: { system_id: 5, ids: *filled }, fields: { ids: { min: 193, max: 199 } } }
          - { message: GSA, where: { system_id: 6, ids: *filled }, fields: { ids: { min: 1, max: 14 } } }
          - { message: GRS, fields: { field_count: [14, 16] } }
          # From 100 m on a residual loses its decimals.
          - message: GRS
            where: { residuals: *filled }
            fields: { time: *time, mode: [0, 1], residuals: { matches: '-?(\d{1,2}(\.\d+)?|\d{3})' } }
          - { message: GRS, where: { field_count: 16, residuals: *filled }, fields: { system_id: [1, 2, 3, 4, 5, 6] } }
          - { message: GRS, where: { system_id: [1, 2, 4, 5, 6], residuals: *filled }, fields: { signal_id: 1 } }
          - { message: GRS, where: { system_id: 3, residuals: *filled }, fields: { signal_id: 7 } }
          - { message: GST, fields: { field_count: 8 } }
          - { message: GST, where: { time: *filled }, fields: { time: *time } }
          - { message: GST, where: { rms: *filled }, fields: { rms: &size { min: 0 } } }
          - { message: GST, where: { major: *filled }, fields: { major: *size, minor: *size } }
          - { message: GST, where: { orientation: *filled }, fields: { orientation: { min: 0, max: 360 } } }
          - { message: GST, where: { lat_error: *filled }, fields: { lat_error: *size, lon_error: *size } }
          - { message: GST, where: { alt_error: *filled }, fields: { alt_error: *size } }

  - name: The satellite, antenna and jamming messages have their documented form
    spec: 2.2.3, 2.3.1, 2.4.29, 4
    steps:
      - listen: "{listen}"
        expect:
          - message: GSV
            fields:
              talker: [GP, GL, GA, GB, GI]
              field_count: [3, 4, 7, 8, 11, 12, 15, 16, 19, 20]
              total: { min: 1, max: 9 }
              number: { min: 1, max: 9 }
          - { message: GSV, where: { elevations: *filled }, fields: { elevations: { matches: '[0-8]\d|90' } } }
          - { message: GSV, where: { azimuths: *filled }, fields: { azimuths: { matches: '[0-2]\d\d|3[0-5]\d' } } }
          - { message: GSV, where: { cn0s: *filled }, fields: { cn0s: { matches: '\d\d' } } }
          - message: GSV
            where: { talker: { not: GA }, field_count: &v410 [8, 12, 16, 20] }
            fields: { signal_id: 1 }
          - { message: GSV, where: { talker: GA, field_count: *v410 }, fields: { signal_id: 7 } }
          - message: PQTMANTENNASTATUS
            fields: { field_count: 3, status: [0, 1, 2], mode: [0, 1, 2], power: [0, 1] }
          - { message: PAIRSPF, fields: { field_count: 1, status: [0, 1, 2, 3] } }
