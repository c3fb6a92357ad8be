name: SBAS and the DGPS source
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.21, 3.2.24, 3.2.31, 3.2.32, 3.2.36, 3.2.37
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
sequences:
  sbas-on:
    - send: PMTK313,1
    - send: PMTK301,2
  # SBAS does not cover the whole Earth, and its corrections take a while to collect.
  differential-or-skip:
    - set: { corrected: 0 }
    - repeat: 62
      steps:
        - if: "{corrected}"
          is: 0
          steps: [{ observe: 2s, expect: { message: GGA, where: { quality: 2 }, count: 0..3, save: { corrected: count } } }]
    - { if: "{corrected}", is: 0, steps: [{ skip: no fix turned differential within two minutes }] }
cases:
  - name: PMTK301 stores each source
    spec: 3.2.21, 3.2.31, 3.2.36
    steps:
      - { send: "PMTK301,0", expect: "PMTK001,301,3,..." }
      - { send: PMTK401, expect: "PMTK501,0" }
      - { send: "PMTK301,1", expect: "PMTK001,301,3,..." }
      - { send: PMTK401, expect: "PMTK501,1" }
      - { send: "PMTK301,2", expect: "PMTK001,301,3,..." }
      - { send: PMTK401, expect: "PMTK501,2" }

  - name: PMTK313 stores off and on
    spec: 3.2.24, 3.2.32, 3.2.37
    tags: [smoke]
    steps:
      - { send: "PMTK313,0", expect: "PMTK001,313,3,..." }
      - { send: PMTK413, expect: "PMTK513,0" }
      - { send: "PMTK313,1", expect: "PMTK001,313,3,..." }
      - { send: PMTK413, expect: "PMTK513,1" }

  - name: PMTK{id} refuses {bad} and keeps {kept}
    level: should
    each:
      - { id: 301, bad: -1, kept: 2 }
      - { id: 301, bad: 3, kept: 0 }
      - { id: 313, bad: -1, kept: 1 }
      - { id: 313, bad: 2, kept: 0 }
    setup:
      - send: PMTK{id},{kept}
    steps:
      - { use: refused, with: { id: "{id}", bad: "{bad}" } }
      - send: PMTK{id + 100}
        expect: PMTK{id + 200},{kept}

  - name: PMTK{id},{value} ends differential fixes
    needs: [sky]
    each: [{ id: 301, value: 0 }, { id: 301, value: 1 }, { id: 313, value: 0 }]
    setup:
      - use: all-but-gsv
      - use: sbas-on
      - use: differential-or-skip
    steps:
      - send: PMTK{id},{value}
      - send: PMTK{id + 100}
        expect: PMTK{id + 200},{value}
      - wait_for: { message: GGA, fields: { quality: 1 } }
        consecutive: 2
      - observe: 3s
        expect:
          - { message: GGA, count: { min: 2, max: 4 }, fields: { quality: 1, diff_age: { empty: true }, diff_station: { empty: true } } }
          - { message: RMC, fields: { mode: A } }
          - { message: VTG, fields: { mode: A } }
          - { message: GLL, fields: { mode: A } }
      - use: sbas-on
      - wait_for: { message: GGA, fields: { quality: 2 } }
        within: 5m
      - observe: 3s
        expect: [{ message: RMC, where: { mode: D } }, { message: VTG, where: { mode: D } }, { message: GLL, where: { mode: D } }]

  - name: PMTK313 stops and resumes the tracking of SBAS satellites
    spec: 3.2.24
    needs: [sky]
    setup:
      - use: satellites-only
      - use: sbas-on
      - set: { before: 0 }
      - repeat: 16
        steps:
          - if: "{before}"
            is: 0
            steps:
              - observe: 3s
                expect: { message: SATELLITE, where: &tracked { system: SBAS, cn0: { min: 1 } }, count: 0..100, save: { before: count } }
      - { if: "{before}", is: 0, steps: [{ skip: no SBAS satellite is in view }] }
    steps:
      - send: PMTK313,0
      - { send: PMTK413, expect: "PMTK513,0" }
      - wait: 5s
      - observe: 3s
        expect: [{ message: SATELLITE }, { message: SATELLITE, where: *tracked, count: 0 }]
      - send: PMTK313,1
      - wait_for: { message: SATELLITE, where: *tracked }
        within: 3m
