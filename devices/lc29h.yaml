version: 1
family: lc29h
other_models: [LC29H, LC79H]

groups:
  lc29h-standard: [lc29h-aa, lc79h-al]
  lc29h-precise: [lc29h-ba, lc29h-ca, lc29h-da, lc29h-ea]
  lc29h-bases: [lc29h-da, lc29h-ea]
  lc29h-with-sbas: [lc29h-aa, lc29h-ba, lc29h-ca, lc29h-da, lc79h-al]

variants:
  lc29h-aa:
    model: LC29H (AA)
    identity: LC29HAA
    reports: LC29HAANR01A04S
    <<: &standard
      traits: { counts_signals: true }
      settings:
        decimals: { fields: { altitude: { default: 3 }, speed: { default: 2 } } }
  lc29h-ba:
    model: LC29H (BA)
    identity: LC29HBA
    reports: LC29HBANR01A01S
    traits: &rover { rtk: true } # 2.2.2, note 3
    <<: &precise
      constellations:
        qzss: { talker: GQ, system_id: 5, satellites: 1..10, offset: -192 }
      settings:
        nmea_rate: { values: 0..1 }
        pqtm_rate: { values: 0..1 }
        pps_type: &after_first_fix { fields: { type: { default: 1 } } } # as owners report
  lc29h-ca: { model: LC29H (CA), identity: LC29HCA, reports: LC29HCANR01A01S, <<: *precise }
  lc29h-da: { model: LC29H (DA), identity: LC29HDA, reports: LC29HDANR01A01S, traits: *rover, <<: *precise }
  lc29h-ea:
    model: LC29H (EA)
    identity: LC29HEA
    reports: LC29HEANR01A01S
    traits: *rover
    constellations:
      qzss: { talker: GQ, system_id: 5, satellites: 1..10, offset: -192 }
    settings:
      nmea_rate: { values: 0..1 }
      pqtm_rate: { values: 0..1 }
      pps_type: *after_first_fix
      sbas: { default: 0 } # 2.4.35: it has no SBAS
  lc79h-al: { model: LC79H (AL), identity: LC79HAL, reports: LC79HALNR01A01S, <<: *standard }

common:
  spec: LC29H/LC79H Protocol 1.3
  introduced: 2021 # the earliest year in the specification
  probes: [{ send: PQTMVERNO, reply: PQTMVERNO }]

  traits:
    hot_start: 1s
    warm_start: 16s
    cold_start: 26s
    pending_share: 0.4
    boot_junk: ["F1: 0000 0000", "V0: 0000 0000 [0001]", "Jump to BL"]
    boot: ["PAIR001,002,1", "PAIR001,021,0", "PAIR011,001", "PAIR010,0,0,<week>,<tow>", "PAIR010,1,-1", "PAIR001,002,0"]
    navigation_modes: # Table 7, and 2.4.35 for SBAS
      - { mode: 0, max_altitude: 10000, max_speed: 100 }
      - { mode: 1, max_altitude: 10000, max_speed: 30, no_sbas: true }
      - { mode: 4, max_altitude: 10000, max_speed: 10 }
      - { mode: 5, max_altitude: 10000, max_speed: 30 }
      - { mode: 7, max_altitude: 10000, max_speed: 10, no_sbas: true }
      - { mode: 9, max_altitude: 10000, max_speed: 30 }

  as_base: # owners report that the mode waits for a restart
    mode: ["PQTMCFGSVIN,W,2,0,0,<x>,<y>,<z>", "PQTMCFGRCVRMODE,W,2", PAIR004]
    observations: ["PAIR432,0"]

  constellations: # Tables 4 and 11
    gps: { talker: GP, system_id: 1, satellites: 1..32, l1: 1, l5: 8 }
    sbas: { talker: GP, system_id: 1, satellites: 33..51, offset: -87, l1: 1 }
    glonass: { talker: GL, system_id: 2, satellites: 65..88, offset: 64, l1: 1 }
    galileo: { talker: GA, system_id: 3, satellites: 1..36, l1: 7, l5: 1 }
    bds: { talker: GB, system_id: 4, satellites: 1..63, l1: 1, l5: 5 }
    qzss: { talker: GP, system_id: 1, satellites: 193..199, l1: 1, l5: 8 }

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
      failed: <command>,ERROR,2
      unsupported: <command>,ERROR,3 # not documented; from the satpulse bench notes
      queries: reply-is-ack
      set_word: W
      get_word: R
      reply_word: OK

  settings:
    engine: { values: 0..1, default: 1, storage: volatile, effect: engine, restore: { instead: PAIR002 } }
    receiver_mode: { values: 0..2, default: 1, assumed: true, may_wait: true, disturbs: [nmea_rate, rtcm_mode, rtcm_station] }
    fix_interval: { values: 100..1000, default: 1000, unit: ms, effect: fix-interval, may_wait: true }
    min_snr: { values: 9..37, default: 9, unit: dB, effect: min-snr }
    elevation_mask: { values: -90..90, default: 5, unit: degree, effect: elevation-mask }
    static_threshold: { values: 0..20, unit: dm/s, effect: static-threshold }
    navigation_mode: { values: 0|1|4|5|7|9, assumed: true, effect: navigation-mode }
    dual_band: # before the constellations, because it decides which sets are legal
      values: 0..1
      default: 1
      effect: dual-band
      restore: &engine_off { before: ["PAIR382,1", PAIR003], after: PAIR002 }
    constellations:
      assumed: true
      may_wait: true
      effect: constellations
      fields: { gps: &on { values: 0..1, default: 1 }, glonass: *on, galileo: *on, bds: *on, qzss: *on }
    aic: { values: 0..1, default: 1 }
    sbas: { values: 0..1, default: 1, effect: sbas-search }
    sbas_systems:
      assumed: true
      storage: running
      effect: sbas-systems
      fields: { value: { values: 0..0x35, bits: 0x35, hex: true, default: 0x35 } }
    dgps_mode: { values: 0..2, default: 2, assumed: true, effect: dgps-mode }
    debug_log: { values: 0..2, assumed: true, effect: debug-log }
    nmea_version: { values: 0..2, default: 1, effect: nmea-version }
    decimals:
      storage: running
      effect: decimals
      fields:
        utc: { values: 0..3, default: 3 }
        position: { values: 0..8, default: 6 }
        altitude: { values: 0..3, default: 2 }
        dop: { values: 0..3, default: 2 }
        speed: { values: 0..3, default: 3 }
        course: { values: 0..3, default: 2 }
    nmea_rate:
      values: 0..20
      default: 1
      keys:
        GGA: &gga { code: 0 }
        GLL: &gll { code: 1 }
        GSA: &gsa { code: 2 }
        GSV: &gsv { code: 3 }
        RMC: &rmc { code: 4 }
        VTG: &vtg { code: 5 }
        ZDA: { code: 6, default: 0, variants: lc29h-standard }
        GRS: { code: 7, default: 0, variants: lc29h-standard }
        GST: { code: 8, default: 0, variants: lc29h-standard }
    pqtm_rate: # the code is the message's version
      values: 0..20
      assumed: true
      storage: running
      keys:
        PQTMSVINSTATUS: { code: 1, variants: lc29h-bases }
        <<: &six_messages
          PQTMGEOFENCESTATUS: { code: 1 }
          PQTMEPE: { code: 2 }
          PQTMPVT: { code: 1 }
          PQTMPL: { code: 1 }
          PQTMDOP: { code: 1 }
          PQTMVEL: { code: 1 }
        PQTMODO: { code: 1 }
    rtcm_mode: { values: -1..1, default: -1, assumed: true }
    rtcm_station: { values: 0..1, assumed: true }
    rtcm_ephemeris: { values: 0..1, assumed: true }
    jamming_detection: { values: 0..1, assumed: true }
    geofence:
      assumed: true
      storage: running
      effect: geofence
      keys: { 0: {}, 1: {}, 2: {}, 3: {} }
      fields:
        enabled: { values: 0..1 }
        shape: { values: 0..3 }
        radius: { values: 0.., decimals: 6, unit: m }
        lat0: &latitude { values: -90..90, decimals: 6, unit: degree }
        lon0: &longitude { values: -180..180, decimals: 6, unit: degree }
        lat1: *latitude
        lon1: *longitude
        lat2: *latitude
        lon2: *longitude
        lat3: *latitude
        lon3: *longitude
    survey:
      assumed: true
      storage: running
      effect: survey
      fields:
        mode: { values: 0..2 }
        duration: { values: 0..86400 }
        accuracy: { values: 0.., decimals: 1, unit: m }
        x: &ecef { values: any, decimals: 4, unit: m }
        y: *ecef
        z: *ecef
    odometer:
      assumed: true
      storage: running
      effect: odometer
      fields: { enabled: { values: 0..1 }, initial: { values: 0.., decimals: 1, unit: m } }
    pps_type:
      assumed: true
      disturbs: pps
      fields: { type: { values: 0..4, default: 2 }, width: { values: 1..999, default: 100, unit: ms } }
    pps:
      assumed: true
      storage: running
      keys: { 1: {} }
      fields:
        enabled: *on
        width: { values: 1..999, default: 100, unit: ms }
        mode: { values: 1..3, default: 1 }
        polarity: *on
        interval: { values: 0..2 }
    sleep_lock: { values: 0..1, storage: engine, effect: sleep-lock }
    flow_control: { values: 0..1, assumed: true, storage: flash }
    line:
      assumed: true
      storage: flash
      applies: reboot
      effect: line
      fields:
        baud: { values: 4800|9600|19200|38400|57600|115200|230400|460800|921600|3000000, default: 115200 }

  commands:
    PQTMVERNO:
      section: 2.3.1
      forms: [{ reply: "PQTMVERNO,<firmware>,2022/11/04,16:39:48" }]
    PQTMSAVEPAR: { section: 2.3.2, does: save, risks: nvm }
    PQTMRESTOREPAR: { section: 2.3.3, risks: factory-reset, forms: [{ does: restore-defaults }] }
    PQTMCFGMSGRATE:
      section: 2.3.5
      forms:
        - &set_pqtm_rate { set: pqtm_rate, takes: "W,<key>,<value>,<code>" }
        - &get_pqtm_rate { get: pqtm_rate, takes: "R,<key>,<code>", reply: "PQTMCFGMSGRATE,OK,<key>,<value>,<code>" }
        - { set: nmea_rate, takes: "W,<key>,<value>" }
        - { get: nmea_rate, takes: "R,<key>", reply: "PQTMCFGMSGRATE,OK,<key>,<value>" }
    PQTMCFGGEOFENCE:
      section: 2.3.6
      forms:
        - { set: geofence, takes: "W,<key>,<enabled>,0,<shape=0>,<lat0>,<lon0>,<radius>" }
        - { set: geofence, takes: "W,<key>,<enabled>,0,<shape=1>,<lat0>,<lon0>,<lat1>,<lon1>" }
        - { set: geofence, takes: "W,<key>,<enabled>,0,<shape=2>,<lat0>,<lon0>,<lat1>,<lon1>,<lat2>,<lon2>" }
        - { set: geofence, takes: "W,<key>,<enabled>,0,<shape=3>,<lat0>,<lon0>,<lat1>,<lon1>,<lat2>,<lon2>,<lat3>,<lon3>" }
        - { get: geofence, when: shape = 0, reply: "<command>,OK,<key>,<enabled>,0,<shape>,<lat0>,<lon0>,<radius>" }
        - { get: geofence, when: shape = 1, reply: "<command>,OK,<key>,<enabled>,0,<shape>,<lat0>,<lon0>,<lat1>,<lon1>" }
        - get: geofence
          when: shape = 2
          reply: <command>,OK,<key>,<enabled>,0,<shape>,<lat0>,<lon0>,<lat1>,<lon1>,<lat2>,<lon2>
        - get: geofence
          reply: <command>,OK,<key>,<enabled>,0,<shape>,<lat0>,<lon0>,<lat1>,<lon1>,<lat2>,<lon2>,<lat3>,<lon3>
    PQTMCFGSVIN: { section: 2.3.8, variants: lc29h-bases, set: survey, get: survey }
    PQTMGNSSSTART: { section: 2.3.10, forms: [{ assigns: { engine: 1 } }] }
    PQTMGNSSSTOP: { section: 2.3.11, forms: [{ assigns: { engine: 0 } }] }
    PQTMCFGNMEADP:
      section: 2.3.13
      variants: lc29h-precise
      set: decimals
      get: decimals
    PQTMCFGRCVRMODE:
      section: 2.3.14
      variants: lc29h-bases
      get: receiver_mode
      forms:
        - { set: receiver_mode, takes: "W,<value=0>" }
        - { set: receiver_mode, takes: "W,<value=1>", resets: [nmea_rate, rtcm_mode, rtcm_station] }
        - &base_mode { set: receiver_mode, takes: "W,<value=2>", assigns: { nmea_rate: 0, rtcm_mode: 0, rtcm_station: 1 } }
    PQTMCOLD: { section: 2.3.16, variants: lc29h-standard, does: cold-start, answers: &unacked { ok: "" } }
    PQTMHOT: { section: 2.3.17, variants: lc29h-standard, does: hot-start, answers: *unacked }
    PQTMWARM: { section: 2.3.18, variants: lc29h-standard, does: warm-start, answers: *unacked }
    PQTMSRR: { section: 2.3.19, variants: lc29h-standard, does: reboot, answers: *unacked, pause: 2s }
    PQTMCFGSBAS: { section: 2.3.20, variants: lc29h-standard, set: sbas_systems, get: sbas_systems }
    PQTMCFGCNST:
      section: 2.3.21
      variants: [lc29h-ba, lc29h-ca, lc29h-da, lc29h-ea, lc79h-al]
      forms:
        - set: constellations
          takes: W,<gps>,<glonass>,<galileo>,<bds>,<qzss>,0
          combinations: &constellation_sets ["W,1,?,?,?,?,0", "W,0,0,0,1,?,0"]
          does: hot-start
        - &get_constellations { get: constellations, reply: "<command>,OK,<gps>,<glonass>,<galileo>,<bds>,<qzss>,0" }
    PQTMCFGFIXRATE: { section: 2.3.23, variants: lc29h-precise, set: fix_interval, get: fix_interval }
    PQTMCFGPPS: { section: 2.3.24, variants: lc29h-standard, set: pps, get: pps }
    PQTMDEBUGON: { section: 2.3.25, forms: [{ assigns: { debug_log: 1 } }] }
    PQTMDEBUGOFF: { section: 2.3.26, forms: [{ assigns: { debug_log: 0 } }] }
    PQTMCFGODO: { section: 2.3.28, set: odometer, get: odometer }
    PQTMRESETODO: { section: 2.3.29, does: reset-odometer }

    PAIR002: { section: 2.4.2, slow: true, pause: 2500ms, forms: [{ assigns: { engine: 1 } }] }
    PAIR003: { section: 2.4.3, slow: true, pause: 2500ms, risks: sleep, forms: [{ assigns: { engine: 0 }, does: doze }] }
    PAIR004: { section: 2.4.4, forms: [{ does: hot-start }] }
    PAIR005: { section: 2.4.5, forms: [{ does: warm-start }] }
    PAIR006: { section: 2.4.6, forms: [{ does: cold-start }] }
    PAIR007: { section: 2.4.7, does: [factory-reset, cold-start], risks: factory-reset }
    PAIR050: { section: 2.4.9, pause: 500ms, forms: [{ set: fix_interval, unasked: "PAIR001,124,0" }] }
    PAIR051: { section: 2.4.10, get: fix_interval }
    PAIR058: { section: 2.4.11, variants: lc29h-standard, set: min_snr }
    PAIR059: { section: 2.4.12, variants: lc29h-standard, get: min_snr }
    PAIR062:
      section: 2.4.13
      forms:
        - { set: nmea_rate }
        - &reset_rates { takes: "-1", resets: nmea_rate }
        - &reset_with_rate { takes: "-1,<rate=0..20>", resets: nmea_rate }
    PAIR063: { section: 2.4.14, get: nmea_rate, forms: [{ get: nmea_rate, takes: "-1" }] }
    PAIR066:
      section: 2.4.15
      variants: lc29h-standard
      forms:
        - set: constellations
          takes: <gps>,<glonass>,<galileo>,<bds>,<qzss>,0
          combinations: &search_modes ["0,0,0,1,0,0", "1,0,0,0,?,0", "1,1,0,0,?,0", "1,0,1,0,?,0", "1,0,0,1,?,0", "1,0,1,1,?,0", "1,1,1,1,?,0"]
          does: hot-start
    PAIR067:
      section: 2.4.16
      variants: lc29h-standard
      forms: [{ get: constellations, reply: "PAIR067,<gps>,<glonass>,<galileo>,<bds>,<qzss>,0" }]
    PAIR070: { section: 2.4.17, variants: lc29h-standard, set: static_threshold }
    PAIR071: { section: 2.4.18, variants: lc29h-standard, forms: [{ get: static_threshold, reply: "PAIR071,<value/10>" }] }
    PAIR072: { section: 2.4.19, variants: lc29h-standard, set: elevation_mask }
    PAIR073: { section: 2.4.20, variants: lc29h-standard, get: elevation_mask }
    PAIR074: { section: 2.4.21, set: aic }
    PAIR075: { section: 2.4.22, get: aic }
    PAIR080: { section: 2.4.23, set: navigation_mode }
    PAIR081: { section: 2.4.24, get: navigation_mode }
    PAIR086: { section: 2.4.25, set: debug_log }
    PAIR087: { section: 2.4.26, get: debug_log }
    PAIR100: { section: 2.4.27, variants: lc29h-standard, forms: [{ set: nmea_version, takes: "<value>,0" }] }
    PAIR101: { section: 2.4.28, variants: lc29h-standard, forms: [{ get: nmea_version, reply: "PAIR101,<value>,0" }] }
    PAIR104: { section: 2.4.29, variants: lc29h-standard, forms: [{ set: dual_band, requires: engine = 0 }] }
    PAIR105: { section: 2.4.30, variants: lc29h-standard, get: dual_band }
    PAIR382: { section: 2.4.31, set: sleep_lock }
    PAIR391: { section: 2.4.32, set: jamming_detection }
    PAIR400: { section: 2.4.33, variants: lc29h-standard, set: dgps_mode }
    PAIR401: { section: 2.4.34, variants: lc29h-standard, get: dgps_mode }
    PAIR410: { section: 2.4.35, variants: lc29h-with-sbas, set: sbas }
    PAIR411: { section: 2.4.36, variants: lc29h-with-sbas, get: sbas }
    PAIR432: { section: 2.4.37, set: rtcm_mode }
    PAIR433: { section: 2.4.38, get: rtcm_mode }
    PAIR434: { section: 2.4.39, set: rtcm_station }
    PAIR435: { section: 2.4.40, get: rtcm_station }
    PAIR436: { section: 2.4.41, set: rtcm_ephemeris }
    PAIR437: { section: 2.4.42, get: rtcm_ephemeris }
    PAIR511:
      section: 2.4.43
      risks: nvm
      forms: [{ when: fix_interval = 1000, does: save-navigation }, { requires: engine = 0, does: save-navigation }]
    PAIR513:
      section: 2.4.44
      risks: nvm
      repeat: *engine_off
      forms: [{ when: fix_interval = 1000, does: save }, { requires: engine = 0, does: save }]
    PAIR650:
      section: 2.4.45
      risks: sleep
      forms: [{ takes: "<seconds=0|10..62208000>", reply: "PAIR650,<argument>", does: backup }]
    PAIR752: { section: 2.4.46, set: pps_type }
    PAIR864: { section: 2.4.47, risks: baud, forms: [{ set: line, takes: "0,0,<baud>" }] }
    PAIR865: { section: 2.4.48, forms: [{ get: line, takes: "0,0" }] }
    PAIR866: { section: 2.4.49, risks: baud, forms: [{ set: flow_control, takes: "0,0,<value>" }] }
    PAIR867: { section: 2.4.50, forms: [{ get: flow_control, takes: "0,0" }] }

  messages: # the paces are from 2.4.9, note 2
    GGA: { section: 2.2.2, rate: nmea_rate.GGA }
    RMC: { section: 2.2.1, rate: nmea_rate.RMC }
    GLL: { section: 2.2.6, rate: nmea_rate.GLL, pace: slow-fix }
    VTG: { section: 2.2.5, rate: nmea_rate.VTG, pace: slow-fix }
    GSA: { section: 2.2.4, rate: nmea_rate.GSA, pace: second }
    GSV: { section: 2.2.3, rate: nmea_rate.GSV, pace: second }
    ZDA: { section: 2.2.7, rate: nmea_rate.ZDA, pace: slow-fix, variants: lc29h-standard }
    GRS: { section: 2.2.8, rate: nmea_rate.GRS, pace: slow-fix, variants: lc29h-standard }
    GST: { section: 2.2.9, rate: nmea_rate.GST, pace: slow-fix, variants: lc29h-standard }
    PQTMEPE: { section: 2.3.4, rate: pqtm_rate.PQTMEPE }
    PQTMGEOFENCESTATUS: { section: 2.3.7, rate: pqtm_rate.PQTMGEOFENCESTATUS }
    PQTMSVINSTATUS: { section: 2.3.9, rate: pqtm_rate.PQTMSVINSTATUS, variants: lc29h-bases }
    PQTMPVT: { section: 2.3.12, rate: pqtm_rate.PQTMPVT }
    PQTMPL: { section: 2.3.15, rate: pqtm_rate.PQTMPL }
    PQTMDOP: { section: 2.3.22, rate: pqtm_rate.PQTMDOP }
    PQTMVEL: { section: 2.3.27, rate: pqtm_rate.PQTMVEL }
    PQTMODO: { section: 2.3.30, rate: pqtm_rate.PQTMODO }
    PAIR001: { section: 2.4.1, occasional: true }
    PAIR010: { section: 2.4.8, text: "PAIR010,0,0,<week>,<tow>", pace: second, every: 60 }
    PAIRSPF: { section: 2.4.32, text: "PAIRSPF,<jamming_status>", rate: jamming_detection, pace: second }
    PAIRSPF5: { section: 2.4.32, text: "PAIRSPF5,<jamming_status>", rate: jamming_detection, pace: second, when: dual_band = 1 }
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
      variants: lc29h-standard
      reason: Only the receiver has the ranges that they come from.
      defects: [wrong-value GRS residuals sign, wrong-value GRS residuals unit, wrong-value GRS residuals offset, wrong-value GST rms unit, wrong-value GST rms offset, wrong-value GST rms frozen]
    Estimates of the velocity's error:
      reason: PQTMPL and PQTMVEL define them differently, and their examples differ by a factor of forty.
      defects:
        - wrong-value PQTMPL velocity_* frozen
        - wrong-value PQTMPL velocity_* swapped *
        - wrong-value PQTMVEL *_accuracy frozen
        - wrong-value PQTMVEL speed_accuracy unit
        - wrong-value PQTMVEL speed_accuracy swapped *
        - wrong-value PQTMVEL heading_accuracy unit
        - wrong-value PQTMVEL heading_accuracy offset
    PPS shape and timing:
      reason: The pulse is on its own pin, and no query shows what PAIR752 sets.
      defects:
        - not-stored PAIR752 *
        - no-effect pps_type
        - not-saved pps_type
        - wrongly-saved pps_type
        - wrong-default pps_type*
        - no-effect pps[1]
    Interference cancellation:
      reason: It takes an RF generator and a power meter to show.
      defects: [no-effect aic]
    Software flow control:
      reason: The specification does not say how the output is paused and resumed.
      defects: [no-effect flow_control]
    That a hot start happens:
      reason: The fix may be back in the next epoch, and the specification promises no other sign.
      defects: [no-effect * hot-start]
    Navigation data in flash:
      reason: The specification gives no time to fix that would show what PAIR511 saved.
      defects: [no-effect PAIR511 save-navigation]
    Defaults that are not stated:
      reason: The specification gives none; the scenarios record those that can be read.
      defects:
        - wrong-default navigation_mode
        - wrong-default constellations.glonass
        - wrong-default constellations.galileo
        - wrong-default constellations.bds
        - wrong-default sbas_systems
        - wrong-default dgps_mode
        - wrong-default debug_log
        - wrong-default pqtm_rate*
        - wrong-default rtcm_*
        - wrong-default jamming_detection
        - wrong-default geofence*
        - wrong-default survey*
        - wrong-default odometer.enabled
        - wrong-default pps[1].enabled
        - wrong-default pps[1].mode
        - wrong-default pps[1].polarity
        - wrong-default pps[1].interval
        - wrong-default flow_control
        - wrong-default line.baud
        - wrong-default receiver_mode
    The default of QZSS in PQTMCFGCNST:
      reason: It is stated only for PAIR066, which these variants lack.
      variants: lc29h-precise
      defects: [wrong-default constellations.qzss]
    Limits that are not stated:
      reason: The specification gives no range for these parameters, and no meaning for these values.
      defects:
        - range-end PQTMCFGGEOFENCE radius *
        - range-end PQTMCFGODO initial accepts -1
        - range-end PQTMCFGSBAS sbas_systems accepts 54
        - range-end PQTMCFGFIXRATE fix_interval accepts *
        - range-end PQTMCFGRCVRMODE receiver_mode refuses 0
    Reserved navigation modes:
      reason: The specification does not say that they are refused.
      defects:
        - range-end PAIR080 navigation_mode accepts 2
        - range-end PAIR080 navigation_mode accepts 3
        - range-end PAIR080 navigation_mode accepts 6
    Standard sentences in PQTMCFGMSGRATE:
      reason: The text allows them, and Table 6 lists none.
      defects:
        - range-end PQTMCFGMSGRATE nmea_rate *
        - not-stored PQTMCFGMSGRATE nmea_rate*
        - wrongly-refused PQTMCFGMSGRATE as *,G*
        - wrongly-refused PQTMCFGMSGRATE as *,RMC*
        - wrongly-refused PQTMCFGMSGRATE as *,VTG*
        - wrongly-refused PQTMCFGMSGRATE as *,ZDA*
    The rate that goes with PAIR062,-1:
      reason: The specification does not say whether the reset takes a rate, or which.
      defects: [range-end PAIR062 rate refuses 20, range-end PAIR062 rate accepts *, wrongly-refused PAIR062 as -1]
    Type -1 in PAIR062 and PAIR063:
      reason: The notes allow these variants types 0 to 5, which may or may not exclude it.
      variants: lc29h-precise
      defects: [range-end PAIR062 rate refuses 0, "wrongly-refused PAIR062 as -1,?", wrongly-refused PAIR063 as -1]
    Error codes that are not stated:
      reason: The specification names none for a PQTM command that a variant lacks, or for PAIR104 with the engine on.
      defects: [wrong-result PQTM* when unsupported *, wrong-result PAIR104 when failed says invalid]
    Saving above 1 Hz with the engine on:
      reason: The specification says to stop the engine first, and not what happens otherwise.
      defects:
        - wrongly-accepted PAIR511 *
        - wrongly-accepted PAIR513 *
        - wrong-result PAIR511 when failed *
        - wrong-result PAIR513 when failed *
    RTCM in rover mode:
      reason: The specification says only that NMEA returns.
      variants: lc29h-bases
      defects: [no-effect PQTMCFGRCVRMODE resets rtcm_*]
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
    about: A backup cell keeps the time, the ephemeris and unsaved PAIR settings through a loss of power.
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
  quiet-boot:
    about: A boot sends only PAIR010, which does not recur, and PAIR050 draws no second ack.
    traits: { boot_junk: [], boot: ["PAIR010,0,0,<week>,<tow>"] }
    commands: { PAIR050: { forms: [{ set: fix_interval }] } }
    messages: { PAIR010: { every: 1000000 } }
  announced-starts:
    about: Hot, warm and cold starts are followed by PAIR011.
    commands: &announced_starts
      PAIR004: { forms: [{ does: hot-start, unasked: "PAIR011,001" }] }
      PAIR005: { forms: [{ does: warm-start, unasked: "PAIR011,001" }] }
      PAIR006: { forms: [{ does: cold-start, unasked: "PAIR011,001" }] }
  reset-reboots:
    about: PAIR007 reboots the module.
    commands: { PAIR007: { does: [factory-reset, cold-start, reboot] } }

  other-defaults:
    about: The defaults that the specification does not give are others.
    settings:
      navigation_mode: { default: 1 }
      constellations: { fields: { glonass: { default: 0 } } }
      sbas_systems: { fields: { value: { default: 0x15 } } }
      rtcm_mode: { default: 0 }
      rtcm_station: { default: 1 }
      odometer: { fields: { enabled: { default: 1 } } }
      pps: { fields: { mode: { default: 3 } } }
  fast-line:
    about: The default rate is 460800 baud.
    settings: { line: { fields: { baud: { default: 460800 } } } }
  owner-baud-rate:
    about: An owner has saved 230400 baud.
    saved: { line.baud: 230400 }
  ten-hertz:
    about: The module is found at 10 Hz.
    saved: { fix_interval: 100 }
  owner-settings:
    about: An owner has saved other sentences, messages, constellations and modes, a geofence and an initial distance.
    saved:
      nmea_rate.GLL: 0
      nmea_rate.GSA: 0
      nmea_rate.VTG: 0
      pqtm_rate.PQTMEPE: 1
      pqtm_rate.PQTMPVT: 1
      constellations.glonass: 0
      constellations.qzss: 0
      navigation_mode: 5
      aic: 0
      rtcm_ephemeris: 1
      geofence.1.enabled: 1
      geofence.1.lat0: 48.1
      geofence.1.lon0: 11.6
      geofence.1.radius: 250
      odometer.initial: 1200
  owner-thresholds:
    about: An owner has saved masks, a static threshold, NMEA 3.01, ZDA, slower GSV and no corrections.
    variants: lc29h-standard
    saved:
      min_snr: 20
      elevation_mask: 15
      static_threshold: 5
      nmea_version: 2
      nmea_rate.GSV: 5
      nmea_rate.ZDA: 1
      sbas: 0
      dgps_mode: 0
  owner-single-band:
    about: An owner has switched L5 off, and searches GPS and BDS.
    variants: lc29h-standard
    saved: { dual_band: 0, constellations.glonass: 0, constellations.galileo: 0 }
  owner-base-station:
    about: The module is found as a base station, which sends only RTCM.
    variants: lc29h-bases
    saved: { receiver_mode: 2, nmea_rate: 0, rtcm_mode: 0, rtcm_station: 1 }
  owner-decimals:
    about: An owner has saved other decimal places.
    variants: lc29h-precise
    saved: { decimals.utc: 2, decimals.position: 8, decimals.altitude: 3, decimals.dop: 1 }

  waits-for-restart:
    about: A new fix rate or set of constellations acts only at the next start of the engine.
    settings: &wait_for_restart
      fix_interval: { applies: restart }
      constellations: { applies: restart }
    commands: &without_restart
      PAIR066:
        forms: [{ set: constellations, takes: "<gps>,<glonass>,<galileo>,<bds>,<qzss>,0", combinations: *search_modes }]
      PQTMCFGCNST:
        forms:
          - { set: constellations, takes: "W,<gps>,<glonass>,<galileo>,<bds>,<qzss>,0", combinations: *constellation_sets }
          - *get_constellations
  waits-for-reboot:
    about: A new fix rate or survey acts only at the next reboot.
    settings: { fix_interval: { applies: reboot }, survey: { applies: reboot } }
  constellations-wait-for-reboot:
    about: A new set of constellations acts only at the next reboot.
    variants: lc29h-precise
    settings: { constellations: { applies: reboot } }
    commands: *without_restart
  narrow-sets:
    about: PAIR066 takes only the sets of the bands that are on, and PQTMCFGCNST takes QZSS only with all the others.
    commands:
      PAIR066:
        forms:
          - set: constellations
            takes: <gps>,<glonass>,<galileo>,<bds>,<qzss>,0
            when: dual_band = 0
            combinations: ["0,0,0,1,0,0", "1,0,0,0,?,0", "1,1,0,0,?,0", "1,0,1,0,?,0", "1,0,0,1,?,0", "1,1,1,1,?,0"]
          - set: constellations
            takes: <gps>,<glonass>,<galileo>,<bds>,<qzss>,0
            when: dual_band = 1
            combinations: ["0,0,0,1,0,0", "1,0,1,1,?,0", "1,1,1,1,?,0"]
      PQTMCFGCNST:
        forms:
          - set: constellations
            takes: W,<gps>,<glonass>,<galileo>,<bds>,<qzss>,0
            combinations: ["W,1,?,?,?,0,0", "W,0,0,0,1,0,0", "W,1,?,1,1,1,0"]
          - *get_constellations

  pqtm-in-backup-ram:
    about: Unsaved PQTM settings outlast a reboot, as PAIR settings do.
    settings:
      sbas_systems: &kept { storage: backup }
      decimals: *kept
      pqtm_rate: *kept
      geofence: *kept
      survey: *kept
      odometer: *kept
      pps: *kept
  line-needs-saving:
    about: The baud rate and flow control outlast a loss of power only if they are saved.
    settings: { line: *kept, flow_control: *kept }
  saves-by-itself:
    about: The constellations and the receiver mode go to flash without a save.
    settings: { constellations: { storage: flash }, receiver_mode: { storage: flash } }
  saves-at-any-rate:
    about: PAIR511 and PAIR513 work above 1 Hz with the engine on.
    commands:
      PAIR511: { forms: [{ does: save-navigation }] }
      PAIR513: { forms: [{ does: save }] }

  stays-awake:
    about: The module listens after PAIR003 without the lock, as firmware with I2C does.
    commands: &stays_awake
      PAIR003: { forms: [{ assigns: { engine: 0 } }] }
  backup-unacked:
    about: PAIR650 takes effect before its ack and echo have left.
    commands:
      PAIR650: { forms: [{ takes: "<seconds=0|10..62208000>", ack: "", does: backup }] }
  other-refusals:
    about: Refusals whose code is not stated have another, and a PQTM command with a bad checksum draws an error.
    dialects:
      PAIR: { failed: "PAIR001,<id>,4" }
      PQTM: { unsupported: "<command>,ERROR,1", bad_checksum: "<command>,ERROR,1" }
  silent-on-unknown:
    about: A PQTM command that the variant lacks draws no answer.
    dialects: &silent_on_unknown
      PQTM: { unsupported: "" }
  surplus-taken:
    about: A surplus parameter is ignored.
    commands:
      PAIR074: { forms: [{ set: aic, takes: "<value>,<surplus=any>" }] }
      PAIR075: { forms: [{ get: aic, takes: "<surplus=any>" }] }
      PAIR080: { forms: [{ set: navigation_mode, takes: "<value>,<surplus=any>" }] }
      PAIR086: { forms: [{ set: debug_log, takes: "<value>,<surplus=any>" }] }
      PAIR432: { forms: [{ set: rtcm_mode, takes: "<value>,<surplus=any>" }] }
      PAIR434: { forms: [{ set: rtcm_station, takes: "<value>,<surplus=any>" }] }
      PQTMCFGODO: { forms: [{ set: odometer, takes: "W,<enabled>,<initial>,<surplus=any>" }] }
  open-ranges:
    about: Reserved navigation modes are taken, and so is any value for which no range is stated.
    settings:
      navigation_mode: { values: 0..9 }
      survey: { fields: { accuracy: { values: any } } }
      geofence:
        fields: { lat0: &any { values: any }, lon0: *any, lat1: *any, lon1: *any, lat2: *any, lon2: *any, lat3: *any, lon3: *any }
    commands:
      PQTMCFGFIXRATE: { forms: [{ takes: "W,<ignored=any>" }] }
  reset-with-rate:
    about: PAIR062,-1 needs a rate.
    commands: { PAIR062: { forms: [{ set: nmea_rate }, *reset_with_rate] } }
  reset-without-rate:
    about: PAIR062,-1 takes no rate.
    commands: { PAIR062: { forms: [{ set: nmea_rate }, *reset_rates] } }
  no-reset-of-rates:
    about: PAIR062 and PAIR063 refuse type -1.
    variants: lc29h-precise
    commands: { PAIR062: { forms: [{ set: nmea_rate }] }, PAIR063: { forms: [] } }
  only-table-messages:
    about: PQTMCFGMSGRATE refuses the standard sentences.
    commands: { PQTMCFGMSGRATE: { forms: [*set_pqtm_rate, *get_pqtm_rate] } }
  rover-keeps-rtcm:
    about: Rover mode leaves RTCM as it is, and mode 0 is refused.
    commands:
      PQTMCFGRCVRMODE: { forms: [{ set: receiver_mode, takes: "W,<value=1>", resets: nmea_rate }, *base_mode] }
  separate-debug-log:
    about: The log of PQTMDEBUGON is not that of PAIR086, and does not come on this port.
    commands: { PQTMDEBUGON: { forms: [{ takes: "" }] }, PQTMDEBUGOFF: { forms: [{ takes: "" }] } }

  pqtm-once-a-second:
    about: Above 1 Hz the PQTM messages stay at 1 Hz.
    variants: lc29h-precise
    messages:
      PQTMEPE: &each_second { pace: second }
      PQTMGEOFENCESTATUS: *each_second
      PQTMSVINSTATUS: *each_second
      PQTMPVT: *each_second
      PQTMPL: *each_second
      PQTMDOP: *each_second
      PQTMVEL: *each_second
      PQTMODO: *each_second
  pqtm-only-at-one-hertz:
    about: Above 1 Hz the PQTM messages stop, as the other sentences do.
    messages:
      PQTMEPE: &slow_fix { pace: slow-fix }
      PQTMGEOFENCESTATUS: *slow_fix
      PQTMSVINSTATUS: *slow_fix
      PQTMPVT: *slow_fix
      PQTMPL: *slow_fix
      PQTMDOP: *slow_fix
      PQTMVEL: *slow_fix
      PQTMODO: *slow_fix
  rare-rtcm:
    about: RTCM 1005 comes every 10 s, and an ephemeris of each constellation every 5 s.
    messages:
      RTCM1005: { every: 10 }
      RTCM1019: &rare { every: 5 }
      RTCM1020: *rare
      RTCM1042: *rare
      RTCM1044: *rare
      RTCM1046: *rare

firmware:
  R11:
    source: Owners' reports
    variants: [lc29h-aa, lc29h-ba, lc29h-ca, lc29h-da, lc29h-ea]
    since: R11A01
    settings: *wait_for_restart
    commands: { <<: [*without_restart, *announced_starts] }
  R11 of BA, CA, DA and EA:
    source: Owners' reports and logs
    variants: lc29h-precise
    since: R11A01
    commands:
      PQTMRESTOREPAR:
        forms:
          - does: restore-defaults
            keeps: [min_snr, elevation_mask, static_threshold, navigation_mode, aic, sbas, dgps_mode, debug_log, nmea_version,
              rtcm_mode, rtcm_station, rtcm_ephemeris, jamming_detection, pps_type, flow_control, line]
  R11 of EA:
    source: Owners' reports and logs
    variants: [lc29h-ea]
    since: R11A01
    settings:
      fix_interval: { applies: reboot }
      constellations: { applies: reboot }
      decimals: { fields: { altitude: { default: 3 } } }

  LC29HAANR11A03S:
    source: &satpulse satpulse bench notes (jclark/satpulse, configs/gpsmsg)
    dialects: *silent_on_unknown
    settings:
      pqtm_rate: { keys: *six_messages }
    commands:
      PAIR066: { fails: ["1,0,0,0,1,0", "1,1,0,0,1,0"] }
    messages: { PQTMODO: { supported: false } }
  LC29HAANR11A05S:
    source: *satpulse
    settings:
      pqtm_rate: { keys: { PQTMSVINSTATUS: { code: 1 }, <<: *six_messages, PQTMODO: { code: 1 } } }
    commands: { PQTMCFGFIXRATE: &present { supported: true }, PQTMCFGSVIN: *present, PQTMCFGCNST: *present }
    messages: { PQTMSVINSTATUS: *present }
  R11A05 of AA, by Protocol 1.5:
    source: &digest A digest of LC29H Protocol 1.5 (mgiachetti/sport-performance, docs/hardware/lc29h-protocolo.md)
    second_hand: true
    variants: [lc29h-aa]
    since: R11A05
    until: R11A05
    settings:
      nmea_rate:
        keys:
          GGA: *gga
          GLL: *gll
          GSA: *gsa
          GSV: *gsv
          RMC: *rmc
          VTG: *vtg
          ZDA: &zda { code: 6, default: 0 }
          GRS: { code: 7, default: 0 }
          GST: &gst { code: 8, default: 0 }
          GNS: { code: 9, default: 0 }
      pps: { fields: { interval: { values: 0 } } }
      line: { fields: { baud: { values: 4800|9600|19200|38400|57600|115200|230400|460800|921600 } } }
    messages:
      GLL: &each_fix { pace: fix }
      VTG: *each_fix
      GSA: *each_fix
      GSV: *each_fix
      ZDA: *each_fix
      GRS: *each_fix
      GST: *each_fix
      GNS: { rate: nmea_rate.GNS }

  LC29HBANR01A02S_CSA4:
    source: Quectel forum, thread 19178
    dialects:
      PQTM: { unsupported: "PAIR001,000,4" }
  LC29HBANR11A02S_CSA2: { source: Owners' logs }
  LC29HBANR11A04SV01_CSA2: { source: Owners' logs }
  LC29HBANR11A06S_CSA4:
    source: Owners' reports
    settings:
      nmea_rate: { values: 0|1|5 }
    commands:
      <<: *stays_awake
      PAIR062:
        forms: [{ set: nmea_rate, keys: GSV }, { set: nmea_rate, takes: "<code>,<value=0..1>" }, *reset_rates, *reset_with_rate]
  R11A06 of BA, by Protocol 1.5:
    source: *digest
    second_hand: true
    variants: [lc29h-ba]
    since: R11A06
    until: R11A06
    settings:
      nmea_rate: { keys: { GGA: *gga, GLL: *gll, GSA: *gsa, GSV: *gsv, RMC: *rmc, VTG: *vtg, GST: *gst } }
    commands: { PQTMCFGSVIN: *present, PQTMCFGRCVRMODE: *present }
    messages: { GST: *present }

  LC29HDANR11A03S_RSA:
    source: *satpulse
    settings: &da_settings
      nmea_version: { applies: never }
    commands:
      <<: &da_commands
        PAIR050: { forms: [{ set: fix_interval, takes: "<value=1000>" }] } # one owner saw 500 acked
        PAIR058: *present
        PAIR059: *present
        PAIR066: *present
        PAIR067: *present
        PAIR070: *present
        PAIR071: *present
        PAIR072: *present
        PAIR073: *present
        PAIR100: *present
        PAIR101: *present
        PAIR105: *present
        PAIR400: *present
        PAIR401: *present
        PAIR063: # one sentence; its layout is assumed
          forms:
            - takes: "-1"
              reply: PAIR063,0,<nmea_rate.GGA>,1,<nmea_rate.GLL>,2,<nmea_rate.GSA>,3,<nmea_rate.GSV>,4,<nmea_rate.RMC>,5,<nmea_rate.VTG>
      PAIR062: { fails: ["6,1"] }
  R11A04 of DA, as R11A03:
    source: Inferred from the bench notes on R11A03
    second_hand: true
    variants: [lc29h-da]
    since: R11A04
    until: R11A04
    settings: *da_settings
    commands: *da_commands
  LC29HDANR11A04S_RSA:
    source: *satpulse
    settings:
      nmea_rate: { keys: { GGA: *gga, GLL: *gll, GSA: *gsa, GSV: *gsv, RMC: *rmc, VTG: *vtg, ZDA: *zda, GST: *gst } }
    messages: { ZDA: *present, GST: *present }

  LC29HEANR11A03S_RSA:
    source: Adafruit_LC29H hardware tests (extras/hw_tests)
    settings:
      line: { fields: { baud: { default: 460800 } } }
      fix_interval: { default: 100 }
    commands:
      PAIR433: &silent { supported: false, answers: { unsupported: "" } }
      PAIR435: *silent
      PAIR437: *silent
    messages: { GLL: *each_fix, VTG: *each_fix }
