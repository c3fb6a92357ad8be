name: Sentence rates and checksums
spec: L30 Protocol 1.0, 2.3.3
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [psrf]
sequences:
  vtg:
    - wait: 2s
    - observe: 3s
      expect: [{ message: GGA }, { message: VTG, count: { min: 2, max: 4 }, fields: { has_checksum: 1 } }]
  no-vtg:
    - wait: 2500ms
    - observe: 2500ms
      expect: [{ message: GGA }, { message: VTG, count: 0 }]
  vtg-on:
    - use: ask-for-all-but-gsv
    - { wait_for: VTG, consecutive: 2, within: 6s }
  try:
    parameters: [command]
    steps:
      - send: "{command}"
      - wait: 200ms
cases:
  # First, to share the loss of the fix with the restarts before it.
  # Restarts are covered with PSRF101; here the outcome depends on the rig's backup supply.
  - name: PSRF103 rates are kept or lost together in a power cycle
    steps:
      - use: vtg-on
      - power: cycle
      - use: await-output
      - observe: 3s
        expect:
          - { message: VTG, count: { min: 0, max: 4 }, save: { vtg: count } }
          - { message: GLL, count: { min: 0, max: 4 }, save: { gll: count } }
      - { assert: "{min(vtg, 1) - min(gll, 1)}", is: 0 }
      - record: { kept: "{min(vtg, 1)}" }

  - name: PSRF103 switches VTG on and off
    tags: [smoke]
    setup:
      - use: gga-on
      - { use: rate, with: { msg: 3, seconds: 0 } }
    steps:
      - send: PSRF103,05,00,01,01
      - use: vtg
      - send: PSRF103,05,00,00,01
      - use: no-vtg

  - name: PSRF103 switches {sentence} off, on, and its checksum off and on
    needs: [sky]
    each:
      - { sentence: GGA, id: 0, other: RMC }
      - { sentence: GLL, id: 1, other: RMC }
      - { sentence: GSA, id: 2, other: RMC }
      - { sentence: GSV, id: 3, other: RMC }
      - { sentence: RMC, id: 4, other: GGA }
      - { sentence: VTG, id: 5, other: RMC }
    steps:
      # GLL and VTG make room for GSV.
      - { use: rate, with: { msg: 3, seconds: 0 } }
      - { use: rate, with: { msg: 1, seconds: 0 } }
      - { use: rate, with: { msg: 5, seconds: 0 } }
      - use: gga-on
      - { use: rate, with: { msg: 4, seconds: 1 } }
      - send: PSRF103,0{id},00,01,00
      - { wait_for: { message: "{sentence}", fields: { has_checksum: 0 } }, within: 4s }
      - observe: 2500ms
        expect:
          - { message: "{sentence}", count: { min: 2 }, fields: { has_checksum: 0 } }
          - { message: "{other}", fields: { has_checksum: 1 } }
      - send: PSRF103,0{id},00,01,01
      - { wait_for: { message: "{sentence}", fields: { has_checksum: 1 } }, within: 4s }
      - observe: 1500ms
        expect: { message: "{sentence}", fields: { has_checksum: 1 } }
      - send: PSRF103,0{id},00,00,01
      - wait: 1500ms
      - observe: 2500ms
        expect: [{ message: "{sentence}", count: 0 }, { message: "{other}" }]

  - name: PSRF103 gives each sentence its own interval
    needs: [sky]
    steps:
      - send: $PSRF103,00,00,02,01*26
      - wait: 200ms
      - { use: rate, with: { msg: 3, seconds: 0 } } # with all the others, GSV does not fit 4800 baud
      - { use: rate, with: { msg: 1, seconds: 3 } }
      - { use: rate, with: { msg: 2, seconds: 4 } }
      - { use: rate, with: { msg: 4, seconds: 1 } }
      - { use: rate, with: { msg: 5, seconds: 6 } }
      - wait: 2s
      - observe: 13s
        expect:
          - { message: GGA, interval: 2s }
          - { message: GLL, interval: 3s }
          - { message: GSA, interval: 4s }
          - { message: RMC, interval: 1s }
          - { message: VTG, interval: 6s }
      - { use: rate, with: { msg: 4, seconds: 2 } }
      - { use: rate, with: { msg: 1, seconds: 0 } }
      - { use: rate, with: { msg: 5, seconds: 0 } }
      - { use: rate, with: { msg: 3, seconds: 3 } }
      - wait: 2s
      - observe: 7s
        expect: [{ message: RMC, interval: 2s }, { message: GSV, interval: 3s }]

  - name: PSRF103 accepts 255 seconds
    steps:
      - use: vtg-on
      - send: PSRF103,05,00,255,01
      - wait: 1s
      - observe: 6s
        expect: [{ message: GGA }, { message: VTG, count: { min: 0, max: 1 } }]

  # Nothing says what a sentence with a bad value does.
  - name: PSRF103 is ignored with a value out of range or missing
    level: should
    setup:
      - use: ask-for-all-but-gsv
    steps:
      # A sentence that is switched off stays off, so one look does for several commands.
      # The two that might be read as switching it on each come first.
      - { use: try, with: { command: "PSRF103,05,00,-1,01" } }
      - { use: try, with: { command: "PSRF103,05,00,256,01" } }
      - { use: try, with: { command: "PSRF103,05,00,00,02" } }
      - { use: try, with: { command: "PSRF103,05,00,00,-1" } }
      - { use: try, with: { command: "PSRF103,05,02,00,01" } }
      - { use: try, with: { command: "PSRF103,05,-1,00,01" } }
      - use: vtg
      - { use: try, with: { command: "PSRF103,05,00" } }
      - { use: try, with: { command: "PSRF103,06,00,00,01" } }
      - { use: try, with: { command: "PSRF103,09,00,00,01" } }
      - { use: try, with: { command: "PSRF103,-1,00,00,01" } }
      - send: PSRF103,05,00,00,01
        checksum: bad
      - use: vtg
      - send: PSRF103,05,00,00,01
      - use: no-vtg

  # The text speaks of polling, and the table has no mode for it. A surplus field is not described either.
  - name: PSRF103 mode 1 starts no periodic output
    level: should
    steps:
      - use: vtg-on
      - send: PSRF103,05,00,00,01
      - use: no-vtg
      - send: PSRF103,05,01,01,01
        observe: 4s
        expect: { message: VTG, count: { min: 0, max: 1 }, save: { polled: count } }
      - send: PSRF103,05,00,01,01,00
        observe: 3s
        expect: { message: VTG, count: { min: 0, max: 4 }, save: { surplus: count } }
      - record: { polled: "{polled}", obeyed_with_surplus: "{min(surplus, 1)}" }
