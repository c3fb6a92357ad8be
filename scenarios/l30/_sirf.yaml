sequences:
  # PSRF commands get no ack to pace them.
  rate:
    parameters: [msg, seconds]
    steps:
      - send: PSRF103,0{msg},00,{seconds},01
      - wait: 200ms
  # All six at 1 Hz do not fit a 4800 baud line.
  ask-for-all-but-gsv:
    - { use: rate, with: { msg: 3, seconds: 0 } }
    - { use: rate, with: { msg: 0, seconds: 1 } }
    - { use: rate, with: { msg: 1, seconds: 1 } }
    - { use: rate, with: { msg: 2, seconds: 1 } }
    - { use: rate, with: { msg: 4, seconds: 1 } }
    - { use: rate, with: { msg: 5, seconds: 1 } }
  all-but-gsv:
    - use: ask-for-all-but-gsv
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
  # Restarts the receiver with a hot start, which keeps the ephemeris, or a warm one if nothing shows that. Needs GGA and a fix.
  restarts:
    parameters: [hot, warm]
    steps:
      - send: "{hot}"
        observe: 3s
        expect:
          - { message: PSRF150, count: 0..10, save: { boots: count } }
          - { message: GGA, where: { quality: 0 }, count: 0..10, save: { unfixed: count } }
      - { wait_for: GGA, consecutive: 2, within: 20s }
      - { if: "{boots + unfixed}", is: 0, steps: [{ use: drops-the-fix, with: { command: "{warm}" } }] }
  drops-the-fix:
    parameters: [command]
    steps:
      - send: "{command}"
      # Longer than a hot start takes.
      - wait_for: { message: GGA, fields: { quality: 0 } }
        consecutive: 4
        within: 12s

  switch-baud:
    parameters: [to]
    steps:
      - send: PSRF100,1,{to},8,1,0
      - wait: 300ms
      - baud: "{to}"
      - wait_for: { message: GGA }
        consecutive: 2
        within: 10s
  to-binary:
    - send: PSRF100,0,115200,8,1,0
    - wait: 300ms
    - baud: 115200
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
