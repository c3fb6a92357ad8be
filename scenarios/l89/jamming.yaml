name: Jamming detection
spec: L89 R2.0 Protocol 1.0, 2.4.29
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
setup: [{ use: ready }]
sequences:
  jam:
    - send: PAIR391,1
    - { wait_for: { message: PAIRSPF, fields: { status: 1 } }, consecutive: 2 }
    - stimulus: jam on
    - wait_for: { message: PAIRSPF, fields: { status: 2 } }
    - { wait_for: { message: PAIRSPF, fields: { status: 3 } }, within: 5m }
    - stimulus: jam off
    - { wait_for: { message: PAIRSPF, fields: { status: 1 } }, within: 3m }
cases:
  - name: PAIR391 starts and stops PAIRSPF at 1 Hz
    steps:
      - { send: "PAIR391,1", expect: "PAIR001,391,0" }
      - { wait_for: { message: PAIRSPF }, within: 5s }
      - { observe: 3s, expect: { message: PAIRSPF, rate: 1, fields: { field_count: 1, status: [0, 1, 2, 3] } } }
      - { send: "PAIR391,0", expect: "PAIR001,391,0" }
      - wait: 1500ms
      - &quiet { observe: 2500ms, expect: { message: PAIRSPF, count: 0 } }

  - name: PAIR391 refuses a bad or missing switch
    steps:
      - send: PAIR391,0
      - { send: "PAIR391,-1", expect: "PAIR001,391,4" }
      - { send: "PAIR391,2", expect: "PAIR001,391,4" }
      - { send: PAIR391, expect: "PAIR001,391,4" }
      - wait: 1500ms
      - *quiet

  - name: PAIRSPF goes from good to warning to critical with a fix
    needs: [sky]
    steps: [{ use: jam }]

  - name: PAIRSPF goes from good to warning to critical without a fix
    setup: [{ stimulus: sky blocked }, { use: no-fix }]
    steps: [{ use: jam }]

  # PAIR391 is a test command, and is not said to be part of the configuration.
  - name: PAIR513 keeps jamming detection through a power cycle
    level: should
    spec: 2.4.29, 2.4.37
    tags: [persistence]
    risk: [nvm]
    setup: [{ use: at-one-hertz }, { send: "PAIR391,1" }]
    steps:
      - use: save-and-cycle
      - { wait_for: { message: PAIRSPF }, within: 10s }
