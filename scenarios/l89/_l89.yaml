include: [../_pair.yaml, ../_pair-output.yaml]
sequences:
  # It leaves the fix rate as it is, and tells it in `hertz`. Early firmware has no other rate than 1 Hz.
  # A slow line is relieved of the satellite sentences, which would crowd out others.
  ready:
    - set: { found_interval: 1000 }
    - { send: PAIR051, expect: { any_of: ["PAIR051,?found_interval", refusal], record: fix_interval_query } }
    - set: { hertz: "{1000 / found_interval}" }
    - send: PAIR100,1,0
    - use: positions-on
    - { if: "{line_baud}", is: "< 38400", steps: [{ use: satellites-off }, { wait: 1500ms }] }
  # Related modules apply a new interval only at a start of the engine, and one only at a reboot.
  run-at:
    parameters: [milliseconds]
    steps:
      - { use: fix-interval, with: { milliseconds: "{milliseconds}" } }
      - { use: compare-pace, with: { milliseconds: "{milliseconds}" } }
      - if: "{at_old_pace}"
        is: 1
        steps:
          - use: hot-start
          - { use: compare-pace, with: { milliseconds: "{milliseconds}" } }
      - { if: "{at_old_pace}", is: 1, steps: [{ skip: "an interval of {milliseconds} ms was stored, and does not act without a reboot" }] }
      - set: { hertz: "{1000 / milliseconds}" }
  compare-pace:
    parameters: [milliseconds]
    steps:
      - { wait_for: GGA, within: 30s }
      - set: { first_at: "{seen_at}", old: "{1000 / hertz}", at_old_pace: 0 }
      - { wait_for: GGA, consecutive: 3, within: 30s }
      - set: { pace: "{(seen_at - first_at) * 1000 / 3}" }
      - { if: "{abs(pace - old)}", is: "< {abs(pace - milliseconds) - 1}", steps: [{ set: { at_old_pace: 1 } }] }
  at-one-hertz:
    - { if: "{hertz}", is: { not: 1 }, steps: [{ use: run-at, with: { milliseconds: 1000 } }] }
  two-hertz-if-supported:
    - { send: "PAIR050,500", expect: "PAIR001,050,0|3" }
    - wait: 2s
  hot-start:
    - send: PAIR004
    - wait: 1s
    - use: booted
  # Related modules go deaf after PAIR003 unless PAIR382 has locked sleep out. It is not documented here, so any answer will do.
  stop-engine:
    - { send: "PAIR382,1", expect: { any_of: ["PAIR001,382,0", refusal, silence], record: sleep_lock } }
    - use: engine-off
  # Related modules keep the old constellations until the engine starts again.
  switch-to:
    parameters: [systems]
    steps:
      - { use: search, with: { systems: "{systems}" } }
      - { if: "{found_systems}", is: { not: "{systems}" }, steps: [{ use: hot-start }] }
  gps-only:
    - { use: switch-to, with: { systems: "1,0,0,0,0,0" } }
  # This mix needs no particular firmware version.
  several-systems:
    - use: read-search-mode
    - if: "{has_gps + has_glonass + has_galileo + has_bds + has_navic}"
      is: { max: 1 }
      steps:
        - { use: switch-to, with: { systems: "1,0,1,0,1,1" } }
  talkers-and-numbering:
    - use: numbering
    - observe: 1600ms
      expect:
        - { message: GSV, fields: { talker: [GP, GL, GA, GB, GI] } }
        - { message: GSV, where: { talker: GB }, count: { min: 0 }, fields: { signal_id: 1 } }
        - { message: GSV, where: { talker: GI, ids: { empty: false } }, count: { min: 0 }, fields: { signal_id: 1, ids: { min: 1, max: 14 } } }
        - { message: GSA, fields: { system_id: { min: 1, max: 6 } } }
        - { message: GSA, where: { system_id: 6, ids: { empty: false } }, count: { min: 0 }, fields: { ids: { min: 1, max: 14 } } }
