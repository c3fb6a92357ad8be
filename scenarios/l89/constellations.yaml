name: Constellations
spec: L89 R2.0 Protocol 1.0, 2.4.15, 2.4.16
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
setup: [{ use: ready }]
sequences:
  start-from-another-mode:
    parameters: [systems]
    steps:
      - use: read-search-mode
      - { if: "{found_systems}", is: "{systems}", steps: [{ use: gps-only }] }
cases:
  - name: PAIR066 searches GPS alone, with talker GP
    needs: [sky]
    setup:
      - use: satellites-on
      - use: several-systems
    steps:
      - { use: switch-to, with: { systems: "1,0,0,0,0,0" } }
      - use: sky-follows-search-mode
      - use: gps-talker

  - name: PAIR066 searches {mix}
    needs: [sky]
    each:
      - { mode: "1,0,0,0,1,0", mix: GPS and QZSS }
      - { mode: "1,0,1,0,0,1", mix: "GPS, Galileo and NavIC" }
      - { mode: "1,0,1,0,1,1", mix: "GPS, Galileo, QZSS and NavIC" }
    setup: &elsewhere [{ use: satellites-on }, { use: start-from-another-mode, with: { systems: "{mode}" } }]
    steps:
      - { use: switch-to, with: { systems: "{mode}" } }
      - use: sky-follows-search-mode

  - name: PAIR066 searches {mix} on HA
    variants: [l89-ha]
    firmware: { since: R01A06 }
    needs: [sky]
    each: &global_mixes
      - { mode: "1,1,1,1,0,0", mix: the four global systems }
      - { mode: "1,1,1,1,1,0", mix: the four global systems and QZSS }
      - { mode: "1,1,1,1,0,1", mix: the four global systems and NavIC }
    setup: *elsewhere
    steps: &search_mix
      - { use: switch-to, with: { systems: "{mode}" } }
      - use: sky-follows-search-mode

  - name: PAIR066 searches {mix} on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    needs: [sky]
    each: *global_mixes
    setup: *elsewhere
    steps: *search_mix

  - name: PAIR066 brings back every system, each with its talker and numbers on HA
    variants: [l89-ha]
    firmware: { since: R01A06 }
    spec: 2.4.15, Appendix B
    needs: [sky]
    setup: [{ use: satellites-on }, { use: gps-only }]
    steps: &every_system
      - { use: switch-to, with: { systems: "1,1,1,1,1,1" } }
      - use: sky-follows-search-mode
      - use: talkers-and-numbering
      - use: each-system-has-its-gsa

  - name: PAIR066 brings back every system, each with its talker and numbers on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    spec: 2.4.15, Appendix B
    needs: [sky]
    setup: [{ use: satellites-on }, { use: gps-only }]
    steps: *every_system

  # NavIC is regional, so no fix is asked for. SBAS may still be listed, under GP.
  - name: PAIR066 searches NavIC alone, with talker GI
    needs: [sky]
    setup:
      - use: satellites-on
      - use: several-systems
      - wait_for: { message: SATELLITE, where: { system: GPS } }
    steps:
      - { use: switch-to, with: { systems: "0,0,0,0,0,1" } }
      - observe: 3s
        expect:
          - { message: SATELLITE, where: { system: [GPS, GLONASS, Galileo, BDS, QZSS], cn0: { empty: false } }, count: 0 }
          - { message: RMC }
      - set: { navic_seen: 0 }
      - repeat: 17
        steps:
          - if: "{navic_seen}"
            is: 0
            steps:
              - observe: 3500ms
                expect:
                  - { message: GSV, where: { cn0s: { empty: false } }, count: 0.., fields: { talker: [GI, GP] } }
                  - { message: GSV, where: { cn0s: { empty: false }, talker: GI }, count: 0.., save: { navic_seen: count } }
                  - { message: RMC, where: { status: A }, count: 0.., fields: { talker: GI } }
      - { if: "{navic_seen}", is: 0, steps: [{ skip: no NavIC satellite was in view for a minute }] }

  - name: PAIR066 refuses the parameters {mode}
    each: { mode: ["2,0,0,0,0,0", "1,2,1,1,1,1", "1,1,2,1,1,1", "1,1,1,2,1,1", "1,0,0,0,2,0", "1,0,1,0,1,2", "-1,0,0,0,0,1", "1,-1,0,0,0,0",
      "1,0,-1,0,0,0", "1,0,0,-1,0,0", "1,0,0,0,-1,0", "1,0,0,0,0,-1", "1,0,0,0,0"] }
    steps:
      - use: read-search-mode
      - { use: rejected, with: { id: "066", to: "{mode}" } }
      - &unchanged { send: PAIR067, expect: "PAIR067,{found_systems}" }

  # The note lists the supported modes, and not what becomes of others.
  - name: PAIR066 refuses the unsupported mix {mode}
    level: should
    each: { mode: ["0,0,0,0,0,0", "0,1,0,0,0,0", "1,1,0,0,0,0", "1,0,1,0,0,0", "1,0,0,0,0,1"] }
    steps:
      - use: read-search-mode
      - { send: "PAIR066,{mode}", expect: refusal }
      - *unchanged

  - name: PAIR066 with a surplus parameter changes nothing
    steps:
      - use: read-search-mode
      - send: PAIR066,{found_systems},0
        expect: { any_of: ["PAIR001,066,0", refusal], record: surplus_in_set }
      - wait: 2s
      - use: booted
      - *unchanged
