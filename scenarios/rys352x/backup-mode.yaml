name: Backup mode
spec: RYS352x PAIR Command Guide, 2.3.45
order: any
variants: [rys3520]
tags: [pair, low-power]
include: [_rys352x.yaml]
risk: [sleep]
setup: [{ use: positions-on }]
sequences:
  keeps-running:
    - wait: 1s
    - { wait_for: RMC, within: 3s }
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
      - power: wake
      - use: booted-as-saved
      - { send: PAIR051, expect: "PAIR051,100..1000" }

  # The text names a reply only for an error.
  - name: PAIR650 goes to sleep without a reply
    level: should
    steps:
      - { send: "PAIR650,10", expect: silence }
      - { observe: 2s, expect: silence }
      - use: booted

  - name: PAIR650 refuses {duration} s
    each: { duration: [1, 9] }
    steps:
      - { use: rejected, with: { id: "650", to: "{duration}" } }
      - use: keeps-running

  - name: PAIR650 refuses a duration that is negative, too long or missing
    each: { command: ["PAIR650,-1", "PAIR650,62208001", PAIR650] }
    steps:
      - { send: "{command}", expect: "PAIR001,650,4" }
      - use: keeps-running
