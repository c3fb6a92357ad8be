name: PQTM message rates
spec: LC29H/LC79H Protocol 1.3, 2.3.5
order: any
variants: [lc29h-*, lc79h-al]
tags: [pqtm]
include: [_steps.yaml]
sequences:
  features-on:
    - send: PQTMCFGODO,W,1,0
    - send: PQTMCFGGEOFENCE,W,0,1,0,0,31.451248,117.451245,100.5
cases:
  - name: PQTMCFGMSGRATE switches {sentence} version {version} on and off
    needs: [sky]
    each: &messages
      - { sentence: PQTMEPE, version: 2 }
      - { sentence: PQTMGEOFENCESTATUS, version: 1 }
      - { sentence: PQTMPVT, version: 1 }
      - { sentence: PQTMPL, version: 1 }
      - { sentence: PQTMDOP, version: 1 }
      - { sentence: PQTMVEL, version: 1 }
      - { sentence: PQTMODO, version: 1 }
    setup: [{ use: output-with-pqtm }, { use: features-on }]
    steps:
      - { send: "PQTMCFGMSGRATE,W,{sentence},1,{version}", expect: "PQTMCFGMSGRATE,OK" }
      - { send: "PQTMCFGMSGRATE,R,{sentence},{version}", expect: "PQTMCFGMSGRATE,OK,{sentence},1,{version}" }
      - { wait_for: { message: "{sentence}" }, within: 4s }
      # Above 1 Hz the table has it with each fix, and note 2 once a second.
      - { observe: 3s, expect: { message: "{sentence}", rate: "1..{hz}", fields: { f1: "{version}" } } }
      - send: PQTMCFGMSGRATE,W,{sentence},0,{version}
      - { send: "PQTMCFGMSGRATE,R,{sentence},{version}", expect: "PQTMCFGMSGRATE,OK,{sentence},0,{version}" }
      - wait: 1500ms
      - { observe: 2s, expect: { message: "{sentence}", count: 0 } }

  - name: PQTMCFGMSGRATE takes rates up to 20 for {sentence} version {version}
    variants: standard-precision
    each: *messages
    setup: &has-the-message [{ send: "PQTMCFGMSGRATE,W,{sentence},0,{version}" }]
    steps:
      - send: PQTMCFGMSGRATE,W,{sentence},20,{version}
      - { send: "PQTMCFGMSGRATE,W,{sentence},21,{version}", expect: &invalid "PQTMCFGMSGRATE,ERROR,1" }
      - { send: "PQTMCFGMSGRATE,W,{sentence},-1,{version}", expect: *invalid }
      - { send: "PQTMCFGMSGRATE,R,{sentence},{version}", expect: "PQTMCFGMSGRATE,OK,{sentence},20,{version}" }

  - name: PQTMCFGMSGRATE takes no rate above 1 for {sentence} version {version}
    variants: high-precision
    each: *messages
    steps: &up-to-1
      - send: PQTMCFGMSGRATE,W,{sentence},1,{version}
      - { send: "PQTMCFGMSGRATE,W,{sentence},2,{version}", expect: refusal }
      - { send: "PQTMCFGMSGRATE,W,{sentence},-1,{version}", expect: *invalid }
      - { send: "PQTMCFGMSGRATE,R,{sentence},{version}", expect: "PQTMCFGMSGRATE,OK,{sentence},1,{version}" }

  - name: PQTMCFGMSGRATE takes no rate above 1 for the base's {sentence} version {version}
    variants: base-stations
    each: [{ sentence: PQTMSVINSTATUS, version: 1 }]
    steps: *up-to-1

  - name: PQTMCFGMSGRATE needs version {version} of {sentence}
    each: *messages
    setup: *has-the-message
    steps:
      - { send: "PQTMCFGMSGRATE,W,{sentence},1", expect: refusal }
      - { send: "PQTMCFGMSGRATE,R,{sentence}", expect: refusal }
      - &still-off { send: "PQTMCFGMSGRATE,R,{sentence},{version}", expect: "PQTMCFGMSGRATE,OK,{sentence},0,{version}" }

  # Note 1 demands a version, but does not say that there are no others.
  - name: PQTMCFGMSGRATE refuses other versions of {sentence} than {version}
    level: should
    each: *messages
    setup: *has-the-message
    steps:
      - { send: "PQTMCFGMSGRATE,W,{sentence},1,{version + 1}", expect: *invalid }
      - { send: "PQTMCFGMSGRATE,W,{sentence},1,{version - 1}", expect: *invalid }
      - *still-off

  - name: PQTMCFGMSGRATE refuses an unknown message
    tags: [smoke]
    steps:
      - { send: "PQTMCFGMSGRATE,W,PQTMUNKNOWN,1,1", expect: *invalid }
      - { send: "PQTMCFGMSGRATE,R,PQTMUNKNOWN,1", expect: *invalid }

  # The version is said to be optional for a standard sentence, yet table 6 lists none.
  - name: PQTMCFGMSGRATE answers a query for GGA
    steps:
      - send: PQTMCFGMSGRATE,R,GGA
        expect: { any_of: ["PQTMCFGMSGRATE,OK,GGA,0..20", refusal], record: reply }

  # Nothing says that switching off what is never sent must fail.
  - name: PQTMCFGMSGRATE refuses the unsupported {sentence}
    level: should
    spec: 2.2.7, 2.2.8, 2.2.9, 2.3.5
    variants: high-precision
    each: { sentence: [ZDA, GRS, GST] }
    steps:
      - { send: "PQTMCFGMSGRATE,W,{sentence},0", expect: refusal }

  - name: PQTMCFGMSGRATE sends each message every Nth fix
    variants: standard-precision
    needs: [sky]
    setup: [{ use: output-at-one-hertz }, { use: features-on }, { send: "PQTMCFGMSGRATE,W,PQTMODO,0,1" }]
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMEPE,2,2
      - send: PQTMCFGMSGRATE,W,PQTMGEOFENCESTATUS,3,1
      - send: PQTMCFGMSGRATE,W,PQTMPVT,2,1
      - send: PQTMCFGMSGRATE,W,PQTMPL,3,1
      - send: PQTMCFGMSGRATE,W,PQTMDOP,2,1
      - send: PQTMCFGMSGRATE,W,PQTMVEL,3,1
      - send: PQTMCFGMSGRATE,W,PQTMODO,2,1
      - wait: 3s
      - observe: 9s
        expect:
          - { message: PQTMEPE, interval: 2s }
          - { message: PQTMGEOFENCESTATUS, interval: 3s }
          - { message: PQTMPVT, interval: 2s }
          - { message: PQTMPL, interval: 3s }
          - { message: PQTMDOP, interval: 2s }
          - { message: PQTMVEL, interval: 3s }
          - { message: PQTMODO, interval: 2s }
