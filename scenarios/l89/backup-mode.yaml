name: Backup mode
spec: L89 R2.0 Protocol 1.0, 2.4.38
variants: [l89-ha, l89-hb]
tags: [pair, low-power]
include: [_l89.yaml]
risk: [sleep]
setup: [{ use: ready }]
cases:
  - name: PAIR650 sleeps for {duration} s and wakes by itself
    each: { duration: [10, 20] }
    steps:
      - { use: backup-timer, with: { duration: "{duration}" } }
      - { send: PAIR051, expect: "PAIR051,100..1000" }

  - name: PAIR650,{duration} sleeps until power is cycled
    each: { duration: [0, 62208000] }
    steps:
      - { use: backup, with: { duration: "{duration}" } }
      - { observe: 8s, expect: silence }
      - power: cycle
      - use: booted
      - { send: PAIR051, expect: "PAIR051,100..1000" }

  - name: PAIR650 refuses {duration} s
    each: { duration: [1, 9] }
    steps:
      - { use: rejected, with: { id: "650", to: "{duration}" } }
      - &running { observe: 4s, expect: { message: RMC, count: { min: 2 } } }

  # Firmware that accepted one of these might never wake by itself.
  - name: PAIR650 refuses a duration that is negative, too long or missing
    needs: [power]
    each: { command: ["PAIR650,-1", "PAIR650,62208001", PAIR650] }
    steps:
      - { send: "{command}", expect: "PAIR001,650,4" }
      - *running
