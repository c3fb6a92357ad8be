name: Sentence output rates
spec: L89 R2.0 Protocol 1.0, 2.4.13, 2.4.14
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR062 stores rates 0 to 20 for {sentence} and refuses others
    each: &types
      - { type: 0, sentence: GGA }
      - { type: 1, sentence: GLL }
      - { type: 2, sentence: GSA }
      - { type: 3, sentence: GSV }
      - { type: 4, sentence: RMC }
      - { type: 5, sentence: VTG }
      - { type: 6, sentence: ZDA }
      - { type: 7, sentence: GRS }
      - { type: 8, sentence: GST }
    steps: [{ use: sentence-rate-range, with: { type: "{type}" } }]

  - name: PAIR062 stops {sentence}, then sends it every second fix
    needs: [sky]
    each: *types
    setup: [{ use: ready }, { use: at-one-hertz }, { if: "{sentence}", is: GSV, steps: [{ use: room-for-satellites }] }]
    steps: [{ use: sentence-rate-effect, with: { type: "{type}", sentence: "{sentence}" } }]

  - name: PAIR062 switches GGA off and on
    tags: [smoke]
    setup:
      - send: PAIR100,1,0
    steps:
      - send: PAIR062,0,0
      - wait: 1500ms
      - { observe: 2s, expect: { message: GGA, count: 0 } }
      - send: PAIR062,0,1
      - { wait_for: { message: GGA }, within: 5s }

  - name: PAIR062,-1 returns every rate to its default
    setup:
      - use: change-common-settings
      - send: PAIR062,4,2
    steps:
      - use: reset-sentence-rates
      - use: sentence-rates-are-default

  - name: PAIR062,-1 takes a rate, as the synopsis has it
    level: should
    setup: [{ send: "PAIR062,0,3" }]
    steps:
      - { send: "PAIR062,-1,0", expect: "PAIR001,062,0" }
      - { send: "PAIR063,0", expect: "PAIR063,0,1" }

  - name: PAIR063,-1 lists every type
    setup:
      - use: change-common-settings
      - send: PAIR062,4,1
    steps:
      - send: PAIR063,-1
        expect:
          - PAIR063,0,9
          - PAIR063,1,2
          - PAIR063,2,3
          - PAIR063,3,4
          - PAIR063,4,1
          - PAIR063,5,5
          - PAIR063,6,6
          - PAIR063,7,7
          - PAIR063,8,8

  - name: PAIR062 refuses a bad type or a missing parameter
    each: { command: ["PAIR062,-2,1", "PAIR062,9,1", "PAIR062,1", PAIR062] }
    steps:
      - send: PAIR062,1,3
      - { send: "{command}", expect: "PAIR001,062,4" }
      - { send: "PAIR063,1", expect: "PAIR063,1,3" }

  - name: PAIR063 refuses a bad or missing type
    each: { command: ["PAIR063,-2", "PAIR063,9", PAIR063] }
    steps:
      - { send: "{command}", expect: "PAIR001,063,4" }

  - name: PAIR062 with a surplus parameter changes nothing
    steps:
      - send: PAIR062,1,3
      - { send: "PAIR062,1,3,0", expect: { any_of: ["PAIR001,062,0", refusal], record: surplus_in_set } }
      - { send: "PAIR063,1", expect: "PAIR063,1,3" }
