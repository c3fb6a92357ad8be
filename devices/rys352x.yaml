version: 1
family: rys352x

variants:
  # The specification names no firmware, so the simulator reports a version that none has.
  rys3520: { model: RYS3520, identity: RYS3520, versions: REYAX_RYS3520, reports: REYAX_RYS3520_V0.0.0_00000000 }

common:
  spec: RYS352x PAIR Command Guide
  introduced: 2022 # the earliest year in the specification
  probes: [{ send: PAIR021, reply: PAIR021 }]

  traits:
    hot_start: 1s
    warm_start: 23s
    cold_start: 28s
    pending_share: 0.4
    further_gsa: true
    boot_junk: ["F1: 0000 0000", "V0: 0000 0000 [0001]", "Jump to BL"]
    boot:
      - PAIR001,002,1
      - PAIR001,021,0
      - &banner PAIR021,<firmware>,S,N,0000000,0000000000,000,0,,,00000000,0000000000,00000000,0000000000,,,-15.48,-15.48,-14.02,-15.48,0,1
      - PAIR011,001
      - PAIR010,0,0,<week>,<tow>
      - PAIR010,1,-1
      - PAIR001,002,0
    navigation_modes: # 2.3.23, and 2.3.34 for SBAS
      - { mode: 0, max_altitude: 10000 }
      - { mode: 1, max_altitude: 10000, no_sbas: true }
      - { mode: 3, max_altitude: 80000 }
      - { mode: 4, max_altitude: 10000 }
      - { mode: 5, max_altitude: 10000 }
      - { mode: 7, max_altitude: 10000, no_sbas: true }

  constellations: # Tables 4 and 7. QZSS has system ID 5 in the table and 1 in the examples.
    gps: { talker: GP, system_id: 1, satellites: 1..32, l1: 1 }
    sbas: { talker: GP, system_id: 1, satellites: 33..51, offset: -87, l1: 1 }
    glonass: { talker: GL, system_id: 2, satellites: 65..88, offset: 64, l1: 1 }
    galileo: { talker: GA, system_id: 3, satellites: 1..36, l1: 7 }
    bds: { talker: GB, system_id: 4, satellites: 1..63, l1: 1, b1c: 3 }
    qzss: { talker: GP, system_id: 1|5, satellites: 193..199, l1: 1 }

  dialects:
    PAIR:
      ok: PAIR001,<id>,0
      pending: PAIR001,<id>,1
      failed: PAIR001,<id>,2
      unsupported: PAIR001,<id>,3
      invalid: PAIR001,<id>,4
      bad_checksum: PAIR001,<id>,4

  settings:
    engine: { values: 0..1, default: 1, storage: volatile, effect: engine, restore: { instead: PAIR002 } }
    glp: &off { values: 0..1, assumed: true }
    periodic:
      assumed: true
      effect: periodic
      fields:
        mode: { values: 0..2 }
        run: { values: 3..518400, default: 3, unit: s }
        sleep: { values: 3..518400, default: 12, unit: s }
        second_run: { values: 0|3..518400, default: 18, unit: s }
        second_sleep: { values: 0|3..518400, default: 72, unit: s }
    fix_interval: { values: 100..1000, default: 1000, unit: ms, effect: fix-interval }
    min_snr: { values: 9..37, default: 9, unit: dB, effect: min-snr }
    elevation_mask: { values: -90..90, default: 5, unit: degree, effect: elevation-mask }
    static_threshold: { values: 0..20, unit: dm/s, effect: static-threshold }
    constellations:
      assumed: true
      effect: constellations
      fields: { gps: &on { values: 0..1, default: 1 }, glonass: *on, galileo: *on, bds: *on, qzss: *on }
    navigation_mode: { values: 0|1|3|4|5|7, assumed: true, effect: navigation-mode }
    flp: { values: 0..1, storage: engine }
    alp: { values: 0..1, storage: engine }
    b1c: { values: 0..1, assumed: true, may_wait: true, effect: b1c }
    aic: &assumed_on { values: 0..1, default: 1, assumed: true }
    sbas: { values: 0..1, default: 1, assumed: true, effect: sbas-search }
    dgps_mode: { values: 0..2, default: 2, assumed: true, effect: dgps-mode }
    easy: *assumed_on
    debug_log: { values: 0..2, assumed: true, effect: debug-log }
    nmea_rate:
      values: 0..20
      default: 1
      keys:
        GGA: { code: 0 }
        GLL: { code: 1 }
        GSA: { code: 2 }
        GSV: { code: 3 }
        RMC: { code: 4 }
        VTG: { code: 5 }
        ZDA: { code: 6, default: 0 }
        GRS: { code: 7, default: 0 }
        GST: { code: 8, default: 0 }
        GNS: { code: 9, default: 0 }
    return_link: *off
    rtcm_mode: { values: -1..1, default: -1, assumed: true }
    rtcm_station: *off
    rtcm_ephemeris: *off
    pps_type:
      assumed: true
      fields: { type: { values: 0..4, default: 2 }, width: { values: 1..999, default: 100, unit: ms } }
    locus_time:
      values: 1..43200
      default: 15
      unit: s
      assumed: true
      effect: log-interval
      restore: { before: ["PAIR900,0", "PAIR902,2,1"] }
      disturbs: [locus_mode, locus]
    locus_speed:
      values: 1..100
      default: 1
      unit: m/s
      assumed: true
      effect: log-speed
      restore: { before: ["PAIR900,0", "PAIR902,4,1"] }
      disturbs: [locus_mode, locus]
    locus_distance:
      values: 1..50000
      default: 1
      unit: m
      assumed: true
      effect: log-distance
      restore: { before: ["PAIR900,0", "PAIR902,8,1"] }
      disturbs: [locus_mode, locus]
    locus_mode:
      assumed: true
      effect: log-triggers
      fields: { mode: { values: 0..0x3F, hex: true, default: 1 }, needs_3d: *on }
      restore: { before: "PAIR900,0" }
      disturbs: locus
    locus: { values: 0..1, assumed: true, effect: logging }
    sleep_lock: { values: 0..1, storage: engine, effect: sleep-lock }
    line: { storage: flash, effect: line, fields: { baud: { values: 115200, default: 115200 } } }

  commands:
    PAIR002: { section: 2.3.2, slow: true, pause: 2500ms, forms: [{ assigns: { engine: 1 } }] }
    PAIR003: { section: 2.3.3, slow: true, pause: 2500ms, risks: sleep, forms: [{ assigns: { engine: 0 } }] }
    PAIR004: { section: 2.3.4, slow: true, forms: [{ does: hot-start }] }
    PAIR005: { section: 2.3.5, slow: true, forms: [{ does: warm-start }] }
    PAIR006: { section: 2.3.6, slow: true, forms: [{ does: cold-start }] }
    PAIR007: { section: 2.3.7, slow: true, does: [factory-reset, cold-start], risks: factory-reset }
    PAIR021: { forms: [{ reply: *banner }] } # not documented; the boot banner, which drivers poll for
    PAIR050:
      section: 2.3.9
      pause: 500ms
      forms: # a change between 1 Hz and a higher rate restarts the engine
        - { set: fix_interval, takes: <value=100..999>, when: value = 1000, does: hot-start, unasked: "PAIR001,124,0" }
        - { set: fix_interval, takes: <value=1000>, when: value = 100..999, does: hot-start, unasked: "PAIR001,124,0" }
        - { set: fix_interval, unasked: "PAIR001,124,0" }
    PAIR051: { section: 2.3.10, get: fix_interval }
    PAIR058: { section: 2.3.11, set: min_snr }
    PAIR062:
      section: 2.3.12
      set: nmea_rate
      forms: [{ takes: "-1", resets: nmea_rate }, { takes: "-1,<rate=0..20>", resets: nmea_rate }]
    PAIR059: { section: 2.3.13, get: min_snr }
    PAIR063: { section: 2.3.14, get: nmea_rate, forms: [{ get: nmea_rate, takes: "-1" }] }
    PAIR066:
      section: 2.3.15
      pause: 2s
      forms:
        - set: constellations
          takes: <gps>,<glonass>,<galileo>,<bds>,<qzss>,0
          combinations: ["1,0,0,0,?,0", "1,1,0,0,?,0", "1,0,1,0,?,0", "1,0,0,1,?,0", "1,1,1,1,?,0"]
          does: reboot
    PAIR067: { section: 2.3.16, forms: [{ get: constellations, reply: "PAIR067,<gps>,<glonass>,<galileo>,<bds>,<qzss>,0" }] }
    PAIR070: { section: 2.3.17, set: static_threshold }
    PAIR071: { section: 2.3.18, forms: [{ get: static_threshold, reply: "PAIR071,<value/10>" }] }
    PAIR072: { section: 2.3.19, set: elevation_mask }
    PAIR073: { section: 2.3.20, get: elevation_mask }
    PAIR074: { section: 2.3.21, set: aic }
    PAIR075: { section: 2.3.22, get: aic }
    PAIR080: { section: 2.3.23, set: navigation_mode }
    PAIR081: { section: 2.3.24, get: navigation_mode }
    PAIR086: { section: 2.3.25, set: debug_log }
    PAIR087: { section: 2.3.26, forms: [{ get: debug_log }] }
    PAIR154: { section: 2.3.27, set: return_link }
    PAIR155: { section: 2.3.28, get: return_link }
    PAIR158: { section: 2.3.29, set: b1c }
    PAIR382: { section: 2.3.30, set: sleep_lock }
    PAIR400: { section: 2.3.31, set: dgps_mode }
    PAIR401: { section: 2.3.32, get: dgps_mode }
    PAIR410: { section: 2.3.33, set: sbas }
    PAIR411: { section: 2.3.34, get: sbas }
    PAIR432: { section: 2.3.35, set: rtcm_mode }
    PAIR433: { section: 2.3.36, get: rtcm_mode }
    PAIR434: { section: 2.3.37, set: rtcm_station }
    PAIR435: { section: 2.3.38, get: rtcm_station }
    PAIR436: { section: 2.3.39, set: rtcm_ephemeris }
    PAIR437: { section: 2.3.40, get: rtcm_ephemeris }
    PAIR490: { section: 2.3.41, set: easy }
    PAIR491: { section: 2.3.42, forms: [{ get: easy, when: value = 0 }, { get: easy, reply: "PAIR491,<value>,0" }] }
    PAIR511:
      section: 2.3.43
      slow: true
      risks: nvm
      forms: [{ when: fix_interval = 1000, does: save-navigation }, { requires: engine = 0, does: save-navigation }]
    PAIR513:
      section: 2.3.44
      risks: nvm
      repeat: { before: ["PAIR382,1", PAIR003], after: PAIR002 }
      forms: [{ when: fix_interval = 1000, does: save }, { requires: engine = 0, does: save }]
    PAIR650: { section: 2.3.45, risks: sleep, forms: [{ takes: "<seconds=0|10..62208000>", ack: "", does: backup }] }
    PAIR680:
      section: 2.3.46
      forms:
        - { set: glp, takes: <value=0> }
        - set: glp
          takes: <value=1>
          requires: [fix_interval = 1000, navigation_mode = 1, constellations.glonass = 0, constellations.galileo = 0, constellations.bds = 0]
          assigns: { sbas: 0, alp: 0, flp: 0, periodic.mode: 0 }
    PAIR681: { section: 2.3.47, get: glp }
    PAIR690:
      section: 2.3.48
      forms:
        - { set: periodic, takes: "<mode=0>,<run>,<sleep>,<second_run=0>,<second_sleep=0>" }
        - { set: periodic, takes: "<mode=0>,<run>,<sleep>,<second_run=3..518400>,<second_sleep=3..518400>" }
        - { set: periodic, takes: "<mode=1..2>,<run>,<sleep>,<second_run=0>,<second_sleep=0>", risks: sleep }
        - { set: periodic, takes: "<mode=1..2>,<run>,<sleep>,<second_run=3..518400>,<second_sleep=3..518400>", risks: sleep }
    PAIR691: { section: 2.3.49, slow: true, forms: [{ get: periodic, reply: "PAIR691,<mode>,<run>,<sleep>,<second_run>,<second_sleep>" }] }
    PAIR730:
      section: 2.3.50
      forms:
        - { set: flp, takes: <value=0>, requires: engine = 1 }
        - { set: flp, takes: <value=1>, requires: [engine = 1, navigation_mode = 1] }
    PAIR731: { section: 2.3.51, get: flp }
    PAIR732: { section: 2.3.52, forms: [{ set: alp, requires: engine = 1 }] }
    PAIR733: { section: 2.3.53, get: alp }
    PAIR752: { section: 2.3.54, set: pps_type }
    PAIR900: { section: 2.3.55, forms: [{ set: locus, takes: <value=0> }, { set: locus, takes: <value=1>, risks: nvm }] }
    PAIR901: { section: 2.3.56, get: locus }
    PAIR902: { section: 2.3.57, forms: [{ set: locus_mode, requires: locus = 0 }] }
    PAIR903: { section: 2.3.58, get: locus_mode }
    PAIR904:
      section: 2.3.59
      forms:
        - { set: locus_time, takes: "0,<value>", requires: &triggered locus_mode.mode & 0x0E }
        - { set: locus_speed, takes: "1,<value>", requires: *triggered }
        - { set: locus_distance, takes: "2,<value>", requires: *triggered }
    PAIR905:
      section: 2.3.60
      forms: [{ get: locus_time, takes: "0" }, { get: locus_speed, takes: "1" }, { get: locus_distance, takes: "2" }]
    PAIR906:
      section: 2.3.61
      risks: factory-reset
      forms:
        - { takes: "0", does: erase-log, resets: &locus_settings [locus, locus_mode, locus_time, locus_speed, locus_distance] }
        - { takes: "1", does: erase-log }
        - { takes: "2", resets: *locus_settings }
    PAIR907: { section: 2.3.62, risks: nvm, forms: [{ requires: locus_mode.mode & 0x20, does: log-now }] }
    PAIR908:
      section: 2.3.63
      answers: { queries: ack-last }
      forms:
        - { takes: "0", requires: locus = 1, does: dump-log-nmea }
        - { takes: "1", requires: locus = 1, does: dump-log-pair }
    PAIR909: { section: 2.3.64, forms: [{ reply: "PAIR909,<log_records>" }] }

  messages:
    GGA: { section: 2.2.2, rate: nmea_rate.GGA }
    RMC: { section: 2.2.1, rate: nmea_rate.RMC }
    GLL: { section: 2.2.6, rate: nmea_rate.GLL, pace: second }
    VTG: { section: 2.2.5, rate: nmea_rate.VTG, pace: second }
    GSA: { section: 2.2.4, rate: nmea_rate.GSA, pace: second }
    GSV: { section: 2.2.3, rate: nmea_rate.GSV, pace: second }
    ZDA: { section: 2.2.7, rate: nmea_rate.ZDA, pace: second }
    GNS: { section: 2.2.8, rate: nmea_rate.GNS, pace: second }
    GST: { section: 2.2.9, rate: nmea_rate.GST, pace: second }
    GRS: { section: 2.2.10, rate: nmea_rate.GRS, pace: second }
    RLM: { section: 2.2.11, rate: return_link, pace: second }
    PAIR001: { section: 2.3.1, occasional: true }
    PAIR010: { section: 2.3.8, text: "PAIR010,0,0,<week>,<tow>", pace: second, every: 60 }
    PAIR908: &dumped { section: 2.3.63, occasional: true }
    LOGGA: *dumped
    LORMC: *dumped
    RTCM1005: { section: 3, rate: rtcm_station, pace: second }
    RTCM1074: &msm4 { section: 3, when: rtcm_mode = 0, pace: second }
    RTCM1084: *msm4
    RTCM1094: *msm4
    RTCM1114: *msm4
    RTCM1124: *msm4
    RTCM1077: &msm7 { section: 3, when: rtcm_mode = 1, pace: second }
    RTCM1087: *msm7
    RTCM1097: *msm7
    RTCM1117: *msm7
    RTCM1127: *msm7
    RTCM1019: &ephemeris { section: 3, rate: rtcm_ephemeris, pace: second }
    RTCM1020: *ephemeris
    RTCM1042: *ephemeris
    RTCM1044: *ephemeris
    RTCM1046: *ephemeris

  not_verified:
    Range residuals:
      reason: Only the receiver has the ranges that they come from.
      defects: [wrong-value GRS residuals sign, wrong-value GRS residuals unit, wrong-value GRS residuals offset, wrong-value GST rms unit, wrong-value GST rms offset, wrong-value GST rms frozen]
    PPS shape and timing:
      reason: The pulse is on its own pin, and no query shows this setting.
      defects:
        - not-stored PAIR752 *
        - no-effect pps_type
        - not-saved pps_type
        - wrongly-saved pps_type
        - wrong-default pps_type*
    Interference cancellation:
      reason: It takes an RF generator and a power meter to show.
      defects: [no-effect aic]
    Orbit prediction (EASY):
      reason: It acts over days, and the specification gives no time to fix for it.
      defects: [no-effect easy]
    Power saved by FLP, ALP and CPU sleep:
      reason: It takes a current meter to show, and no query shows the sleep lock.
      defects:
        - no-effect flp
        - no-effect alp
        - not-stored PAIR382 *
        - no-effect sleep_lock
        - wrongly-saved sleep_lock
        - wrong-default sleep_lock
    That a hot start happens:
      reason: The fix may be back in the next epoch, and the specification promises no other sign.
      defects: [no-effect PAIR004 hot-start]
    Navigation data in flash:
      reason: The specification gives no time to fix that would show what PAIR511 saved.
      defects: [no-effect PAIR511 save-navigation]
    The GPS switch of PAIR066:
      reason: Every legal search mode has GPS, so no command can change it.
      defects: [not-stored PAIR066 constellations.gps]
    Defaults that are not stated:
      reason: The specification gives none; the scenarios record those that can be read.
      defects:
        - wrong-default periodic.*run
        - wrong-default periodic.*sleep
        - wrong-default constellations.g*
        - wrong-default constellations.bds
        - wrong-default navigation_mode
        - wrong-default b1c
        - wrong-default aic
        - wrong-default sbas
        - wrong-default dgps_mode
        - wrong-default easy
        - wrong-default debug_log
        - wrong-default nmea_rate[ZDA]
        - wrong-default nmea_rate[GRS]
        - wrong-default nmea_rate[GST]
        - wrong-default nmea_rate[GNS]
        - wrong-default return_link
        - wrong-default rtcm_*
        - wrong-default locus*
    Reserved navigation modes:
      reason: The specification does not say that they are refused.
      defects: [range-end PAIR080 navigation_mode accepts 2, range-end PAIR080 navigation_mode accepts 6]
    The rate that goes with PAIR062,-1:
      reason: The specification does not say whether the reset takes a rate, or which.
      defects: [range-end PAIR062 rate refuses 20, range-end PAIR062 rate accepts *, wrongly-refused PAIR062 as -1]
    Saving above 1 Hz with the engine on:
      reason: The specification says to stop the engine first, and not what happens otherwise.
      defects:
        - wrongly-accepted PAIR511 *
        - wrongly-accepted PAIR513 *
        - wrong-result PAIR511 when failed *
        - wrong-result PAIR513 when failed *
    LOCUS commands out of order:
      reason: The specification says what to send before PAIR904 and PAIR908, and not what happens otherwise.
      defects:
        - wrongly-accepted PAIR904 *
        - wrongly-accepted PAIR908 *
        - wrong-result PAIR904 when failed *
        - wrong-result PAIR908 when failed *
    Result codes that are not stated:
      reason: The specification names none for an unmet condition of these commands.
      defects:
        - wrong-result PAIR680 when failed says invalid
        - wrong-result PAIR902 when failed says invalid
        - wrong-result PAIR907 when failed says invalid
    Rates of the other sentences above 1 Hz:
      reason: The specification says that NMEA slows down, and not which sentences or by how much.
      defects:
        - wrong-rate GLL above 1 Hz
        - wrong-rate VTG above 1 Hz
        - wrong-rate GSA above 1 Hz
        - wrong-rate GSV above 1 Hz
        - wrong-rate ZDA above 1 Hz
        - wrong-rate GNS above 1 Hz
        - wrong-rate GST above 1 Hz
        - wrong-rate GRS above 1 Hz
        - wrong-rate RLM above 1 Hz
    PAIR010 after the boot:
      reason: The specification promises it only at power-on, and does not say which time it tells.
      defects: [wrong-rate PAIR010, message-missing PAIR010, field-missing PAIR010, field-added PAIR010, wrong-value PAIR010 *]
    Intervals of RTCM 1005 and the ephemerides:
      reason: The specification gives none.
      defects: [wrong-rate RTCM1005, wrong-rate RTCM1019, wrong-rate RTCM1020, wrong-rate RTCM104*]
    Bytes after the last cell of an MSM:
      reason: The specification gives no length for these messages, which varies with the satellites and signals.
      defects: [field-added RTCM107*, field-added RTCM108*, field-added RTCM109*, field-added RTCM11*]

readings:
  backup-cell:
    about: The board has a backup cell, so a power cycle keeps the time and unsaved settings.
    traits: { backup_cell: true }
  no-sbas:
    about: No SBAS satellite is in view.
    traits: { no_sbas: true }
  slow-sbas:
    about: A fix turns differential only after 40 s.
    traits: { sbas_delay: 40s }
  slow-boot:
    about: A boot takes 4 s.
    traits: { boot_time: 4s }
  plain-boot:
    about: A boot sends only what is documented, and the version.
    traits: { boot_junk: [], boot: [*banner, "PAIR010,0,0,<week>,<tow>"] }
  rare-aiding-requests:
    about: PAIR010 recurs only once a day.
    messages: { PAIR010: { every: 86400 } }
  quick-starts:
    about: A warm start takes 2 s and a cold one 12 s, as with predicted orbits.
    traits: { warm_start: 2s, cold_start: 12s }
  empty-dop:
    about: Without a fix the DOP fields are empty.
    traits: { no_fix: empty-dop }
  qzss-system-five:
    about: GSA lists QZSS under system ID 5, as the table has it.
    constellations: { qzss: { system_id: 5|1 } }
  ten-hertz:
    about: The module is delivered at 10 Hz.
    saved: { fix_interval: 100 }
  backup-acked:
    about: PAIR650 is acked before the sleep.
    commands:
      PAIR650: { forms: [{ takes: "<seconds=0|10..62208000>", does: backup }] }
  announced-restarts:
    about: PAIR011 follows a hot, warm or cold start.
    commands:
      PAIR004: { forms: [{ does: hot-start, unasked: "PAIR011,001" }] }
      PAIR005: { forms: [{ does: warm-start, unasked: "PAIR011,001" }] }
      PAIR006: { forms: [{ does: cold-start, unasked: "PAIR011,001" }] }
  saves-at-any-rate:
    about: PAIR511 and PAIR513 also save above 1 Hz with the engine on.
    commands:
      PAIR511: { forms: [{ does: save-navigation }] }
      PAIR513: { forms: [{ does: save }] }
  reset-needs-rate:
    about: PAIR062,-1 is taken only with a rate.
    commands:
      PAIR062: { forms: [{ takes: "-1,<rate=0..20>", resets: nmea_rate }] }
  reset-without-rate:
    about: PAIR062,-1 is taken only without a rate.
    commands:
      PAIR062: { forms: [{ takes: "-1", resets: nmea_rate }] }
  easy-finished:
    about: EASY has finished its three-day extension.
    commands:
      PAIR491: { forms: [{ get: easy, when: value = 0 }, { get: easy, reply: "PAIR491,<value>,3" }] }
  surplus-taken:
    about: A surplus parameter is passed over.
    commands:
      PAIR058: { forms: [{ set: min_snr, takes: "<value>,<surplus=any>" }] }
      PAIR070: { forms: [{ set: static_threshold, takes: "<value>,<surplus=any>" }] }
      PAIR072: { forms: [{ set: elevation_mask, takes: "<value>,<surplus=any>" }] }
      PAIR074: { forms: [{ set: aic, takes: "<value>,<surplus=any>" }] }
      PAIR400: { forms: [{ set: dgps_mode, takes: "<value>,<surplus=any>" }] }
      PAIR410: { forms: [{ set: sbas, takes: "<value>,<surplus=any>" }] }
      PAIR059: { forms: [{ get: min_snr, takes: <surplus=any> }] }
      PAIR073: { forms: [{ get: elevation_mask, takes: <surplus=any> }] }
      PAIR075: { forms: [{ get: aic, takes: <surplus=any> }] }
  other-defaults:
    about: Where no default is documented it is another, and every sentence is on.
    settings:
      constellations: { fields: { glonass: { default: 0 }, galileo: { default: 0 } } }
      navigation_mode: { default: 5 }
      aic: { default: 0 }
      easy: { default: 0 }
      sbas: { default: 0 }
      dgps_mode: { default: 0 }
      return_link: { default: 1 }
      locus_mode: { fields: { mode: { default: 2 }, needs_3d: { default: 0 } } }
      locus_time: { default: 60 }
      locus_speed: { default: 10 }
      locus_distance: { default: 100 }
      nmea_rate:
        keys:
          { GGA: { code: 0 }, GLL: { code: 1 }, GSA: { code: 2 }, GSV: { code: 3 }, RMC: { code: 4 }, VTG: { code: 5 },
            ZDA: { code: 6 }, GRS: { code: 7 }, GST: { code: 8 }, GNS: { code: 9 } }
  owner-settings:
    about: An owner has saved other sentences and masks, RTCM output, logging and the fitness mode.
    saved:
      nmea_rate.GLL: 0
      nmea_rate.RMC: 0
      nmea_rate.VTG: 0
      nmea_rate.GSV: 5
      min_snr: 20
      elevation_mask: 13
      navigation_mode: 1
      rtcm_mode: 1
      rtcm_station: 1
      locus: 1
  high-gain:
    about: The amplifier is at high gain, so only the normal and drone modes are taken.
    saved: { navigation_mode: 0 }
    commands:
      PAIR080: { fails: ["1", "3", "4", "7"] }
  reserved-modes-taken:
    about: PAIR080 takes the reserved modes.
    settings: { navigation_mode: { values: 0..7 } }
  waits-for-restart:
    about: PAIR158 acts only at the next start of the engine.
    settings: { b1c: { applies: restart } }
  waits-for-reboot:
    about: PAIR158 acts only after a reboot.
    settings: { b1c: { applies: reboot } }
  fast-sentences:
    about: GLL and VTG follow the fix rate too.
    messages: { GLL: { pace: fix }, VTG: { pace: fix } }
  slow-sentences:
    about: GGA and RMC stay at 1 Hz at any fix rate.
    messages: { GGA: { pace: second }, RMC: { pace: second } }
  first-twelve:
    about: GSA lists only the first 12 satellites of a system.
    traits: { further_gsa: false }
  any-search-mode:
    about: PAIR066 also takes the mixes that are not listed, and any value but 0 for QZSS.
    commands:
      PAIR066:
        forms:
          - { set: constellations, takes: "<gps>,<glonass>,<galileo>,<bds>,<qzss>,<reserved=0..1>", does: reboot }
          - { set: constellations, takes: "<gps>,<glonass>,<galileo>,<bds>,<other=-1|2..>,0", assigns: { qzss: 1 }, does: reboot }
  deaf-without-lock:
    about: The module hears nothing after a PAIR003 without PAIR382.
    commands:
      PAIR003: { forms: [{ assigns: { engine: 0 }, does: doze }] }
  deaf-in-periodic-sleep:
    about: The module hears nothing in the sleep stage of a periodic mode.
    settings:
      periodic: { fields: { deaf: { values: 0..1, default: 1 } } }
  lite-log-reads-one:
    about: PAIR087 answers 1 for the lite debug log.
    commands:
      PAIR087: { forms: [{ get: debug_log, when: value = 2, reply: "PAIR087,1" }, { get: debug_log }] }
  other-refusals:
    about: An unmet condition of PAIR680, PAIR902 or PAIR907 draws result 4.
    commands:
      PAIR680: &as_invalid { answers: { failed: "PAIR001,<id>,4" } }
      PAIR902: *as_invalid
      PAIR907: *as_invalid
  glp-stored-anyway:
    about: PAIR680 stores its switch whether or not the conditions for the mode are met.
    commands:
      PAIR680:
        forms: [{ set: glp, takes: <value=0> }, { set: glp, takes: <value=1>, assigns: { sbas: 0, alp: 0, flp: 0, periodic.mode: 0 } }]
  locus-in-any-order:
    about: LOCUS commands are acked whatever came before them.
    commands:
      PAIR902: { forms: [{ set: locus_mode }] }
      PAIR904: { forms: [{ set: locus_time, takes: "0,<value>" }, { set: locus_speed, takes: "1,<value>" }, { set: locus_distance, takes: "2,<value>" }] }
      PAIR907: { forms: [{ when: locus_mode.mode & 0x20, does: log-now }, { takes: "" }] }
      PAIR908: { forms: [{ takes: "0", does: dump-log-nmea }, { takes: "1", does: dump-log-pair }] }
  reset-erases-log:
    about: PAIR007 erases the LOCUS records too.
    commands:
      PAIR007: { does: [factory-reset, cold-start, erase-log] }
  rare-rtcm:
    about: Message 1005 comes every 10 s, and ephemerides every 5 s.
    messages:
      RTCM1005: { every: 10 }
      RTCM1019: &rare { every: 5 }
      RTCM1020: *rare
      RTCM1042: *rare
      RTCM1044: *rare
      RTCM1046: *rare
  stored-at-once:
    about: The search mode goes to flash without a save.
    settings: { constellations: { storage: flash } }
  no-version-query:
    about: The undocumented PAIR021 is refused.
    commands:
      PAIR021: { supported: false }

firmware:
  REYAX_RYS3520_V2.6.0_20230323:
    source: public reports from owners of the module
    aliases: [V2.6.0, RYS3520 V2.6.0]
    traits: { lost_share: 0.9 }
    settings:
      rtcm_port: { values: 0..127, assumed: true, effect: rtcm-port }
    commands:
      PAIR862: { forms: [{ set: rtcm_port, takes: "0,0,<value>" }] }
