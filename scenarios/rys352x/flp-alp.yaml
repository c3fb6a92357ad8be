name: Fitness and adaptive low power modes
spec: RYS352x PAIR Command Guide, 2.3.50, 2.3.51, 2.3.52, 2.3.53
order: any
variants: [rys3520]
tags: [pair, low-power]
include: [_rys352x.yaml]
setup: [{ use: ready }]
sequences:
  mode-on:
    parameters: [id, get]
    steps: [{ use: put, with: { to: 1, id: "{id}", get: "{get}" } }]
  mode-is-off:
    parameters: [get]
    steps:
      - { send: "PAIR{get}", expect: "PAIR{get},0" }
cases:
  - name: PAIR{id} switches {mode} on and off and fixes keep coming
    needs: [sky]
    each: &modes
      - { mode: FLP, id: "730", get: "731", navigation: 1 }
      - { mode: ALP, id: "732", get: "733", navigation: 0 }
    setup: &navigation [{ send: "PAIR080,{navigation}" }]
    steps:
      - { use: mode-on, with: { id: "{id}", get: "{get}" } }
      - use: fix
      - { observe: 4s, expect: { message: RMC, rate: 1, fields: { status: A } } }
      - { use: put, with: { to: 0, id: "{id}", get: "{get}" } }

  - name: PAIR{id} refuses a bad or missing {mode} switch
    each: *modes
    setup: *navigation
    steps:
      - { use: refuses, with: { kept: 1, bad: -1, id: "{id}", get: "{get}" } }
      - { use: refuses, with: { kept: 0, bad: 2, id: "{id}", get: "{get}" } }
      - { use: miscounted, with: { kept: 0, id: "{id}", get: "{get}" } }

  - name: PAIR{id} fails while the engine is off, and a restart ends {mode}
    risk: [sleep]
    each: *modes
    setup: &entered [{ send: "PAIR080,{navigation}" }, { use: mode-on, with: { id: "{id}", get: "{get}" } }]
    steps:
      - use: lock-and-stop-engine
      - { send: "PAIR{id},1", expect: "PAIR001,{id},2" }
      - use: engine-on
      - { use: mode-is-off, with: { get: "{get}" } }

  - name: PAIR513 does not keep {mode} through a power cycle
    tags: [persistence]
    risk: [nvm]
    each: *modes
    setup: *entered
    steps:
      - { send: PAIR513, expect: "PAIR001,513,0" }
      - power: cycle
      - use: booted
      - { use: mode-is-off, with: { get: "{get}" } }

  # ALP does not outlast a restart of the engine, and so shows one.
  - name: PAIR050 restarts the engine when it leaves 1 Hz
    spec: 2.3.9, 2.3.52
    setup: [{ use: normal-mode }, &alp { use: mode-on, with: { id: "732", get: "733" } }]
    steps:
      - { use: fix-interval, with: { milliseconds: 500 } }
      - { use: mode-is-off, with: { get: "733" } }

  - name: PAIR066 reboots the module
    spec: 2.3.15, 2.3.52
    setup: [{ use: all-systems }, { use: normal-mode }, *alp]
    steps:
      - use: gps-only
      - { use: mode-is-off, with: { get: "733" } }

  - name: PAIR730 is refused outside fitness mode
    spec: 2.3.50
    setup:
      - send: PAIR080,0
    steps:
      - { send: "PAIR730,1", expect: refusal }
      - { send: PAIR731, expect: "PAIR731,0" }
