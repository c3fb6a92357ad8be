name: Output as it is
spec: L30 Protocol 1.0, 2.1, 2.2, 3.3
order: any
variants: [l30]
tags: [passive]
include_cases: ../nmea/output.yaml
cases:
  # Later SiRF chips append bytes to binary messages, so a length is only a minimum.
  - name: The position messages have their documented form
    spec: 2.2.3, 2.2.6, 3.3.1, 3.3.9
    steps:
      - listen: "{listen}"
        expect:
          - { message: GGA, fields: { field_count: 14, altitude_unit: M, separation_unit: M, quality: [0, 1, 2, 6] } }
          - message: GGA
            where: { time: &filled { empty: false } }
            fields: { time: &time { matches: '([01]\d|2[0-3])[0-5]\d([0-5]\d|60)\.\d{3}' } }
          - message: GGA
            where: { quality: [1, 2, 6] }
            fields:
              time: *time
              lat: &lat { matches: '([0-8]\d[0-5]\d|9000)\.\d{4}' }
              ns: [N, S]
              lon: &lon { matches: '((0\d\d|1[0-7]\d)[0-5]\d|18000)\.\d{4}' }
              ew: [E, W]
              satellites: *filled
          - { message: GGA, where: { satellites: *filled }, fields: { satellites: &twelve { min: 0, max: 12 } } }
          - { message: GGA, where: { quality: 1 }, fields: { diff_age: "" } }
          - { message: GGA, where: { diff_station: *filled }, fields: { diff_station: { matches: '\d{4}' } } }
          - { message: GLL, fields: { field_count: 7, status: [A, V], mode: [A, D, E, R, N] } }
          - message: GLL
            where: { status: A }
            fields: { time: *time, lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], mode: [A, D, E, R] }
          - { message: GLL, where: { time: *filled }, fields: { time: *time } }
          - message: MID2
            fields:
              length: { min: 41 }
              week: &short-week { min: 0, max: 1023 }
              tow: &tow { min: 0, max: 604800 }
              satellites_used: *twelve
          - { message: MID41, fields: { length: { min: 91 }, tow: *tow, satellites_used: *twelve } }
          - message: MID41
            where: { nav_valid: 0 }
            fields: { latitude: { min: -90, max: 90 }, longitude: { min: -180, max: 180 } }

  - name: The date and time messages have their documented form
    spec: 2.2.1, 2.2.7, 3.3.3, 3.3.4, 3.3.9, 3.3.11
    steps:
      - listen: "{listen}"
        expect:
          - message: RMC
            fields: { field_count: 12, status: [A, V], mode: [A, D, E, R, N], variation: "", variation_direction: "" }
          - message: RMC
            where: { status: A }
            fields:
              time: *time
              lat: *lat
              ns: [N, S]
              lon: *lon
              ew: [E, W]
              date: &date { matches: '(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])\d\d' }
              mode: [A, D, E, R]
          - { message: RMC, where: { time: *filled }, fields: { time: *time } }
          - { message: RMC, where: { date: *filled }, fields: { date: *date } }
          - { message: ZDA, fields: { field_count: 6, zone_hours: "", zone_minutes: "" } }
          - { message: ZDA, where: { time: *filled }, fields: { time: *time } }
          - message: ZDA
            where: { year: *filled }
            fields:
              day: { matches: '0[1-9]|[12]\d|3[01]' }
              month: { matches: '0[1-9]|1[0-2]' }
              year: { matches: '\d{4}' }
          - { message: MID7, fields: { length: { min: 20 }, tow: *tow, satellites_used: *twelve } }
          - { message: MID9, fields: { length: { min: 9 } } }
          - message: MID41
            where: { nav_valid: 0 }
            fields:
              month: &month { min: 1, max: 12 }
              day: &day { min: 1, max: 31 }
              hour: &hour { min: 0, max: 23 }
              minute: &minute { min: 0, max: 59 }
              second: &second { min: 0, max: 60.999 }
          - { message: MID52, fields: { length: { min: 19 } } }
          # The lowest bit of the status says that the time is valid.
          - message: MID52
            where: { status: { matches: '\d*[13579]' } }
            fields: { month: *month, day: *day, hour: *hour, minute: *minute, second: *second }

  - name: The speed and course messages have their documented form
    spec: 2.2.1, 2.2.2, 3.3.9
    steps:
      - listen: "{listen}"
        expect:
          - { message: RMC, where: { speed: *filled }, fields: { speed: { min: 0 } } }
          - { message: RMC, where: { status: A, mode: [A, D] }, fields: { speed: *filled } }
          - { message: RMC, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }
          - message: VTG
            fields:
              field_count: 9
              course_unit: T
              magnetic_course: ""
              magnetic_unit: M
              speed_unit: N
              speed_kmh_unit: K
              mode: [A, D, E, R, N]
          - { message: VTG, where: { mode: [A, D] }, fields: { speed: { min: 0 }, speed_kmh: { min: 0 } } }
          - { message: VTG, where: { course: *filled }, fields: { course: { min: 0, max: 360 } } }
          - { message: MID41, where: { nav_valid: 0 }, fields: { course: { min: 0, max: 360 }, magnetic_variation: 0 } }

  - name: The DOP messages have their documented form
    spec: 2.2.3, 2.2.4, 3.3.1
    steps:
      - listen: "{listen}"
        expect:
          - { message: GSA, fields: { field_count: 17, selection: [A, M], fix: [1, 2, 3] } }
          - { message: GSA, where: { pdop: *filled }, fields: { pdop: { min: 0, max: 50 } } }
          - { message: GSA, where: { hdop: *filled }, fields: { hdop: { min: 0, max: 50 } } }
          - { message: GSA, where: { vdop: *filled }, fields: { vdop: { min: 0, max: 50 } } }
          - { message: GGA, where: { hdop: *filled }, fields: { hdop: { min: 0, max: 50 } } }
          - { message: MID2, fields: { hdop: { min: 0, max: 50 } } }

  - name: The satellite messages have their documented form
    spec: 2.2.5, 3.3.2, 3.3.10
    steps:
      - listen: "{listen}"
        expect:
          - message: GSV
            fields: { field_count: [3, 7, 11, 15, 19], total: [1, 2, 3], number: [1, 2, 3], in_view: *twelve }
          - { message: GSV, where: { elevations: *filled }, fields: { elevations: { min: 0, max: 90 } } }
          - { message: GSV, where: { azimuths: *filled }, fields: { azimuths: { min: 0, max: 359 } } }
          - { message: GSV, where: { cn0s: *filled }, fields: { cn0s: { min: 0, max: 99 } } }
          - { message: MID4, fields: { length: { min: 188 }, week: *short-week, tow: *tow, channels: 12 } }
          # An azimuth comes in steps of 1.5 degrees, which can round 359 up.
          - message: MID4
            where: { satellites: *filled }
            fields: { azimuth: { min: 0, max: 360 }, elevation: { min: 0, max: 90 }, cn0: { min: 0, max: 99 } }
          - message: MID50
            fields: { length: { min: 13 }, sbas_prn: { matches: '0|12\d|13[0-8]' }, sbas_mode: [0, 1] }
