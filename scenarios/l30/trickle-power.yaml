name: TricklePower
spec: L30 Protocol 1.0, 3.2.6, 3.3.8
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [sirf]
risk: [baud, sleep]
setup:
  - use: to-binary
teardown:
  # Repeated, because a receiver between two on-times may not hear it.
  - repeat: 3
    steps:
      - use: awake
      - send: &continuous { message: MID151, fields: { duty_cycle: 100, on_time: 200 } }
        expect: { any_of: [{ message: MID11, fields: { id: 151 } }, silence] }
sequences:
  awake:
    - wait_for: { message: MID2 }
      within: 10s
  cycle:
    parameters: [duty, on_time]
    steps:
      - use: awake
      - send: { message: MID151, fields: { duty_cycle: "{duty}", on_time: "{on_time}" } }
        expect: &ack { message: MID11, fields: { id: 151 } }
  reads:
    parameters: [on_time, interval]
    steps:
      - use: awake
      - send: { message: MID152 }
        expect: { message: MID19, fields: { push_to_fix: 0, power_cycling: 1, on_time: "{on_time}", interval: "{interval}" } }
  refused:
    parameters: [duty, on_time]
    steps:
      - use: awake
      - send: { message: MID151, fields: { duty_cycle: "{duty}", on_time: "{on_time}" } }
        expect: &nack { message: MID12, fields: { id: 151 } }
  full-power:
    - use: awake
    - { send: *continuous, expect: *ack }
    - send: { message: MID152 }
      expect: { message: MID19, fields: { push_to_fix: 0, power_cycling: 0 } }
cases:
  - name: MID151 stores the example and both ends of the on-time
    steps:
      - send_hex: A0 A2 00 09 97 00 00 00 C8 00 00 00 C8 02 27 B0 B3
        expect: *ack
      - { use: reads, with: { on_time: 200, interval: 1000 } }
      - { use: cycle, with: { duty: 60, on_time: 600 } }
      - { use: reads, with: { on_time: 600, interval: 1000 } }
      - { use: cycle, with: { duty: 45, on_time: 900 } }
      - { use: reads, with: { on_time: 900, interval: 2000 } }
      - use: full-power

  - name: MID151 refuses values out of range, and long on-times at one second
    setup:
      - { use: cycle, with: { duty: 30, on_time: 300 } }
    steps:
      - { use: refused, with: { duty: 10, on_time: 199 } }
      - { use: refused, with: { duty: 30, on_time: 901 } }
      - { use: refused, with: { duty: 100.1, on_time: 200 } }
      - { use: refused, with: { duty: 70, on_time: 700 } }
      - { use: refused, with: { duty: 80, on_time: 800 } }
      - { use: refused, with: { duty: 90, on_time: 900 } }
      - { use: reads, with: { on_time: 300, interval: 1000 } }

  - name: MID151 spaces the fixes and is flagged in them, until it is cancelled
    spec: 3.2.6, 3.3.1, 3.3.9
    needs: [sky]
    setup:
      - use: await-binary-fix
    steps:
      - { use: cycle, with: { duty: 10, on_time: 300 } }
      # A 3D fix with bit 3 set, with or without corrections. The receiver first collects what it needs at full power.
      - wait_for: { message: MID2, fields: { mode1: [12, 14, 140, 142] } }
        within: 3m
      - observe: 10s
        expect: [{ message: MID2, interval: 3s }, { message: MID41, save: { type: nav_type } }]
      - { assert: "{floor(type / 8) - 2 * floor(type / 16)}", is: 1 }
      - use: full-power
      - wait_for: { message: MID2, fields: { mode1: [4, 6, 132, 134] } }
      - observe: 3s
        expect: { message: MID2, rate: 1 }

  # With no sky the receiver keeps searching, and so stays awake to be asked. The power switch is the way back if it does not.
  - name: MID151 stores push-to-fix, and refuses a third state
    needs: [power]
    setup:
      - set: { cancelled: 0 }
    steps:
      - stimulus: sky blocked
      - wait_for: { message: MID41, fields: { nav_valid: { not: 0 } } }
      - { send: { message: MID151, fields: { push_to_fix: 2, duty_cycle: 100, on_time: 200 } }, expect: *nack }
      - { send: { message: MID151, fields: { push_to_fix: 1, duty_cycle: 100, on_time: 200 } }, expect: *ack }
      - send: { message: MID152 }
        expect: { message: MID19, fields: { push_to_fix: 1 } }
      - { send: *continuous, expect: *ack }
      - set: { cancelled: 1 }
      - send: { message: MID152 }
        expect: { message: MID19, fields: { push_to_fix: 0 } }
    teardown:
      - { if: "{cancelled}", is: 0, steps: [{ power: cycle }, { use: await-output }] }
