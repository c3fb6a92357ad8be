name: Standard sentences
spec: LC29H/LC79H Protocol 1.3, 2.2
order: any
variants: [lc29h-*, lc79h-al]
tags: [nmea]
include: [_steps.yaml]
setup:
  - use: nmea-4-10
  - use: default-output
cases:
  - name: GGA, GLL, GSA, GSV, RMC and VTG come once a second
    tags: [smoke]
    setup: [{ use: need-one-hertz }]
    steps:
      - wait: 1s
      - observe: 4s
        expect:
          - { message: GGA, rate: 1, fields: { field_count: 14, has_checksum: 1 } }
          - { message: GLL, rate: 1, fields: { field_count: 7, has_checksum: 1 } }
          - { message: GSA, rate: 1, fields: { field_count: 18, has_checksum: 1 } }
          - { message: GSV, rate: 1, fields: { field_count: [4, 8, 12, 16, 20], has_checksum: 1 } }
          - { message: RMC, rate: 1, fields: { field_count: 13, has_checksum: 1 } }
          - { message: VTG, rate: 1, fields: { field_count: 9, has_checksum: 1 } }

  - name: RMC fields are well formed
    spec: 2.2.1
    needs: [sky]
    steps:
      - observe: 3s
        expect:
          message: RMC
          fields:
            time: &time { matches: '([01]\d|2[0-3])[0-5]\d[0-5]\d(\.\d{1,3})?' }
            unix_time: { min: 1710201600, trend: rising }
            status: A
            lat: &lat { matches: '([0-8]\d|90)[0-5]\d(\.\d+)?' }
            ns: [N, S]
            lon: &lon { matches: '(0\d\d|1[0-7]\d|180)[0-5]\d(\.\d+)?' }
            ew: [E, W]
            speed: { min: 0 }
            date: { matches: '(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])\d\d' }
            variation: { empty: true }
            variation_direction: { empty: true }
            mode: [A, D, F, R]
            nav_status: V

  - name: GGA fields are well formed
    spec: 2.2.2
    needs: [sky]
    steps:
      - observe: 3s
        expect:
          message: GGA
          fields:
            time: *time
            lat: *lat
            ns: [N, S]
            lon: *lon
            ew: [E, W]
            quality: [1, 2, 3, 4, 5]
            satellites: { min: 3, matches: '\d\d' }
            hdop: { min: 0.01, max: 100 }
            altitude: { min: -500, max: 10000 }
            altitude_unit: M
            separation: { min: -110, max: 90 }
            separation_unit: M

  - name: GGA leaves the differential fields empty
    spec: 2.2.2
    variants: [lc29h-aa, lc29h-ca, lc79h-al]
    needs: [sky]
    steps:
      - observe: 2s
        expect: { message: GGA, fields: { diff_age: { empty: true }, diff_station: { empty: true } } }

  - name: GSV fields are in range and the talker is never GN
    spec: 2.2.3
    needs: [sky]
    steps:
      - observe: 3s
        expect:
          - { message: GSV, fields: { talker: [GP, GL, GA, GB, GQ], total: { min: 1, max: 9 }, number: { min: 1, max: 9 }, in_view: { min: 0, max: 36 } } }
          - { message: GSV, where: { in_view: { min: 1 } }, fields: { ids: { size: { min: 1, max: 4 } } } }
          - { message: GSV, where: { elevations: { empty: false } }, fields: { elevations: { min: 0, max: 90 } } }
          - { message: GSV, where: { azimuths: { empty: false } }, fields: { azimuths: { min: 0, max: 359, matches: '\d{3}' } } }
          - { message: GSV, where: { cn0s: { empty: false } }, fields: { cn0s: { min: 0, max: 99 } } }

  - name: GSA fields are in range and agree with GGA
    spec: 2.2.4
    needs: [sky]
    steps:
      - observe: 3s
        expect:
          - message: GSA
            fields: { selection: [A, M], fix: [2, 3], ids: { size: { max: 12 } }, pdop: &dop { min: 0.01, max: 99.99 }, hdop: *dop, vdop: *dop }
            save: { pdop: pdop, hdop: hdop, vdop: vdop }
          - { message: GGA, save: { lowest: min(hdop), highest: max(hdop) } }
          - { message: SATELLITE, where: { used: 1 }, count: { min: 3 } }
      - { assert: "{hdop}", is: { min: "{lowest * 0.8}", max: "{highest * 1.2}" } }
      - { assert: "{sqrt(hdop^2 + vdop^2)}", is: { near: "{pdop}", tolerance: 0.15 } }

  - name: GSA lists no more than 12 satellites of a system
    spec: 2.2.4
    needs: [sky]
    steps:
      - observe: 2500ms
        expect:
          - { message: GSA, where: { system_id: 1 }, count: { min: 0, max: 3 } }
          - { message: GSA, where: { system_id: 4 }, count: { min: 0, max: 3 } }
          - { message: GSA }

  - name: VTG fields are well formed
    spec: 2.2.5
    needs: [sky]
    setup: [{ use: need-gll-and-vtg }]
    steps:
      - observe: 3s
        expect:
          message: VTG
          fields:
            course_unit: T
            magnetic_course: { empty: true }
            magnetic_unit: M
            speed: { min: 0 }
            speed_unit: N
            speed_kmh: { min: 0 }
            speed_kmh_unit: K
            mode: [A, D]

  - name: GLL fields are well formed
    spec: 2.2.6
    needs: [sky]
    setup: [{ use: need-gll-and-vtg }]
    steps:
      - observe: 3s
        expect: { message: GLL, fields: { lat: *lat, ns: [N, S], lon: *lon, ew: [E, W], time: *time, status: A, mode: [A, D] } }

  - name: RMC and GLL give the position and time of GGA
    spec: 2.2.1, 2.2.2, 2.2.6
    needs: [sky]
    setup: [{ use: need-gll-and-vtg }]
    steps:
      - use: position
      - observe: 3s
        expect:
          - { message: RMC, fields: &here { latitude: { near: "{lat}", tolerance: 0.0005 }, longitude: { near: "{lon}", tolerance: 0.002 } } }
          - { message: GLL, fields: *here }
      - wait_for: { message: RMC, save: { rmc_seconds: seconds } }
      - wait_for: { message: GLL, save: { gll_seconds: seconds } }
      - wait_for: { message: GGA, save: { gga_seconds: seconds } }
      # Distances round the clock face, which hold across midnight.
      - { assert: "{min(abs(gga_seconds - rmc_seconds), 86400 - abs(gga_seconds - rmc_seconds))}", is: { max: 2 } }
      - { assert: "{min(abs(gga_seconds - gll_seconds), 86400 - abs(gga_seconds - gll_seconds))}", is: { max: 1 } }

  - name: ZDA gives the date and time of RMC
    spec: 2.2.7
    variants: standard-precision
    needs: [sky]
    setup: [{ use: need-one-hertz }]
    steps:
      - send: PAIR062,6,1
      - observe: 4s
        expect:
          - message: ZDA
            fields:
              field_count: 6
              time: *time
              day: { matches: '0[1-9]|[12]\d|3[01]' }
              month: { matches: '0[1-9]|1[0-2]' }
              year: { matches: '20\d\d' }
              zone_hours: { empty: true }
              zone_minutes: { empty: true }
            save: { zda: unix_time }
          - { message: RMC, save: { rmc: unix_time } }
      - { assert: "{abs(zda - rmc)}", is: { max: 1 } }

  - name: GRS fields are well formed
    spec: 2.2.8
    variants: standard-precision
    needs: [sky]
    setup: [{ use: need-one-hertz }]
    steps:
      - send: PAIR062,7,1
      - observe: 4s
        expect:
          - { message: GRS, fields: { field_count: 16, time: *time, mode: [0, 1], system_id: [1, 2, 3, 4] } }
          - { message: GRS, where: { residuals: { empty: false } }, fields: { residuals: { matches: '-?(\d{1,2}\.\d+|\d{3})' } } }
          - { message: GRS, where: { system_id: 1 }, count: { min: 0 }, fields: { signal_id: [1, 8] } }
          - { message: GRS, where: { system_id: 2 }, count: { min: 0 }, fields: { signal_id: 1 } }
          - { message: GRS, where: { system_id: 3 }, count: { min: 0 }, fields: { signal_id: [1, 7] } }
          - { message: GRS, where: { system_id: 4 }, count: { min: 0 }, fields: { signal_id: [1, 5] } }

  - name: GST fields are well formed
    spec: 2.2.9
    variants: standard-precision
    needs: [sky]
    setup: [{ use: need-one-hertz }]
    steps:
      - send: PAIR062,8,1
      - observe: 4s
        expect:
          message: GST
          fields:
            field_count: 8
            time: *time
            rms: &metres { min: 0, max: 500 }
            major: *metres
            minor: *metres
            orientation: { min: 0, max: 360 }
            lat_error: *metres
            lon_error: *metres
            alt_error: *metres
          save: { major: major, minor: minor }
      - { assert: "{major - minor}", is: { min: 0 } }

  - name: ZDA, GRS and GST are not sent
    spec: 2.2.7, 2.2.8, 2.2.9
    variants: high-precision
    setup: [{ use: need-gll-and-vtg }] # above 1 Hz they would stop anyway
    steps:
      - observe: 3s
        expect: [{ message: GGA }, { message: ZDA, count: 0 }, { message: GRS, count: 0 }, { message: GST, count: 0 }]

  - name: GGA, RMC, GLL, GSA and VTG take their no-fix forms
    spec: 2.2.1, 2.2.2, 2.2.4, 2.2.5, 2.2.6
    needs: [sky]
    setup: [{ use: need-gll-and-vtg }]
    steps:
      - use: gga-fix
      - send: PAIR006
      - { wait_for: { message: GGA, fields: { quality: 0 } }, within: 15s }
      - observe: 3s
        expect:
          - { message: GGA, where: { quality: 0 }, fields: { field_count: 14, lat: "", ns: "", lon: "", ew: "", altitude: "", satellites: ["", 0] } }
          - { message: RMC, where: { status: V }, fields: { field_count: 13, lat: "", ns: "", lon: "", ew: "", speed: "", course: "", mode: N, nav_status: V } }
          - { message: GLL, where: { status: V }, fields: { field_count: 7, lat: "", ns: "", lon: "", ew: "", mode: N } }
          - { message: GSA, where: { fix: 1 }, fields: { field_count: 18, ids: { size: 0 }, pdop: ["", 99.99], hdop: ["", 99.99], vdop: ["", 99.99] } }
          - { message: VTG, where: { mode: N }, fields: { field_count: 9, course: "", speed: "", speed_kmh: "" } }
      - use: gga-fix

  - name: RMC and VTG give speed and course in their units
    spec: 2.2.1, 2.2.5
    needs: [sky]
    setup: [{ use: need-gll-and-vtg }, { send: "PAIR080,0" }]
    steps:
      - stimulus: move 10 60
      - { wait_for: { message: RMC, fields: { speed: &knots { near: 19.44, tolerance: 1 } } }, consecutive: 2 }
      - observe: 3s
        expect:
          - { message: RMC, fields: { speed: *knots, course: &course { near: 60, tolerance: 5 }, latitude: { trend: rising } } }
          - { message: VTG, fields: { speed: *knots, speed_kmh: { near: 36, tolerance: 2 }, course: *course } }
