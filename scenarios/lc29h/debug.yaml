name: Debug output
spec: LC29H/LC79H Protocol 1.3, 2.4.25, 2.4.26
order: any
variants: [lc29h-*, lc79h-al]
tags: [debug]
include: [_steps.yaml]
sequences:
  # Text between the sentences is no debug log, so only bytes that cannot be printed count.
  log-flows:
    - wait_for: { message: STRAY, fields: &binary { unprintable: { min: 8 } } }
      within: 10s
  log-is-off:
    - wait: 2s
    - { observe: 3s, expect: { message: STRAY, where: *binary, count: 0 } }
cases:
  - name: PAIR086 stores level {level} over {other}
    each: [{ level: 0, other: 2 }, { level: 1, other: 0 }, { level: 2, other: 0 }]
    steps:
      - { use: stores, with: { id: "086", get: "087", before: "{other}", to: "{level}" } }

  - name: PAIR086 refuses level {level}
    each: { level: [-1, 3] }
    steps:
      - { use: refuses, with: { id: "086", get: "087", kept: 0, bad: "{level}" } }

  - name: "{start} starts binary output and {stop} stops it"
    spec: 2.4.25
    each: [{ start: "PAIR086,1", stop: "PAIR086,0" }, { start: "PAIR086,2", stop: "PAIR086,0" }]
    steps: &starts-and-stops
      - send: PAIR086,0
      - use: log-is-off
      - send: "{start}"
      - use: log-flows
      - send: "{stop}"
      - use: log-is-off

  # Neither the form of this log nor its port is stated.
  - name: "{start} starts binary output and {stop} stops it"
    spec: 2.3.25, 2.3.26
    level: should
    each: [{ start: PQTMDEBUGON, stop: PQTMDEBUGOFF }]
    steps: *starts-and-stops

  # Whether PAIR087 shows this state is not documented.
  - name: PQTMDEBUGON and PQTMDEBUGOFF are acknowledged
    spec: 2.3.25, 2.3.26
    setup: [{ send: "PAIR086,0" }]
    steps:
      - { send: $PQTMDEBUGON*48, expect: "PQTMDEBUGON,OK" }
      - { send: PAIR087, expect: { reply: "PAIR087,0..2", record: level_while_on } }
      - { send: $PQTMDEBUGOFF*06, expect: "PQTMDEBUGOFF,OK" }
      - { send: PAIR087, expect: "PAIR087,0" }

  - name: PQTMSAVEPAR keeps the state of PQTMDEBUGON
    spec: 2.3.25
    risk: [nvm]
    setup:
      - send: PAIR086,0
      - send: PQTMDEBUGON
      - { send: PAIR087, expect: "PAIR087,?level" }
      - { if: "{level}", is: 0, steps: [{ skip: PAIR087 does not show the state of PQTMDEBUGON }] }
    steps:
      - { send: PQTMSAVEPAR, expect: "PQTMSAVEPAR,OK" }
      - use: reboot-with-pair-witness
      - { send: PAIR087, expect: "PAIR087,{level}" }
      - use: pair-witness-is-lost
    teardown: # where PAIR087 does not show it, the runner cannot put it back
      - send: PQTMDEBUGOFF
