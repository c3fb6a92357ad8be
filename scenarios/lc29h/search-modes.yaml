name: GNSS search modes and bands
spec: LC29H/LC79H Protocol 1.3, 2.4.15, 2.4.16
order: any
variants: standard-precision
tags: [pair, constellations]
include: [_steps.yaml]
setup:
  - use: default-output
  - send: PAIR100,1,0
# Either band setting can be put back from this mode.
teardown:
  - send: PAIR066,1,1,1,1,1,0
  - wait: 1s
sequences:
  # After select-bands, which searches everything.
  prepare-search:
    parameters: [enabled]
    steps:
      - use: gga-fix
      - use: survey-sky
      - { if: "{enabled}", is: 5, steps: [{ send: "PAIR066,0,0,0,1,0,0" }, { use: apply-constellations }] }
  searches:
    parameters: [gps, glonass, galileo, bds, qzss]
    steps:
      - { send: "PAIR066,{gps},{glonass},{galileo},{bds},{qzss},0", expect: "PAIR001,066,0" }
      - use: apply-constellations
      - { send: PAIR067, expect: "PAIR067,{gps},{glonass},{galileo},{bds},?qzss_flag,0" }
      # Any value but 0 means that QZSS is searched.
      - { assert: "{min(abs(qzss_flag), 1)}", is: "{qzss}" }
      - { use: tracks-only-enabled, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }
  l1-only:
    - observe: 2s
      expect:
        - { message: GSV }
        - { message: GSV, where: { talker: [GP, GB], signal_id: [5, 8], cn0s: { empty: false } }, count: 0 }
        - { message: GSV, where: { talker: GA, signal_id: 1, cn0s: { empty: false } }, count: 0 }
  l5-tracked:
    - wait_for: { message: GSV, where: { signal_id: [5, 8], cn0s: { empty: false } } }
      within: 2m
cases:
  - name: PAIR066 searches {systems} on L1
    each:
      - { systems: BDS, gps: 0, glonass: 0, galileo: 0, bds: 1, qzss: 0 }
      - { systems: GPS, gps: 1, glonass: 0, galileo: 0, bds: 0, qzss: 0 }
      - { systems: GPS+BDS, gps: 1, glonass: 0, galileo: 0, bds: 1, qzss: 0 }
      - { systems: GPS+QZSS, gps: 1, glonass: 0, galileo: 0, bds: 0, qzss: 1 }
      - { systems: GPS+BDS+QZSS, gps: 1, glonass: 0, galileo: 0, bds: 1, qzss: 1 }
      - { systems: GPS+GLONASS, gps: 1, glonass: 1, galileo: 0, bds: 0, qzss: 0 }
      - { systems: GPS+GLONASS+QZSS, gps: 1, glonass: 1, galileo: 0, bds: 0, qzss: 1 }
      - { systems: GPS+Galileo, gps: 1, glonass: 0, galileo: 1, bds: 0, qzss: 0 }
      - { systems: GPS+Galileo+QZSS, gps: 1, glonass: 0, galileo: 1, bds: 0, qzss: 1 }
      - { systems: GPS+GLONASS+Galileo+BDS, gps: 1, glonass: 1, galileo: 1, bds: 1, qzss: 0 }
      - { systems: GPS+GLONASS+Galileo+BDS+QZSS, gps: 1, glonass: 1, galileo: 1, bds: 1, qzss: 1 }
    needs: [sky]
    setup:
      - &single { use: select-bands, with: { dual_band: 0 } }
      - { use: prepare-search, with: { enabled: "{gps + glonass + galileo + bds + qzss}" } }
    steps:
      - { use: searches, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }
      - use: l1-only
      - { use: enabled-were-in-view, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }

  - name: PAIR066 searches {systems} on L1 and L5
    each:
      - { systems: BDS, gps: 0, glonass: 0, galileo: 0, bds: 1, qzss: 0 }
      - { systems: GPS+Galileo+BDS, gps: 1, glonass: 0, galileo: 1, bds: 1, qzss: 0 }
      - { systems: GPS+Galileo+BDS+QZSS, gps: 1, glonass: 0, galileo: 1, bds: 1, qzss: 1 }
      - { systems: GPS+GLONASS+Galileo+BDS, gps: 1, glonass: 1, galileo: 1, bds: 1, qzss: 0 }
      - { systems: GPS+GLONASS+Galileo+BDS+QZSS, gps: 1, glonass: 1, galileo: 1, bds: 1, qzss: 1 }
    needs: [sky]
    setup:
      - &dual { use: select-bands, with: { dual_band: 1 } }
      - { use: prepare-search, with: { enabled: "{gps + glonass + galileo + bds + qzss}" } }
    steps:
      - { use: searches, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }
      - { if: "{gps * gps_in_view + bds_in_view}", is: ..5, steps: [{ skip: too few strong satellites are in view to expect L5 }] }
      - use: l5-tracked
      - { use: enabled-were-in-view, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }

  - name: PAIR066 refuses {mode}
    each:
      mode: ["2,1,1,1,1,0", "1,2,1,1,1,0", "1,1,2,1,1,0", "1,1,1,2,1,0", "1,1,1,1,2,0",
        "-1,1,1,1,1,0", "1,-1,1,1,1,0", "1,1,-1,1,1,0", "1,1,1,-1,1,0", "1,1,1,1,-1,0", "1,1,1,1"]
    steps: &refuses
      - { use: refuses, with: { id: "066", get: "067", kept: "1,1,1,1,0,0", bad: "{mode}" } }

  # Notes 2 and 3 list the supported modes, and not what another one draws.
  - name: PAIR066 refuses {mode}
    level: should
    each: { mode: ["0,0,0,0,0,0", "0,1,0,0,0,0", "0,0,1,0,0,0", "0,0,0,0,1,0", "0,1,1,1,1,0", "1,1,1,0,0,0", "1,1,0,1,0,0"] }
    steps: *refuses

  - name: PAIR066 answers an L1 mode while both bands are on
    setup: [*dual]
    steps:
      - { send: "PAIR066,1,0,0,0,0,0", expect: "PAIR001,066,?result" }
      - { assert: "{result}", is: [0, 2, 4] }
      - record: { l1_mode_result: "{result}" }
      - wait: 2s
      - if: "{result}"
        is: 0
        steps: [{ send: PAIR067, expect: "PAIR067,1,0,0,0,0,0" }]
        else: [{ send: PAIR067, expect: "PAIR067,1,1,1,1,?,0" }]

  - name: GGA and RMC have the GP talker with GPS alone
    spec: 2.1
    needs: [sky]
    setup: [*single]
    steps:
      - send: PAIR066,1,0,0,0,0,0
      - use: apply-constellations
      - { wait_for: { message: GGA, fields: { talker: GP } }, within: 30s }
      - { wait_for: { message: RMC, fields: { talker: GP } }, within: 3s }

  - name: PAIR105 tells the band setting
    spec: 2.4.30
    steps: [{ send: PAIR105, expect: "PAIR105,0|1" }]

  - name: PAIR104 switches L5 and PAIRSPF5 off and on
    spec: 2.4.29, 2.4.30, 2.4.32
    needs: [sky]
    setup: [*dual]
    steps:
      - use: lock-and-stop-engine
      - { send: "$PAIR104,0*23", expect: "PAIR001,104,0" }
      - use: start-engine
      - { send: PAIR105, expect: "PAIR105,0" }
      - use: gga-fix
      - use: l1-only
      - send: PAIR391,1
      - { observe: 3s, expect: [{ message: PAIRSPF }, { message: PAIRSPF5, count: 0 }] }
      - use: lock-and-stop-engine
      - send: PAIR104,1
      - use: start-engine
      - { send: PAIR105, expect: "PAIR105,1" }
      - use: l5-tracked
      - send: PAIR391,1
      - { wait_for: { message: PAIRSPF5 }, within: 10s }

  - name: PAIR104 changes nothing while the engine runs
    spec: 2.4.29
    setup: [*dual]
    steps:
      - send: PAIR104,0
        expect: { reply: "PAIR001,104,0|2|4", record: reply }
      - { send: PAIR105, expect: "PAIR105,1" }

  - name: PAIR104 refuses a value out of range or missing
    spec: 2.4.29
    setup: [*dual]
    steps:
      - use: lock-and-stop-engine
      - { send: "PAIR104,2", expect: "PAIR001,104,4" }
      - { send: "PAIR104,-1", expect: "PAIR001,104,4" }
      - { send: PAIR104, expect: "PAIR001,104,4" }
      - use: start-engine
      - { send: PAIR105, expect: "PAIR105,1" }

  - name: PAIR513 keeps the search mode and the band setting
    spec: 2.4.15, 2.4.29, 2.4.44
    risk: [nvm]
    setup: [*single, { send: "PAIR066,1,0,1,0,0,0" }, { use: await-start }]
    steps:
      - use: lock-and-stop-engine
      - { send: PAIR513, expect: "PAIR001,513,0" }
      - use: start-engine
      - use: reboot-with-pair-witness
      - { send: PAIR067, expect: "PAIR067,1,0,1,0,0,0" }
      - { send: PAIR105, expect: "PAIR105,0" }
      - use: pair-witness-is-lost

  - name: PAIR432 and PAIR436 send nothing for a constellation that is not searched
    spec: "3"
    needs: [sky]
    setup:
      - *dual
      - use: gga-fix
      - use: survey-sky
      - { if: "{glonass_in_view + qzss_in_view}", is: 0, steps: [{ skip: neither GLONASS nor QZSS is in view }] }
      - send: PAIR066,1,0,1,1,0,0
      - use: apply-constellations
      - use: gga-fix
    steps:
      - send: PAIR432,0
      - send: PAIR436,1
      - observe: 31s # a satellite repeats its ephemeris every 30 s
        expect:
          - { message: RTCM1074 }
          - { message: RTCM1084, count: 0 }
          - { message: RTCM1114, count: 0 }
          - { message: RTCM1020, count: 0 }
          - { message: RTCM1044, count: 0 }
