name: Standard sentence rates
spec: LC29H/LC79H Protocol 1.3, 2.4.13, 2.4.14
order: any
variants: [lc29h-*, lc79h-al]
tags: [pair, nmea]
include: [_steps.yaml]
sequences:
  # The specification does not say whether the reset takes a rate, and a module on the same chip refuses one.
  reset-rates:
    - { send: "PAIR062,-1,0", expect: "PAIR001,062,?result" }
    - { if: "{result}", is: [2, 3, 4], steps: [{ send: "PAIR062,-1", expect: "PAIR001,062,?result" }] }
cases:
  - name: PAIR062 switches {sentence} off and on
    each: [{ type: 0, sentence: GGA }, { type: 4, sentence: RMC }]
    setup: [{ use: default-output }]
    steps: &off-and-on
      - { send: "PAIR062,{type},0", expect: "PAIR001,062,0" }
      - { send: "PAIR063,{type}", expect: "PAIR063,{type},0" }
      - wait: 1500ms
      - { observe: 2s, expect: { message: "{sentence}", count: 0 } }
      - send: PAIR062,{type},1
      - { send: "PAIR063,{type}", expect: "PAIR063,{type},1" }
      - { wait_for: { message: "{sentence}" }, within: 4s }
      - { observe: 3s, expect: { message: "{sentence}", rate: "{hz}" } }

  - name: PAIR062 switches {sentence} off and on
    each: [{ type: 1, sentence: GLL }, { type: 5, sentence: VTG }]
    setup: [{ use: output-with-gll-and-vtg }]
    steps: *off-and-on

  - name: PAIR062 switches {sentence} off and on
    each: [{ type: 2, sentence: GSA }, { type: 3, sentence: GSV }]
    setup: [{ use: default-output }, { set: { hz: 1 } }] # these two stay at 1 Hz
    steps: *off-and-on

  - name: PAIR062 switches optional {sentence} off and on
    variants: standard-precision
    needs: [sky]
    each: [{ type: 6, sentence: ZDA }, { type: 7, sentence: GRS }, { type: 8, sentence: GST }]
    setup: [{ use: output-at-one-hertz }, { send: "PAIR062,{type},1" }]
    steps: *off-and-on

  - name: PAIR062 sends each sentence every Nth fix
    variants: standard-precision
    needs: [sky]
    setup: [{ use: output-at-one-hertz }]
    steps:
      - { send: "$PAIR062,0,3*3D", expect: "PAIR001,062,0" }
      - { send: "$PAIR063,0*23", expect: "PAIR063,0,3" }
      - send: PAIR062,1,2
      - send: PAIR062,2,2
      - send: PAIR062,3,2
      - send: PAIR062,6,2
      - send: PAIR062,7,3
      - send: PAIR062,8,2
      - send: PAIR062,5,3
      - wait: 3s
      - observe: 9s
        expect:
          - { message: RMC, rate: 1 }
          - { message: GGA, interval: 3s }
          - { message: GLL, interval: 2s }
          - { message: GSA, interval: 2s }
          - { message: GSV, interval: 2s }
          - { message: VTG, interval: 3s }
          - { message: ZDA, interval: 2s }
          - { message: GRS, interval: 3s }
          - { message: GST, interval: 2s }
      - send: PAIR062,0,1
      - send: PAIR062,4,2
      - wait: 3s
      - { observe: 5s, expect: [{ message: GGA, rate: 1 }, { message: RMC, interval: 2s }] }

  - name: PAIR062 takes rates up to 20
    variants: standard-precision
    each: { type: [0, 1, 2, 3, 4, 5, 6, 7, 8] }
    steps:
      - send: PAIR062,{type},20
      - { send: "PAIR062,{type},21", expect: "PAIR001,062,4" }
      - { send: "PAIR062,{type},-1", expect: "PAIR001,062,4" }
      - { send: "PAIR063,{type}", expect: "PAIR063,{type},20" }

  - name: PAIR062 takes only rates 0 and 1
    variants: high-precision
    each: { type: [0, 1, 2, 3, 4, 5] }
    steps:
      - send: PAIR062,{type},1
      - { send: "PAIR062,{type},2", expect: refusal }
      - { send: "PAIR062,{type},-1", expect: "PAIR001,062,4" }
      - { send: "PAIR063,{type}", expect: "PAIR063,{type},1" }

  - name: PAIR062 does not take a GSV rate of 5
    variants: high-precision
    steps: [{ send: "PAIR062,3,5", expect: refusal }]

  - name: PAIR062 and PAIR063 refuse an unknown type
    each: { type: [-2, 9] }
    steps: &unknown-type
      - { send: "PAIR062,{type},1", expect: "PAIR001,062,4" }
      - { send: "PAIR063,{type}", expect: "PAIR001,063,4" }

  - name: PAIR062 does not switch {sentence} on
    variants: high-precision
    each: [{ type: 6, sentence: ZDA }, { type: 7, sentence: GRS }, { type: 8, sentence: GST }]
    steps: [{ send: "PAIR062,{type},1", expect: refusal }]

  # The notes name no result for these types, and PAIR063 has a rate of 0 for "not supported".
  - name: PAIR062 and PAIR063 refuse the types of ZDA, GRS and GST
    level: should
    variants: high-precision
    each: { type: [6, 7, 8] }
    steps: *unknown-type

  - name: PAIR062 type -1 resets every rate and PAIR063 type -1 lists them
    variants: standard-precision
    setup: [{ use: output-at-one-hertz }, { send: "PAIR062,1,0" }, { send: "PAIR062,3,5" }, { send: "PAIR062,6,1" }]
    steps:
      - use: reset-rates
      - { assert: "{result}", is: 0 }
      - send: PAIR063,-1
        expect: ["PAIR063,0,1", "PAIR063,1,1", "PAIR063,2,1", "PAIR063,3,1", "PAIR063,4,1", "PAIR063,5,1", "PAIR063,6,0", "PAIR063,7,0", "PAIR063,8,0"]
      - wait: 2s
      - { observe: 3s, expect: [{ message: GLL, rate: 1 }, { message: ZDA, count: 0 }] }

  # The synopsis has a rate after every type.
  - name: PAIR062 type -1 takes a rate
    level: should
    variants: standard-precision
    steps: [{ send: "PAIR062,-1,0", expect: "PAIR001,062,0" }]

  # The notes allow these variants types 0 to 5, which may or may not exclude -1.
  - name: PAIR063 type -1 is refused or answered type by type
    level: should
    variants: high-precision
    steps:
      - send: PAIR063,-1
        expect: { any_of: ["PAIR063,0..5,0|1", refusal], record: all_rates }
      - wait: 1s

  - name: PAIR062 type -1 is refused or resets the rates
    variants: high-precision
    setup: [{ send: "PAIR062,1,0" }]
    steps:
      - use: reset-rates
      - { assert: "{result}", is: [0, 2, 3, 4] }
      - record: { reset_result: "{result}" }
      - if: "{result}"
        is: 0
        steps: [{ send: "PAIR063,1", expect: "PAIR063,1,1" }]
        else: [{ send: "PAIR063,1", expect: "PAIR063,1,0" }]
