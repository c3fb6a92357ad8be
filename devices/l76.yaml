version: 1
family: l76

variants:
  l76-lb: { model: L76-LB, identity: [L76LB, L76-LB] }
  l26-lb:
    model: L26-LB
    identity: [L26LB, L26-LB]
    commands:
      PMTK605: { forms: [{ reply: "PMTK705,<firmware>,000A,Quectel-L26LB,1.0" }] }
  lc86l:
    model: LC86L
    identity: LC86L
    commands:
      PMTK605: { forms: [{ reply: "PMTK705,<firmware>,000A,Quectel-LC86L,1.0" }] }

common:
  spec: L76-LB/L26-LB/LC86L Protocol 1.1
  introduced: 2019 # the earliest year in the specification
  reports: AXN_5.1.6_3331_19052100
  versions: [AXN, Mcore, MT33]
  probes: [{ send: PMTK605, reply: PMTK705 }]

  traits:
    hot_start: 1s
    warm_start: 30s
    cold_start: 35s
    no_fix: empty-dop
    channels: 22
    boot: ["PMTK011,MTKGPS", "PMTK010,001", "PMTK010,002"]
    navigation_modes: # 3.2.43. Its 1000 m for mode 4 is probably a misprint.
      - { mode: 0, max_altitude: 10000 }
      - { mode: 1, max_altitude: 10000 }
      - { mode: 2, max_altitude: 10000 }
      - { mode: 3, max_altitude: 80000 }
      - { mode: 4, max_altitude: 10000 }

  constellations: # The specification has no numbering table, and its examples show signal IDs 0 and 1.
    gps: { talker: GP, system_id: 1, satellites: 1..32, l1: 0|1 }
    sbas: { talker: GP, system_id: 1, satellites: 33..64|120..138, offset: -87, l1: 0|1 }
    glonass: { talker: GL, system_id: 2, satellites: 65..96, offset: 64, l1: 1|0 }
    bds: { talker: BD, system_id: 4, satellites: 1..63, l1: 0|1 }
    qzss: { talker: GP, system_id: 1, satellites: 193..202, l1: 0|1 }

  dialects:
    PMTK:
      invalid: PMTK001,<id>,0
      unsupported: PMTK001,<id>,1
      failed: PMTK001,<id>,2
      ok: PMTK001,<id>,3
      queries: no-ack

  settings:
    # The byte that wakes the module may be lost, so waking takes a command that has no ack to miss.
    standby: { values: 0..1, storage: volatile, effect: standby, restore: { instead: PMTK101 } }
    periodic:
      effect: periodic
      fields:
        mode: { values: 0..2 }
        run: &stage { values: 0|1000..518400000, unit: ms }
        sleep: *stage
        second_run: *stage
        second_sleep: *stage
        deaf: { values: 0..1 }
    fix_interval: { values: 100..10000, default: 1000, unit: ms, effect: fix-interval }
    min_snr: { values: 9..37, default: 9, unit: dB, effect: min-snr, assumed: true }
    elevation_mask: { values: 0..90, default: 5, unit: degree, effect: elevation-mask, assumed: true }
    static_threshold: { effect: static-threshold, assumed: true, fields: { value: { values: 0..2, decimals: 1, unit: m/s } } }
    navigation_mode: { values: 0..4, effect: navigation-mode, assumed: true }
    constellations:
      effect: constellations
      assumed: true # GLONASS or BeiDou, by firmware (4)
      may_wait: true
      fields: { gps: &on { values: 0..1, default: 1 }, glonass: *on, bds: &off { values: 0..1 } }
    stop_qzss: { values: 0..1, effect: stop-qzss }
    qzss_nmea: *off
    aic: *on
    sbas: { values: 0..1, default: 1, effect: sbas-search }
    dgps_mode: { values: 0..2, default: 2, effect: dgps-mode }
    easy: *on
    ephemeris_extension:
      fields:
        satellites: { values: 1..4, default: 1 }
        snr: { values: 25..30, default: 30 }
        threshold: { values: 40000..180000, default: 180000, unit: ms }
        gap: { values: 0..3600000, default: 60000, unit: ms }
    nmea_rate:
      fields: { gll: &rate { values: 0..5, default: 1 }, rmc: *rate, vtg: *rate, gga: *rate, gsa: *rate, gsv: *rate }
    decimals:
      effect: decimals
      fields:
        utc: { values: 3, default: 3 }
        position: { values: 4, default: 4 }
        altitude: { values: 1, default: 1 }
        dop: &hundredths { values: 2, default: 2 }
        speed: *hundredths
        course: *hundredths
    jamming_detection: *off
    leap_seconds: *off
    pps_sync: *off
    timing_product: *off
    pps_type:
      assumed: true
      fields: { type: { values: 0..4, default: 2 }, width: { values: 2..998, default: 100, unit: ms } }
    # PMTKLOG shows the state beside counts that keep changing, so it cannot confirm a restore.
    locus: { effect: logging, read: nothing, assumed: true, fields: { stopped: *on } }
    locus_mode: { effect: log-triggers, fields: { mode: { values: 2, default: 2 }, needs_3d: *on } }
    locus_time: { values: 15, default: 15, unit: s, effect: log-interval }
    line:
      effect: line
      fields: { baud: { values: 4800|9600|14400|19200|38400|57600|115200, default: 9600 } }

  commands:
    PMTK101: { section: 3.2.4, does: [hot-start, announce], answers: &unacked { ok: "" }, pause: 1s }
    PMTK102: { section: 3.2.5, does: [warm-start, announce], answers: *unacked, pause: 1s }
    PMTK103: { section: 3.2.6, does: [cold-start, announce], answers: *unacked, pause: 1s }
    PMTK104: { section: 3.2.7, does: [factory-reset, cold-start, announce], answers: *unacked, pause: 1s, risks: factory-reset }
    PMTK161: { section: 3.2.8, risks: sleep, forms: [{ takes: "0", assigns: { standby: 1 } }] }
    PMTK183:
      section: 3.2.9
      answers: { queries: ack-last }
      forms: [{ reply: "PMTKLOG,1,1,b,31,<locus_time>,0,0,<locus>,<log_records>,<log_percent>" }]
    PMTK184: { section: 3.2.10, risks: factory-reset, forms: [{ takes: "1", does: erase-log }] }
    PMTK185: { section: 3.2.11, forms: [{ set: locus, takes: <stopped=1> }, { set: locus, takes: <stopped=0>, risks: nvm }] }
    PMTK622:
      section: 3.2.12
      answers: { queries: ack-last }
      forms: [{ takes: "0", does: dump-log-flash }, { takes: "1", does: dump-log-sector }]
    PMTK220: { section: 3.2.13, forms: [{ set: fix_interval, ack: "PMTK001,220,3,<value>" }] }
    PMTK223: { section: 3.2.14, set: ephemeris_extension }
    PMTK225:
      section: 3.2.15
      forms:
        - { set: periodic, takes: <mode=0> }
        - { set: periodic, takes: "<mode=0>,<run>,<sleep>,<second_run>,<second_sleep>" }
        - { takes: "4", does: backup, risks: sleep }
        - &periodic_backup
          set: periodic
          takes: <mode=1>,<run>,<sleep=1000..518400000>,<second_run>,<second_sleep=1000..518400000>
          checks: second_run > run
          assigns: { deaf: 1 }
          risks: sleep
        - { <<: *periodic_backup, checks: second_run = 0 }
        - &periodic_standby
          set: periodic
          takes: <mode=2>,<run>,<sleep=1000..518400000>,<second_run>,<second_sleep=1000..518400000>
          checks: second_run > run
          assigns: { deaf: 0 }
          risks: sleep
        - { <<: *periodic_standby, checks: second_run = 0 }
    PMTK251: { section: 3.2.16, set: line, answers: *unacked, risks: baud, pause: 200ms }
    PMTK255: { section: 3.2.17, set: pps_sync }
    PMTK256: { section: 3.2.18, set: timing_product }
    PMTK285: { section: 3.2.19, set: pps_type }
    PMTK286: { section: 3.2.20, set: aic }
    PMTK301: { section: 3.2.21, set: dgps_mode }
    PMTK306: { section: 3.2.22, forms: [{ set: min_snr, ack: "PMTK001,306,3,<value>" }] }
    PMTK311: { section: 3.2.23, set: elevation_mask }
    PMTK313: { section: 3.2.24, set: sbas }
    PMTK314:
      section: 3.2.25
      forms:
        - &all_rates { set: nmea_rate, takes: "<gll>,<rmc>,<vtg>,<gga>,<gsa>,<gsv>,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" }
        - &default_rates { takes: "-1", resets: nmea_rate }
        # The 19 and 20 fields of older firmware. gpsd also asks for GRS, GST and ZDA, which these modules lack.
        - { set: nmea_rate, takes: "<gll>,<rmc>,<vtg>,<gga>,<gsa>,<gsv>,<grs=any>,<gst=any>,0,0,0,0,0,0,0,0,0,<zda=any>,0" }
        - { set: nmea_rate, takes: "<gll>,<rmc>,<vtg>,<gga>,<gsa>,<gsv>,<grs=any>,<gst=any>,0,0,0,0,0,0,0,0,0,<zda=any>,0,0" }
    PMTK351: { section: 3.2.26, set: qzss_nmea }
    PMTK352: { section: 3.2.27, set: stop_qzss }
    PMTK353:
      section: 3.2.28
      forms: # the last field of the ack is documented only as 49, for GPS and BeiDou
        - &with_glonass { set: constellations, takes: "<gps=1..>,<glonass=1..>,0,0,<bds=0>", ack: "PMTK001,353,3,1,1,0,0,0,35", does: hot-start }
        - &with_bds { set: constellations, takes: "<gps=1..>,<glonass=0>,0,0,<bds=1..>", ack: "PMTK001,353,3,1,0,0,0,1,49", does: hot-start }
        - &gps_alone { set: constellations, takes: "<gps=1..>,<glonass=0>,0,0,<bds=0>", ack: "PMTK001,353,3,1,0,0,0,0,33", does: hot-start }
    PMTK386: { section: 3.2.29, set: static_threshold }
    PMTK400: { section: 3.2.30, forms: [{ get: fix_interval, reply: "PMTK500,<value>,0,0,0,0" }] }
    PMTK401: { section: 3.2.31, forms: [{ get: dgps_mode, reply: "PMTK501,<value>" }] }
    PMTK413: { section: 3.2.32, forms: [{ get: sbas, reply: "PMTK513,<value>" }] }
    PMTK414:
      section: 3.2.33
      forms: [{ get: nmea_rate, reply: "PMTK514,<gll>,<rmc>,<vtg>,<gga>,<gsa>,<gsv>,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" }]
    PMTK605: { section: 3.2.34, forms: [{ reply: "PMTK705,<firmware>,000A,Quectel-L76LB,1.0" }] }
    PMTK838: { section: 3.2.40, forms: [{ set: jamming_detection, ack: "PMTK001,838,3,<value>" }] }
    PMTK869:
      section: 3.2.41
      forms: [{ set: easy, takes: "1,<value>" }, { get: easy, takes: "0", reply: "PMTK869,2,<value>,0" }]
    PMTK875:
      section: 3.2.42
      forms:
        - { set: leap_seconds, takes: "1,<value>" }
        - { get: leap_seconds, takes: "0", reply: ["PMTKLSC,18,1,18", "PMTKLSCB,0,0,0", "PMTK875,2,<value>"] }
    PMTK886: { section: 3.2.43, set: navigation_mode }

  messages:
    RMC: { section: 2.2.1, rate: nmea_rate.rmc }
    VTG: { section: 2.2.2, rate: nmea_rate.vtg }
    GGA: { section: 2.2.3, rate: nmea_rate.gga }
    GSA: { section: 2.2.4, rate: nmea_rate.gsa }
    GSV: { section: 2.2.5, rate: nmea_rate.gsv }
    GLL: { section: 2.2.6, rate: nmea_rate.gll }
    TXT: { section: 2.2.7, variants: [l26-lb, lc86l], text: "GPTXT,01,01,02,ANTSTATUS=<antenna_text>", pace: second }
    PMTK010: { section: 3.2.1, occasional: true }
    PMTK011: { section: 3.2.2, occasional: true }
    PMTK001: { section: 3.2.3, occasional: true }
    PMTKLOG: { section: 3.2.9, occasional: true }
    PMTKLOX: { section: 3.2.12, occasional: true }
    PMTK500: { section: 3.2.35, occasional: true }
    PMTK501: { section: 3.2.36, occasional: true }
    PMTK513: { section: 3.2.37, occasional: true }
    PMTK514: { section: 3.2.38, occasional: true }
    PMTK705: { section: 3.2.39, occasional: true }
    PMTKSPF: { section: 3.2.40, text: "PMTKSPF,<jamming_status>", rate: jamming_detection, pace: second }
    PMTKLSC: { section: 3.2.42, text: "PMTKLSC,18,1,18", rate: leap_seconds, pace: second }
    PMTKLSCB: { section: 3.2.42, text: "PMTKLSCB,0,0,0", rate: leap_seconds, pace: second }

  not_verified:
    Altitude against geoid separation:
      reason: No other message has them apart, and a rig surveys only their sum.
      defects: [wrong-value GGA altitude swapped with separation]
    The direction of the satellites:
      reason: No other message has an azimuth or an orbit, and a sky that is turned or mirrored gives the same DOP.
      defects: [wrong-value GSV azimuths sign, wrong-value GSV azimuths offset]
    PPS shape and timing:
      reason: The pulse is on its own pin, and no query shows this setting.
      defects:
        - not-stored PMTK255 *
        - not-stored PMTK256 *
        - not-stored PMTK285 *
        - no-effect pps_*
        - no-effect timing_product
        - not-saved pps_*
        - not-saved timing_product
        - wrong-default pps_*
        - wrong-default timing_product
    Interference cancellation:
      reason: It takes an RF generator and a power meter to show, and no query shows this setting.
      defects: [not-stored PMTK286 *, no-effect aic, not-saved aic, wrong-default aic]
    Orbit prediction (EASY) and ephemeris extension:
      reason: They act over hours or days, and no query shows what PMTK223 sets.
      defects:
        - no-effect easy
        - not-stored PMTK223 *
        - no-effect ephemeris_extension
        - not-saved ephemeris_extension
        - wrong-default ephemeris_extension*
    Navigation modes:
      reason: They tune the position filter and its altitude limit, which takes a signal simulator, and no query shows them.
      defects:
        - not-stored PMTK886 *
        - no-effect navigation_mode
        - not-saved navigation_mode
        - wrong-default navigation_mode
    The QZSS format of PMTK351:
      reason: The specification does not describe it, and no query shows it.
      defects: [not-stored PMTK351 *, no-effect qzss_nmea, not-saved qzss_nmea, wrong-default qzss_nmea]
    Details of the periodic modes:
      reason: The specification does not say when the second times apply, which times go with type 0, whether a sleeping module listens, whether a restart ends the mode, or how a short second run is answered.
      defects:
        - not-stored PMTK225 periodic.second_*
        - wrong-unit periodic.second_*
        - range-end PMTK225 *sleep refuses 0
        - range-end PMTK225 *sleep accepts -1
        - no-effect PMTK225 sets periodic
        - not-saved periodic
        - wrongly-accepted PMTK225 with parameters that conflict
    Details of PMTK353:
      reason: GPS cannot be switched off, -1 is a non-zero value, and no restart is documented.
      defects:
        - not-stored PMTK353 constellations.gps
        - range-end PMTK353 glonass accepts -1
        - range-end PMTK353 bds accepts -1
        - no-effect PMTK353 hot-start
    Settings after a loss of power:
      reason: The specification does not say which are kept.
      defects: [wrongly-saved *]
    Defaults that are not stated:
      reason: The specification gives none; the scenarios record those that can be read.
      defects:
        - wrong-default periodic.*
        - wrong-default min_snr
        - wrong-default elevation_mask
        - wrong-default static_threshold
        - wrong-default constellations.bds
        - wrong-default locus.stopped
    Flag 0 or 2 for a bad parameter:
      reason: The specification does not say which of the two it draws.
      defects: [wrong-result * when invalid says failed]
    Inputs with a second meaning:
      reason: A first field of -1 in PMTK314 may be read as the restore form, and type 2 of PMTK869 and PMTK875 is their reply.
      defects:
        - range-end PMTK314 gll accepts -1
        - range-end PMTK869 selector accepts 2
        - range-end PMTK875 selector accepts 2
    Optional fields and replies:
      reason: The examples have RMC with and without its last field, the last field of PMTK705 is for SDK firmware, and a PMTK875 query has two documented answers.
      defects: [field-missing RMC, field-missing PMTK605 reply PMTK705, message-missing PMTK875 reply PMTKLSC*]
    Intervals of PMTKSPF, PMTKLSC and PMTKLSCB:
      reason: The specification gives none.
      defects: [wrong-rate PMTK*]

readings:
  backup-cell:
    about: A backup cell keeps the settings, the ephemeris and backup mode through a loss of power.
    traits: { backup_cell: true }
  no-sbas:
    about: No SBAS satellite is in view.
    traits: { no_sbas: true }
  late-sbas:
    about: A fix turns differential only after 40 s.
    traits: { sbas_delay: 40s }
  slow-boot:
    about: A boot or restart takes 4 s.
    traits: { boot_time: 4s }
  no-epo-request:
    about: A boot reports normal mode, and does not ask for EPO aiding.
    traits: { boot: ["PMTK010,001", "PMTK011,MTKGPS", "PMTK010,003"] }
  quiet-restart:
    about: Only a power-up sends the start-up messages.
    commands:
      PMTK101: { does: hot-start }
      PMTK102: { does: warm-start }
      PMTK103: { does: cold-start }
      PMTK104: { does: [factory-reset, cold-start] }
  other-defaults:
    about: LOCUS logs every 2 s and overwrites when full, as in the example.
    settings: { locus_time: { values: 2, default: 2 } }
    commands:
      PMTK183: { forms: [{ reply: "PMTKLOG,456,0,b,31,<locus_time>,0,0,<locus>,<log_records>,<log_percent>" }] }
  other-output:
    about: It gives six decimals, DOP 99.99 without a fix, up to 26 satellites, SBAS by PRN and signal ID 0 for GLONASS.
    traits: { no_fix: large-dop, channels: 26 }
    constellations: { sbas: { offset: 0 }, glonass: { l1: 0|1 } }
    settings:
      decimals: { fields: { position: { values: 6, default: 6 }, altitude: { values: 3, default: 3 } } }
  rare-status:
    about: TXT, PMTKSPF and PMTKLSC come every 5 s, and PMTKLSCB only as an answer.
    messages: { TXT: { every: 5 }, PMTKSPF: { every: 5 }, PMTKLSC: { every: 5 }, PMTKLSCB: { when: leap_seconds = 2 } }
  owner-settings:
    about: Settings are kept in flash, which holds an owner's 38400 baud, fewer sentences, and SBAS and EASY off.
    settings: { line: &flash { storage: flash }, nmea_rate: *flash, sbas: *flash, dgps_mode: *flash, easy: *flash }
    saved: { line.baud: 38400, nmea_rate.gll: 0, nmea_rate.vtg: 0, nmea_rate.gsv: 5, sbas: 0, dgps_mode: 0, easy: 0 }
  ten-hertz:
    about: The fix interval and the baud rate are kept in flash, which holds 10 Hz and 115200 baud.
    settings: { line: *flash, fix_interval: *flash }
    saved: { fix_interval: 100, line.baud: 115200 }
  other-acks:
    about: Queries are acked too, and an ack has no optional field.
    dialects: { PMTK: { queries: ack-first } }
    commands:
      PMTK220: { forms: [{ set: fix_interval }] }
      PMTK306: { forms: [{ set: min_snr }] }
      PMTK353: { forms: [{ <<: *with_glonass, ack: "PMTK001,353,3" }, { <<: *with_bds, ack: "PMTK001,353,3" }, { <<: *gps_alone, ack: "PMTK001,353,3" }] }
  other-refusals:
    about: A bad parameter draws flag 2, or nothing from PMTK251, and a wrong checksum draws flag 0.
    dialects: { PMTK: { invalid: "PMTK001,<id>,2", bad_checksum: "PMTK001,<id>,0" } }
    commands: { PMTK251: { answers: { invalid: "" } } }
  only-22-rates:
    about: PMTK314 refuses the 19 and 20 fields of older firmware.
    commands: { PMTK314: { forms: [*all_rates, *default_rates] } }
  takes-surplus:
    about: A surplus parameter is ignored.
    commands:
      PMTK286: { forms: [{ set: aic, takes: "<value>,<surplus=any>" }] }
      PMTK301: { forms: [{ set: dgps_mode, takes: "<value>,<surplus=any>" }] }
      PMTK400: { forms: [&interval { get: fix_interval, reply: "PMTK500,<value>,0,0,0,0" }, { <<: *interval, takes: <surplus=any> }] }
  takes-bad-values:
    about: A value out of range is acked, and clamped, taken or ignored.
    settings: { line: { fields: { baud: { values: 4799..115201 } } } }
    commands:
      PMTK220:
        forms:
          - { set: fix_interval }
          - { takes: <short=..99>, assigns: { fix_interval: 100 } }
          - { takes: <long=10001..>, assigns: { fix_interval: 10000 } }
      PMTK306:
        forms:
          - { set: min_snr, ack: "PMTK001,306,3,<value>" }
          - { takes: <low=..8>, assigns: { min_snr: 9 } }
          - { takes: <high=38..>, assigns: { min_snr: 37 } }
      PMTK311: { forms: [{ takes: <low=..-1>, assigns: { elevation_mask: 0 } }, { takes: <high=91..>, assigns: { elevation_mask: 90 } }] }
      PMTK313: { forms: [{ takes: <other=any>, assigns: { sbas: 1 } }] }
      PMTK184: { forms: [{ takes: <type=any>, does: erase-log }] }
      PMTK386: { forms: [{ takes: <low=..-0.1>, assigns: { static_threshold: 0 } }, { takes: <high=2.1..>, assigns: { static_threshold: 2 } }] }
      PMTK886: { forms: [{ takes: <other=any> }] }
  any-constellations:
    about: PMTK353 also takes GLONASS or BeiDou alone, and sends the start-up messages.
    commands:
      PMTK353:
        forms:
          - { <<: *with_glonass, does: &restart [hot-start, announce] }
          - { <<: *with_bds, does: *restart }
          - { <<: *gps_alone, does: *restart }
          - { set: constellations, takes: "<gps=0>,<glonass=1..>,0,0,<bds=0>", does: *restart }
          - { set: constellations, takes: "<gps=0>,<glonass=0>,0,0,<bds=1..>", does: *restart }
  waits-for-restart:
    about: PMTK353 keeps the old constellations until something restarts the module.
    settings: { constellations: { applies: restart } }
    commands:
      PMTK353: { forms: [{ <<: *with_glonass, does: [] }, { <<: *with_bds, does: [] }, { <<: *gps_alone, does: [] }] }
  leap-state-only:
    about: The query of PMTK875 draws only its result type.
    commands:
      PMTK875: { forms: [&set_leap { set: leap_seconds, takes: "1,<value>" }, { get: leap_seconds, takes: "0", reply: "PMTK875,2,<value>" }] }
  leap-sentences-only:
    about: The query of PMTK875 draws only PMTKLSC, PMTKLSCB and an ack.
    commands:
      PMTK875: { forms: [*set_leap, { takes: "0", unasked: ["PMTKLSC,18,1,18", "PMTKLSCB,0,0,0"] }] }
  l76-in-capitals:
    about: PMTK705 gives the model in capitals, and no SDK version.
    variants: [l76-lb]
    commands: { PMTK605: { forms: [{ reply: "PMTK705,<firmware>,000A,QUECTEL-L76LB" }] } }
  l26-in-capitals:
    about: PMTK705 gives the model in capitals.
    variants: [l26-lb]
    commands: { PMTK605: { forms: [{ reply: "PMTK705,<firmware>,000A,QUECTEL-L26-LB,1.0" }] } }
  lc86-in-capitals:
    about: PMTK705 gives the model in capitals.
    variants: [lc86l]
    commands: { PMTK605: { forms: [{ reply: "PMTK705,<firmware>,000A,QUECTEL-LC86L,1.0" }] } }
