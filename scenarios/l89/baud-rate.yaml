name: Baud rate
spec: L89 R2.0 Protocol 1.0, 2.4.40, 2.4.41
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
sequences:
  reboot-at:
    parameters: [rate]
    steps:
      - { use: accepted, with: { id: "864", to: "0,0,{rate}" } }
      - { send: PAIR513, expect: "PAIR001,513,0" }
      - wait: 1s
      - { wait_for: { message: RMC }, within: 5s }
      - power: "off"
      - baud: "{rate}"
      - power: "on"
      - use: booted
      - { send: "PAIR865,0,0", expect: "PAIR865,{rate}" }
cases:
  - name: PAIR865 reports the rate of the line
    spec: 2.4.41
    tags: [smoke]
    steps:
      - { send: "PAIR865,0,0", expect: "PAIR865,{line_baud}" }

  - name: PAIR865 refuses {port}
    spec: 2.4.41
    each: { port: ["1,0", "-1,0", "0,1", "0,-1", "0"] }
    steps:
      - { use: rejected, with: { id: "865", to: "{port}" } }

  - name: PAIR864 changes to {rate} baud at the next boot
    risk: [baud, nvm]
    each: { rate: [4800, 9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600] }
    setup:
      - use: ready
      - use: at-one-hertz
      # The satellite sentences and the debug log do not fit the slowest rates.
      - use: satellites-off
      - send: PAIR086,0
      # To stay at a rate proves nothing.
      - if: "{rate}"
        is: "{line_baud}"
        steps:
          - if: "{rate}"
            is: 57600
            steps: [{ use: reboot-at, with: { rate: 115200 } }]
            else: [{ use: reboot-at, with: { rate: 57600 } }]
    steps: [{ use: reboot-at, with: { rate: "{rate}" } }]

  - name: PAIR864 refuses {port}
    risk: [baud]
    each: { port: ["0,0,4799", "0,0,2400", "0,0,14400", "0,0,921601", "1,0,115200", "-1,0,115200", "0,1,115200", "0,-1,115200", "0,0"] }
    steps:
      - { use: rejected, with: { id: "864", to: "{port}" } }
      - { send: "PAIR865,0,0", expect: "PAIR865,{line_baud}" }
