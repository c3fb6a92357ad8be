version: 1
family: l89
other_models: [L89H]

variants:
  l89-ha: { model: L89 R2.0 (HA), identity: L89HA, reports: L89HANR01A06S }
  l89-hb: { model: L89 R2.0 (HB), identity: L89HB, reports: L89HBNR01A01S }

common:
  spec: L89 R2.0 Protocol 1.0
  introduced: 2021 # the earliest year in the specification
  probes: [{ send: PQTMVERNO, reply: PQTMVERNO }]

  traits:
    hot_start: 1s
    warm_start: 23s
    cold_start: 28s
    pending_share: 0.4
    further_gsa: true
    short_checksums: [PQTMCFGANTENNA, PQTMCFGANTENNAOK]
    boot_junk: ["F1: 0000 0000", "V0: 0000 0000 [0001]", "Jump to BL"]
    boot:
      - PQTMVER,MODULE_<firmware>,2022/07/28,18:27:04
      - PAIR001,002,1
      - PAIR011,001
      - PAIR010,0,0,<week>,<tow>
      - PAIR010,1,-1
      - PAIR001,002,0

  constellations: # Tables 2 and 5. QZSS has system ID 5 in the table and 1 in the examples.
    gps: { talker: GP, system_id: 1, satellites: 1..32, l1: 1 }
    sbas: { talker: GP, system_id: 1, satellites: 33..51, offset: -87, l1: 1 }
    glonass: { talker: GL, system_id: 2, satellites: 65..88, offset: 64, l1: 1, since: &four_systems [L89HANR01A06S, L89HBNR01A01S] }
    galileo: { talker: GA, system_id: 3, satellites: 1..36, l1: 7 }
    bds: { talker: GB, system_id: 4, satellites: 1..63, l1: 1, since: *four_systems }
    qzss: { talker: GP, system_id: 1|5, satellites: 193..199, l1: 1 }
    navic: { talker: GI, system_id: 6, satellites: 1..14, l5: 1 }

  dialects:
    PAIR:
      ok: PAIR001,<id>,0
      pending: PAIR001,<id>,1
      failed: PAIR001,<id>,2
      unsupported: PAIR001,<id>,3
      invalid: PAIR001,<id>,4
      bad_checksum: PAIR001,<id>,4
    PQTM:
      ok: <command>,OK
      invalid: <command>,ERROR,1
      queries: reply-is-ack

  settings:
    engine: { values: 0..1, default: 1, storage: volatile, effect: engine, restore: { instead: PAIR002 } }
    fix_interval: { values: 100..1000, default: 1000, unit: ms, may_wait: true, effect: fix-interval }
    min_snr: { values: 9..37, default: 9, unit: dB, effect: min-snr }
    elevation_mask: { values: -90..90, default: 5, unit: degree, effect: elevation-mask }
    static_threshold: { values: 0..20, unit: dm/s, effect: static-threshold }
    constellations:
      assumed: true
      may_wait: true
      effect: constellations
      fields: { gps: &on { values: 0..1, default: 1 }, glonass: &off { values: 0..1 }, galileo: *on, bds: *off, qzss: *on, navic: *on }
    aic: &assumed_on { values: 0..1, default: 1, assumed: true }
    sbas: { values: 0..1, default: 1, assumed: true, effect: sbas-search }
    dgps_mode: { values: 0..2, default: 2, assumed: true, effect: dgps-mode }
    easy: *assumed_on
    debug_log: { values: 0..2, assumed: true, effect: debug-log }
    nmea_version: { values: 0..2, default: 1, effect: nmea-version }
    precision: { values: 0..3, default: 2, effect: precision }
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
    jamming_detection: *off
    antenna_mode: { values: 0..2, assumed: true, effect: antenna-mode }
    pps_type:
      assumed: true
      fields: { type: { values: 0..4, default: 2 }, width: { values: 1..999, default: 100, unit: ms } }
    sleep_lock: { values: 0..1, storage: engine, effect: sleep-lock }
    line:
      assumed: true
      storage: flash
      applies: reboot
      effect: line
      fields:
        baud: { values: 4800|9600|19200|38400|57600|115200|230400|460800|921600, default: 115200 }

  commands:
    PQTMCFGANTENNA:
      section: 2.3.2
      forms:
        - { set: antenna_mode, takes: "1,<value>", ack: PQTMCFGANTENNAOK }
        - { get: antenna_mode, takes: "0", reply: "PQTMCFGANTENNA,0,<value>" }
    PQTMVERNO:
      section: 2.3.3
      forms: [{ reply: "PQTMVERNO,<firmware>,2022/07/28,18:27:04" }]

    PAIR002: { section: 2.4.2, slow: true, pause: 2500ms, forms: [{ assigns: { engine: 1 } }] }
    PAIR003: { section: 2.4.3, slow: true, pause: 2500ms, risks: sleep, forms: [{ assigns: { engine: 0 } }] }
    PAIR004: { section: 2.4.4, forms: [{ does: hot-start }] }
    PAIR005: { section: 2.4.5, forms: [{ does: warm-start }] }
    PAIR006: { section: 2.4.6, forms: [{ does: cold-start }] }
    PAIR007: { section: 2.4.7, does: [factory-reset, cold-start], risks: factory-reset }
    PAIR050:
      section: 2.4.9
      since: [L89HANR01A05S, L89HBNR01A01S]
      pause: 500ms
      forms: [{ set: fix_interval, unasked: "PAIR001,124,0" }]
    PAIR051: { section: 2.4.10, get: fix_interval }
    PAIR058: { section: 2.4.11, set: min_snr }
    PAIR059: { section: 2.4.12, get: min_snr }
    PAIR062:
      section: 2.4.13
      set: nmea_rate
      forms: [{ takes: "-1", resets: nmea_rate }, { takes: "-1,<rate=0..20>", resets: nmea_rate }]
    PAIR063: { section: 2.4.14, get: nmea_rate, forms: [{ get: nmea_rate, takes: "-1" }] }
    PAIR066:
      section: 2.4.15
      forms:
        - { set: constellations, combinations: &early_modes ["1,0,0,0,?,0", "0,0,0,0,0,1", "1,0,1,0,?,1"], does: hot-start }
        - { set: constellations, combinations: &later_modes ["1,1,1,1,?,?"], does: hot-start, since: *four_systems }
    PAIR067: { section: 2.4.16, get: constellations }
    PAIR070: { section: 2.4.17, set: static_threshold }
    PAIR071: { section: 2.4.18, forms: [{ get: static_threshold, reply: "PAIR071,<value/10>" }] }
    PAIR072: { section: 2.4.19, set: elevation_mask }
    PAIR073: { section: 2.4.20, get: elevation_mask }
    PAIR074: { section: 2.4.21, set: aic }
    PAIR075: { section: 2.4.22, get: aic }
    PAIR086: { section: 2.4.23, set: debug_log }
    PAIR087: { section: 2.4.24, get: debug_log }
    PAIR098: { section: 2.4.25, set: precision }
    PAIR099: { section: 2.4.26, get: precision }
    PAIR100: { section: 2.4.27, forms: [{ set: nmea_version, takes: "<value>,0" }] }
    PAIR101: { section: 2.4.28, forms: [{ get: nmea_version, reply: "PAIR101,<value>,0" }] }
    PAIR382: { supported: false, set: sleep_lock } # not documented; related modules need it before PAIR003
    PAIR391: { section: 2.4.29, set: jamming_detection }
    PAIR400: { section: 2.4.30, set: dgps_mode }
    PAIR401: { section: 2.4.31, get: dgps_mode }
    PAIR410: { section: 2.4.32, set: sbas }
    PAIR411: { section: 2.4.33, get: sbas }
    PAIR490: { section: 2.4.34, set: easy }
    PAIR491: { section: 2.4.35, forms: [{ get: easy, when: value = 0 }, { get: easy, reply: "PAIR491,<value>,0" }] }
    PAIR511:
      section: 2.4.36
      slow: true
      risks: nvm
      forms: [{ when: fix_interval = 1000, does: save-navigation }, { requires: engine = 0, does: save-navigation }]
    PAIR513:
      section: 2.4.37
      risks: nvm
      repeat: { before: ["PAIR382,1", PAIR003], after: PAIR002 }
      forms: [{ when: fix_interval = 1000, does: save }, { requires: engine = 0, does: save }]
    PAIR650: { section: 2.4.38, risks: sleep, forms: [{ takes: "<seconds=0|10..62208000>", ack: "", does: backup }] }
    PAIR752: { section: 2.4.39, set: pps_type }
    PAIR864: { section: 2.4.40, risks: baud, forms: [{ set: line, takes: "0,0,<baud>" }] }
    PAIR865: { section: 2.4.41, forms: [{ get: line, takes: "0,0" }] }

  messages:
    GGA: { section: 2.2.2, rate: nmea_rate.GGA }
    RMC: { section: 2.2.1, rate: nmea_rate.RMC }
    GLL: { section: 2.2.6, rate: nmea_rate.GLL, pace: second }
    VTG: { section: 2.2.5, rate: nmea_rate.VTG, pace: second }
    GSA: { section: 2.2.4, rate: nmea_rate.GSA, pace: second }
    GSV: { section: 2.2.3, rate: nmea_rate.GSV, pace: second }
    ZDA: { section: 2.2.7, rate: nmea_rate.ZDA, pace: second }
    GRS: { section: 2.2.8, rate: nmea_rate.GRS, pace: second }
    GST: { section: 2.2.9, rate: nmea_rate.GST, pace: second }
    PQTMANTENNASTATUS: { section: 2.3.1, text: "PQTMANTENNASTATUS,<antenna_status>,<antenna_mode>,<antenna_power>" }
    PQTMVER: { section: 2.3.4, occasional: true }
    PAIR001: { section: 2.4.1, occasional: true }
    PAIR010: { section: 2.4.8, text: "PAIR010,0,0,<week>,<tow>", pace: second, every: 60 }
    PAIRSPF: { section: 2.4.29, text: "PAIRSPF,<jamming_status>", rate: jamming_detection, pace: second }

  not_verified:
    Power of the external antenna:
      reason: No other message tells of it, and the specification does not say when it is on.
      defects: [wrong-value PQTMANTENNASTATUS power offset, wrong-value PQTMANTENNASTATUS power frozen]
    Altitude against geoid separation:
      reason: No other message has them apart, and a rig surveys only their sum.
      defects: [wrong-value GGA altitude swapped with separation]
    The direction of the satellites:
      reason: No other message has an azimuth or an orbit, and a sky that is turned or mirrored gives the same DOP.
      defects: [wrong-value GSV azimuths sign, wrong-value GSV azimuths offset]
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
    That a hot start happens:
      reason: The fix may be back in the next epoch, and the specification promises no other sign.
      defects: [no-effect * hot-start]
    Navigation data in flash:
      reason: The specification gives no time to fix that would show what PAIR511 saved.
      defects: [no-effect PAIR511 save-navigation]
    Defaults that are not stated:
      reason: The specification gives none; the scenarios record those that can be read.
      defects:
        - wrong-default constellations.glonass
        - wrong-default constellations.galileo
        - wrong-default constellations.bds
        - wrong-default constellations.navic
        - wrong-default aic
        - wrong-default sbas
        - wrong-default dgps_mode
        - wrong-default easy
        - wrong-default debug_log
        - wrong-default nmea_rate[ZDA]
        - wrong-default nmea_rate[GRS]
        - wrong-default nmea_rate[GST]
        - wrong-default antenna_mode
        - wrong-default line.baud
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
    PAIR010 after the boot:
      reason: The specification promises it only at power-on, and does not say which time it tells.
      defects: [wrong-rate PAIR010, message-missing PAIR010, field-missing PAIR010, field-added PAIR010, wrong-value PAIR010 *]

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
    about: A boot sends only what is documented.
    traits: { boot_junk: [], boot: ["PQTMVER,MODULE_<firmware>,2022/07/28,18:27:04", "PAIR010,0,0,<week>,<tow>"] }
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
      PQTMVERNO: { forms: [{ reply: &version "PQTMVERNO,<firmware>,2022/07/28,18:27:04" }, { takes: <surplus=any>, reply: *version }] }
  other-defaults:
    about: Where no default is documented it is another, and every sentence is on.
    settings:
      constellations: { fields: { galileo: { default: 0 }, navic: { default: 0 } } }
      aic: { default: 0 }
      easy: { default: 0 }
      sbas: { default: 0 }
      dgps_mode: { default: 0 }
      antenna_mode: { default: 2 }
      nmea_rate:
        keys: { GGA: { code: 0 }, GLL: { code: 1 }, GSA: { code: 2 }, GSV: { code: 3 }, RMC: { code: 4 }, VTG: { code: 5 }, ZDA: { code: 6 }, GRS: { code: 7 }, GST: { code: 8 } }
  owner-settings:
    about: An owner has saved other sentences, masks and formats, and a faster line.
    saved:
      nmea_rate.GLL: 0
      nmea_rate.RMC: 0
      nmea_rate.VTG: 0
      nmea_rate.GSV: 5
      min_snr: 20
      elevation_mask: 13
      nmea_version: 2
      precision: 0
      antenna_mode: 1
      line.baud: 460800
  slow-line:
    about: The factory's baud rate is 9600, at 1 Hz.
    settings: { line: { fields: { baud: { default: 9600 } } } }
    saved: { fix_interval: 1000, line.baud: 9600 }
  baud-needs-save:
    about: A new baud rate outlasts a loss of power only if it was saved.
    settings: { line: { storage: backup } }
  waits-for-restart:
    about: A new fix interval or search mode acts only at the next start of the engine.
    settings: { fix_interval: { applies: restart }, constellations: { applies: restart } }
    commands:
      PAIR066:
        forms:
          - { set: constellations, combinations: *early_modes }
          - { set: constellations, combinations: *later_modes, since: *four_systems }
  waits-for-reboot:
    about: A new fix interval acts only after a reboot.
    settings: { fix_interval: { applies: reboot } }
  any-search-mode:
    about: PAIR066 also takes the mixes that are not listed.
    commands:
      PAIR066: { forms: [{ set: constellations, does: hot-start }] }
  deaf-without-lock:
    about: The module has PAIR382, and hears nothing after a PAIR003 without it.
    commands:
      PAIR382: { supported: true }
      PAIR003: { forms: [{ assigns: { engine: 0 }, does: doze }] }
  antenna-clamped:
    about: PQTMCFGANTENNA takes a mode above 2 for 2 and one below 0 for 0, and is silent on other errors.
    commands:
      PQTMCFGANTENNA:
        answers: { invalid: "" }
        forms:
          - { set: antenna_mode, takes: "1,<value>", ack: PQTMCFGANTENNAOK }
          - { takes: "1,<above=3..>", assigns: { antenna_mode: 2 }, ack: PQTMCFGANTENNAOK }
          - { takes: "1,<below=-99..-1>", assigns: { antenna_mode: 0 }, ack: PQTMCFGANTENNAOK }
          - { get: antenna_mode, takes: "0", reply: "PQTMCFGANTENNA,0,<value>" }
  stored-at-once:
    about: The antenna mode and the search mode go to flash without a save.
    settings: { antenna_mode: { storage: flash }, constellations: { storage: flash } }
  never-saved:
    about: PAIR513 does not save jamming detection.
    settings: { jamming_detection: { storage: volatile } }

firmware:
  L89HANR01A07S:
    source: a report from an owner of the module
    settings:
      nmea_rate:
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
          GNS: { code: 9, default: 0 } # the report gives only the number; it is GNS on related modules
