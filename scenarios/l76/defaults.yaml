name: Full cold start and defaults
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.7, 4
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
risk: [factory-reset, baud]
sequences:
  count-qzss-in-format:
    parameters: [format]
    steps:
      - send: PMTK351,{format}
      - wait: 2s
      - use: count-qzss
  qzss-as-before:
    parameters: [before]
    steps:
      - if: "{before}"
        is: { min: 1 }
        steps:
          - wait_for: { message: SATELLITE, where: { system: QZSS }, fields: { cn0: { min: 1 } } }
            within: 3m
        else:
          - use: await-fix
          - observe: 3s
            expect: { message: SATELLITE, where: { system: QZSS, elevation: { min: 25 }, cn0: { min: 35 } }, count: 0 }
cases:
  # First, since it alone needs a fix to start with.
  - name: PMTK104 restores two constellations, with QZSS on and its format off
    spec: 3.2.7, 3.2.26, 3.2.27, 4
    needs: [sky]
    setup:
      - use: satellites-only
      - send: PMTK352,0
      - { use: count-qzss-in-format, with: { format: 0 } }
      - set: { format_off: "{qzss}" }
      - { use: count-qzss-in-format, with: { format: 1 } }
      - send: PMTK352,1
      - { use: search, with: { systems: "1,0,0,0,0", talker: GP } }
    steps:
      - use: factory-reset
      - use: satellites-only
      - { use: qzss-as-before, with: { before: "{format_off}" } }
      - &two-systems
        observe: 3s
        expect:
          - { message: GGA, count: { min: 2, max: 4 }, fields: { talker: GN } }
          - { message: GSV, fields: { talker: [GP, GL, BD] } }
          - { message: GSV, where: { talker: [GL, BD], ids: { empty: false } }, count: 0..99, save: { second_system: count } }
      # With no satellite of the second system listed, only the talker of a fix tells.
      - { if: "{second_system}", is: 0, steps: [{ use: await-fix }, *two-systems] }
      - send: PMTK351,1
      - wait: 2s
      - { use: qzss-as-before, with: { before: "{qzss}" } }
      - { if: "{format_off + qzss}", is: 0, steps: [{ skip: "two constellations came back, but no QZSS satellite is in view" }] }

  - name: PMTK104 restores every default that can be read or seen
    setup:
      - use: positions-only
      - { use: search, with: { systems: "1,0,0,0,0", talker: GP } }
      - send: PMTK869,1,0
      - send: PMTK220,2000
      - send: PMTK301,0
      - send: PMTK313,0
      - send: PMTK838,1
      - send: PMTK875,1,1
      - { send: PMTK400, expect: "PMTK500,2000,0,0,0,0" }
    steps:
      - use: factory-reset
      - observe: 6s
        expect:
          - { message: RMC, count: 5..7 }
          - { message: VTG, count: 5..7 }
          - { message: GGA, count: 5..7, fields: { talker: GN } }
          - { message: GLL, count: 5..7 }
          - { message: GSA, count: 5.. }
          - { message: GSV, count: 5.. }
          - { message: PMTKSPF, count: 0 }
          - { message: PMTKLSC, count: 0 }
      - { send: PMTK400, expect: "PMTK500,1000,0,0,0,0" }
      - { send: PMTK401, expect: "PMTK501,2" }
      - { send: PMTK413, expect: "PMTK513,1" }
      - { send: PMTK414, expect: "PMTK514,1,1,1,1,1,1,..." }
      - { send: "PMTK869,0", expect: "PMTK869,2,1,0..3" }

  - name: PMTK104 restores 9600 baud
    spec: 3.2.7, 3.2.16
    setup:
      - { use: switch-baud, with: { to: 38400 } }
    steps:
      - use: factory-reset
      - use: answers

  - name: PMTK104 restores the antenna text
    variants: [l26-lb, lc86l]
    steps:
      - use: factory-reset
      - wait_for: { message: TXT, fields: { text: { matches: "ANTSTATUS=.+" } } }
        within: 12s
