name: Loss of the backup supply
spec: L30 Protocol 1.0, 2.3.1, 2.3.3, 4
order: any
variants: [l30]
include: [_sirf.yaml, ../_backup.yaml]
tags: [psrf]
needs: [sky]
risk: [baud]
cases:
  # They are kept in battery-backed RAM, so the case is skipped on a rig that powers it.
  - name: The baud rate and the sentence rates return to their defaults
    setup:
      - use: gga-on
      - { use: rate, with: { msg: 4, seconds: 1 } }
      - { use: switch-baud, with: { to: 4800 } }
      - use: probe-backup-supply
      - { if: "{lost_backup}", is: 0, steps: [{ skip: the backup supply outlasts a power cycle }] }
    steps:
      - use: to-binary
      - send: { message: MID129, fields: { mode: 2, baud: 9600, gll_rate: 1, gll_checksum: 1, vtg_rate: 1, vtg_checksum: 1, zda_rate: 1, zda_checksum: 1 } }
      - wait: 500ms
      - baud: 9600
      - { wait_for: { message: VTG }, within: 5s }
      - power: "off"
      - baud: 4800
      - power: "on"
      - use: await-output
      - observe: 11s
        expect: [&no-gll { message: GLL, count: 0 }, &no-vtg { message: VTG, count: 0 }, &no-zda { message: ZDA, count: 0 }]
      - use: await-fix
      - observe: 4s
        expect: [{ message: GGA, rate: 1 }, { message: GSA, rate: 1 }, { message: RMC, rate: 1 }, *no-gll, *no-vtg, *no-zda]
      - { wait_for: GSV, within: 11s }
