name: Constellations
spec: L89 R2.0 Protocol 1.0, 2.4.15, 2.4.16
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
setup: [{ use: ready }, { use: satellites-on }]
cases:
  - name: PAIR066 searches GPS alone, with talker GP
    needs: [sky]
    steps:
      - use: several-systems
      - { use: search, with: { systems: "1,0,0,0,0,0" } }
      - use: sky-follows-search-mode
      - use: gps-talker

  - name: PAIR066 searches {mix}
    needs: [sky]
    each:
      - { mode: "1,0,0,0,1,0", mix: GPS and QZSS }
      - { mode: "1,0,1,0,0,1", mix: "GPS, Galileo and NavIC" }
      - { mode: "1,0,1,0,1,1", mix: "GPS, Galileo, QZSS and NavIC" }
    steps:
      - { use: search, with: { systems: "{mode}" } }
      - use: sky-follows-search-mode

  - name: PAIR066 searches {mix} on HA
    variants: [l89-ha]
    firmware: { since: R01A06 }
    needs: [sky]
    each: &global_mixes
      - { mode: "1,1,1,1,0,0", mix: the four global systems }
      - { mode: "1,1,1,1,1,0", mix: the four global systems and QZSS }
      - { mode: "1,1,1,1,0,1", mix: the four global systems and NavIC }
    steps: &search_mix
      - { use: search, with: { systems: "{mode}" } }
      - use: sky-follows-search-mode

  - name: PAIR066 searches {mix} on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    needs: [sky]
    each: *global_mixes
    steps: *search_mix

  - name: PAIR066 brings back every system, each with its talker and numbers on HA
    variants: [l89-ha]
    firmware: { since: R01A06 }
    spec: 2.4.15, Appendix B
    needs: [sky]
    steps: &every_system
      - { use: search, with: { systems: "1,0,0,0,0,0" } }
      - { use: search, with: { systems: "1,1,1,1,1,1" } }
      - use: sky-follows-search-mode
      - use: talkers-and-numbering
      - use: each-system-has-its-gsa

  - name: PAIR066 brings back every system, each with its talker and numbers on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    spec: 2.4.15, Appendix B
    needs: [sky]
    steps: *every_system

  # NavIC is regional, so no fix is asked for.
  - name: PAIR066 searches NavIC alone, with talker GI
    needs: [sky]
    steps:
      - use: several-systems
      - wait_for: { message: SATELLITE, where: { system: GPS } }
      - { use: search, with: { systems: "0,0,0,0,0,1" } }
      - observe: 3s
        expect:
          - { message: SATELLITE, where: { system: [GPS, GLONASS, Galileo, BDS, QZSS], cn0: { empty: false } }, count: 0 }
          - { message: RMC, where: { status: A }, count: { min: 0 }, fields: { talker: GI } }

  - name: PAIR066 refuses the parameters {mode}
    each: { mode: ["2,0,0,0,0,0", "1,2,1,1,1,1", "1,1,2,1,1,1", "1,1,1,2,1,1", "1,0,0,0,2,0", "1,0,1,0,1,2", "-1,0,0,0,0,1", "1,-1,0,0,0,0",
      "1,0,-1,0,0,0", "1,0,0,-1,0,0", "1,0,0,0,-1,0", "1,0,0,0,0,-1", "1,0,0,0,0"] }
    steps:
      - use: read-search-mode
      - { use: rejected, with: { id: "066", to: "{mode}" } }
      - &unchanged { send: PAIR067, expect: "PAIR067,{has_gps},{has_glonass},{has_galileo},{has_bds},{has_qzss},{has_navic}" }

  - name: PAIR066 refuses the unsupported mix {mode}
    each: { mode: ["0,0,0,0,0,0", "0,1,0,0,0,0", "1,1,0,0,0,0", "1,0,1,0,0,0", "1,0,0,0,0,1"] }
    steps:
      - use: read-search-mode
      - { send: "PAIR066,{mode}", expect: refusal }
      - *unchanged

  - name: PAIR066 with a surplus parameter changes nothing
    steps:
      - use: read-search-mode
      - send: PAIR066,{has_gps},{has_glonass},{has_galileo},{has_bds},{has_qzss},{has_navic},0
        expect: { any_of: ["PAIR001,066,0", refusal], record: surplus_in_set }
      - wait: 2s
      - use: booted
      - *unchanged
