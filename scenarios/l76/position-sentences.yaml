name: Position sentences
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 2.1, 2.2.1, 2.2.2, 2.2.3, 2.2.4, 2.2.6
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml, ../_motion.yaml]
tags: [nmea]
needs: [sky]
setup:
  - use: all-but-gsv
cases:
  - name: RMC has the documented fields, once a second
    spec: 2.2.1
    setup: &settle [{ wait: 2s }]
    steps:
      - observe: 3s
        expect:
          message: RMC
          rate: 1
          fields:
            talker: &talker [GP, GN]
            # One of the two examples has no navigational status.
            field_count: [12, 13]
            time: &time { matches: '([01]\d|2[0-3])[0-5]\d([0-5]\d|60)\.\d{3}' }
            status: A
            lat: &lat { matches: '[0-8]\d[0-5]\d\.\d{4,6}' }
            ns: [N, S]
            lon: &lon { matches: '(0\d\d|1[0-7]\d)[0-5]\d\.\d{4,6}' }
            ew: [E, W]
            speed: { min: 0 }
            course: { min: 0, max: 360 }
            date: { matches: '(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])\d\d' }
            # Not before the date of the specification, as it would be after a week rollover.
            unix_time: { min: 1583539200, trend: rising }
            variation: { empty: true }
            variation_direction: { empty: true }
            mode: [A, D]
            nav_status: ["", S, C, U, V]
          save: { fields: field_count }
      - record: { rmc_fields: "{fields}" }

  - name: VTG has the documented fields, once a second
    spec: 2.2.2
    setup: *settle
    steps:
      - observe: 3s
        expect:
          message: VTG
          rate: 1
          fields:
            talker: *talker
            field_count: 9
            course: { min: 0, max: 360 }
            course_unit: T
            magnetic_course: { empty: true }
            magnetic_unit: M
            speed: { min: 0 }
            speed_unit: N
            speed_kmh: { min: 0 }
            speed_kmh_unit: K
            mode: [A, D]

  - name: GGA has the documented fields, once a second
    spec: 2.2.3
    setup: *settle
    steps:
      - observe: 3s
        expect:
          - message: GGA
            rate: 1
            fields:
              talker: *talker
              field_count: 14
              time: *time
              lat: *lat
              ns: [N, S]
              lon: *lon
              ew: [E, W]
              quality: [1, 2]
              # The table says 12 at most and its example has 19; two GSA sentences list 24.
              satellites: { min: 3, max: 33 }
              hdop: { min: 0.1, max: 99.99 }
              altitude: { min: -500, max: 10000 }
              altitude_unit: M
              separation: { min: -110, max: 90 }
              separation_unit: M
          - { message: GGA, where: { quality: 1 }, count: { min: 0 }, fields: { diff_age: { empty: true }, diff_station: { empty: true } } }

  - name: GSA has the documented fields, once a second
    spec: 2.2.4
    setup: *settle
    steps:
      - observe: 3s
        expect:
          - message: GSA
            rate: 1
            fields:
              talker: *talker
              field_count: 18
              selection: [A, M]
              fix: [2, 3]
              ids: { size: { max: 12 } }
              pdop: &dop { min: 0.1, max: 99.99 }
              hdop: *dop
              vdop: *dop
              system_id: [1, 2, 4]
          - { message: GSA, where: { system_id: 1 }, save: { p: pdop, h: hdop, v: vdop } }
      - assert: "{p / sqrt(h^2 + v^2)}"
        is: { near: 1, tolerance: 0.05 }

  - name: GLL has the documented fields, once a second
    spec: 2.2.6
    setup: *settle
    steps:
      - observe: 3s
        expect:
          message: GLL
          rate: 1
          fields: { talker: *talker, field_count: 7, lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], time: *time, status: A, mode: [A, D] }

  - name: "{other} agrees with GGA on position and time"
    each: { other: [RMC, GLL] }
    setup: *settle
    steps:
      - observe: 3s
        expect:
          - { message: GGA, count: { min: 2, max: 4 }, save: { lat1: latitude, lon1: longitude, t1: seconds } }
          - { message: "{other}", save: { lat2: latitude, lon2: longitude, t2: seconds } }
      - assert: "{abs(lat1 - lat2) + abs(lon1 - lon2) * cos(lat1 * PI / 180)}"
        is: { max: 0.0002 }
      - assert: "{min(abs(t1 - t2), 86400 - abs(t1 - t2))}"
        is: { max: 1 }

  - name: GSA agrees with GGA on HDOP
    spec: 2.2.3, 2.2.4
    setup: *settle
    steps:
      - observe: 4s
        expect:
          - { message: GGA, count: { min: 3, max: 5 }, save: { low: min(hdop), high: max(hdop) } }
          - { message: GSA, save: { gsa_low: min(hdop), gsa_high: max(hdop) } }
      - assert: "{max(low, gsa_low) - min(high, gsa_high)}"
        is: { max: 0.05 }

  - name: RMC and VTG give speed in knots and km/h, and the true course
    spec: 2.2.1, 2.2.2
    steps:
      - stimulus: move 10 60
      - wait_for: { message: RMC, fields: { speed: &knots { near: 19.44, tolerance: 1 }, course: &course { near: 60, tolerance: 5 } } }
        consecutive: 2
        within: 8s
      - observe: 3s
        expect:
          - { message: RMC, fields: { speed: *knots, course: *course, latitude: { trend: rising } } }
          - { message: VTG, fields: { speed: *knots, speed_kmh: { near: 36, tolerance: 2 }, course: *course } }

  - name: Every sentence reports a lost fix
    steps:
      - use: lose-fix
      - observe: 3s
        expect:
          - { message: RMC, count: { min: 2, max: 4 }, fields: { field_count: [12, 13], status: V, mode: N } }
          - { message: VTG, fields: { field_count: 9, mode: N } }
          - { message: GGA, fields: { field_count: 14, quality: 0 } }
          - { message: GSA, fields: { field_count: 18, fix: 1 } }
          - { message: GLL, fields: { field_count: 7, status: V, mode: N } }
      - stimulus: sky open
      - use: await-fix

  - name: Every message follows motion in all four quadrants
    steps:
      - use: four-quadrants-in-rmc
      - { observe: 3s, expect: [{ message: GGA }, { message: GLL }, { message: VTG }, { message: GSA }] }
