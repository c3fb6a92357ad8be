name: SBAS and differential corrections
spec: LC29H/LC79H Protocol 1.3, 2.4.35, 2.4.36
order: any
variants: [lc29h-*, lc79h-al]
tags: [sbas]
include: [_steps.yaml]
sequences:
  allow-sbas:
    - use: default-output
    - send: PAIR080,0
    - send: PAIR410,1
  look-for-sbas:
    - use: allow-sbas
    - use: await-sbas-at-work
  # For up to a minute.
  await-sbas-at-work:
    - set: { sightings: 0 }
    - repeat: 17
      steps:
        - if: "{sightings}"
          is: 0
          steps: [{ observe: 3500ms, expect: { message: SATELLITE, where: &sbas { system: SBAS, cn0: { min: 1 } }, count: 0.., save: { sightings: count } } }]
    - { if: "{sightings}", is: 0, steps: [{ skip: no SBAS satellite is in view }] }
  # The corrections take a minute or two to arrive, and do not cover every place that sees the satellite.
  look-for-corrections:
    - use: allow-sbas
    - &corrected { observe: 1200ms, expect: { message: GGA, where: { quality: 2 }, count: 0.., save: { corrected: count } } }
    - { if: "{corrected}", is: 0, steps: [{ use: await-sbas-at-work }] }
    - repeat: 150
      steps:
        - if: "{corrected}"
          is: 0
          steps: [*corrected]
    - { if: "{corrected}", is: 0, steps: [{ skip: the SBAS satellites in view do not make the fix differential }] }
  no-sbas:
    - wait: 4s
    - observe: 3s
      expect: [{ message: SATELLITE }, { message: SATELLITE, where: *sbas, count: 0 }]
  sbas-returns:
    - { wait_for: { message: SATELLITE, where: *sbas, fields: { id: { min: 33, max: 51 }, talker: GP } }, within: 3m }
  no-corrections:
    - { wait_for: { message: GGA, fields: { quality: 1 } }, consecutive: "{round(4 * hz)}" }
    - { observe: 2s, expect: { message: RMC, fields: { mode: A } } }
  corrections-return:
    - { wait_for: { message: GGA, fields: { quality: 2 } }, within: 5m }
    - { wait_for: { message: RMC, fields: { mode: D } }, within: 5s }
cases:
  - name: PAIR410 stores {state}
    variants: with-sbas
    each: { state: [0, 1] }
    setup: [{ send: "PAIR080,0" }]
    steps:
      - { use: stores, with: { id: "410", get: "411", before: "{1 - state}", to: "{state}" } }

  - name: PAIR410 refuses a value out of range or missing
    variants: with-sbas
    setup: [{ send: "PAIR080,0" }]
    steps:
      - { use: refuses, with: { id: "410", get: "411", kept: 0, bad: 2 } }
      - { use: refuses, with: { id: "410", get: "411", kept: 1, bad: -1 } }
      - { send: PAIR410, expect: "PAIR001,410,4" }

  - name: PAIR410 and PAIR411 are rejected as unsupported
    variants: [lc29h-ea]
    steps:
      - { send: "PAIR410,1", expect: "PAIR001,410,3" }
      - { send: PAIR411, expect: "PAIR001,411,3" }

  - name: GSV shows no SBAS satellite
    variants: [lc29h-ea]
    needs: [sky]
    setup: [{ use: default-output }]
    steps: [{ use: no-sbas }]

  - name: PAIR410 stops and restarts the search for SBAS
    variants: with-sbas
    needs: [sky]
    setup: [{ use: look-for-sbas }]
    steps:
      - send: PAIR410,0
      - use: no-sbas
      - send: PAIR410,1
      - use: sbas-returns

  - name: PAIR080 {activity} mode {mode} goes without SBAS
    variants: with-sbas
    needs: [sky]
    each: &activities [{ activity: fitness, mode: 1 }, { activity: swimming, mode: 7 }]
    setup: [{ use: look-for-corrections }]
    steps:
      - send: PAIR080,{mode}
      - use: no-corrections
      - send: PAIR080,0
      - use: corrections-return

  # A module could track the satellites and leave their corrections unused.
  - name: PAIR080 {activity} mode {mode} tracks no SBAS satellite
    level: should
    variants: with-sbas
    needs: [sky]
    each: *activities
    setup: [{ use: look-for-sbas }]
    steps:
      - send: PAIR080,{mode}
      - use: no-sbas
      - send: PAIR080,0
      - use: sbas-returns

  - name: PAIR400 stores source {source}
    spec: 2.4.33, 2.4.34
    variants: standard-precision
    each: [{ source: 0, other: 2 }, { source: 1, other: 0 }, { source: 2, other: 1 }]
    steps:
      - { use: stores, with: { id: "400", get: "401", before: "{other}", to: "{source}" } }

  - name: PAIR400 refuses source {source}
    spec: 2.4.33
    variants: standard-precision
    each: { source: [-1, 3] }
    steps:
      - { use: refuses, with: { id: "400", get: "401", kept: 2, bad: "{source}" } }

  - name: PAIR400 without a source gives an autonomous fix
    spec: 2.4.33
    variants: standard-precision
    needs: [sky]
    setup: [{ send: "PAIR400,2" }, { use: look-for-corrections }]
    steps:
      - send: PAIR400,0
      - use: no-corrections
      - send: PAIR400,2
      - use: corrections-return

  - name: PQTMCFGSBAS stores {systems} as mask {mask}
    spec: 2.3.20
    variants: standard-precision
    each:
      - { systems: WAAS, mask: 1 }
      - { systems: EGNOS, mask: 4 }
      - { systems: MSAS, mask: 10 }
      - { systems: GAGAN, mask: 20 }
      - { systems: all four, mask: 35 }
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGSBAS, query: R, before: 15, value: "{mask}" } }

  - name: PQTMCFGSBAS refuses a mask that is not hexadecimal or is missing
    spec: 2.3.20
    variants: standard-precision
    steps:
      - { use: pqtm-refuses, with: { command: PQTMCFGSBAS, query: R, kept: 35, value: XY } }
      - { send: "PQTMCFGSBAS,W", expect: "PQTMCFGSBAS,ERROR,1" }

  - name: PQTMCFGSBAS with no system selected tracks no SBAS
    spec: 2.3.20
    variants: standard-precision
    needs: [sky]
    setup: [{ send: "PQTMCFGSBAS,W,35" }, { use: look-for-sbas }]
    steps:
      - send: PQTMCFGSBAS,W,0
      - use: no-sbas
      - send: PQTMCFGSBAS,W,35
      - use: sbas-returns
