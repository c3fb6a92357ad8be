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
      - { mode: "1,0,0,0,1,0", mix: GPS and QZSS }
      - { mode: "1,1,0,0,0,0", mix: GPS and GLONASS }
      - { mode: "1,1,0,0,1,0", mix: "GPS, GLONASS and QZSS" }
      - { mode: "1,0,1,0,0,0", mix: GPS and Galileo }
      - { mode: "1,0,1,0,1,0", mix: "GPS, Galileo and QZSS" }
      - { mode: "1,0,0,1,0,0", mix: GPS and BDS }
      - { mode: "1,0,0,1,1,0", mix: "GPS, BDS and QZSS" }
      - { mode: "1,1,1,1,0,0", mix: the four global systems }
    setup: [{ use: start-from-another-mode, with: { systems: "{mode}" } }]
    steps:
      - { use: search, with: { systems: "{mode}" } }
      - use: sky-follows-search-mode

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
      - wait: 2s
      - use: booted
      - *unchanged
