name: Constellations and talkers
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 2.1, 3.2.28
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
sequences:
  fix-from:
    parameters: [systems, talker]
    steps:
      - { use: search, with: { systems: "{systems}", talker: "{talker}" } }
      - { wait_for: { message: GGA, fields: { talker: "{talker}", quality: [1, 2] } }, consecutive: 2, within: 3m }
  talkers:
    parameters: [talker]
    steps:
      - use: all-but-gsv
      - wait: 1s
      - observe: 3s
        expect:
          - { message: RMC, count: { min: 2, max: 4 }, fields: &talker { talker: "{talker}" } }
          - { message: VTG, fields: *talker }
          - { message: GGA, fields: *talker }
          - { message: GSA, fields: *talker }
          - { message: GLL, fields: *talker }
      - use: satellites-only
      - wait: 1s
cases:
  - name: PMTK353 with GPS alone gives the GP talker
    needs: [sky]
    setup:
      - use: positions-only
    steps:
      - { use: search, with: { systems: "1,1,0,0,0", talker: GN } }
      - { use: fix-from, with: { systems: "1,0,0,0,0", talker: GP } }
      - { use: talkers, with: { talker: GP } }
      - observe: 3s
        expect:
          - { message: GSV, count: { min: 2, max: 40 }, fields: { talker: GP } }
          - { message: GSA, fields: { system_id: 1 } }

  - name: PMTK353 adds {system}, with the GN talker and {gsv}GSV
    needs: [sky]
    each:
      - { system: GLONASS, systems: "1,1,0,0,0", gsv: GL, system_id: 2, first: 65, last: 96 }
      - { system: BDS, systems: "1,0,0,0,1", gsv: BD, system_id: 4, first: 1, last: 63 }
    setup:
      - use: positions-only
    steps:
      - { use: search, with: { systems: "1,0,0,0,0", talker: GP } }
      - { use: fix-from, with: { talker: GN, systems: "{systems}" } }
      - { use: talkers, with: { talker: GN } }
      # Gives the new constellation a minute to come into the fix; it may be out of view.
      - set: { used: 0 }
      - repeat: 20
        steps:
          - if: "{used}"
            is: 0
            steps:
              - observe: 3s
                expect:
                  - { message: GSV, fields: { talker: [GP, "{gsv}"] } }
                  - { message: GSA, fields: { system_id: [1, "{system_id}"] } }
                  - { message: GSA, where: { system_id: { not: 1 }, ids: { empty: false } }, count: { min: 0, max: 10 }, save: { used: count } }
                  - { message: GSV, where: { talker: "{gsv}", cn0s: { min: 35, size: { min: 3 } } }, count: { min: 0, max: 40 }, save: { strong: count } }
      - if: "{used + strong}"
        is: { min: 1 }
        steps:
          - observe: 4s
            expect:
              - { message: GSV, where: { talker: "{gsv}", number: 1 }, rate: 1, fields: { field_count: [8, 12, 16, 20] } }
              - { message: SATELLITE, where: { talker: "{gsv}" }, fields: { system: "{system}", id: { min: "{first}", max: "{last}" } } }
              - { message: SATELLITE, where: { talker: "{gsv}", used: 1 } }
              - { message: SATELLITE, where: { system: GPS, used: 1 } }
        else:
          - skip: no {system} satellite came into view

  - name: PMTK353 takes any non-zero value as on
    needs: [sky]
    each: { systems: ["2,2,0,0,0", "1,0,0,0,9"] }
    setup:
      - use: positions-only
    steps:
      - { use: search, with: { systems: "1,0,0,0,0", talker: GP } }
      - { use: fix-from, with: { talker: GN, systems: "{systems}" } }

  - name: PMTK353 is acknowledged as in the example
    level: should
    setup: [{ use: positions-only }]
    steps:
      - { send: "PMTK353,1,0,0,0,1", expect: "PMTK001,353,3,1,0,0,0,1,49" }

  # The NOTE lists what is supported, and names no reply to the rest. Related modules take one system alone.
  - name: PMTK353 refuses the combination {bad}
    level: should
    each: { bad: ["1,1,0,0,1", "0,1,0,0,0", "0,0,0,0,1", "0,1,0,0,1", "0,0,0,0,0"] }
    setup:
      - use: positions-only
      - { use: search, with: { systems: "1,0,0,0,0", talker: GP } }
    steps:
      - { use: refused, with: { id: 353, bad: "{bad}" } }
      - observe: 3s
        expect: { message: GGA, count: { min: 2, max: 4 }, fields: { talker: GP } }
