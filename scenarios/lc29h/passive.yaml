name: Output as it is
spec: LC29H/LC79H Protocol 1.3, 2.1, 2.2
order: any
variants: [lc29h-*, lc79h-al]
tags: [passive]
include_cases: ../nmea/output.yaml
include: [_steps.yaml]
cases:
  # The first six cases allow for any decimals and either NMEA version. The last three narrow them by variant.
  - name: The position messages have their documented form
    spec: 2.2.2, 2.3.7, 2.3.9, 2.3.12
    steps:
      - listen: "{listen}"
        expect:
          - message: GGA
            fields: { field_count: 14, altitude_unit: M, separation_unit: M, quality: [0, 1, 2, 3, 4, 5, 6] }
          - message: GGA
            where: { time: &filled { empty: false } }
            fields: { time: &time { matches: '([01]\d|2[0-3])[0-5]\d([0-5]\d|60)(\.\d{1,3})?' } }
          - message: GGA
            where: { quality: { min: 1 } }
            fields:
              time: *time
              lat: &lat { matches: '([0-8]\d[0-5]\d|9000)(\.\d{1,8})?' }
              ns: [N, S]
              lon: &lon { matches: '((0\d\d|1[0-7]\d)[0-5]\d|18000)(\.\d{1,8})?' }
              ew: [E, W]
          # The table asks for two digits, but a receiver on the same chip family prints a small count with one.
          - { message: GGA, where: { satellites: *filled }, fields: { satellites: { matches: '\d{1,2}' } } }
          - { message: GGA, where: { hdop: *filled }, fields: { hdop: { min: 0, max: 100 } } }
          # Without a fix the DOPs read 99.99, so they are never empty.
          - message: PQTMPVT
            fields: { field_count: 19, version: 1, fix: [0, 2, 3], hdop: { min: 0 }, pdop: { min: 0 } }
          - message: PQTMPVT
            where: { fix: [2, 3] }
            fields:
              tow: &tow { min: 0, max: 604800000 }
              date: { matches: '\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])' }
              time: &milliseconds { matches: '([01]\d|2[0-3])[0-5]\d([0-5]\d|60)\.\d{3}' }
              satellites: { min: 1 }
              latitude: { min: -90, max: 90 }
              longitude: { min: -180, max: 180 }
          - { message: PQTMPVT, where: { heading: *filled }, fields: { heading: { min: 0, max: 360 } } }
          - { message: PQTMPVT, where: { speed: *filled }, fields: { speed: { min: 0 } } }
          - message: PQTMGEOFENCESTATUS
            fields:
              field_count: 6
              version: 1
              state0: &state [0, 1, 2]
              state1: *state
              state2: *state
              state3: *state
          - { message: PQTMGEOFENCESTATUS, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: PQTMSVINSTATUS, fields: { field_count: 11, version: 1, valid: [0, 1, 2] } }
          - { message: PQTMSVINSTATUS, where: { tow: *filled }, fields: { tow: *tow } }

  - name: The date and time messages have their documented form
    spec: 2.2.1, 2.2.7
    steps:
      - listen: "{listen}"
        expect:
          - message: RMC
            fields:
              field_count: [12, 13]
              status: [A, V]
              mode: [A, D, E, F, R, N]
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
              mode: [A, D, E, F, R]
          - { message: RMC, where: { time: *filled }, fields: { time: *time } }
          - { message: RMC, where: { date: *filled }, fields: { date: *date } }
          - { message: RMC, where: { field_count: 13 }, fields: { nav_status: V } }
          # Fewer decimals can round 359.99 up.
          - { message: RMC, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }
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
          # The tables of GLL and VTG name no letter for RTK, so those of RMC are accepted.
          - { message: GLL, fields: { field_count: 7, status: [A, V], mode: [A, D, E, F, R, N] } }
          - message: GLL
            where: { status: A }
            fields: { time: *time, lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], mode: [A, D, E, F, R] }
          - { message: GLL, where: { time: *filled }, fields: { time: *time } }

  - name: The speed and distance messages have their documented form
    spec: 2.2.5, 2.3.27, 2.3.30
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
              mode: [A, D, E, F, R, N]
          - { message: VTG, where: { mode: [A, D, F, R] }, fields: { speed: { min: 0 }, speed_kmh: { min: 0 } } }
          - { message: VTG, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }
          - { message: PQTMVEL, fields: { field_count: 11, version: 1 } }
          - { message: PQTMVEL, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: PQTMVEL, where: { speed: *filled }, fields: { ground_speed: { min: 0 }, speed: { min: 0 } } }
          - { message: PQTMVEL, where: { heading: *filled }, fields: { heading: { min: 0, max: 360 } } }
          - { message: PQTMODO, fields: { field_count: 4, version: 1, state: [0, 1] } }
          - { message: PQTMODO, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: PQTMODO, where: { distance: *filled }, fields: { distance: { min: 0 } } }

  - name: The DOP and error messages have their documented form
    spec: 2.2.4, 2.2.8, 2.2.9, 2.3.4, 2.3.15, 2.3.22, 5
    steps:
      - listen: "{listen}"
        expect:
          - { message: GSA, fields: { field_count: [17, 18], selection: [A, M], fix: [1, 2, 3] } }
          # Fewer decimals can round 99.99 up.
          - { message: GSA, where: { pdop: *filled }, fields: { pdop: { min: 0, max: 100 } } }
          - { message: GSA, where: { hdop: *filled }, fields: { hdop: { min: 0, max: 100 } } }
          - { message: GSA, where: { vdop: *filled }, fields: { vdop: { min: 0, max: 100 } } }
          - { message: GSA, where: { system_id: 2, ids: *filled }, fields: { ids: { min: 65, max: 88 } } }
          - { message: GSA, where: { system_id: 3, ids: *filled }, fields: { ids: { min: 1, max: 36 } } }
          - { message: GSA, where: { system_id: 4, ids: *filled }, fields: { ids: { min: 1, max: 63 } } }
          - { message: GRS, fields: { field_count: [14, 16] } }
          # From 100 m on a residual loses its decimals.
          - message: GRS
            where: { residuals: *filled }
            fields: { time: *time, mode: [0, 1], residuals: { matches: '-?(\d{1,2}(\.\d+)?|\d{3})' } }
          - { message: GRS, where: { system_id: [1, 5], residuals: *filled }, fields: { signal_id: [1, 8] } }
          - { message: GRS, where: { system_id: 2, residuals: *filled }, fields: { signal_id: 1 } }
          - { message: GRS, where: { system_id: 3, residuals: *filled }, fields: { signal_id: [1, 7] } }
          - { message: GRS, where: { system_id: 4, residuals: *filled }, fields: { signal_id: [1, 5] } }
          - { message: GST, fields: { field_count: 8 } }
          - { message: GST, where: { time: *filled }, fields: { time: *time } }
          - { message: GST, where: { rms: *filled }, fields: { rms: &size { min: 0 } } }
          - { message: GST, where: { major: *filled }, fields: { major: *size, minor: *size } }
          - { message: GST, where: { orientation: *filled }, fields: { orientation: { min: 0, max: 360 } } }
          - { message: GST, where: { lat_error: *filled }, fields: { lat_error: *size, lon_error: *size } }
          - { message: GST, where: { alt_error: *filled }, fields: { alt_error: *size } }
          - { message: PQTMEPE, fields: { field_count: 6, version: 2 } }
          - { message: PQTMEPE, where: { error_2d: *filled }, fields: { north: *size, east: *size, error_2d: *size } }
          - { message: PQTMEPE, where: { error_3d: *filled }, fields: { down: *size, error_3d: *size } }
          - message: PQTMDOP
            fields:
              field_count: 9
              version: 1
              gdop: *size
              pdop: *size
              tdop: *size
              vdop: *size
              hdop: *size
              ndop: *size
              edop: *size
          - { message: PQTMDOP, where: { tow: *filled }, fields: { tow: *tow } }
          - message: PQTMPL
            fields: { field_count: 14, version: 1, reserved1: 1, reserved2: 1, reserved3: "", reserved4: "" }
          - { message: PQTMPL, where: { tow: *filled }, fields: { tow: *tow } }
          - { message: PQTMPL, where: { probability: *filled }, fields: { probability: { min: 0, max: 100 } } }
          - { message: PQTMPL, where: { north: *filled }, fields: { north: *size } }
          - { message: PQTMPL, where: { east: *filled }, fields: { east: *size } }
          - { message: PQTMPL, where: { down: *filled }, fields: { down: *size } }

  - name: The satellite and jamming messages have their documented form
    spec: 2.2.3, 2.4.32, 5
    steps:
      - listen: "{listen}"
        expect:
          - message: GSV
            fields:
              talker: [GP, GL, GA, GB, GQ]
              field_count: [3, 4, 7, 8, 11, 12, 15, 16, 19, 20]
              total: { min: 1, max: 9 }
              number: { min: 1, max: 9 }
          - { message: GSV, where: { elevations: *filled }, fields: { elevations: { matches: '[0-8]\d|90' } } }
          - { message: GSV, where: { azimuths: *filled }, fields: { azimuths: { matches: '[0-2]\d\d|3[0-5]\d' } } }
          - { message: GSV, where: { cn0s: *filled }, fields: { cn0s: { matches: '\d\d' } } }
          - message: GSV
            where: { talker: [GP, GQ], field_count: &v410 [4, 8, 12, 16, 20] }
            fields: { signal_id: [1, 8] }
          - { message: GSV, where: { talker: GL, field_count: *v410 }, fields: { signal_id: 1 } }
          - { message: GSV, where: { talker: GA, field_count: *v410 }, fields: { signal_id: [1, 7] } }
          - { message: GSV, where: { talker: GB, field_count: *v410 }, fields: { signal_id: [1, 5] } }
          - { message: PAIRSPF, fields: { field_count: 1, status: [0, 1, 2, 3] } }
          - { message: PAIRSPF5, fields: { field_count: 1, status: [0, 1, 2, 3] } }

  - name: Times have three decimals and QZSS counts as GPS
    spec: 2.1, 2.2, 5
    variants: standard-precision
    steps:
      - listen: "{listen}"
        expect:
          - { message: GGA, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: RMC, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: GLL, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: ZDA, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: GRS, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: GST, where: { time: *filled }, fields: { time: *milliseconds } }
          - { message: RMC, where: { course: *filled }, fields: { course: { min: 0, max: 359.99 } } }
          - { message: GSA, where: { pdop: *filled }, fields: { pdop: { min: 0, max: 99.99 } } }
          - { message: GSA, where: { hdop: *filled }, fields: { hdop: { min: 0, max: 99.99 } } }
          - { message: GSA, where: { vdop: *filled }, fields: { vdop: { min: 0, max: 99.99 } } }
          - { message: GSA, fields: { system_id: ["", 1, 2, 3, 4] } }
          - { message: GSA, where: { field_count: 18, fix: [2, 3] }, fields: { system_id: *filled } }
          - message: GSA
            where: { system_id: 1, ids: *filled }
            fields: { ids: { matches: '0?[1-9]|[1-5]\d|6[0-4]|19[3-9]' } }
          - { message: GRS, where: { field_count: 16, residuals: *filled }, fields: { system_id: [1, 2, 3, 4] } }
          - { message: GSV, fields: { talker: { not: GQ } } }

  - name: Sentences follow NMEA 4.10 and QZSS is a system of its own
    spec: 2.1, 2.2, 2.4.27, 5
    variants: high-precision
    steps:
      - listen: "{listen}"
        expect:
          - { message: RMC, fields: { field_count: 13 } }
          - { message: GSV, fields: { field_count: *v410 } }
          - { message: GSA, fields: { field_count: 18, system_id: ["", 1, 2, 3, 4, 5] } }
          - { message: GSA, where: { fix: [2, 3] }, fields: { system_id: *filled } }
          - { message: GSA, where: { system_id: 1, ids: *filled }, fields: { ids: { min: 1, max: 64 } } }
          - { message: GSA, where: { system_id: 5, ids: *filled }, fields: { ids: { min: 1, max: 10 } } }
          - message: GGA
            where: { altitude: *filled }
            fields: { altitude: &metres { matches: '-?\d+(\.\d{1,3})?' } }
          - { message: GGA, where: { separation: *filled }, fields: { separation: *metres } }

  - name: GGA has no differential fields, and GLL and VTG no RTK mode
    spec: 2.2.2, 2.2.5, 2.2.6
    variants: [lc29h-aa, lc29h-ca, lc79h-al]
    steps:
      - listen: "{listen}"
        expect:
          - { message: GGA, fields: { diff_age: "", diff_station: "" } }
          - { message: GLL, fields: { mode: [A, D, E, N] } }
          - { message: VTG, fields: { mode: [A, D, E, N] } }
