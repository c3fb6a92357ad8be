name: Engine power and backup mode
spec: LC29H/LC79H Protocol 1.3, 2.4.2, 2.4.3, 2.4.31
order: any
variants: [lc29h-*, lc79h-al]
tags: [power]
include: [_steps.yaml]
setup:
  - use: default-output
sequences:
  output-stops:
    - wait: 1500ms
    - { observe: 2s, expect: [{ message: GGA, count: 0 }, { message: RMC, count: 0 }] }
  output-runs:
    - { wait_for: { message: GGA }, consecutive: 2, within: 15s }
  goes-deaf:
    - send: PAIR003
    - { send: PAIR051, expect: silence }
    - use: reboot
    - { send: PAIR051, expect: "PAIR051,100..1000" }
  enter-backup:
    parameters: [seconds]
    steps:
      - send: PAIR650,{seconds}
        expect: { any_of: ["PAIR001,650,0", silence], record: ack }
        within: 2s
cases:
  - name: PAIR003 after PAIR382 stops the output and PAIR002 restarts it
    steps:
      - use: output-runs
      - { send: "$PAIR382,1*2E", expect: "PAIR001,382,0" }
      - { send: $PAIR003*39, expect: "PAIR001,003,0" }
      - use: output-stops
      - { send: PAIR051, expect: "PAIR051,{found_interval}" }
      - { send: $PAIR002*38, expect: "PAIR001,002,0" }
      - use: output-runs

  # Note 2 of 2.4.3 exempts firmware with I2C, which no query reveals.
  - name: PAIR003 without the lock of PAIR382 leaves the module deaf
    level: should
    firmware: &without-i2c { except: [LC29HBANR11A06S*] }
    risk: [sleep]
    steps:
      - send: PAIR382,1
      - { send: "PAIR382,0", expect: "PAIR001,382,0" }
      - use: goes-deaf

  - name: PAIR382 is not saved
    level: should
    firmware: *without-i2c
    risk: [sleep, nvm]
    setup: [{ use: output-at-one-hertz-by-reboot }]
    steps:
      - send: PAIR382,1
      - send: PAIR513
      - use: reboot
      - use: goes-deaf

  - name: PAIR382 does not outlast a restart of the engine
    level: should
    firmware: *without-i2c
    risk: [sleep]
    steps:
      - use: lock-and-stop-engine
      - use: start-engine
      - use: goes-deaf

  - name: PAIR382 refuses {state}
    spec: 2.4.31
    each: { state: [-1, 2] }
    steps:
      - { send: "PAIR382,{state}", expect: "PAIR001,382,4" }

  - name: PQTMGNSSSTOP ends the fixes and PQTMGNSSSTART brings them back
    spec: 2.3.10, 2.3.11
    needs: [sky]
    steps:
      - { send: $PQTMGNSSSTOP*09, expect: "PQTMGNSSSTOP,OK" }
      - wait: 2s
      # A dead-reckoning engine keeps running and may go on sending estimates.
      - { observe: 3s, expect: { message: GGA, where: { quality: [1, 2, 4, 5] }, count: 0 } }
      - { send: $PQTMGNSSSTART*51, expect: "PQTMGNSSSTART,OK" }
      - use: gga-fix

  - name: PAIR010 asks for aiding data at power-on
    spec: 2.4.8
    steps:
      - power: cycle
      - { expect: "PAIR010,0..2,0..4,0..9999,0..604800", within: 15s }

  - name: PAIR650 sleeps for 10 s and hears nothing meanwhile
    spec: 2.4.45
    risk: [sleep]
    steps:
      - { use: enter-backup, with: { seconds: 10 } }
      - set: { asleep: "{sent_at}" }
      - wait: 1500ms
      - { send: PAIR051, expect: silence }
      - { observe: 2s, expect: silence }
      - { wait_for: { message: GGA }, within: 20s }
      - { measure: backup_time, value: "{seen_at - asleep}", unit: s, min: 9, max: 18 }

  # Stated, but on modules with the same chip the sleep can begin before the answer has left.
  - name: PAIR650 is acknowledged and echoed
    spec: 2.4.45
    level: should
    risk: [sleep]
    steps:
      - { send: "PAIR650,10", expect: ["PAIR001,650,0", "PAIR650,10"] }
    teardown: [{ wait: 5s }, { use: await-output }]

  # A board with a backup cell sleeps through a power cycle, so the wake pin ends the sleep.
  - name: PAIR650 with {seconds} s sleeps until the power is cycled
    spec: 2.4.45
    risk: [sleep]
    each: [{ seconds: 0, watch: 13s }, { seconds: 62208000, watch: 2s }]
    steps:
      - { use: enter-backup, with: { seconds: "{seconds}" } }
      - wait: 1500ms
      - { observe: "{watch}", expect: silence }
      - power: wake
      - use: await-output
      - { assert: "{alive}", is: 1.. }

  - name: "{sentence} is refused without an echo"
    spec: 2.4.45
    risk: [sleep]
    each: { sentence: ["PAIR650,-1", "PAIR650,1", "PAIR650,9", "PAIR650,62208001", PAIR650] }
    steps:
      - { send: "{sentence}", expect: "PAIR001,650,4" }
      - { observe: 2500ms, expect: [{ message: PAIR650, count: 0 }, { message: GGA, count: { min: 2 } }] }
