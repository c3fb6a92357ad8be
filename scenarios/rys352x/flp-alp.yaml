name: Fitness and adaptive low power modes
spec: RYS352x PAIR Command Guide, 2.3.50, 2.3.51, 2.3.52, 2.3.53
variants: [rys3520]
tags: [pair, low-power]
include: [_rys352x.yaml]
setup: [{ use: ready }]
sequences:
  mode_on:
    - send: PAIR080,{navigation}
    - { use: put, with: { to: 1 } }
  mode_is_off:
    - use: awake
    - { send: "PAIR{get}", expect: "PAIR{get},0" }
cases:
  - name: PAIR{id} switches {mode} on and off and fixes keep coming
    needs: [sky]
    each: &modes
      - { mode: FLP, id: "730", get: "731", navigation: 1 }
      - { mode: ALP, id: "732", get: "733", navigation: 0 }
    steps:
      - use: mode_on
      - use: fix
      - { observe: 4s, expect: { message: RMC, rate: 1, fields: { status: A } } }
      - { use: put, with: { to: 0 } }

  - name: PAIR{id} refuses a bad or missing {mode} switch
    each: *modes
    steps:
      - send: PAIR080,{navigation}
      - { use: refuses, with: { kept: 1, bad: -1 } }
      - { use: refuses, with: { kept: 0, bad: 2 } }
      - { use: miscounted, with: { kept: 0 } }

  - name: PAIR{id} fails while the engine is off, and a restart ends {mode}
    risk: [sleep]
    each: *modes
    steps:
      - use: mode_on
      - use: engine_off
      - { send: "PAIR{id},1", expect: "PAIR001,{id},2" }
      - use: engine_on
      - use: mode_is_off

  - name: PAIR513 does not keep {mode} through a power cycle
    tags: [persistence]
    risk: [nvm]
    each: *modes
    steps: [{ use: mode_on }, { use: save_and_cycle }, { use: mode_is_off }]

  # ALP does not outlast a restart of the engine, and so shows one.
  - name: PAIR050 restarts the engine when it leaves 1 Hz
    spec: 2.3.9, 2.3.52
    steps:
      - { use: mode_on, with: &alp { id: "732", get: "733", navigation: 0 } }
      - { use: fix_interval, with: { milliseconds: 500 } }
      - { use: mode_is_off, with: *alp }

  - name: PAIR066 reboots the module
    spec: 2.3.15, 2.3.52
    setup: [{ use: all_systems }, { use: awake }]
    steps:
      - { use: mode_on, with: *alp }
      - use: gps_only
      - { use: mode_is_off, with: *alp }

  - name: PAIR730 is refused outside fitness mode
    spec: 2.3.50
    steps:
      - send: PAIR080,0
      - { send: "PAIR730,1", expect: refusal }
      - { send: PAIR731, expect: "PAIR731,0" }
