name: Serial port and protocol
spec: L30 Protocol 1.0, 2.3.1
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [psrf]
risk: [baud]
setup:
  - use: gga-on
sequences:
  # A module that obeys is out of reach from then on, so one look does for several commands.
  try:
    parameters: [command]
    steps:
      - send: "{command}"
      - wait: 500ms
  still-in-reach:
    - wait: 500ms
    - observe: 3s
      expect: { message: GGA, count: { min: 2 } }
  ignored-rate:
    parameters: [rate]
    steps:
      - set: { tried: "{rate}" }
      - { use: try, with: { command: "PSRF100,1,{rate},8,1,0" } }
      - use: still-in-reach
      - set: { tried: 0 }
cases:
  - name: PSRF100 sets each NMEA baud rate
    steps:
      - { use: switch-baud, with: { to: 9600 } }
      - { use: switch-baud, with: { to: 19200 } }
      - { use: switch-baud, with: { to: 38400 } }
      - { use: switch-baud, with: { to: 57600 } }
      - { use: switch-baud, with: { to: 115200 } }
      - { use: switch-baud, with: { to: 4800 } }

  - name: PSRF100 switches to SiRF binary at {rate} baud, where sentences are neither sent nor obeyed
    each: { rate: [9600, 115200] }
    steps:
      - send: PSRF100,0,{rate},8,1,0
      - wait: 300ms
      - baud: "{rate}"
      - wait_for: { message: MID2 }
        within: 10s
      - send: PSRF103,00,00,01,01
        observe: 3s
        expect: [{ message: MID2, count: { min: 2 } }, { message: GGA, count: 0 }, { message: RMC, count: 0 }]
      - send: { message: MID152 }
        expect: { message: MID19 }

  # The cases of messages 128 and 129 hold the port through warm and cold starts.
  - name: PSRF100 outlasts a restart
    needs: [sky]
    setup:
      - { use: switch-baud, with: { to: 19200 } }
      - use: await-fix
    steps:
      - { use: restarts, with: { hot: "PSRF101,0,0,0,0,0,0,12,1", warm: "PSRF101,0,0,0,0,0,0,12,2" } }

  # Nothing says what a sentence with a bad value does.
  # Seven data bits and a real parity are left out: a module that obeyed them would be out of the host's reach.
  - name: PSRF100 is ignored with a value out of range or missing
    level: should
    setup:
      - set: { tried: 0 }
      - { use: switch-baud, with: { to: 9600 } }
    steps:
      - { use: try, with: { command: "PSRF100,2,19200,8,1,0" } }
      - { use: try, with: { command: "PSRF100,-1,19200,8,1,0" } }
      - use: still-in-reach
      - { use: ignored-rate, with: { rate: 4799 } }
      - { use: ignored-rate, with: { rate: 12345 } }
      - { use: ignored-rate, with: { rate: 115201 } }
      - { use: try, with: { command: "PSRF100,1,19200,9,1,0" } }
      - { use: try, with: { command: "PSRF100,1,19200,8,0,0" } }
      - { use: try, with: { command: "PSRF100,1,19200,8,2,0" } }
      - { use: try, with: { command: "PSRF100,1,19200,8,1,-1" } }
      - { use: try, with: { command: "PSRF100,1" } }
      - use: still-in-reach
      - { use: switch-baud, with: { to: 4800 } }
    # No search finds a module that took such a rate, and a backup cell would keep it there.
    teardown:
      - if: "{tried}"
        is: 1..
        steps: [{ baud: "{tried}" }, { use: await-output }, { use: switch-baud, with: { to: 4800 } }]
