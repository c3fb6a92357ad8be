# The PAIR commands, as LC29H, L89 and RYS352x share them.
# `id` and `get` are the three-digit numbers of a Set command and of its query.
sequences:
  accepted:
    parameters: [id, to]
    steps:
      - send: PAIR{id},{to}
        expect: PAIR001,{id},0
  rejected:
    parameters: [id, to]
    steps:
      - send: PAIR{id},{to}
        expect: PAIR001,{id},4
  put:
    parameters: [id, to, get]
    steps:
      - send: PAIR{id},{to}
        expect: PAIR001,{id},0
      - send: PAIR{get}
        expect: PAIR{get},{to}
  stores:
    parameters: [before, id, get, to]
    steps:
      - { use: put, with: { to: "{before}", id: "{id}", get: "{get}" } }
      - { use: put, with: { id: "{id}", to: "{to}", get: "{get}" } }
  refuses:
    parameters: [id, kept, bad, get]
    steps:
      - send: PAIR{id},{kept}
      - send: PAIR{id},{bad}
        expect: PAIR001,{id},4
      - send: PAIR{get}
        expect: PAIR{get},{kept}
  # A missing parameter draws result 4. Neither document says what a surplus one draws.
  miscounted:
    parameters: [id, kept, get]
    steps:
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
  # It takes an RTK fix too, and needs no RMC.
  gga-fix:
    - wait_for: { message: GGA, fields: { quality: [1, 2, 4, 5] } }
      consecutive: 2
      within: 3m
  no-fix:
    - wait_for: { message: RMC, fields: { status: V } }
      within: 30s
  # A command sent just after power-on may never get its final result.
  booted:
    - { wait_for: RMC, within: 30s }
    - wait: 1500ms
    - { wait_for: RMC, within: 30s }
  # After a command that may restart the module.
  restarted-if-need-be:
    - use: look-for-boot
    - if: "{announced}"
      is: 0
      steps: [{ use: booted }]
      else: [{ wait: 1500ms }, { wait_for: RMC, within: 30s }]
  # A boot may end with a PAIR010 of two fields. Without that, it is given two seconds to begin.
  look-for-boot:
    - set: { announced: 0 }
    - repeat: 4
      steps:
        - if: "{announced}"
          is: 0
          steps: [{ observe: 500ms, expect: { message: PAIR010, where: { field_count: 2 }, count: 0.., save: { announced: count } } }]
  # For a boot that may bring back the owner's choice of sentences.
  booted-as-saved:
    - { expect: { any_of: [GGA, RMC, GLL], record: first_position_sentence }, within: 30s }
    - wait: 2s
  # The engine may restart, and a second PAIR050 that follows at once can reboot the chip.
  fix-interval:
    parameters: [milliseconds]
    steps:
      - send: PAIR050,{milliseconds}
        expect: PAIR001,050,0
      - wait: 2s
      - send: PAIR051
        expect: PAIR051,{milliseconds}
  one-hertz:
    - send: PAIR051
      expect: PAIR051,?found_interval
    - if: "{found_interval}"
      is: { not: 1000 }
      steps:
        - { use: fix-interval, with: { milliseconds: 1000 } }
    - set: { hertz: 1 }
  # Two PAIR050 in quick succession have rebooted a module on the same chip.
  send-fix-interval:
    parameters: [milliseconds]
    steps:
      - wait: 500ms
      - send: PAIR050,{milliseconds}
      - wait: 500ms
  # For modules on which a new interval waits for a start of the engine.
  one-hertz-by-restart:
    - { send: PAIR051, expect: "PAIR051,?found_interval" }
    - if: "{found_interval}"
      is: { not: 1000 }
      steps:
        - { use: send-fix-interval, with: { milliseconds: 1000 } }
        - send: PAIR004
        - wait: 5s
  positions-on:
    - send: PAIR062,0,1
    - send: PAIR062,4,1
  room-for-satellites:
    - { if: "{line_baud}", is: "< 38400", steps: [{ skip: "the satellite sentences do not fit a line of {line_baud} baud" }] }
  satellites-on:
    - use: room-for-satellites
    - send: PAIR062,2,1
    - send: PAIR062,3,1
  satellites-off:
    - send: PAIR062,2,0
    - send: PAIR062,3,0
    - send: PAIR062,7,0

  sentence-rate:
    parameters: [type, every]
    steps:
      - send: PAIR062,{type},{every}
        expect: PAIR001,062,0
      - send: PAIR063,{type}
        expect: PAIR063,{type},{every}
  sentence-rate-range:
    parameters: [type]
    steps:
      - { use: sentence-rate, with: { every: 3, type: "{type}" } }
      - { use: sentence-rate, with: { every: 0, type: "{type}" } }
      - { use: sentence-rate, with: { every: 1, type: "{type}" } }
      - { use: sentence-rate, with: { every: 20, type: "{type}" } }
      - { send: "PAIR062,{type},21", expect: "PAIR001,062,4" }
      - { send: "PAIR062,{type},-1", expect: "PAIR001,062,4" }
      - { send: "PAIR063,{type}", expect: "PAIR063,{type},20" }
  sentence-rate-effect:
    parameters: [type, sentence]
    steps:
      - send: PAIR062,{type},0
      - wait: 1500ms
      - observe: 2500ms
        expect: { message: "{sentence}", count: 0 }
      - send: PAIR062,{type},2
      - wait_for: { message: "{sentence}" }
        within: 5s
      - observe: 4600ms
        expect: { message: "{sentence}", interval: 2s }
  positions-come-every:
    parameters: [milliseconds]
    steps:
      - use: fix
      - observe: 3s
        expect:
          - { message: GGA, rate: "{1000 / milliseconds}" }
          - { message: RMC, rate: "{1000 / milliseconds}" }
  # The synopsis has a rate beside every type, but a module on the same chip takes type -1 only alone.
  reset-sentence-rates:
    - { send: "PAIR062,-1,0", expect: "PAIR001,062,?result" }
    - { if: "{result}", is: { not: 0 }, steps: [{ send: "PAIR062,-1", expect: "PAIR001,062,0" }] }

  read-search-mode:
    - send: PAIR067
      expect: PAIR067,?has_gps,?has_glonass,?has_galileo,?has_bds,?has_qzss,?has_navic
    - set: { found_systems: "{has_gps},{has_glonass},{has_galileo},{has_bds},{has_qzss},{has_navic}" }
  # The module may restart, so the mode is only sent if it differs.
  search:
    parameters: [systems]
    steps:
      - use: read-search-mode
      - if: "{found_systems}"
        is: { not: "{systems}" }
        steps:
          - send: PAIR066,{systems}
            expect: PAIR001,066,0
          - use: restarted-if-need-be
          - send: PAIR067
            expect: PAIR067,{systems}
  sky-follows-search-mode:
    - use: read-search-mode
    - use: sky-follows-switches
  # It takes `has_gps` and the like, and sends nothing. QZSS and NavIC are regional, so they need not come into view.
  sky-follows-switches:
    - observe: 5m
      expect:
        - { message: RMC, where: { status: A }, count: 2.. }
        - { message: SATELLITE, where: { system: GPS, cn0: &received { empty: false } }, count: { min: "{has_gps}" } }
        - { message: SATELLITE, where: { system: GLONASS, cn0: *received }, count: { min: "{has_glonass}" } }
        - { message: SATELLITE, where: { system: Galileo, cn0: *received }, count: { min: "{has_galileo}" } }
        - { message: SATELLITE, where: { system: BDS, cn0: *received }, count: { min: "{has_bds}" } }
    - observe: 3s
      expect: { message: SATELLITE, where: { cn0: { empty: false } }, save: { tracked: all(system) } }
    - { use: absent-unless, with: { enabled: "{has_glonass}", constellation: GLONASS } }
    - { use: absent-unless, with: { enabled: "{has_galileo}", constellation: Galileo } }
    - { use: absent-unless, with: { enabled: "{has_bds}", constellation: BDS } }
    - { use: absent-unless, with: { enabled: "{has_qzss}", constellation: QZSS } }
    - { use: absent-unless, with: { enabled: "{has_navic}", constellation: NavIC } }
  absent-unless:
    parameters: [enabled, constellation]
    steps:
      - if: "{enabled}"
        is: 0
        steps:
          - { assert: "{constellation}", is: { not_in: "{tracked}" } }
  gps-talker:
    - observe: 3s
      expect: [{ message: GGA, fields: { talker: GP } }, { message: RMC, fields: { talker: GP } }]

  default-masks:
    - send: PAIR058,9
    - send: PAIR072,5
  weak-satellites-in-use:
    - use: satellites-on
    - use: default-masks
    - use: fix
    - &find_weakest
      observe: 3s
      expect: { message: SATELLITE, where: { used: 1, cn0: { empty: false } }, save: { weakest: min(cn0) } }
    # The weakest are at the horizon.
    - { if: "{weakest}", is: "> 33", steps: [{ send: "PAIR072,0" }, { wait: 2s }, *find_weakest] }
    - { if: "{weakest}", is: "> 33", steps: [{ skip: "the weakest satellite in use has {weakest} dB-Hz, too much for any threshold" }] }
  # C/N0 moves between the fix and its GSV, hence the margin below the threshold.
  snr-mask-effect:
    - { use: put, with: { id: "058", get: "059", to: 37 } }
    - wait: 3s
    - observe: 3s
      expect:
        - { message: SATELLITE }
        - { message: SATELLITE, where: { used: 1, cn0: { max: 34 } }, count: 0 }
    - send: PAIR058,9
    - wait_for: { message: SATELLITE, where: { used: 1, cn0: { max: 36 } } }
  low-satellites-in-use:
    - use: satellites-on
    - use: default-masks
    - use: fix
    - observe: 3s
      expect:
        - { message: SATELLITE, where: { used: 1, elevation: { empty: false } }, save: { lowest: min(elevation) } }
        - { message: SATELLITE, where: { used: 1, elevation: { min: 37 } }, count: { min: 0 }, save: { high: distinct(id) } }
    - { if: "{lowest}", is: "> 31", steps: [{ skip: "the lowest satellite in use is at {lowest} degrees, too high for the mask" }] }
  elevation-mask-effect:
    - { use: put, with: { id: "072", get: "073", to: 35 } }
    - wait: 3s
    - observe: 3s
      expect:
        - { message: SATELLITE }
        - { message: SATELLITE, where: { used: 1, elevation: { max: 33 } }, count: 0 }
        - { message: SATELLITE, where: &above_mask { used: 1, elevation: { min: 35 } }, count: 0.., save: { still_used: count } }
    - if: "{high}"
      is: { min: 8 }
      steps:
        - { if: "{still_used}", is: 0, steps: [{ wait_for: { message: SATELLITE, where: *above_mask }, within: 10s }] }
    - send: PAIR072,5
    - wait_for: { message: SATELLITE, where: { used: 1, elevation: { max: 33 } } }
  # PAIR070 takes dm/s and PAIR071 answers in m/s.
  static-threshold:
    parameters: [decimetres, metres]
    steps:
      - send: PAIR070,{decimetres}
        expect: PAIR001,070,0
      - send: PAIR071
        expect: PAIR071,{metres}
  slow-walk:
    - send: PAIR070,0
    - stimulus: move 1.2 45
    - &walking { wait_for: { message: RMC, fields: { speed: { near: 2.33, tolerance: 0.8 } } }, within: 15s }
  static-threshold-effect:
    parameters: [released]
    steps:
      - send: PAIR070,20
      - wait_for: { message: RMC, fields: { status: A, speed: 0 } }
        within: 15s
        consecutive: 3
      - observe: 3s
        expect: { message: RMC, fields: { speed: 0, latitude: { trend: constant }, longitude: { trend: constant } } }
      - send: PAIR070,{released}
      - *walking
      - observe: 3s
        expect: { message: RMC, fields: { speed: { min: 1 }, latitude: { trend: changing } } }

  # SBAS does not cover the whole Earth, and takes a while where it does.
  sbas-on:
    - use: switch-sbas-on
    - set: { sbas_seen: 0, corrected: 0 }
    - use: await-sbas
  switch-sbas-on:
    - { use: put, with: { id: "410", get: "411", to: 1 } }
    - { use: put, with: { id: "400", get: "401", to: 2 } }
    - use: satellites-on
  await-sbas:
    - repeat: 17
      steps: [{ if: "{sbas_seen + corrected}", is: 0, steps: [{ use: look-at-sbas }] }]
    - { if: "{sbas_seen + corrected}", is: 0, steps: [{ skip: no SBAS satellite was in view for a minute }] }
  sbas-corrects:
    - use: switch-sbas-on
    - set: { sbas_seen: 0 }
    - { observe: 1200ms, expect: { message: GGA, where: { quality: 2 }, count: 0.., save: { corrected: count } } }
    - use: await-sbas
    - repeat: 52
      steps: [{ if: "{corrected}", is: 0, steps: [{ use: look-at-sbas }] }]
    - { if: "{corrected}", is: 0, steps: [{ skip: SBAS gave no differential fix within three minutes }] }
  look-at-sbas:
    - observe: 3500ms
      expect:
        - { message: GGA, where: { quality: 2 }, count: 0.., save: { corrected: count } }
        - { message: SATELLITE, where: &sbas { system: SBAS, cn0: { empty: false } }, count: 0.., save: { sbas_seen: count } }
  autonomous-fix:
    - wait_for: { message: GGA, fields: { quality: 1 } }
      consecutive: 3
    - observe: 3s
      expect: [{ message: GGA, fields: { quality: 1 } }, { message: RMC, fields: { mode: A } }]
  differential-fix-returns:
    - { wait_for: { message: GGA, fields: { quality: 2 } }, within: 5m }
    - { wait_for: { message: RMC, fields: { mode: D } }, within: 5s }
  # After sbas-on. What showed SBAS at work must go, and come back.
  sbas-search-effect:
    - { use: put, with: { id: "410", get: "411", to: 0 } }
    - use: autonomous-fix
    - { observe: 2s, expect: [{ message: SATELLITE }, { message: SATELLITE, where: *sbas, count: 0 }] }
    - send: PAIR410,1
    - { if: "{sbas_seen}", is: 1.., steps: [{ wait_for: { message: SATELLITE, where: *sbas }, within: 3m }] }
    - { if: "{corrected}", is: 1.., steps: [{ use: differential-fix-returns }] }

  # Text between the sentences is no debug log, so only bytes that cannot be printed count.
  debug-log-flows:
    - wait_for: { message: STRAY, fields: &binary { unprintable: { min: 8 } } }
      within: 10s
  debug-log-is-off:
    - wait: 2s
    - { observe: 3s, expect: { message: STRAY, where: *binary, count: 0 } }
  debug-log-effect:
    parameters: [level]
    steps:
      - send: PAIR086,0
      # The rest of an earlier log must not pass for the start of this one.
      - { observe: 1200ms, expect: { message: STRAY, where: *binary, count: 0.., save: { still_flowing: count } } }
      - { if: "{still_flowing}", is: 1.., steps: [{ use: debug-log-is-off }] }
      - send: PAIR086,{level}
      - use: debug-log-flows
      - send: PAIR086,0
      - use: debug-log-is-off

  engine-is-off:
    - wait: 1500ms
    - observe: 3s
      expect: [{ message: GGA, count: 0 }, { message: RMC, count: 0 }]
  lock-sleep:
    - send: PAIR382,1
  engine-off:
    - send: PAIR003
      expect: PAIR001,003,0
  # The lock keeps the module listening while the engine is off.
  lock-and-stop-engine:
    - use: lock-sleep
    - use: engine-off
  engine-on:
    - send: PAIR002
      expect: PAIR001,002,0
    - use: booted
  # For when the output cannot show that the engine is back.
  engine-on-and-pause:
    - send: PAIR002
    - wait: 2s
  # The form that LC29H/LC79H Protocol 1.3, 2.4.44, allows at any fix rate.
  save-with-engine-off:
    - use: lock-and-stop-engine
    - { send: PAIR513, expect: "PAIR001,513,0" }
    - use: engine-on-and-pause
  warm-start:
    - wait_for: { message: RMC, fields: { status: A }, save: { before: unix_time } }
    - send: PAIR005
      expect: PAIR001,005,0
    - wait_for: { message: RMC, fields: { status: V, unix_time: { near: "{before}", tolerance: 60 } } }
      within: 10s
    - use: fix
  cold-then-hot-start:
    - send: PAIR006
      expect: PAIR001,006,0
    - use: no-fix
    - use: fix
    - set: { cold: "{now - sent_at}" }
    - send: PAIR004
      expect: PAIR001,004,0
    - wait: 1500ms
    - use: fix
    - assert: "{now - sent_at}"
      is: { max: "{max(cold - 5, 10)}" }
  # Some modules ack the command and some do not, so only the sleep is judged.
  backup:
    parameters: [duration]
    steps:
      - send: PAIR650,{duration}
      - set: { asleep_at: "{sent_at}" }
      - wait: 2s
      - observe: 2s
        expect: silence
      - send: PAIR051
        expect: silence
  backup-timer:
    parameters: [duration]
    steps:
      - { use: backup, with: { duration: "{duration}" } }
      - wait_for: { message: RMC }
        within: 30s
      - assert: "{seen_at - asleep_at}"
        is: { min: "{duration - 1}", max: "{duration + 8}" }
      - use: booted
  # A backup cell keeps what was never saved. A mask that is changed just before the cycle shows whether there is one.
  cycle-without-backup:
    - use: set-unsaved-mask
    - power: cycle
    - use: skip-if-unsaved-mask-is-kept
  set-unsaved-mask:
    - { send: PAIR073, expect: "PAIR073,?mask_before" }
    - set: { unsaved_mask: "{13 + abs(mask_before) % 2}" }
    - send: PAIR072,{unsaved_mask}
  skip-if-unsaved-mask-is-kept:
    - use: booted-as-saved
    - { send: PAIR073, expect: "PAIR073,?mask_after" }
    - if: "{mask_after}"
      is: "{unsaved_mask}"
      steps: [{ skip: "an unsaved setting outlasted the power cycle, as with a backup cell, so flash cannot be told from RAM" }]
  save-and-cycle:
    - send: PAIR513
      expect: PAIR001,513,0
    - use: cycle-without-backup
  factory-reset:
    - send: PAIR007
      expect: PAIR001,007,0
    - wait: 2s
    - use: no-fix
    - use: booted
  change-common-settings:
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
  shift-common-settings:
    parameters: [step]
    steps:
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
  common-settings-are-unshifted:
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
  common-settings-are-changed:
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
  sentence-rates-are-default:
    - { send: "PAIR063,0", expect: "PAIR063,0,1" }
    - { send: "PAIR063,1", expect: "PAIR063,1,1" }
    - { send: "PAIR063,2", expect: "PAIR063,2,1" }
    - { send: "PAIR063,3", expect: "PAIR063,3,1" }
    - { send: "PAIR063,4", expect: "PAIR063,4,1" }
    - { send: "PAIR063,5", expect: "PAIR063,5,1" }
    - { send: "PAIR063,6", expect: { reply: "PAIR063,6,0|1", record: default_zda_rate } }
    - { send: "PAIR063,7", expect: { reply: "PAIR063,7,0|1", record: default_grs_rate } }
    - { send: "PAIR063,8", expect: { reply: "PAIR063,8,0|1", record: default_gst_rate } }
  common-settings-are-default:
    - { send: PAIR051, expect: "PAIR051,1000" }
    - { send: PAIR059, expect: "PAIR059,9" }
    - { send: PAIR071, expect: "PAIR071,0" }
    - { send: PAIR073, expect: "PAIR073,5" }
    - { send: PAIR067, expect: { reply: "PAIR067,?,?,?,?,1,?", record: default_search_mode } }
    - use: sentence-rates-are-default
    - { send: PAIR075, expect: { reply: "PAIR075,0|1", record: default_aic } }
    - { send: PAIR087, expect: { reply: "PAIR087,0..2", record: default_debug_log } }
    - { send: PAIR401, expect: { reply: "PAIR401,0..2", record: default_dgps } }
    - { send: PAIR411, expect: { reply: "PAIR411,0|1", record: default_sbas } }
    - { send: PAIR491, expect: "PAIR491,?easy,..." }
    - record: { default_easy: "{easy}" }

