name: Switch from SiRF binary to NMEA
spec: L30 Protocol 1.0, 2.2.7, 3.2.2
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [sirf]
risk: [baud]
setup:
  - use: to-binary
sequences:
  # The table of PSRF103 has no code for ZDA, so only MID129 is sure to switch it off.
  zda-off:
    - use: to-binary
    - send: { message: MID129, fields: { mode: 2, gga_rate: 1, gga_checksum: 1, baud: 9600 } }
    - { use: follow, with: { to: 9600 } }
    - use: await-output
  follow:
    parameters: [to]
    steps:
      - wait: 500ms
      - baud: "{to}"
  gga-and-rmc:
    parameters: [mode, to]
    steps:
      - send: { message: MID129, fields: { mode: "{mode}", gga_rate: 1, gga_checksum: 1, rmc_rate: 1, rmc_checksum: 1, baud: "{to}" } }
      - { use: follow, with: { to: "{to}" } }
      - { wait_for: RMC, within: 5s }
      - observe: 2500ms
        expect:
          - { message: GGA, count: { min: 2 } }
          - { message: RMC, count: { min: 2 } }
          - { message: GSA, count: 0 }
          - { message: MID2, count: 0 }
cases:
  - name: MID129 switches to NMEA as in the example
    needs: [sky]
    steps:
      - send:
          message: MID129
          fields: { mode: 2, gga_rate: 1, gsa_rate: 1, gsv_rate: 5, baud: 4800, gga_checksum: 1, gll_checksum: 1, gsa_checksum: 1,
                    gsv_checksum: 1, rmc_checksum: 1, vtg_checksum: 1, mss_checksum: 1, zda_checksum: 1 }
      - { use: follow, with: { to: 4800 } }
      - use: await-fix
      - observe: 11s
        expect:
          - { message: GGA, interval: 1s }
          - { message: GSA, interval: 1s }
          - { message: GSV, interval: 5s }
          - { message: GLL, count: 0 }
          - { message: RMC, count: 0 }
          - { message: VTG, count: 0 }
          - { message: ZDA, count: 0 }
          - { message: MID2, count: 0 }

  - name: MID129 gives each sentence its own interval and checksum
    needs: [sky]
    each:
      - { gga: 1, gll: 2, gsa: 3, gsv: 2, rmc: 4, vtg: 3, zda: 4, sum: 0 }
      - { gga: 2, gll: 1, gsa: 2, gsv: 4, rmc: 1, vtg: 4, zda: 3, sum: 1 }
    steps:
      - use: await-binary-fix
      - send:
          message: MID129
          fields:
            { mode: 2, baud: 19200, gga_rate: "{gga}", gll_rate: "{gll}", gsa_rate: "{gsa}", gsv_rate: "{gsv}", rmc_rate: "{rmc}",
              vtg_rate: "{vtg}", zda_rate: "{zda}", gga_checksum: "{sum}", gll_checksum: "{1 - sum}", gsa_checksum: "{sum}",
              gsv_checksum: "{1 - sum}", rmc_checksum: "{sum}", vtg_checksum: "{1 - sum}", zda_checksum: "{sum}" }
      - { use: follow, with: { to: 19200 } }
      - use: await-fix
      - observe: 9s
        expect:
          - { message: GGA, interval: "{gga}s", fields: &one { has_checksum: "{sum}" } }
          - { message: GLL, interval: "{gll}s", fields: &other { has_checksum: "{1 - sum}" } }
          - { message: GSA, interval: "{gsa}s", fields: *one }
          - { message: GSV, interval: "{gsv}s", fields: *other }
          - { message: RMC, interval: "{rmc}s", fields: *one }
          - { message: VTG, interval: "{vtg}s", fields: *other }
          - { message: ZDA, interval: "{zda}s", fields: *one }
    teardown: [{ use: zda-off }]

  - name: GSV keeps the GP talker while SBAS is searched
    spec: 2.2.5, 3.2.4
    needs: [sky]
    setup:
      - send: { message: MID133, fields: { dgps_source: 1 } }
      - use: restart-in-binary
    steps:
      - send: { message: MID129, fields: { mode: 2, baud: 9600, gga_rate: 1, gga_checksum: 1, gsv_rate: 1, gsv_checksum: 1 } }
      - { use: follow, with: { to: 9600 } }
      - use: await-fix
      - observe: 5s
        expect:
          - { message: GSV, rate: 1, fields: { talker: GP } }
          - { message: SATELLITE, where: { system: SBAS }, count: 0..99, save: { listed: count } }
      - { if: "{listed}", is: 0, steps: [{ skip: no SBAS satellite is in view }] }

  - name: ZDA has the documented fields, and agrees with RMC
    spec: 2.2.7
    needs: [sky]
    steps:
      - send: { message: MID129, fields: { mode: 2, baud: 9600, gga_rate: 1, gga_checksum: 1, rmc_rate: 1, rmc_checksum: 1, zda_rate: 1, zda_checksum: 1 } }
      - { use: follow, with: { to: 9600 } }
      - use: await-fix
      - observe: 4s
        expect:
          - message: ZDA
            rate: 1
            fields:
              talker: GP
              field_count: 6
              time: { matches: '\d{6}\.\d{3}' }
              day: { matches: '\d\d' }
              month: { matches: '\d\d' }
              year: { matches: '\d{4}' }
              zone_hours: { empty: true }
              zone_minutes: { empty: true }
            save: { zda: unix_time }
          - { message: RMC, save: { rmc: unix_time } }
      - { assert: "{zda - rmc}", is: { near: 0, tolerance: 1.1 } }
    teardown: [{ use: zda-off }]

  - name: MID129 switches GGA off, and a restart keeps ZDA on
    spec: 2.3.2, 2.3.3, 3.2.2
    needs: [sky]
    steps:
      - use: await-binary-fix
      - send: { message: MID129, fields: { mode: 2, baud: 9600, gga_rate: 0, rmc_rate: 1, rmc_checksum: 1, zda_rate: 1, zda_checksum: 1 } }
      - { use: follow, with: { to: 9600 } }
      - { wait_for: RMC, within: 5s }
      - { observe: 3s, expect: [{ message: RMC }, { message: GGA, count: 0 }] }
      - send: PSRF101,0,0,0,0,0,0,12,2
      - { wait_for: { message: RMC, fields: { status: V } }, consecutive: 2, within: 12s }
      - { wait_for: { message: ZDA }, consecutive: 2, within: 5m }
    teardown: [{ use: zda-off }]

  # These need no sky, so they run while the fix comes back.
  - name: MID129 switches at each baud rate and in each debug mode
    steps:
      - { use: gga-and-rmc, with: { to: 57600, mode: 0 } }
      - use: to-binary
      - { use: gga-and-rmc, with: { to: 38400, mode: 1 } }
      - use: to-binary
      - { use: gga-and-rmc, with: { to: 19200, mode: 2 } }
      - use: to-binary
      - { use: gga-and-rmc, with: { to: 9600, mode: 2 } }

  - name: MID129 accepts intervals of 255 seconds
    steps:
      - send:
          message: MID129
          fields: { mode: 2, baud: 9600, gga_rate: 255, gll_rate: 255, gsa_rate: 255, gsv_rate: 255, rmc_rate: 255, vtg_rate: 255, zda_rate: 255 }
      - { use: follow, with: { to: 9600 } }
      - wait: 1500ms
      - { use: rate, with: { msg: 4, seconds: 1 } }
      - observe: 4s
        expect: [{ message: RMC, count: { min: 2 } }, { message: GGA, count: &once { min: 0, max: 1 } }, { message: GSA, count: *once }]
    teardown: [{ use: zda-off }]

  - name: MID129 refuses a mode, checksum flag or baud rate out of range, and stays in binary
    steps:
      - { send: { message: MID129, fields: { mode: 3, gga_rate: 1, baud: 9600 } }, expect: &nack { message: MID12, fields: { id: 129 } } }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 4799 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 12345 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 57601 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 9600, gga_checksum: 2 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 9600, gll_checksum: 2 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 9600, gsa_checksum: 2 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 9600, gsv_checksum: 2 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 9600, rmc_checksum: 2 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 9600, vtg_checksum: 2 } }, expect: *nack }
      - { send: { message: MID129, fields: { mode: 2, gga_rate: 1, baud: 9600, zda_checksum: 2 } }, expect: *nack }
      - observe: 3s
        expect: { message: MID2, count: { min: 2 } }
