sequences:
  # PSRF commands get no ack to pace them.
  rate:
    parameters: [msg, seconds]
    steps:
      - send: PSRF103,0{msg},00,{seconds},01
      - wait: 200ms
  # All six at 1 Hz do not fit a 4800 baud line.
  all-but-gsv:
    - { use: rate, with: { msg: 3, seconds: 0 } }
    - { use: rate, with: { msg: 0, seconds: 1 } }
    - { use: rate, with: { msg: 1, seconds: 1 } }
    - { use: rate, with: { msg: 2, seconds: 1 } }
    - { use: rate, with: { msg: 4, seconds: 1 } }
    - { use: rate, with: { msg: 5, seconds: 1 } }
    - wait: 1s
  gga-on:
    - { use: rate, with: { msg: 0, seconds: 1 } }
  await-output:
    - expect: { any_of: [GGA, RMC, GLL, VTG, GSA, GSV, MID2] }
      within: 20s
  await-fix:
    - wait_for: { message: GGA, fields: { quality: [1, 2] } }
      consecutive: 2
      within: 5m

  switch-baud:
    parameters: [to]
    steps:
      - send: PSRF100,1,{to},8,1,0
      - wait: 300ms
      - baud: "{to}"
      - wait: 1s
      - wait_for: { message: GGA }
        consecutive: 2
        within: 10s
  to-binary:
    - send: PSRF100,0,115200,8,1,0
    - wait: 300ms
    - baud: 115200
    - wait: 1s
    - wait_for: { message: MID2 }
      within: 10s
  # The switch may restart the receiver.
  await-binary-fix:
    - wait_for: { message: MID41, fields: { nav_valid: 0, satellites_used: { min: 4 } } }
      within: 5m
  # Nothing says whether a new DGPS source acts at once.
  restart-in-binary:
    - send: { message: MID128, fields: { channels: 12, reset: 0x30 } }
    - wait: 2s
    - use: await-binary-fix
