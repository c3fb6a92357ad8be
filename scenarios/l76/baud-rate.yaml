name: Baud rate
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.3, 3.2.16
order: any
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
      - { send: "PMTK251,{rate}", expect: silence, within: 1s }
      - baud: "{rate}"
      - wait: 1s
      - use: answers
      - &flows
        observe: 3s
        expect: { message: GGA, count: { min: 2 } }
      - { use: switch-baud, with: { to: 9600 } }
      - { wait_for: GGA, within: 3s }

  - name: PMTK251 outlasts a hot start
    setup: [{ use: switch-baud, with: { to: 38400 } }]
    steps:
      - { use: restart, with: { id: 101 } }
      - use: answers
      - use: skip-unless-restarted

  - name: "{command} leaves the rate alone"
    level: should
    each:
      - { command: "PMTK251,4799", rate: 4799 }
      - { command: "PMTK251,12345", rate: 12345 }
      - { command: "PMTK251,115201", rate: 115201 }
      - { command: PMTK251, rate: 9600 }
    setup: [{ set: { stayed: 0 } }]
    steps:
      - send: "{command}"
        expect: { any_of: ["PMTK001,251,0|2,...", silence], record: reply }
      - use: answers
      - set: { stayed: 1 }
      - *flows
    # No search finds a module that took such a rate, and a backup cell would keep it there.
    teardown:
      - if: "{stayed}"
        is: 0
        steps: [{ baud: "{rate}" }, { send: "PMTK251,{line_baud}" }, { wait: 1500ms }, { baud: "{line_baud}" }]
