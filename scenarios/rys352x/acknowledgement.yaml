name: Acknowledgement
spec: RYS352x PAIR Command Guide, 2.3.1
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR001 acknowledges a query beside its answer
    tags: [smoke]
    steps:
      - send: $PAIR073*3E
        expect: ["PAIR001,073,0", "PAIR073,-90..90"]

  - name: PAIR001 reports an unknown command with result 3
    tags: [smoke]
    steps:
      - { send: PAIR999, expect: "PAIR001,999,3" }

  - name: PAIR001 reports a checksum error with result 4
    setup:
      - send: PAIR072,7
    steps:
      - { send: "PAIR072,12", checksum: bad, expect: "PAIR001,072,4" }
      - { send: PAIR073, expect: "PAIR073,7" }

  - name: PAIR072 without a checksum is not obeyed
    level: should
    spec: "2.1"
    setup:
      - send: PAIR072,7
    steps:
      - { send: "PAIR072,12", checksum: none, expect: { any_of: [refusal, silence], record: no_checksum } }
      - { send: PAIR073, expect: "PAIR073,7" }
