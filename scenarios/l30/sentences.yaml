name: NMEA sentences
spec: L30 Protocol 1.0, 2.1, 2.2
order: any
variants: [l30]
include: [_sirf.yaml, ../_motion.yaml, ../_sky.yaml]
tags: [nmea]
needs: [sky]
# A receiver that stands still may leave the course empty, and one with SBAS on may list that satellite as used.
cases:
  - name: RMC has the documented fields, once a second
    spec: 2.2.1
    steps:
      - { use: rate, with: { msg: 4, seconds: 1 } }
      - wait: 1s
      - observe: 4s
        expect:
          message: RMC
          rate: 1
          fields:
            talker: GP
            field_count: 12
            time: &time { matches: '([01]\d|2[0-3])[0-5]\d([0-5]\d|60)\.\d{3}' }
            status: A
            lat: &lat { matches: '[0-8]\d[0-5]\d\.\d{4}' }
            ns: [N, S]
            lon: &lon { matches: '(0\d\d|1[0-7]\d)[0-5]\d\.\d{4}' }
            ew: [E, W]
            speed: { min: 0 }
            date: { matches: '(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])\d\d' }
            # Not before the date of the specification, as it would be after a week rollover.
            unix_time: { min: 1302220800, trend: rising }
            variation: { empty: true }
            variation_direction: { empty: true }
            mode: &mode [A, D, E, R]

  - name: GGA has the documented fields, once a second
    spec: 2.2.3
    steps:
      - use: gga-on
      - wait: 1s
      - observe: 4s
        expect:
          - message: GGA
            rate: 1
            fields:
              talker: GP
              field_count: 14
              time: *time
              lat: *lat
              ns: [N, S]
              lon: *lon
              ew: [E, W]
              quality: [1, 2, 6]
              satellites: { min: 0, max: 12 }
              hdop: &dop { min: 0.1, max: 50 }
              altitude: { min: -500, max: 10000 }
              altitude_unit: M
              separation: { min: -110, max: 90 }
              separation_unit: M
              diff_station: { matches: '\d{4}' }
          - { message: GGA, where: { quality: 1 }, count: { min: 0 }, fields: { diff_age: { empty: true }, satellites: { min: 3 } } }

  - name: GSA has the documented fields, once a second
    spec: 2.2.4
    steps:
      - use: gga-on
      - { use: rate, with: { msg: 2, seconds: 1 } }
      - wait: 1s
      - observe: 4s
        expect:
          - message: GSA
            rate: 1
            fields: { talker: GP, field_count: 17, selection: [A, M], fix: [2, 3], ids: { matches: &numbers '0?[1-9]|[1-5]\d|6[0-4]|12\d|13[0-8]', size: { min: 3, max: 12 } }, pdop: *dop, hdop: *dop, vdop: *dop }
            save: { p: pdop, h: hdop, v: vdop, gsa_low: min(hdop), gsa_high: max(hdop) }
          - { message: GGA, save: { low: min(hdop), high: max(hdop) } }
      - assert: "{p - sqrt(h^2 + v^2)}"
        is: { near: 0, tolerance: 0.2 }
      - assert: "{max(low, gsa_low) - min(high, gsa_high)}"
        is: { max: 0.11 }

  - name: GSV has the documented fields, and shows the satellites of GSA
    spec: 2.2.5
    steps:
      - use: gga-on
      - { use: rate, with: { msg: 1, seconds: 0 } }
      - { use: rate, with: { msg: 5, seconds: 0 } }
      - { use: rate, with: { msg: 2, seconds: 1 } }
      - { use: rate, with: { msg: 3, seconds: 1 } }
      - wait: 2s
      - observe: 4s
        expect:
          - message: GSV
            fields: { talker: GP, field_count: [7, 11, 15, 19], total: [1, 2, 3], number: [1, 2, 3], in_view: { min: 3, max: 12 } }
          - { message: GSV, where: { number: 1 }, rate: 1, save: { total: total, in_view: in_view } }
          - { message: SATELLITE, where: { elevation: { empty: false } }, fields: { elevation: { min: 0, max: 90 } } }
          - { message: SATELLITE, where: { azimuth: { empty: false } }, fields: { azimuth: { min: 0, max: 359 } } }
          - { message: SATELLITE, where: { cn0: { empty: false } }, fields: { cn0: { min: 0, max: 99 } } }
          - { message: SATELLITE, where: { used: 1 }, count: { min: 6 }, fields: { system: [GPS, SBAS], id: { matches: *numbers } } }
      - assert: "{total - floor((in_view + 3) / 4)}"
        is: 0

  - name: VTG has the documented fields, once a second
    spec: 2.2.2
    steps:
      - use: all-but-gsv
      - observe: 4s
        expect:
          message: VTG
          rate: 1
          fields:
            talker: GP
            field_count: 9
            course_unit: T
            magnetic_course: { empty: true }
            magnetic_unit: M
            speed: { min: 0 }
            speed_unit: N
            speed_kmh: { min: 0 }
            speed_kmh_unit: K
            mode: *mode

  - name: GLL has the documented fields, and agrees with GGA and RMC
    spec: 2.2.1, 2.2.3, 2.2.6
    steps:
      - use: all-but-gsv
      - observe: 4s
        expect:
          - message: GLL
            rate: 1
            fields: { talker: GP, field_count: 7, lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], time: *time, status: A, mode: *mode }
            save: { lat: latitude, lon: longitude, t: seconds }
          - { message: GGA, save: { lat1: latitude, lon1: longitude, t1: seconds } }
          - { message: RMC, save: { lat2: latitude, lon2: longitude, t2: seconds } }
      - assert: "{abs(lat - lat1) + abs(lat - lat2) + (abs(lon - lon1) + abs(lon - lon2)) * cos(lat * PI / 180)}"
        is: { max: 0.0004 }
      - assert: "{max(min(abs(t - t1), 86400 - abs(t - t1)), min(abs(t - t2), 86400 - abs(t - t2)))}"
        is: { max: 1.1 }

  - name: RMC and VTG give speed in knots and km/h, and the true course
    spec: 2.2.1, 2.2.2
    steps:
      - use: ask-for-all-but-gsv
      - stimulus: move 10 60
      - wait_for: { message: RMC, fields: { speed: &knots { near: 19.44, tolerance: 1 }, course: &heading { near: 60, tolerance: 5 } } }
        consecutive: 2
        within: 8s
      - observe: 3s
        expect:
          - { message: RMC, fields: { speed: *knots, course: *heading, latitude: { trend: rising } } }
          - { message: VTG, fields: { speed: *knots, speed_kmh: { near: 36, tolerance: 2 }, course: *heading } }

  - name: Every sentence reports a lost fix
    steps:
      - use: ask-for-all-but-gsv
      - stimulus: sky blocked
      - wait_for: { message: GGA, fields: { quality: 0 } }
        consecutive: 2
      - observe: 3s
        expect:
          - { message: RMC, count: { min: 2, max: 4 }, fields: { field_count: 12, status: V, mode: N } }
          - { message: VTG, fields: { field_count: 9, mode: N } }
          - { message: GGA, fields: { field_count: 14, quality: 0 } }
          - { message: GSA, fields: { field_count: 17, fix: 1 } }
          - { message: GSA, where: { pdop: { empty: false } }, count: { min: 0 }, fields: { pdop: { max: 50 }, hdop: { max: 50 }, vdop: { max: 50 } } }
          - { message: GLL, fields: { field_count: 7, status: V, mode: N } }
      - stimulus: sky open
      - use: await-fix

  - name: Every sentence follows motion in all four quadrants
    steps:
      - use: ask-for-all-but-gsv
      - use: four-quadrants-in-rmc
      - { observe: 3s, expect: [{ message: GGA }, { message: GLL }, { message: VTG }, { message: GSA }] }

  - name: Satellites move across the sky
    spec: 2.2.5
    setup: [{ use: gga-on }, { use: rate, with: { msg: 3, seconds: 2 } }]
    steps: [{ use: satellites-move }]
