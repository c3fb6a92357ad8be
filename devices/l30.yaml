version: 1
family: l30

variants:
  # The version names the chip, not the module, so any SiRFstarIV GSD4e is taken for an L30.
  l30: { model: L30, identity: GSD4e, reports: GSD4e_4.1.2-P1 }

common:
  spec: L30 Protocol 1.0
  introduced: 2011 # the earliest year in the specification
  probes: [{ send: PSRF125, reply: PSRF195 }, { send: "MID132,0", reply: MID6 }]

  traits:
    hot_start: 1s
    warm_start: 33s
    cold_start: 35s
    no_fix: empty-dop
    channels: 12
    station: "0000"
    boot: ["PSRF150,1", "MID10,4097@2,1@2,0@4"]

  constellations:
    gps: { talker: GP, satellites: 1..32, l1: 1 }
    sbas: { talker: GP, satellites: 33..64|120..138, offset: -87, l1: 1 }

  dialects:
    PSRF: { queries: no-ack }
    MID:
      ok: MID11,<id>
      failed: MID12,<id>
      unsupported: MID12,<id>
      invalid: MID12,<id>
      bad_checksum: MID12,<id>
      queries: ack-last

  # Binary settings come first, because the way back to NMEA (message 129) sets every sentence's rate.
  settings:
    trickle:
      effect: trickle
      read: nothing # message 19 shows an interval in place of the duty cycle
      disturbs: &way_back [nmea_rate, line]
      fields:
        push_to_fix: { values: 0..1 }
        duty: { values: 1..1000, default: 1000 }
        on_time: { values: 200..900, default: 200, unit: ms }
    dgps_source: { values: 0|1|3|4, effect: sbas-search, may_wait: true, disturbs: *way_back }
    dgps_control:
      effect: dgps-control
      assumed: true
      disturbs: *way_back
      fields: { selection: { values: 0..2 }, timeout: { values: 0..255, default: 30, unit: s } }
    sbas_parameters:
      effect: sbas-parameters
      assumed: true
      disturbs: *way_back
      fields:
        prn: { values: 0|2|120..138 } # the regional search mode, or one satellite (3.3.10)
        mode: { values: 0..1 }
        flags: { values: 0..255 }
        region: { values: 0|2..5 }
        region_prn: { values: 0..255 }
    ephemeris_storage: { values: 0..3, default: 1, disturbs: *way_back }
    nmea_rate:
      read: cadence
      keys:
        GGA: { code: "00" }
        GLL: { code: "01", default: 0 }
        GSA: { code: "02" }
        GSV: { code: "03", default: 5 }
        RMC: { code: "04" }
        VTG: { code: "05", default: 0 }
        ZDA: { code: "08", default: 0 }
      fields: { rate: { values: 0..255, default: 1, unit: s }, checksum: { values: 0..1, default: 1 } }
    nmea_version: { values: 2, default: 2, effect: nmea-version }
    decimals:
      effect: decimals
      fields:
        utc: { values: 3, default: 3 }
        position: { values: 4, default: 4 }
        altitude: &tenths { values: 1, default: 1 }
        dop: *tenths
        speed: &hundredths { values: 2, default: 2 }
        speed_kmh: *tenths
        course: *hundredths
    line:
      effect: line
      fields:
        baud: { values: 4800|9600|19200|38400|57600|115200, default: 4800 }
        nmea: { values: 0..1, default: 1 }

  commands:
    PSRF100:
      section: 2.3.1
      risks: baud
      pause: 500ms
      forms: [{ set: line, takes: "<nmea>,<baud>,8,1,0" }]
    PSRF101:
      section: 2.3.2
      pause: 1s
      forms:
        - { takes: "<x=any>,<y=any>,<z=any>,<drift=any>,<tow=0..>,<week=0..>,<channels=1..12>,1", does: [hot-start, announce] }
        - { takes: "<x=any>,<y=any>,<z=any>,<drift=any>,<tow=0..>,<week=0..>,<channels=1..12>,2", does: [warm-start, announce] }
        - { takes: "<x=any>,<y=any>,<z=any>,<drift=any>,<tow=0..>,<week=0..>,<channels=1..12>,4", does: [cold-start, announce] }
    PSRF103:
      section: 2.3.3
      forms:
        - { set: nmea_rate, takes: "<code>,00,<rate>,<checksum>" }
        - { set: nmea_rate, takes: "<code>,01,<unused=0..255>,01", does: poll }
        - { set: nmea_rate, takes: "<code>,01,<unused=0..255>,00", does: poll }
    PSRF104:
      section: 2.3.4
      pause: 1s
      forms: # a hot start is 0 here and 1 in PSRF101, so both are taken
        - takes: <lat=-90.0..90.0>,<lon=-180.0..180.0>,<alt=any>,<drift=any>,<tow=0..>,<week=0..>,<channels=1..12>,<reset=0..1>
          does: [hot-start, announce]
        - &warm_start
          takes: <lat=-90.0..90.0>,<lon=-180.0..180.0>,<alt=any>,<drift=any>,<tow=0..>,<week=0..>,<channels=1..12>,2
          does: [warm-start, announce]
        - &cold_start
          takes: <lat=-90.0..90.0>,<lon=-180.0..180.0>,<alt=any>,<drift=any>,<tow=0..>,<week=0..>,<channels=1..12>,4
          does: [cold-start, announce]
    PSRF125: { forms: [{ reply: "PSRF195,<firmware>" }] } # not documented; reported of GSD4e chips

    MID128:
      section: 3.2.1
      pause: 1s
      forms:
        - { takes: "<x=any>@4,<y=any>@4,<z=any>@4,<drift=any>@4,<tow=any>@4,<week=any>@2,<channels=1..12>,48", does: [hot-start, announce] }
        - { takes: "<x=any>@4,<y=any>@4,<z=any>@4,<drift=any>@4,<tow=any>@4,<week=any>@2,<channels=1..12>,50", does: [warm-start, announce] }
        - { takes: "<x=any>@4,<y=any>@4,<z=any>@4,<drift=any>@4,<tow=any>@4,<week=any>@2,<channels=1..12>,52", does: [cold-start, announce] }
    MID129:
      section: 3.2.2
      risks: baud
      pause: 500ms
      forms:
        - set: line
          assigns: { nmea: 1 }
          ack: ""
          unasked: MID11,129 # nothing says that the ack gets out before the switch, so none is awaited
          takes: "<debug=2|0..1>,\
            <nmea_rate.GGA>,<nmea_rate.GGA.checksum>,<nmea_rate.GLL>,<nmea_rate.GLL.checksum>,\
            <nmea_rate.GSA>,<nmea_rate.GSA.checksum>,<nmea_rate.GSV>,<nmea_rate.GSV.checksum>,\
            <nmea_rate.RMC>,<nmea_rate.RMC.checksum>,<nmea_rate.VTG>,<nmea_rate.VTG.checksum>,\
            <mss=any>@2,<epe=any>@2,<nmea_rate.ZDA>,<nmea_rate.ZDA.checksum>,<unused=any>@2,\
            <baud=4800|9600|19200|38400|57600>@2"
    MID132: { section: 3.2.3, forms: [{ takes: <control=any>, reply: "MID6,<firmware>" }] }
    MID133: { section: 3.2.4, forms: [{ set: dgps_source, takes: "<value>,<frequency=any>@4,<bit_rate=any>" }] }
    MID138: { section: 3.2.5, set: dgps_control }
    MID151:
      section: 3.2.6
      fails: ["?,700,700", "?,800,800", "?,900,900"] # these on-times cannot make a 1 s cycle
      forms:
        - { set: trickle, takes: "<push_to_fix=0>@2,<duty=1000>@2,<on_time>@4" }
        - { set: trickle, takes: "<push_to_fix>@2,<duty>@2,<on_time>@4", risks: sleep }
    MID152:
      section: 3.2.7
      forms:
        - takes: <reserved=any>
          reply: "MID19,0,0@2,0,0,0,0@2,0,0,1,0,0,1,0@4,4,50@2,8,0@4,\
            <dgps_source>,<dgps_control.selection>,<dgps_control.timeout>,0@4,\
            <trickle.push_to_fix>,<trickle_on_time>@4,<trickle_interval>@4,0,0@4,<trickle_cycling>,\
            0@4,0@4,0,0@2,0@2,0,0,0"
    MID170: { section: 3.2.8, set: sbas_parameters }
    MID232: { section: 3.2.9, forms: [{ set: ephemeris_storage, takes: "253,<value>" }] }

  messages:
    GGA: { section: 2.2.3, rate: nmea_rate.GGA, checksum: nmea_rate.GGA.checksum }
    GLL: { section: 2.2.6, rate: nmea_rate.GLL, checksum: nmea_rate.GLL.checksum }
    GSA: { section: 2.2.4, rate: nmea_rate.GSA, checksum: nmea_rate.GSA.checksum }
    GSV: { section: 2.2.5, rate: nmea_rate.GSV, checksum: nmea_rate.GSV.checksum, needs_fix: true }
    RMC: { section: 2.2.1, rate: nmea_rate.RMC, checksum: nmea_rate.RMC.checksum }
    VTG: { section: 2.2.2, rate: nmea_rate.VTG, checksum: nmea_rate.VTG.checksum }
    ZDA: { section: 2.2.7, rate: nmea_rate.ZDA, checksum: nmea_rate.ZDA.checksum }
    PSRF150: { occasional: true }
    PSRF195: { occasional: true }
    MID2: { section: 3.3.1 }
    MID4: { section: 3.3.2 }
    MID6: { occasional: true }
    MID7: { section: 3.3.3 }
    MID9: { section: 3.3.4 }
    MID10: { section: 3.3.5, occasional: true }
    MID11: { section: 3.3.6, occasional: true }
    MID12: { section: 3.3.7, occasional: true }
    MID19: { section: 3.3.8, occasional: true }
    MID41: { section: 3.3.9 }
    MID50: { section: 3.3.10 }
    MID52: { section: 3.3.11 }

  not_verified:
    The direction of the satellites:
      reason: No other message has an azimuth or an orbit, and a sky that is turned or mirrored gives the same DOP.
      defects: [wrong-value GSV azimuths sign, wrong-value GSV azimuths offset, wrong-value MID4 azimuth sign, wrong-value MID4 azimuth offset]
    Values that only one binary message has:
      reason: They tell of the receiver's own workings, or of vertical motion, which no stimulus gives.
      defects:
        - wrong-value MID9 *
        - wrong-value MID4 state offset
        - wrong-value MID4 state frozen
        - wrong-value MID41 climb_rate sign
        - wrong-value MID41 climb_rate unit
        - wrong-value MID41 climb_rate frozen
        - wrong-value MID41 *al_error unit
        - wrong-value MID41 *al_error offset
        - wrong-value MID41 horizontal_error swapped *
    Ephemeris storage:
      reason: It acts over days, and no query shows it.
      defects:
        - not-stored MID232 *
        - no-effect ephemeris_storage
        - not-saved ephemeris_storage
        - wrongly-saved ephemeris_storage
        - wrong-default ephemeris_storage*
    SBAS regions:
      reason: The specification says that current releases ignore them.
      defects:
        - not-stored MID170 sbas_parameters.region*
        - range-end MID170 region accepts *
        - range-end MID170 region_prn refuses 255
    That a hot start happens:
      reason: The fix may be back in the next epoch, no sign of a boot is documented, and PSRF101 and PSRF104 disagree on the code.
      defects:
        - no-effect * hot-start
        - no-effect * announce
        - range-end PSRF104 reset *
        - wrongly-refused PSRF101 as ?,?,?,?,?,?,?,1
        - wrongly-refused PSRF104 as ?,?,?,?,?,?,?,?
    Polls and ZDA in PSRF103:
      reason: The text speaks of both, and the table has a code for neither.
      defects:
        - wrongly-refused PSRF103 as *,01,?,*
        - wrongly-refused PSRF103 as 08,*
        - range-end PSRF103 unused *
        - no-effect PSRF103 poll
        - not-stored PSRF103 nmea_rate[ZDA]*
    Limits that are not stated:
      reason: The specification gives no such end for these parameters, and only some hardware has a beacon receiver.
      defects:
        - range-end * tow accepts -1
        - range-end * week accepts -1
        - range-end MID133 dgps_source accepts 2
        - range-end MID133 dgps_source refuses 3
        - range-end MID151 duty refuses 1
        - range-end MID151 duty accepts 0
        - range-end MID170 flags refuses 255
    Defaults that are not stated:
      reason: The specification gives none; the scenarios record those that can be read.
      defects:
        - wrong-default trickle.on_time
        - wrong-default dgps_control.*
        - wrong-default sbas_parameters.*
        - wrong-default nmea_rate[GSV].rate
        - wrong-default nmea_rate[GLL].checksum
        - wrong-default nmea_rate[VTG].checksum
        - wrong-default nmea_rate[ZDA].checksum
    Binary settings after a loss of power:
      reason: The specification does not say where they are kept, or whether a restart ends TricklePower.
      defects: [wrongly-saved trickle, wrongly-saved dgps_*, wrongly-saved sbas_parameters, not-saved trickle]
    That message 10 is sent:
      reason: No documented input provokes an error.
      defects: [message-missing MID10 at boot]

readings:
  backup-cell:
    about: A backup cell keeps the settings and the ephemeris through a loss of power.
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
  quiet-restart:
    about: A boot or restart sends neither PSRF150 nor message 10.
    traits: { boot: [] }
  other-defaults:
    about: GSV comes every other second, and the DGPS timeout is 0.
    settings:
      dgps_control: { fields: { timeout: { values: 0..255, default: 0 } } }
      nmea_rate:
        keys:
          GGA: { code: "00" }
          GLL: { code: "01", default: 0 }
          GSA: { code: "02" }
          GSV: { code: "03", default: 2 }
          RMC: { code: "04" }
          VTG: { code: "05", default: 0 }
          ZDA: { code: "08", default: 0 }
  owner-settings:
    about: A backup cell holds an owner's 9600 baud, VTG in place of GSA, and SBAS.
    traits: { backup_cell: true }
    saved: { line.baud: 9600, nmea_rate.VTG: 1, nmea_rate.GSA: 0, dgps_source: 1 }
  restarts-on-switch:
    about: PSRF100 restarts the receiver.
    commands:
      PSRF100: { forms: [{ set: line, takes: "<nmea>,<baud>,8,1,0", does: [hot-start, announce] }] }
  waits-for-restart:
    about: A new DGPS source acts only from the next restart.
    settings: { dgps_source: { applies: restart } }
  no-version-sentence:
    about: The undocumented PSRF125 draws no answer.
    commands: { PSRF125: { supported: false } }
  restart-forgets:
    about: A restart loses what messages 138 and 170 have set.
    settings: { dgps_control: { storage: engine }, sbas_parameters: { storage: engine } }
  no-zda-code:
    about: PSRF103 takes only the sentences of its table, so only message 129 reaches ZDA.
    commands:
      PSRF103:
        forms:
          - { set: nmea_rate, keys: &listed [GGA, GLL, GSA, GSV, RMC, VTG], takes: "<code>,00,<rate>,<checksum>" }
          - { set: nmea_rate, keys: *listed, takes: "<code>,01,<unused=0..255>,<flag=0..1>", does: poll }
  takes-bad-values:
    about: PSRF100 takes any baud rate, and PSRF101 any count of channels and reset codes up to 7.
    settings: { line: { fields: { baud: { values: 4799..115201 } } } }
    commands:
      PSRF101:
        forms:
          - { takes: "<x=any>,<y=any>,<z=any>,<drift=any>,<tow=any>,<week=any>,<channels=any>,<reset=0..1>", does: [hot-start, announce] }
          - { takes: "<x=any>,<y=any>,<z=any>,<drift=any>,<tow=any>,<week=any>,<channels=any>,<reset=2..3>", does: [warm-start, announce] }
          - { takes: "<x=any>,<y=any>,<z=any>,<drift=any>,<tow=any>,<week=any>,<channels=any>,<reset=4..7>", does: [cold-start, announce] }
  one-hot-start-code:
    about: PSRF104 takes 1 for a hot start, as PSRF101 does, and ignores 0.
    commands:
      PSRF104:
        forms:
          - takes: <lat=-90.0..90.0>,<lon=-180.0..180.0>,<alt=any>,<drift=any>,<tow=0..>,<week=0..>,<channels=1..12>,1
            does: [hot-start, announce]
          - *warm_start
          - *cold_start
  other-refusals:
    about: An unknown message draws no answer, and the beacon receiver is refused.
    dialects: { MID: { unsupported: "" } }
    settings: { dgps_source: { values: 0|1|4 } }
  takes-any-satellite:
    about: Message 170 takes any PRN.
    settings: { sbas_parameters: { fields: { prn: { values: 0..255 } } } }
  other-output:
    about: SBAS satellites are listed by PRN.
    constellations: { sbas: { offset: 0 } }
