name: Sleep lock
spec: RYS352x PAIR Command Guide, 2.3.30
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR382 refuses a bad or missing switch
    each: { command: ["PAIR382,-1", "PAIR382,2", PAIR382] }
    steps:
      - { send: "{command}", expect: "PAIR001,382,4" }

  - name: PAIR382,0 leaves a running module listening
    risk: [sleep]
    steps:
      - { send: "PAIR382,0", expect: "PAIR001,382,0" }
      - repeat: 6
        steps:
          - wait: 700ms
          - { send: PAIR073, expect: "PAIR073,-90..90", once: true }
      - { send: "PAIR382,1", expect: "PAIR001,382,0" }
