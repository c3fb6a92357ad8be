name: Constellations
spec: RYS352x PAIR Command Guide, 2.3.15, 2.3.16
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
setup: [{ use: ready }, { use: satellites-on }]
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
      - use: several-systems
    steps:
      - { use: search, with: { systems: "1,0,0,0,0,0" } }
      - use: sky-follows-search-mode
      - use: gps-talker

  - name: PAIR066 searches {mix}
    needs: [sky]
    each:
      - { glonass: 0, galileo: 0, bds: 0, qzss: 1, mix: GPS and QZSS }
      - { glonass: 1, galileo: 0, bds: 0, qzss: 0, mix: GPS and GLONASS }
      - { glonass: 1, galileo: 0, bds: 0, qzss: 1, mix: "GPS, GLONASS and QZSS" }
      - { glonass: 0, galileo: 1, bds: 0, qzss: 0, mix: GPS and Galileo }
      - { glonass: 0, galileo: 1, bds: 0, qzss: 1, mix: "GPS, Galileo and QZSS" }
      - { glonass: 0, galileo: 0, bds: 1, qzss: 0, mix: GPS and BDS }
      - { glonass: 0, galileo: 0, bds: 1, qzss: 1, mix: "GPS, BDS and QZSS" }
      - { glonass: 1, galileo: 1, bds: 1, qzss: 0, mix: the four global systems }
    setup:
      - set: { mode: "1,{glonass},{galileo},{bds},{qzss},0" }
      - { use: start-from-another-mode, with: { systems: "{mode}" } }
    steps:
      # The sky is watched while the module is too fresh from its boot for a query.
      - { use: accepted, with: { id: "066", to: "{mode}" } }
      - use: look-for-boot
      - { if: "{announced}", is: 0, steps: [{ use: booted }] }
      - set: { has_gps: 1, has_glonass: "{glonass}", has_galileo: "{galileo}", has_bds: "{bds}", has_qzss: "{qzss}", has_navic: 0 }
      - use: sky-follows-switches
      - { send: PAIR067, expect: "PAIR067,{mode}" }

  - name: PAIR066 brings back every system, each with its talker and numbers
    spec: 2.3.15, Appendix B
    needs: [sky]
    setup: [{ use: gps-only }]
    steps:
      - use: all-systems
      - use: sky-follows-search-mode
      - use: talkers-and-numbering
      - use: each-system-has-its-gsa

  - name: PAIR066 refuses the parameters {mode}
    each: { mode: ["2,0,0,0,0,0", "1,2,0,0,0,0", "1,0,2,0,0,0", "1,0,0,2,0,0", "-1,0,0,0,0,0", "1,-1,0,0,0,0",
      "1,0,-1,0,0,0", "1,0,0,-1,0,0", "1,0,0,0,0"] }
    steps:
      - use: read-search-mode
      - { use: rejected, with: { id: "066", to: "{mode}" } }
      - &unchanged { send: PAIR067, expect: "PAIR067,{found_systems}" }

  # PAIR067 reads any value but 0 as QZSS on, so a module may take one.
  - name: PAIR066 refuses the parameters {mode}
    level: should
    each: { mode: ["1,0,0,0,2,0", "1,0,0,0,-1,0"] }
    steps:
      - use: read-search-mode
      - { use: rejected, with: { id: "066", to: "{mode}" } }
      - *unchanged

  # The note lists the supported modes, and not what becomes of others.
  - name: PAIR066 refuses the unsupported mix {mode}
    level: should
    each: { mode: ["0,0,0,0,0,0", "0,1,0,0,0,0", "1,1,1,0,0,0", "0,0,0,0,0,1", "1,1,1,1,1,1"] }
    steps:
      - use: read-search-mode
      - { send: "PAIR066,{mode}", expect: refusal }
      - *unchanged

  - name: PAIR066 with a surplus parameter changes nothing
    steps:
      - use: read-search-mode
      - send: PAIR066,{found_systems},0
        expect: { any_of: ["PAIR001,066,0", refusal], record: surplus_in_set }
      - use: restarted-if-need-be
      - *unchanged
