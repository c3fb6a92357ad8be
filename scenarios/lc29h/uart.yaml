name: Baud rate and flow control
spec: LC29H/LC79H Protocol 1.3, 2.4.47, 2.4.48
order: any
variants: [lc29h-*, lc79h-al]
tags: [pair, uart]
include: [_steps.yaml]
sequences:
  move-line:
    parameters: [to]
    steps:
      - { send: "PAIR864,0,0,{to}", expect: "PAIR001,864,0" }
      - send: PAIR513
      - { wait_for: { message: GGA }, consecutive: 2, within: 5s }
      - power: "off"
      - baud: "{to}"
      - wait: 1s
      - power: "on"
      - { wait_for: { message: GGA }, consecutive: 2, within: 30s }
      - { send: "PAIR865,0,0", expect: "PAIR865,{to}" }
cases:
  - name: PAIR865 gives the baud rate of the line
    tags: [smoke]
    steps:
      - { send: "$PAIR865,0,0*31", expect: "PAIR865,{line_baud}" }

  - name: PAIR864 moves the line to {rate} baud at the next reboot
    risk: [baud, nvm]
    each: { rate: [4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 3000000] }
    # Below 115200 baud the full output may not fit (note 2).
    setup:
      - use: output-at-one-hertz-by-reboot
      - send: PAIR062,1,0
      - send: PAIR062,2,0
      - send: PAIR062,3,0
      - send: PAIR062,5,0
      # A line that is at this rate already would prove nothing.
      - if: "{rate}"
        is: "{line_baud}"
        steps:
          - { if: "{rate}", is: 115200, steps: [{ set: { detour: 57600 } }], else: [{ set: { detour: 115200 } }] }
          - { use: move-line, with: { to: "{detour}" } }
    steps: [{ use: move-line, with: { to: "{rate}" } }]

  - name: PAIR864 refuses {setting}
    risk: [baud]
    each:
      setting: ["0,0,4799", "0,0,14400", "0,0,115201", "0,0,3000001", "1,0,115200", "-1,0,115200", "0,1,115200", "0,-1,115200", "0,0"]
    steps:
      - { send: "PAIR864,{setting}", expect: "PAIR001,864,4" }
      - { send: "PAIR865,0,0", expect: "PAIR865,{line_baud}" }

  - name: PAIR865, PAIR866 and PAIR867 refuse port {port}
    spec: 2.4.48, 2.4.49, 2.4.50
    each: { port: ["1,0", "-1,0", "0,1", "0,-1"] }
    steps:
      - { send: "PAIR865,{port}", expect: "PAIR001,865,4" }
      - { send: "PAIR866,{port},0", expect: "PAIR001,866,4" }
      - { send: "PAIR867,{port}", expect: "PAIR001,867,4" }

  - name: PAIR866 stores flow control {state}
    spec: 2.4.49, 2.4.50
    each: { state: [0, 1] }
    steps:
      - send: PAIR866,0,0,{1 - state}
      - send: PAIR866,0,0,{state}
      - { send: "PAIR867,0,0", expect: "PAIR867,{state}" }

  - name: PAIR866 refuses flow control {state}
    spec: 2.4.49
    each: { state: [-1, 2] }
    steps:
      - send: PAIR866,0,0,0
      - { send: "PAIR866,0,0,{state}", expect: "PAIR001,866,4" }
      - { send: "PAIR867,0,0", expect: "PAIR867,0" }
