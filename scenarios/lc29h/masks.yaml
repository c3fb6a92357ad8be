name: Signal, elevation and speed thresholds
spec: LC29H/LC79H Protocol 1.3, 2.4.11, 2.4.12, 2.4.17, 2.4.18, 2.4.19, 2.4.20
order: any
variants: [lc29h-*, lc79h-al]
tags: [pair]
include: [_steps.yaml]
cases:
  - name: PAIR058 stores {snr} dB
    spec: 2.4.11, 2.4.12
    variants: standard-precision
    tags: [smoke]
    each: { snr: [9, 15, 37] }
    steps:
      - { use: stores, with: { id: "058", get: "059", before: 12, to: "{snr}" } }

  - name: PAIR058 refuses {snr} dB
    spec: 2.4.11
    variants: standard-precision
    each: { snr: [8, 38] }
    steps:
      - { use: refuses, with: { id: "058", get: "059", kept: 15, bad: "{snr}" } }

  - name: PAIR058 is rejected as unsupported
    spec: 2.4.11
    variants: high-precision
    tags: [smoke]
    steps:
      - { send: "PAIR058,15", expect: "PAIR001,058,3" }

  - name: PAIR058 keeps weak satellites out of the fix
    spec: 2.4.11
    variants: standard-precision
    needs: [sky]
    setup:
      - use: default-output
      - send: PAIR058,9
      - observe: 3s
        expect: { message: SATELLITE, where: { used: 1, cn0: { max: 34 } }, count: { min: 0 }, save: { weak: count } }
      - { if: "{weak}", is: ..3, steps: [{ skip: too few satellites of the fix are in view below 35 dB-Hz }] }
    steps:
      - send: PAIR058,37
      - wait: 3s
      - observe: 3s
        expect: [{ message: SATELLITE }, { message: SATELLITE, where: { used: 1, cn0: { max: 34 } }, count: 0 }]
      - send: PAIR058,9
      - wait_for: { message: SATELLITE, where: { used: 1, cn0: { max: 36 } } }

  - name: PAIR072 stores {degrees} degrees
    spec: 2.4.19, 2.4.20
    variants: standard-precision
    each: { degrees: [-90, 5, 90] }
    steps:
      - { use: stores, with: { id: "072", get: "073", before: 10, to: "{degrees}" } }

  - name: PAIR072 refuses {degrees} degrees
    spec: 2.4.19
    variants: standard-precision
    each: { degrees: [-91, 91] }
    steps:
      - { use: refuses, with: { id: "072", get: "073", kept: 10, bad: "{degrees}" } }

  - name: PAIR072 keeps low satellites out of the fix
    spec: 2.4.19
    variants: standard-precision
    needs: [sky]
    setup:
      - use: default-output
      - send: PAIR072,5
      - observe: 3s
        expect:
          - { message: SATELLITE, where: { used: 1, elevation: { max: 33 } }, count: { min: 0 }, save: { low: count } }
          - { message: SATELLITE, where: { used: 1, elevation: { min: 40 } }, count: { min: 0 }, save: { high: distinct(id) } }
      - { if: "{low}", is: ..3, steps: [{ skip: too few satellites of the fix are in view below 34 degrees }] }
    steps:
      - send: PAIR072,35
      - wait: 3s
      - observe: 3s
        expect: [{ message: SATELLITE }, { message: SATELLITE, where: { used: 1, elevation: { max: 33 } }, count: 0 }]
      - if: "{high}"
        is: { min: 8 }
        steps: [{ wait_for: { message: SATELLITE, where: { used: 1 } }, within: 10s }]
      - send: PAIR072,5
      - wait_for: { message: SATELLITE, where: { used: 1, elevation: { max: 34 } } }

  - name: PAIR070 stores {dm} dm/s and PAIR071 reads {m} m/s
    spec: 2.4.17, 2.4.18
    variants: standard-precision
    each: [{ dm: 0, m: 0 }, { dm: 4, m: 0.4 }, { dm: 20, m: 2 }]
    steps:
      - send: PAIR070,10
      - send: PAIR070,{dm}
      - { send: PAIR071, expect: "PAIR071,{m}" }

  - name: PAIR070 refuses {dm} dm/s
    spec: 2.4.17
    variants: standard-precision
    each: { dm: [-1, 21] }
    steps:
      - send: PAIR070,4
      - { send: "PAIR070,{dm}", expect: "PAIR001,070,4" }
      - { send: PAIR071, expect: "PAIR071,0.4" }

  - name: PAIR070 holds the position only below the threshold
    spec: 2.4.17
    variants: standard-precision
    needs: [sky]
    setup: [{ use: default-output }, { send: "PAIR080,0" }, { send: "PAIR070,0" }]
    steps:
      - stimulus: move 1.2 0
      - &moving { wait_for: { message: RMC, fields: { speed: { near: 2.33, tolerance: 0.7 } } }, consecutive: 2, within: 20s }
      - send: PAIR070,20
      - { wait_for: { message: RMC, fields: { speed: 0 } }, consecutive: 2, within: 20s }
      - observe: 3s
        expect: { message: RMC, fields: { speed: 0, lat: { trend: constant }, lon: { trend: constant } } }
      - send: PAIR070,5
      - *moving
      - { observe: 3s, expect: { message: RMC, fields: { lat: { trend: changing } } } }
