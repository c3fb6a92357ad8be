# What L89 R2.0 Protocol 1.0 and the RYS352x PAIR Command Guide agree on.
# `id` and `get` are the three-digit numbers of a Set command and of its query.
sequences:
  accepted:
    - send: PAIR{id},{to}
      expect: PAIR001,{id},0
  rejected:
    - send: PAIR{id},{to}
      expect: PAIR001,{id},4
  put:
    - send: PAIR{id},{to}
      expect: PAIR001,{id},0
    - send: PAIR{get}
      expect: PAIR{get},{to}
  refuses:
    - send: PAIR{id},{kept}
    - send: PAIR{id},{bad}
      expect: PAIR001,{id},4
    - send: PAIR{get}
      expect: PAIR{get},{kept}
  # A missing parameter draws result 4. Neither document says what a surplus one draws.
  miscounted:
    - send: PAIR{id},{kept}
    - send: PAIR{id}
      expect: PAIR001,{id},4
    - send: PAIR{id},{kept},0
      expect: { any_of: ["PAIR001,{id},0", refusal], record: surplus_in_set }
    - send: PAIR{get},0
      expect: { any_of: ["PAIR{get},{kept}", refusal], record: surplus_in_query }
    - send: PAIR{get}
      expect: PAIR{get},{kept}

  fix:
    - wait_for: { message: RMC, fields: { status: A } }
      within: 3m
      consecutive: 2
  no_fix:
    - wait_for: { message: RMC, fields: { status: V } }
      within: 30s
  # A command sent just after power-on may never get its final result.
  booted:
    - wait_for: { message: RMC }
      within: 30s
      consecutive: 3
  # The engine may restart, and a second PAIR050 that follows at once can reboot the chip.
  fix_interval:
    - send: PAIR050,{milliseconds}
      expect: PAIR001,050,0
    - wait: 2s
    - send: PAIR051
      expect: PAIR051,{milliseconds}
  one_hertz:
    - send: PAIR051
      expect: PAIR051,?found_interval
    - if: "{found_interval}"
      is: { not: 1000 }
      steps:
        - { use: fix_interval, with: { milliseconds: 1000 } }
  positions_on:
    - send: PAIR062,0,1
    - send: PAIR062,4,1
  satellites_on:
    - send: PAIR062,2,1
    - send: PAIR062,3,1
  satellites_off:
    - send: PAIR062,2,0
    - send: PAIR062,3,0

  sentence_rate:
    - send: PAIR062,{type},{every}
      expect: PAIR001,062,0
    - send: PAIR063,{type}
      expect: PAIR063,{type},{every}
  sentence_rate_range:
    - { use: sentence_rate, with: { every: 3 } }
    - { use: sentence_rate, with: { every: 0 } }
    - { use: sentence_rate, with: { every: 1 } }
    - { use: sentence_rate, with: { every: 20 } }
    - { send: "PAIR062,{type},21", expect: "PAIR001,062,4" }
    - { send: "PAIR062,{type},-1", expect: "PAIR001,062,4" }
    - { send: "PAIR063,{type}", expect: "PAIR063,{type},20" }
  sentence_rate_effect:
    - send: PAIR062,{type},0
    - wait: 1500ms
    - observe: 2500ms
      expect: { message: "{sentence}", count: 0 }
    - send: PAIR062,{type},2
    - wait_for: { message: "{sentence}" }
      within: 5s
    - observe: 6s
      expect: { message: "{sentence}", interval: 2s }
  fix_rate_effect:
    - use: satellites_off
    - { use: fix_interval, with: { milliseconds: "{interval}" } }
    - use: fix
    - observe: 3s
      expect:
        - { message: GGA, rate: "{1000 / interval}" }
        - { message: RMC, rate: "{1000 / interval}" }
    - { use: fix_interval, with: { milliseconds: 1000 } }
    - use: fix
    - observe: 3s
      expect: [{ message: GGA, rate: 1 }, { message: RMC, rate: 1 }]

  read_search_mode:
    - send: PAIR067
      expect: PAIR067,?has_gps,?has_glonass,?has_galileo,?has_bds,?has_qzss,?has_navic
  # The module may restart, so the mode is only sent if it differs.
  search:
    - use: read_search_mode
    - if: "{has_gps},{has_glonass},{has_galileo},{has_bds},{has_qzss},{has_navic}"
      is: { not: "{systems}" }
      steps:
        - send: PAIR066,{systems}
          expect: PAIR001,066,0
        - wait: 2s
        - use: booted
        - send: PAIR067
          expect: PAIR067,{systems}
  # QZSS and NavIC are regional, so only the other four must come into view.
  sky_follows_search_mode:
    - use: read_search_mode
    - use: fix
    - { use: tracked_if, with: { enabled: "{has_gps}", constellation: GPS } }
    - { use: tracked_if, with: { enabled: "{has_glonass}", constellation: GLONASS } }
    - { use: tracked_if, with: { enabled: "{has_galileo}", constellation: Galileo } }
    - { use: tracked_if, with: { enabled: "{has_bds}", constellation: BDS } }
    - observe: 3s
      expect: { message: SATELLITE, where: { cn0: { empty: false } }, save: { tracked: all(system) } }
    - { use: absent_unless, with: { enabled: "{has_glonass}", constellation: GLONASS } }
    - { use: absent_unless, with: { enabled: "{has_galileo}", constellation: Galileo } }
    - { use: absent_unless, with: { enabled: "{has_bds}", constellation: BDS } }
    - { use: absent_unless, with: { enabled: "{has_qzss}", constellation: QZSS } }
    - { use: absent_unless, with: { enabled: "{has_navic}", constellation: NavIC } }
  tracked_if:
    - if: "{enabled}"
      is: 1
      steps:
        - wait_for: { message: SATELLITE, where: { system: "{constellation}", cn0: { empty: false } } }
          within: 2m
  absent_unless:
    - if: "{enabled}"
      is: 0
      steps:
        - { assert: "{constellation}", is: { not_in: "{tracked}" } }
  gps_talker:
    - observe: 3s
      expect: [{ message: GGA, fields: { talker: GP } }, { message: RMC, fields: { talker: GP } }]

  # C/N0 moves between the fix and its GSV, hence the margin below the threshold.
  snr_mask_effect:
    - use: satellites_on
    - { use: put, with: { id: "058", get: "059", to: 9 } }
    - use: fix
    - observe: 3s
      expect: { message: SATELLITE, where: { used: 1, cn0: { empty: false } }, save: { weakest: min(cn0) } }
    - { use: put, with: { id: "058", get: "059", to: 37 } }
    - wait: 3s
    - observe: 3s
      expect:
        - { message: SATELLITE }
        - { message: SATELLITE, where: { used: 1, cn0: { max: 34 } }, count: 0 }
    - send: PAIR058,9
    - if: "{weakest}"
      is: { max: 33 }
      steps:
        - wait_for: { message: SATELLITE, where: { used: 1, cn0: { max: 36 } } }
  elevation_mask_effect:
    - use: satellites_on
    - { use: put, with: { id: "072", get: "073", to: 5 } }
    - use: fix
    - observe: 3s
      expect:
        - { message: SATELLITE, where: { used: 1, elevation: { empty: false } }, save: { lowest: min(elevation) } }
        - { message: SATELLITE, where: { used: 1, elevation: { min: 37 } }, count: { min: 0 }, save: { high: distinct(id) } }
    - { use: put, with: { id: "072", get: "073", to: 35 } }
    - wait: 3s
    - observe: 3s
      expect:
        - { message: SATELLITE }
        - { message: SATELLITE, where: { used: 1, elevation: { max: 33 } }, count: 0 }
    - if: "{high}"
      is: { min: 8 }
      steps:
        - wait_for: { message: SATELLITE, where: { used: 1, elevation: { min: 35 } } }
          within: 10s
    - send: PAIR072,5
    - if: "{lowest}"
      is: { max: 31 }
      steps:
        - wait_for: { message: SATELLITE, where: { used: 1, elevation: { max: 33 } } }
  # PAIR070 takes dm/s and PAIR071 answers in m/s.
  static_threshold:
    - send: PAIR070,{decimetres}
      expect: PAIR001,070,0
    - send: PAIR071
      expect: PAIR071,{metres}
  static_threshold_effect:
    - stimulus: move 1.2 45
    - send: PAIR070,20
    - wait_for: { message: RMC, fields: { status: A, speed: 0 } }
      within: 15s
      consecutive: 3
    - observe: 3s
      expect: { message: RMC, fields: { speed: 0, latitude: { trend: constant }, longitude: { trend: constant } } }
    - send: PAIR070,{released}
    - wait_for: { message: RMC, fields: { speed: { near: 2.33, tolerance: 0.8 } } }
      within: 15s
    - observe: 3s
      expect: { message: RMC, fields: { speed: { min: 1 }, latitude: { trend: changing } } }

  # SBAS does not cover the whole Earth: a differential fix must return only where there was one.
  sbas_on:
    - { use: put, with: { id: "410", get: "411", to: 1 } }
    - { use: put, with: { id: "400", get: "401", to: 2 } }
    - use: satellites_on
    - observe: 6s
      expect:
        - { message: GGA, save: { best_quality: max(quality) } }
        - { message: SATELLITE, where: { system: SBAS, cn0: { empty: false } }, count: { min: 0 }, save: { sbas_seen: count } }
  autonomous_fix:
    - wait_for: { message: GGA, fields: { quality: 1 } }
      consecutive: 3
    - observe: 3s
      expect: [{ message: GGA, fields: { quality: 1 } }, { message: RMC, fields: { mode: A } }]
  differential_fix_returns:
    - if: "{best_quality}"
      is: 2
      steps:
        - wait_for: { message: GGA, fields: { quality: 2 } }
          within: 5m
        - wait_for: { message: RMC, fields: { mode: D } }
          within: 5s
  sbas_search_effect:
    - use: sbas_on
    - { use: put, with: { id: "410", get: "411", to: 0 } }
    - use: autonomous_fix
    - observe: 2s
      expect: { message: SATELLITE, where: { system: SBAS, cn0: { empty: false } }, count: 0 }
    - send: PAIR410,1
    - if: "{sbas_seen}"
      is: { min: 1 }
      steps:
        - wait_for: { message: SATELLITE, where: { system: SBAS, cn0: { empty: false } } }
          within: 3m
    - use: differential_fix_returns

  # Text between the sentences is no debug log, so only bytes that cannot be printed count.
  debug_log_flows:
    - wait_for: { message: STRAY, fields: &binary { unprintable: { min: 8 } } }
      within: 10s
  debug_log_is_off:
    - wait: 2s
    - { observe: 3s, expect: { message: STRAY, where: *binary, count: 0 } }
  debug_log_effect:
    - send: PAIR086,0
    - use: debug_log_is_off
    - send: PAIR086,{level}
    - use: debug_log_flows
    - send: PAIR086,0
    - use: debug_log_is_off

  engine_is_off:
    - wait: 1500ms
    - observe: 3s
      expect: [{ message: GGA, count: 0 }, { message: RMC, count: 0 }]
  engine_on:
    - send: PAIR002
      expect: PAIR001,002,0
    - use: booted
  warm_start:
    - wait_for: { message: RMC, fields: { status: A }, save: { before: unix_time } }
    - send: PAIR005
      expect: PAIR001,005,0
    - wait_for: { message: RMC, fields: { status: V, unix_time: { near: "{before}", tolerance: 60 } } }
      within: 10s
    - use: fix
  cold_then_hot_start:
    - send: PAIR006
      expect: PAIR001,006,0
    - use: no_fix
    - use: fix
    - set: { cold: "{now - sent_at}" }
    - send: PAIR004
      expect: PAIR001,004,0
    - wait: 1500ms
    - use: fix
    - assert: "{now - sent_at}"
      is: { max: "{max(cold - 5, 10)}" }
  # Only an error is answered.
  backup:
    - send: PAIR650,{duration}
      expect: silence
    - set: { asleep_at: "{sent_at}" }
    - observe: 2s
      expect: silence
    - send: PAIR051
      expect: silence
  backup_timer:
    - use: backup
    - wait_for: { message: RMC }
      within: 30s
    - assert: "{seen_at - asleep_at}"
      is: { min: "{duration - 1}", max: "{duration + 6}" }
    - use: booted
  save_and_cycle:
    - send: PAIR513
      expect: PAIR001,513,0
    - power: cycle
    - use: booted
  factory_reset:
    - send: PAIR007
      expect: PAIR001,007,0
    - wait: 2s
    - use: no_fix
    - use: booted
  change_common_settings:
    - send: PAIR058,12
    - send: PAIR070,7
    - send: PAIR072,8
    - send: PAIR062,1,2
    - send: PAIR062,2,3
    - send: PAIR062,3,4
    - send: PAIR062,5,5
    - send: PAIR062,6,6
    - send: PAIR062,7,7
    - send: PAIR062,8,8
    - send: PAIR062,0,9
  # `step` is 0 for the values that are saved, and 1 for those that are not.
  shift_common_settings:
    - send: PAIR058,{10 + step}
    - send: PAIR070,{3 + step}
    - send: PAIR072,{6 + step}
    - send: PAIR074,{1 - step}
    - send: PAIR086,{2 * step}
    - send: PAIR400,{2 - 2 * step}
    - send: PAIR410,{1 - step}
    - send: PAIR490,{1 - step}
    - send: PAIR062,0,{2 + step}
    - send: PAIR062,1,{2 + step}
    - send: PAIR062,2,{2 + step}
    - send: PAIR062,3,{2 + step}
    - send: PAIR062,4,{2 + step}
    - send: PAIR062,5,{2 + step}
    - send: PAIR062,6,{2 + step}
    - send: PAIR062,7,{2 + step}
    - send: PAIR062,8,{2 + step}
  common_settings_are_unshifted:
    - { send: PAIR051, expect: "PAIR051,1000" }
    - { send: PAIR059, expect: "PAIR059,10" }
    - { send: PAIR071, expect: "PAIR071,0.3" }
    - { send: PAIR073, expect: "PAIR073,6" }
    - { send: PAIR075, expect: "PAIR075,1" }
    - { send: PAIR087, expect: "PAIR087,0" }
    - { send: PAIR401, expect: "PAIR401,2" }
    - { send: PAIR411, expect: "PAIR411,1" }
    - { send: PAIR491, expect: "PAIR491,1,..." }
    - { send: "PAIR063,0", expect: "PAIR063,0,2" }
    - { send: "PAIR063,1", expect: "PAIR063,1,2" }
    - { send: "PAIR063,2", expect: "PAIR063,2,2" }
    - { send: "PAIR063,3", expect: "PAIR063,3,2" }
    - { send: "PAIR063,4", expect: "PAIR063,4,2" }
    - { send: "PAIR063,5", expect: "PAIR063,5,2" }
    - { send: "PAIR063,6", expect: "PAIR063,6,2" }
    - { send: "PAIR063,7", expect: "PAIR063,7,2" }
    - { send: "PAIR063,8", expect: "PAIR063,8,2" }
  common_settings_are_changed:
    - { send: PAIR059, expect: "PAIR059,12" }
    - { send: PAIR071, expect: "PAIR071,0.7" }
    - { send: PAIR073, expect: "PAIR073,8" }
    - { send: "PAIR063,1", expect: "PAIR063,1,2" }
    - { send: "PAIR063,2", expect: "PAIR063,2,3" }
    - { send: "PAIR063,3", expect: "PAIR063,3,4" }
    - { send: "PAIR063,5", expect: "PAIR063,5,5" }
    - { send: "PAIR063,6", expect: "PAIR063,6,6" }
    - { send: "PAIR063,7", expect: "PAIR063,7,7" }
    - { send: "PAIR063,8", expect: "PAIR063,8,8" }
    - { send: "PAIR063,0", expect: "PAIR063,0,9" }
  # One default of 1 is given for all types, beside "0 = disabled or not supported", so the optional ones are recorded.
  sentence_rates_are_default:
    - { send: "PAIR063,0", expect: "PAIR063,0,1" }
    - { send: "PAIR063,1", expect: "PAIR063,1,1" }
    - { send: "PAIR063,2", expect: "PAIR063,2,1" }
    - { send: "PAIR063,3", expect: "PAIR063,3,1" }
    - { send: "PAIR063,4", expect: "PAIR063,4,1" }
    - { send: "PAIR063,5", expect: "PAIR063,5,1" }
    - { send: "PAIR063,6", expect: { reply: "PAIR063,6,0|1", record: default_zda_rate } }
    - { send: "PAIR063,7", expect: { reply: "PAIR063,7,0|1", record: default_grs_rate } }
    - { send: "PAIR063,8", expect: { reply: "PAIR063,8,0|1", record: default_gst_rate } }
  common_settings_are_default:
    - { send: PAIR051, expect: "PAIR051,1000" }
    - { send: PAIR059, expect: "PAIR059,9" }
    - { send: PAIR071, expect: "PAIR071,0" }
    - { send: PAIR073, expect: "PAIR073,5" }
    - { send: PAIR067, expect: { reply: "PAIR067,?,?,?,?,1,?", record: default_search_mode } }
    - use: sentence_rates_are_default
    - { send: PAIR075, expect: { reply: "PAIR075,0|1", record: default_aic } }
    - { send: PAIR087, expect: { reply: "PAIR087,0..2", record: default_debug_log } }
    - { send: PAIR401, expect: { reply: "PAIR401,0..2", record: default_dgps } }
    - { send: PAIR411, expect: { reply: "PAIR411,0|1", record: default_sbas } }
    - { send: PAIR491, expect: "PAIR491,?easy,..." }
    - record: { default_easy: "{easy}" }

  # The standard sentences in NMEA 4.10, with a fix from several constellations.
  rmc:
    - observe: 3s
      expect:
        message: RMC
        rate: 1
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
        rate: 1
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
        - { message: GSA, rate: 1 }
        - { message: GSA, where: { system_id: 1, ids: *listed }, fields: { ids: *gps } }
        - { message: GSA, where: { system_id: 2, ids: *listed }, count: *any, fields: { ids: *glonass } }
        - { message: GSA, where: { system_id: 3, ids: *listed }, count: *any, fields: { ids: *galileo } }
        - { message: GSA, where: { system_id: 4, ids: *listed }, count: *any, fields: { ids: *bds } }
        - { message: GSA, where: { system_id: 5, ids: *listed }, count: *any, fields: { ids: { min: 193, max: 199 } } }
  # With all four global systems searched and tracked.
  each_system_has_its_gsa:
    - observe: 2m
      expect:
        - { message: GSA, where: { system_id: 1 } }
        - { message: GSA, where: { system_id: 2 } }
        - { message: GSA, where: { system_id: 3 } }
        - { message: GSA, where: { system_id: 4 } }
  count_used_satellites:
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
  choose_epoch:
    - wait_for: { message: RMC, fields: { status: A }, save: { second: seconds } }
    - set: { epoch: "{second + 2 - 86400 * floor((second + 2) / 86400)}" }
  sentences_agree:
    - send: PAIR062,1,1
    - send: PAIR062,6,1
    - send: PAIR062,7,1
    - send: PAIR062,8,1
    - use: choose_epoch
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
  speed_and_course:
    - send: PAIR062,5,1
    - stimulus: move 10 60
    - wait_for: { message: RMC, fields: { speed: &knots { near: 19.44, tolerance: 1.2 } } }
      within: 30s
      consecutive: 2
    - observe: 3s
      expect:
        - { message: RMC, fields: { speed: *knots, course: &heading { near: 60, tolerance: 10 } } }
        - { message: VTG, fields: { speed: *knots, speed_kmh: { near: 36, tolerance: 2.2 }, course: *heading } }
  no_fix_forms:
    - send: PAIR062,1,1
    - send: PAIR062,2,1
    - send: PAIR062,5,1
    - send: PAIR006
    - wait: 1s
    - use: no_fix
    - use: booted
    - observe: 3s
      expect:
        - { message: RMC, rate: 1, fields: { field_count: 13, status: V, mode: "N", lat: *empty, ns: *empty, lon: *empty, ew: *empty } }
        - { message: GGA, fields: { field_count: 14, quality: 0, satellites: 0, lat: *empty, lon: *empty, altitude: *empty } }
        - { message: GLL, fields: { field_count: 7, status: V, mode: "N", lat: *empty, lon: *empty } }
        - { message: VTG, fields: { field_count: 9, mode: "N" } }
        - { message: GSA, fields: { field_count: 18, fix: 1, ids: *empty } }
