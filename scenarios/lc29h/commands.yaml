name: Acknowledgements, malformed and unsupported commands
spec: LC29H/LC79H Protocol 1.3, 2.3, 2.4.1
order: any
variants: [lc29h-*, lc79h-al]
tags: [protocol]
include: [_steps.yaml]
cases:
  - name: PQTMVERNO gives the version, date and time of the firmware
    spec: 2.3.1
    tags: [smoke]
    steps:
      - send: $PQTMVERNO*58
        expect:
          message: PQTMVERNO
          fields: { field_count: 3, version: { matches: 'LC[27]9H\w+' }, date: { matches: '20\d\d/(0[1-9]|1[0-2])/[0-3]\d' }, time: { matches: '[0-2]\d:[0-5]\d:[0-5]\d' } }

  - name: PAIR001 reports an unknown command as unsupported
    spec: 2.4.1
    tags: [smoke]
    steps:
      - { send: PAIR999, expect: "PAIR001,999,3" }

  - name: PAIR074 with a bad checksum is not obeyed
    spec: 2.4.1
    setup: [{ send: "PAIR074,1" }]
    steps:
      - send: PAIR074,0
        checksum: bad
        expect: { any_of: ["PAIR001,074,4", "PAIR001,000,4", silence], record: reply }
      - { send: PAIR075, expect: "PAIR075,1" }

  # Result 4 names checksum errors, but not which ID it carries when the sentence cannot be trusted.
  - name: PAIR074 with a bad checksum draws result 4
    spec: 2.4.1
    level: should
    steps:
      - { send: "PAIR074,1", checksum: bad, expect: "PAIR001,074,4" }

  - name: PQTMCFGODO with a bad checksum is not obeyed
    spec: 2.1, 2.3.28
    setup: [{ send: "PQTMCFGODO,W,0,5" }]
    steps:
      - send: PQTMCFGODO,W,1,7
        checksum: bad
        expect: &not-obeyed { any_of: [refusal, "PAIR001,000,4", silence], record: reply }
      - { send: "PQTMCFGODO,R", expect: "PQTMCFGODO,OK,0,5" }

  - name: "{sentence} lacks a parameter and draws result 4 for {id}"
    spec: 2.4.1
    each:
      - { sentence: PAIR050, id: 50 }
      - { sentence: PAIR062, id: 62 }
      - { sentence: "PAIR062,0", id: 62 }
      - { sentence: PAIR063, id: 63 }
      - { sentence: PAIR074, id: 74 }
      - { sentence: PAIR080, id: 80 }
      - { sentence: PAIR086, id: 86 }
      - { sentence: PAIR382, id: 382 }
      - { sentence: PAIR391, id: 391 }
      - { sentence: PAIR432, id: 432 }
      - { sentence: PAIR434, id: 434 }
      - { sentence: PAIR436, id: 436 }
      - { sentence: "PAIR752,2", id: 752 }
      - { sentence: "PAIR865,0", id: 865 }
      - { sentence: "PAIR866,0,0", id: 866 }
      - { sentence: "PAIR867,0", id: 867 }
    steps: &result-4
      - { send: "{sentence}", expect: "PAIR001,{id},4" }

  - name: "{sentence} without parameters draws result 4 for {id}"
    spec: 2.4.1
    variants: standard-precision
    each:
      - { sentence: PAIR058, id: 58 }
      - { sentence: PAIR070, id: 70 }
      - { sentence: PAIR072, id: 72 }
      - { sentence: PAIR100, id: 100 }
      - { sentence: PAIR400, id: 400 }
    steps: *result-4

  - name: "{sentence} has a surplus parameter and is answered for {id}"
    spec: 2.4.1
    each:
      - { sentence: "PAIR062,0,1,0", id: 62 }
      - { sentence: "PAIR074,1,0", id: 74 }
      - { sentence: "PAIR080,0,0", id: 80 }
      - { sentence: "PAIR086,0,0", id: 86 }
      - { sentence: "PAIR391,0,0", id: 391 }
      - { sentence: "PAIR432,-1,0", id: 432 }
      - { sentence: "PAIR434,0,0", id: 434 }
      - { sentence: "PAIR436,0,0", id: 436 }
      - { sentence: "PAIR382,1,0", id: 382 }
      - { sentence: "PAIR752,2,100,0", id: 752 }
      - { sentence: "PAIR866,0,0,0,0", id: 866 }
      - { sentence: "PAIR051,0", id: 51 }
      - { sentence: "PAIR063,0,0", id: 63 }
      - { sentence: "PAIR075,0", id: 75 }
      - { sentence: "PAIR081,0", id: 81 }
      - { sentence: "PAIR087,0", id: 87 }
      - { sentence: "PAIR865,0,0,0", id: 865 }
      - { sentence: "PAIR867,0,0,0", id: 867 }
    steps: &surplus
      - send: "{sentence}"
        expect: { any_of: ["PAIR001,{id},0", refusal], record: reply }

  - name: "{sentence} has a surplus parameter and is answered for {id} by a standard-precision variant"
    spec: 2.4.1
    variants: standard-precision
    each:
      - { sentence: "PAIR058,9,0", id: 58 }
      - { sentence: "PAIR070,0,0", id: 70 }
      - { sentence: "PAIR072,5,0", id: 72 }
      - { sentence: "PAIR100,1,0,0", id: 100 }
      - { sentence: "PAIR400,2,0", id: 400 }
      - { sentence: "PAIR059,0", id: 59 }
      - { sentence: "PAIR067,0", id: 67 }
      - { sentence: "PAIR071,0", id: 71 }
      - { sentence: "PAIR073,0", id: 73 }
      - { sentence: "PAIR101,0", id: 101 }
      - { sentence: "PAIR105,0", id: 105 }
      - { sentence: "PAIR401,0", id: 401 }
    steps: *surplus

  - name: "{command},{arguments} has a surplus parameter and is answered"
    spec: "2.3"
    each:
      - { command: PQTMCFGODO, arguments: "W,0,0,0" }
      - { command: PQTMCFGMSGRATE, arguments: "W,PQTMEPE,0,2,0" }
      - { command: PQTMCFGGEOFENCE, arguments: "W,0,0,0,0,31,117,100,0" }
    steps: &pqtm-surplus
      - send: "{command},{arguments}"
        expect: { any_of: ["{command},OK", refusal], record: reply }

  - name: "{command},{arguments} has a surplus parameter and is answered by a standard-precision variant"
    spec: 2.3.20, 2.3.24
    variants: standard-precision
    each: [{ command: PQTMCFGSBAS, arguments: "W,35,0" }, { command: PQTMCFGPPS, arguments: "W,1,1,100,1,1,0,0" }]
    steps: *pqtm-surplus

  - name: "{command},{arguments} has a surplus parameter and is answered by an RTK or dead-reckoning variant"
    spec: 2.3.13, 2.3.23
    variants: high-precision
    each: [{ command: PQTMCFGNMEADP, arguments: "W,3,6,2,2,3,2,0" }, { command: PQTMCFGFIXRATE, arguments: "W,1000,0" }]
    steps: *pqtm-surplus

  - name: "{command},{arguments} has a surplus parameter and is answered by a base"
    spec: 2.3.8, 2.3.14
    variants: base-stations
    each: [{ command: PQTMCFGSVIN, arguments: "W,0,0,0,0,0,0,0" }, { command: PQTMCFGRCVRMODE, arguments: "W,1,0" }]
    steps: *pqtm-surplus

  - name: "{command} refuses an operation that is neither W nor R"
    spec: "2.3"
    each: { command: [PQTMCFGMSGRATE, PQTMCFGGEOFENCE, PQTMCFGODO] }
    steps:
      - { send: "{command},X", expect: "{command},ERROR,1" }

  - name: "{sentence} is rejected with result 3"
    spec: "{section}"
    variants: high-precision
    each:
      - { sentence: PAIR059, id: "059", section: 2.4.12 }
      - { sentence: "PAIR066,1,1,1,1,1,0", id: "066", section: 2.4.15 }
      - { sentence: PAIR067, id: "067", section: 2.4.16 }
      - { sentence: "PAIR070,0", id: "070", section: 2.4.17 }
      - { sentence: PAIR071, id: "071", section: 2.4.18 }
      - { sentence: "PAIR072,5", id: "072", section: 2.4.19 }
      - { sentence: PAIR073, id: "073", section: 2.4.20 }
      - { sentence: "PAIR100,1,0", id: "100", section: 2.4.27 }
      - { sentence: PAIR101, id: "101", section: 2.4.28 }
      - { sentence: "PAIR104,1", id: "104", section: 2.4.29 }
      - { sentence: PAIR105, id: "105", section: 2.4.30 }
      - { sentence: "PAIR400,2", id: "400", section: 2.4.33 }
      - { sentence: PAIR401, id: "401", section: 2.4.34 }
    steps:
      - { send: "{sentence}", expect: "PAIR001,{id},3" }

  - name: PQTMUNKNOWN is not accepted
    spec: "2.3"
    steps:
      - { send: PQTMUNKNOWN, expect: *not-obeyed }

  - name: "{sentence} is not accepted by an RTK or dead-reckoning variant"
    spec: 2.3.20, 2.3.24
    variants: high-precision
    each: { sentence: ["PQTMCFGSBAS,W,35", "PQTMCFGSBAS,R", "PQTMCFGPPS,W,1,1,100,1,1,0", "PQTMCFGPPS,R,1"] }
    steps: &unsupported
      - { send: "{sentence}", expect: *not-obeyed }

  - name: "{sentence} is not accepted by a standard-precision variant"
    spec: 2.3.23
    variants: standard-precision
    each: { sentence: ["PQTMCFGFIXRATE,W,1000", "PQTMCFGFIXRATE,R"] }
    steps: *unsupported

  - name: "{sentence} is not accepted by a variant that cannot be a base"
    spec: 2.3.14
    variants: &rovers [lc29h-aa, lc29h-ba, lc29h-ca, lc79h-al]
    each: { sentence: ["PQTMCFGRCVRMODE,W,1", "PQTMCFGRCVRMODE,R"] }
    steps: *unsupported

  # The notes of the next two name the variants that have the command, without saying "only".
  - name: "{sentence} is not accepted by a standard-precision variant"
    spec: 2.3.13
    level: should
    variants: standard-precision
    each: { sentence: ["PQTMCFGNMEADP,W,3,6,1,2,3,2", "PQTMCFGNMEADP,R"] }
    steps: *unsupported

  - name: "{sentence} is not accepted by a variant that cannot be a base"
    spec: 2.3.8, 2.3.9
    level: should
    variants: *rovers
    each: { sentence: ["PQTMCFGSVIN,W,0,0,0,0,0,0", "PQTMCFGSVIN,R", "PQTMCFGMSGRATE,W,PQTMSVINSTATUS,1,1"] }
    steps: *unsupported

  - name: "{sentence} is not accepted by LC29H AA"
    spec: 2.3.21
    variants: [lc29h-aa]
    each: { sentence: ["PQTMCFGCNST,W,1,1,1,1,1,0", "PQTMCFGCNST,R"] }
    steps: *unsupported
