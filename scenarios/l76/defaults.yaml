name: Full cold start and defaults
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.7, 4
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
risk: [factory-reset, baud]
sequences:
  count-qzss:
    parameters: [format]
    steps:
      - send: PMTK351,{format}
      - wait: 2s
      - observe: 3s
        expect: { message: SATELLITE, where: { system: QZSS, elevation: { min: 15 }, cn0: { min: 25 } }, count: { min: 0, max: 100 }, save: { seen: count } }
  qzss-as-before:
    parameters: [before]
    steps:
      - if: "{before}"
        is: { min: 1 }
        steps:
          - wait_for: { message: SATELLITE, where: { system: QZSS }, fields: { cn0: { min: 1 } } }
            within: 3m
        else:
          - observe: 3s
            expect: { message: SATELLITE, where: { system: QZSS, elevation: { min: 25 }, cn0: { min: 35 } }, count: 0 }
cases:
  - name: PMTK104 restores every default that can be read or seen
    steps:
      - use: positions-only
      - send: PMTK869,1,0
      - send: PMTK220,2000
      - send: PMTK301,0
      - send: PMTK313,0
      - send: PMTK838,1
      - send: PMTK353,1,0,0,0,0
      - wait: 2s
      - { send: PMTK400, expect: "PMTK500,2000,0,0,0,0" }
      - use: factory-reset
      - observe: 4s
        expect:
          - { message: RMC, count: { min: 3, max: 5 } }
          - { message: VTG, count: { min: 3, max: 5 } }
          - { message: GGA, count: { min: 3, max: 5 } }
          - { message: GLL, count: { min: 3, max: 5 } }
          - { message: GSA, count: { min: 3 } }
          - { message: GSV, count: { min: 3 } }
          - { message: PMTKSPF, count: 0 }
          - { message: PMTKLSC, count: 0 }
      - { send: PMTK400, expect: "PMTK500,1000,0,0,0,0" }
      - { send: PMTK401, expect: "PMTK501,2" }
      - { send: PMTK413, expect: "PMTK513,1" }
      - { send: PMTK414, expect: "PMTK514,1,1,1,1,1,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" }
      - { send: "PMTK869,0", expect: "PMTK869,2,1,0..3" }

  - name: PMTK104 restores 9600 baud
    spec: 3.2.7, 3.2.16
    steps:
      - { use: switch-baud, with: { to: 38400 } }
      - use: factory-reset
      - use: answers

  - name: PMTK104 restores the antenna text
    variants: [l26-lb, lc86l]
    steps:
      - use: factory-reset
      - wait_for: { message: TXT, fields: { text: { matches: "ANTSTATUS=.+" } } }
        within: 5s

  - name: PMTK104 restores two constellations, with QZSS on and its format off
    spec: 3.2.7, 3.2.26, 3.2.27, 4
    needs: [sky]
    steps:
      - use: satellites-only
      - send: PMTK352,0
      - { use: count-qzss, with: { format: 0 } }
      - set: { format_off: "{seen}" }
      - { use: count-qzss, with: { format: 1 } }
      - send: PMTK352,1
      - send: PMTK353,1,0,0,0,0
      - wait_for: { message: GGA, fields: { talker: GP } }
      - use: factory-reset
      - use: satellites-only
      - use: await-fix
      - observe: 3s
        expect:
          - { message: GGA, count: { min: 2, max: 4 }, fields: { talker: GN } }
          - { message: GSV, fields: { talker: [GP, GL, BD] } }
      - { use: qzss-as-before, with: { before: "{format_off}" } }
      - send: PMTK351,1
      - wait: 2s
      - { use: qzss-as-before, with: { before: "{seen}" } }
