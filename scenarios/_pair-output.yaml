# What L89 R2.0 Protocol 1.0 and the RYS352x PAIR Command Guide agree on about the standard sentences.
include: [_pair.yaml]
sequences:
  # The standard sentences in NMEA 4.10, with a fix from several constellations. `hertz` is the fix rate.
  rmc:
    - observe: 3s
      expect:
        message: RMC
        rate: "{hertz}"
        fields:
          talker: GN
          field_count: 13
          time: &time { matches: '([01]\d|2[0-3])[0-5]\d[0-5]\d\.\d{3}' }
          status: A
          lat: &lat { matches: '[0-8]\d[0-5]\d\.\d{6}' }
          ns: &ns ["N", S]
          lon: &lon { matches: '(0\d\d|1[0-7]\d)[0-5]\d\.\d{6}' }
          ew: &ew [E, W]
          speed: { min: 0 }
          course: &course { min: 0, max: 359.99 }
          date: { matches: '(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])\d\d' }
          variation: &empty { empty: true }
          variation_direction: *empty
          mode: &mode [A, D]
          nav_status: [S, C, U, V]
          unix_time: { trend: rising }
  gga:
    - observe: 3s
      expect:
        message: GGA
        rate: "{hertz}"
        fields:
          talker: GN
          field_count: 14
          time: *time
          lat: *lat
          ns: *ns
          lon: *lon
          ew: *ew
          quality: [1, 2]
          satellites: { matches: '\d\d', min: 3 }
          hdop: &dop { min: 0.1, max: 99 }
          altitude: { min: -500, max: 10000 }
          altitude_unit: M
          separation: { min: -110, max: 90 }
          separation_unit: M
          diff_age: *empty
          diff_station: *empty
  gll:
    - observe: 3s
      expect:
        message: GLL
        rate: 1
        fields: { talker: GN, field_count: 7, lat: *lat, ns: *ns, lon: *lon, ew: *ew, time: *time, status: A, mode: *mode }
  vtg:
    - observe: 3s
      expect:
        message: VTG
        rate: 1
        fields:
          talker: GN
          field_count: 9
          course: *course
          course_unit: T
          magnetic_course: *empty
          magnetic_unit: M
          speed: { min: 0 }
          speed_unit: "N"
          speed_kmh: { min: 0 }
          speed_kmh_unit: K
          mode: *mode
  zda:
    - observe: 3s
      expect:
        message: ZDA
        rate: 1
        fields:
          talker: GN
          field_count: 6
          time: *time
          day: { matches: '\d\d', min: 1, max: 31 }
          month: { matches: '\d\d', min: 1, max: 12 }
          year: { matches: '20\d\d' }
          zone_hours: *empty
          zone_minutes: *empty
  gst:
    - observe: 3s
      expect:
        message: GST
        rate: 1
        fields:
          talker: GN
          field_count: 8
          time: *time
          rms: &deviation { min: 0 }
          major: *deviation
          minor: *deviation
          orientation: { min: 0, max: 360 }
          lat_error: *deviation
          lon_error: *deviation
          alt_error: *deviation
        save: { major: major, minor: minor }
    - { assert: "{major}", is: { min: "{minor}" } }
  grs:
    - observe: 3s
      expect:
        - { message: GRS, rate: 1, fields: { talker: GN, field_count: 16, time: *time, mode: [0, 1], system_id: { min: 1, max: 6 } } }
        - { message: GRS, where: { residuals: { empty: false } }, fields: { residuals: { matches: '-?(\d{1,2}\.\d+|\d{3})' } } }
        - { message: GRS, where: { system_id: [1, 2, 6] }, fields: { signal_id: 1 } }
        - { message: GRS, where: { system_id: 3 }, count: { min: 0 }, fields: { signal_id: 7 } }
        - { message: GRS, where: { system_id: 4 }, count: { min: 0 }, fields: { signal_id: [1, 3] } }
  gsa:
    - observe: 3s
      expect:
        - message: GSA
          rate: 1
          fields: { talker: GN, field_count: 18, selection: [A, M], fix: [2, 3], pdop: *dop, hdop: *dop, vdop: *dop }
          save: { pdop: pdop, hdop: hdop, vdop: vdop }
        - { message: GGA, save: { least_hdop: min(hdop), most_hdop: max(hdop) } }
    - { assert: "{sqrt(hdop^2 + vdop^2)}", is: { near: "{pdop}", tolerance: 0.1 } }
    - { assert: "{hdop}", is: { min: "{least_hdop * 0.7}", max: "{most_hdop * 1.4}" } }
  gsv:
    - observe: 3s
      expect:
        - message: GSV
          rate: 1
          fields: { field_count: [4, 8, 12, 16, 20], total: { min: 1, max: 9 }, number: { min: 1, max: 9 }, in_view: { min: 0, max: 36 } }
        - { message: GSV, where: { elevations: { empty: false } }, fields: { elevations: { matches: '\d\d', max: 90 } } }
        - { message: GSV, where: { azimuths: { empty: false } }, fields: { azimuths: { matches: '\d{3}', max: 359 } } }
        - { message: GSV, where: { cn0s: { empty: false } }, fields: { cn0s: { matches: '\d\d' } } }
        - { message: GSV, where: { talker: GP, ids: { empty: false } }, save: { total: total, in_view: in_view } }
    - { assert: "{total}", is: "{floor((in_view + 3) / 4)}" }
  # The examples list QZSS under system 1 although the numbering table gives it 5, so both are allowed.
  numbering:
    - observe: 3s
      expect:
        - { message: GSV, where: { talker: GP, ids: &listed { empty: false } }, fields: { signal_id: 1, ids: &gps { matches: '0?[1-9]|[1-4]\d|5[01]|19[3-9]' } } }
        - { message: GSV, where: { talker: GL, ids: *listed }, count: &any { min: 0 }, fields: { signal_id: 1, ids: &glonass { min: 65, max: 88 } } }
        - { message: GSV, where: { talker: GA, ids: *listed }, count: *any, fields: { signal_id: 7, ids: &galileo { min: 1, max: 36 } } }
        - { message: GSV, where: { talker: GB, ids: *listed }, count: *any, fields: { signal_id: [1, 3], ids: &bds { min: 1, max: 63 } } }
        - { message: GSV, rate: 1 }
        - { message: GSA, rate: 1 }
        - { message: GSA, where: { system_id: 1, ids: *listed }, fields: { ids: *gps } }
        - { message: GSA, where: { system_id: 2, ids: *listed }, count: *any, fields: { ids: *glonass } }
        - { message: GSA, where: { system_id: 3, ids: *listed }, count: *any, fields: { ids: *galileo } }
        - { message: GSA, where: { system_id: 4, ids: *listed }, count: *any, fields: { ids: *bds } }
        - { message: GSA, where: { system_id: 5, ids: *listed }, count: *any, fields: { ids: { min: 193, max: 199 } } }
  # With all four global systems searched and tracked.
  each-system-has-its-gsa:
    - observe: 2m
      expect:
        - { message: GSA, where: { system_id: 1 } }
        - { message: GSA, where: { system_id: 2 } }
        - { message: GSA, where: { system_id: 3 } }
        - { message: GSA, where: { system_id: 4 } }
  count-used-satellites:
    - observe: 4s
      expect:
        - { message: GGA, save: { fewest: min(satellites), most: max(satellites) } }
        - { message: SATELLITE, where: { used: 1, talker: GP }, count: *any, save: { used_gp: distinct(id) } }
        - { message: SATELLITE, where: { used: 1, talker: GL }, count: *any, save: { used_gl: distinct(id) } }
        - { message: SATELLITE, where: { used: 1, talker: GA }, count: *any, save: { used_ga: distinct(id) } }
        - { message: SATELLITE, where: { used: 1, talker: GB }, count: *any, save: { used_gb: distinct(id) } }
        - { message: SATELLITE, where: { used: 1, talker: GI }, count: *any, save: { used_gi: distinct(id) } }
    - set: { listed: "{used_gp + used_gl + used_ga + used_gb + used_gi}" }
  # Names an epoch that has not begun, because the order of sentences within one is not specified.
  choose-epoch:
    - wait_for: { message: RMC, fields: { status: A }, save: { second: seconds } }
    - set: { epoch: "{second + 2 - 86400 * floor((second + 2) / 86400)}" }
  timed-sentences-on:
    - send: PAIR062,1,1
    - send: PAIR062,6,1
    - send: PAIR062,7,1
    - send: PAIR062,8,1
  # At 1 Hz.
  sentences-agree:
    - use: choose-epoch
    - expect:
        - { message: GGA, where: &epoch { seconds: { near: "{epoch}", tolerance: 0.4 } }, save: { gga_lat: latitude, gga_lon: longitude } }
        - { message: RMC, where: *epoch, save: { rmc_lat: latitude, rmc_lon: longitude, rmc_time: unix_time, rmc_mode: mode } }
        - { message: GLL, where: *epoch, save: { gll_lat: latitude, gll_lon: longitude, gll_mode: mode } }
        - { message: ZDA, where: *epoch, save: { zda_time: unix_time } }
        - { message: GRS, where: *epoch }
        - { message: GST, where: *epoch }
      within: 5s
    - { assert: "{rmc_lat}", is: "{gga_lat}" }
    - { assert: "{rmc_lon}", is: "{gga_lon}" }
    - { assert: "{gll_lat}", is: "{gga_lat}" }
    - { assert: "{gll_lon}", is: "{gga_lon}" }
    - { assert: "{gll_mode}", is: "{rmc_mode}" }
    - { assert: "{zda_time}", is: "{rmc_time}" }
  speed-and-course:
    - stimulus: move 10 60
    - wait_for: { message: RMC, fields: { speed: &knots { near: 19.44, tolerance: 1.2 } } }
      within: 30s
      consecutive: 2
    - observe: 3s
      expect:
        - { message: RMC, fields: { speed: *knots, course: &heading { near: 60, tolerance: 10 } } }
        - { message: VTG, fields: { speed: *knots, speed_kmh: { near: 36, tolerance: 2.2 }, course: *heading } }
  lose-the-fix:
    - send: PAIR062,1,1
    - send: PAIR062,2,1
    - send: PAIR062,5,1
    - send: PAIR006
    - wait: 1s
    - use: no-fix
    - use: booted
  no-fix-forms:
    - observe: 3s
      expect:
        - { message: RMC, rate: "{hertz}", fields: { field_count: 13, status: V, mode: "N", lat: *empty, ns: *empty, lon: *empty, ew: *empty } }
        - { message: GGA, fields: { field_count: 14, quality: 0, satellites: 0, lat: *empty, lon: *empty, altitude: *empty } }
        - { message: GLL, fields: { field_count: 7, status: V, mode: "N", lat: *empty, lon: *empty } }
        - { message: VTG, fields: { field_count: 9, mode: "N" } }
        - { message: GSA, fields: { field_count: 18, fix: 1, ids: *empty } }
