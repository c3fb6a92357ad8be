name: SiRF binary output
spec: L30 Protocol 1.0, 3.3
order: any
variants: [l30]
include: [_sirf.yaml, ../_motion.yaml]
tags: [sirf]
needs: [sky]
risk: [baud]
sequences:
  binary-fix:
    - use: to-binary
    - use: await-binary-fix
  # The sentences give the position and time that the binary messages must agree with.
  sentences-then-binary-fix:
    - use: gga-on
    - { use: rate, with: { msg: 4, seconds: 1 } }
    - wait_for: { message: GGA, fields: { quality: [1, 2] }, save: { lat: latitude, lon: longitude, msl: altitude, separation: separation } }
    - wait_for: { message: RMC, fields: { status: A }, save: { unix: unix_time } }
    - set: { clock: "{unix - seen_at}" }
    - use: binary-fix
  # GPS time began 315964800 s after Unix time and is 18 s ahead of UTC.
  gps-time-agrees:
    parameters: [weeks]
    steps:
      - set: { gps: "{clock + seen_at - 315964800 + 18}" }
      - assert: "{week * 604800 + tow - gps + weeks * 604800 * floor(gps / (weeks * 604800))}"
        is: { near: 0, tolerance: 2 }
  utc-agrees:
    - set: { days: "{367 * year - floor(7 * (year + floor((month + 9) / 12)) / 4) + floor(275 * month / 9) + day - 719574}" }
    - assert: "{days * 86400 + hour * 3600 + minute * 60 + second - clock - seen_at}"
      is: { near: 0, tolerance: 2 }
  # The bias grows with the drift, and is stepped back now and then. `factor` turns the drift into bias a second.
  bias-follows-drift:
    parameters: [of, factor]
    steps:
      - &watch
        observe: 3s
        expect: { message: "{of}", count: { min: 2 }, save: { bias_from: first(clock_bias), bias_to: clock_bias, drift: clock_drift, biases: count } }
      - { if: "{bias_to - bias_from}", is: "< 0", steps: [*watch] }
      - { assert: "{(bias_to - bias_from) / (biases - 1) / (drift * factor)}", is: { near: 1, tolerance: 0.05 } }
cases:
  - name: MID2 gives the position in ECEF, once a second
    spec: 3.3.1
    setup: [{ use: sentences-then-binary-fix }]
    steps:
      - observe: 4s
        expect:
          - message: MID2
            rate: 1
            fields:
              vx: &still { near: 0, tolerance: 3 }
              vy: *still
              vz: *still
              mode1: { min: 3 }
              hdop: &dop { min: 0.2, max: 50 }
              week: &short-week { min: 0, max: 1023 }
              tow: &tow { min: 0, max: 604800 }
              satellites_used: &used { min: 3, max: 12 }
              satellites: &prns { min: 1, max: 32, size: { min: 3, max: 12 } }
            save: { x: x, y: y, z: z, hdop: mean(hdop) }
          - { message: MID41, save: { geodetic_hdop: mean(hdop) } }
      - { assert: "{hdop / geodetic_hdop}", is: { near: 1, tolerance: 0.3 } }
      - set: { sin_lat: "{cos((90 - lat) * PI / 180)}", cos_lat: "{cos(lat * PI / 180)}", h: "{msl + separation}" }
      - set: { radius: "{6378137 / sqrt(1 - 0.00669438 * sin_lat^2)}" }
      - { assert: "{x - (radius + h) * cos_lat * cos(lon * PI / 180)}", is: &metres { near: 0, tolerance: 100 } }
      - { assert: "{y - (radius + h) * cos_lat * cos((90 - lon) * PI / 180)}", is: *metres }
      - { assert: "{z - (radius * (1 - 0.00669438) + h) * sin_lat}", is: *metres }
      - { wait_for: { message: MID2, save: { week: week, tow: tow } }, within: 3s }
      - { use: gps-time-agrees, with: { weeks: 1024 } }

  - name: MID4 gives the tracked satellites, once a second
    spec: 3.3.2
    setup: [{ use: sentences-then-binary-fix }]
    steps:
      - observe: 4s
        expect:
          message: MID4
          rate: 1
          fields:
            week: *short-week
            tow: *tow
            channels: 12
            satellites: { min: 1, max: 138, size: { min: 3, max: 12 } }
            azimuth: { min: 0, max: 360 }
            elevation: { min: 0, max: 90 }
            state: { min: 0 }
            cn0: { min: 0, max: 99 }
          save: { tracked: all(satellites) }
      - { wait_for: { message: MID2, fields: { satellites: { in: "{tracked}" } } }, within: 3s }
      - { wait_for: { message: MID4, save: { week: week, tow: tow } }, within: 3s }
      - { use: gps-time-agrees, with: { weeks: 1024 } }

  - name: MID7 gives the clock status, once a second
    spec: 3.3.3
    setup: [{ use: sentences-then-binary-fix }]
    steps:
      - observe: 4s
        expect:
          message: MID7
          rate: 1
          # Within a quarter of the default offset of 96250 Hz (2.3.2), which takes in the 75000 Hz of the examples.
          fields: { tow: *tow, satellites_used: *used, clock_drift: { near: 96250, tolerance: 24000 }, clock_bias: { min: 0 } }
      - { wait_for: { message: MID7, save: { week: week, tow: tow, estimate: gps_time } }, within: 3s }
      - { use: gps-time-agrees, with: { weeks: 65536 } }
      - { assert: "{min(abs(estimate - tow), 604800 - abs(estimate - tow))}", is: { max: 1 } }

  - name: MID9 gives the CPU throughput, once a second
    spec: 3.3.4
    setup: [{ use: binary-fix }]
    steps:
      - observe: 4s
        expect:
          message: MID9
          count: { min: 3, max: 5 }
          fields: { seg_stat_max: { min: 0 }, seg_stat_lat: { min: 0 }, ave_trk_time: { min: 0 }, last_millisecond: { min: 0, max: 1000 } }

  - name: MID41 gives the geodetic position and UTC, once a second
    spec: 3.3.9
    setup: [{ use: sentences-then-binary-fix }]
    steps:
      - observe: 4s
        expect:
          message: MID41
          rate: 1
          fields:
            nav_valid: 0
            tow: *tow
            satellites: *prns
            latitude: { near: "{lat}", tolerance: 0.001 }
            longitude: { near: "{lon}", tolerance: "{0.001 / cos(lat * PI / 180)}" }
            altitude: { near: "{msl}", tolerance: 50 }
            # WGS84, as in the example.
            datum: 21
            speed: { min: 0, max: 3 }
            course: { min: 0, max: 360 }
            magnetic_variation: 0
            climb_rate: *still
            horizontal_error: { min: 0.01, max: 500 }
            vertical_error: { min: 0.01, max: 500 }
            satellites_used: *used
            hdop: *dop
            additional_mode: { min: 0 }
      - wait_for:
          message: MID41
          save: { week: week, tow: tow, year: year, month: month, day: day, hour: hour, minute: minute, second: second,
                  type: nav_type, above_sea: altitude, above_ellipsoid: ellipsoid_altitude }
        within: 3s
      - { use: gps-time-agrees, with: { weeks: 65536 } }
      - use: utc-agrees
      - { assert: "{above_ellipsoid - above_sea}", is: { near: "{separation}", tolerance: 0.5 } }
      - { assert: "{type - 8 * floor(type / 8)}", is: [3, 4, 5, 6] }

  - name: MID50 gives the SBAS parameters, once a second
    spec: 3.3.10
    setup: [{ use: binary-fix }]
    steps:
      - observe: 4s
        expect:
          message: MID50
          count: { min: 3, max: 5 }
          fields: { sbas_prn: { matches: '0|12\d|13[0-8]' }, sbas_mode: [0, 1], dgps_timeout: { min: 0, max: 255 }, flags: { min: 0, max: 15 } }

  - name: MID52 gives the time of the pulse, once a second
    spec: 3.3.11
    setup: [{ use: sentences-then-binary-fix }]
    steps:
      - observe: 4s
        expect:
          message: MID52
          count: { min: 3, max: 5 }
          fields: { utc_offset_fraction: { min: 0, max: 1 } }
      - wait_for:
          message: MID52
          save: { year: year, month: month, day: day, hour: hour, minute: minute, second: second, status: status, offset: utc_offset }
        within: 3s
      - { assert: "{status - 2 * floor(status / 2)}", is: 1 }
      # Without bit 1 the time is GPS time.
      - if: "{floor(status / 2) - 2 * floor(status / 4)}"
        is: 1
        steps: [{ assert: "{offset}", is: { near: 18, tolerance: 1 } }]
        else: [set: { second: "{second - 18}" }]
      - use: utc-agrees

  # Later SiRF chips append bytes to messages 2, 4 and 41, so the lengths have a case of their own.
  - name: Each message has its documented length
    spec: 3.3
    setup: [{ use: binary-fix }]
    steps:
      - observe: 3s
        expect:
          - { message: MID2, fields: { length: 41 } }
          - { message: MID4, fields: { length: 188 } }
          - { message: MID7, fields: { length: 20 } }
          - { message: MID9, fields: { length: 9 } }
          - { message: MID41, fields: { length: 91 } }
          - { message: MID50, fields: { length: 13 } }
          - { message: MID52, fields: { length: 19 } }
      - { send: { message: MID152 }, expect: { message: MID19, fields: { length: 65 } } }

  - name: MID2 and MID41 give velocity in metres a second
    spec: 3.3.1, 3.3.9
    setup: [{ use: sentences-then-binary-fix }]
    steps:
      - stimulus: move 10 60
      - wait_for: { message: MID41, fields: &moving { speed: { near: 10, tolerance: 0.5 }, course: { near: 60, tolerance: 5 } } }
        consecutive: 2
        within: 8s
      - observe: 3s
        expect:
          - { message: MID41, count: { min: 2, max: 4 }, fields: *moving }
          - { message: MID2, save: { vx: vx, vy: vy, vz: vz } }
      - { assert: "{sqrt(vx^2 + vy^2 + vz^2)}", is: { near: 10, tolerance: 0.7 } }
      - { assert: "{vz - 5 * cos(lat * PI / 180)}", is: { near: 0, tolerance: 1 } }

  # No documented input provokes MID10, so its form is checked where errors are likeliest.
  - name: MID2 and MID41 report a lost fix, and any MID10 is well formed
    spec: 3.3.1, 3.3.5, 3.3.9
    setup: [{ use: binary-fix }]
    steps:
      - stimulus: sky blocked
      - observe: 5s
        expect: { message: MID10, count: { min: 0, max: 100 }, fields: { error_id: { min: 1 } } }
      - wait_for: { message: MID41, fields: { nav_valid: { not: 0 }, satellites_used: 0, satellites: { empty: true } } }
        consecutive: 2
      - wait_for: { message: MID2, fields: { satellites: { empty: true }, satellites_used: 0 }, save: { mode: mode1 } }
        within: 3s
      - { assert: "{mode - 8 * floor(mode / 8)}", is: [0, 7] }
      - { wait_for: { message: MID7, fields: { satellites_used: 0 } }, within: 3s }
      - { wait_for: { message: MID4, fields: { cn0: { max: 25 } } }, within: 30s }
      - stimulus: sky open
      - use: await-binary-fix

  - name: Every binary message follows motion in all four quadrants
    setup: [{ use: binary-fix }]
    steps:
      - { use: four-quadrants, with: { told_in: MID41, per_metre: 1 } }
      - { observe: 3s, expect: [{ message: MID2 }, { message: MID4 }, { message: MID7 }, { message: MID52 }] }

  # Message 7 is given without units.
  - name: The clock bias of MID7 and MID41 grows with the drift
    level: should
    spec: 3.3.3, 3.3.9
    setup: [{ use: binary-fix }]
    steps:
      - { use: bias-follows-drift, with: { of: MID41, factor: 1 } }
      # A drift of 1 Hz at 1575.42 MHz is 0.635 ns a second.
      - { use: bias-follows-drift, with: { of: MID7, factor: 0.63475 } }

  - name: The error estimates of MID41 and the clock of MID41 and MID52 move on
    level: should
    spec: 3.3.9, 3.3.11
    setup: [{ use: binary-fix }]
    steps:
      - wait_for: { message: MID41, fields: { nav_valid: 0 }, save: { across: horizontal_error, up: vertical_error } }
        within: 5s
      # The estimates follow the DOP, which can rest for twenty minutes, and the quality of the ranges, which corrections change.
      - { wait_for: { message: MID2, save: { mode: mode1 } }, within: 3s }
      - if: "{mode}"
        is: 128..
        steps: [{ send: { message: MID138, fields: { dgps_mode: 2, dgps_timeout: 30 } } }]
        else: [{ send: { message: MID133, fields: { dgps_source: 1 } } }]
      # The stream rules hold MID41 against MID52 as the minute turns.
      - { wait_for: { message: MID52, fields: { second: 57 } }, within: 70s }
      - { observe: 8s, expect: { message: MID52, fields: { minute: { trend: changing } } } }
      - { wait_for: { message: MID41, fields: { nav_valid: 0, horizontal_error: { empty: false, not: "{across}" } } }, within: 30m }
      - { wait_for: { message: MID41, fields: { nav_valid: 0, vertical_error: { empty: false, not: "{up}" } } }, within: 30m }
