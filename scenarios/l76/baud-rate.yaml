name: Baud rate
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.3, 3.2.16
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
risk: [baud]
setup:
  - use: positions-only
cases:
  - name: PMTK251 changes to {rate} baud and back at once, without an ack
    each: { rate: [4800, 14400, 19200, 38400, 57600, 115200] }
    steps:
      - { use: switch-baud, with: { to: "{rate}" } }
      - &flows
        observe: 3s
        expect: { message: GGA, count: { min: 2 } }
      - { use: switch-baud, with: { to: 9600 } }
      - *flows

  - name: PMTK251 outlasts a hot start
    steps:
      - { use: switch-baud, with: { to: 38400 } }
      - { send: PMTK101, expect: "PMTK010,001", within: 5s }
      - wait_for: { message: GGA }
        within: 10s
      - use: answers

  # No UART has these rates, so a module cannot be left at one that the host lacks.
  - name: "{command} leaves the rate alone"
    each: { command: ["PMTK251,4799", "PMTK251,12345", "PMTK251,115201", PMTK251] }
    steps:
      - send: "{command}"
        expect: { any_of: ["PMTK001,251,0|2,...", silence], record: reply }
      - use: answers
      - *flows
