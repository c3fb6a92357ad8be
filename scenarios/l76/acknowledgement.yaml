name: Acknowledgement and identity
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.1, 3.2.3
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
cases:
  - name: PMTK605 gives the release and the model
    spec: 3.2.34, 3.2.39
    tags: [smoke]
    steps:
      - send: PMTK605
        expect:
          message: PMTK705
          # The SDK version is only in SDK firmware.
          fields: { field_count: [3, 4], f1: { matches: '(AXN|Mcore)_\d+\.\d+.*' }, f2: { empty: false }, f3: { empty: false } }
          save: { release: f1, build: f2, fields: field_count }
      - record: { release: "{release}", build: "{build}", fields: "{fields}" }

  - name: PMTK705 names the L76-LB as in the example
    level: should
    spec: 3.2.39
    variants: [l76-lb]
    steps:
      - send: PMTK605
        expect: { message: PMTK705, fields: { f3: { matches: "(?i)Quectel-L76LB" } } }
  - name: PMTK705 names the L26-LB
    spec: 3.2.39
    variants: [l26-lb]
    steps:
      - send: PMTK605
        expect: { message: PMTK705, fields: { f3: { matches: "(?i).*L26.*" } } }
  - name: PMTK705 names the LC86L
    spec: 3.2.39
    variants: [lc86l]
    steps:
      - send: PMTK605
        expect: { message: PMTK705, fields: { f3: { matches: "(?i).*LC86.*" } } }

  - name: PMTK001 gives flag 1 for an unknown packet type
    tags: [smoke]
    steps:
      - send: PMTK998
        expect: PMTK001,998,1,...

  - name: PMTK313 is not obeyed when its checksum is {state}
    level: should
    each: [{ state: wrong, ending: "*00" }, { state: missing, ending: "" }]
    setup:
      - send: PMTK313,1
    steps:
      - send_raw: "$PMTK313,0{ending}\r\n"
        expect: { any_of: [refusal, silence], record: reply }
      - send: PMTK413
        expect: PMTK513,1

  - name: PMTK{id} is refused without its parameters
    level: should
    each: { id: [220, 223, 255, 256, 285, 286, 301, 306, 311, 313, 314, 351, 352, 353, 386, 838, 869, 875, 886] }
    steps:
      - send: PMTK{id}
        expect: refusal

  - name: PMTK{id},{short} is refused as incomplete
    level: should
    each:
      - { id: 223, short: "1,30,180000" }
      - { id: 285, short: "4" }
      - { id: 314, short: "0,1,0,1,0" }
      - { id: 353, short: "1" }
    steps:
      - send: PMTK{id},{short}
        expect: refusal

  # Refusing a surplus parameter and ignoring it are both honest; silence is not.
  - name: PMTK{id} is acknowledged with a surplus parameter
    each:
      - { id: 220, values: "1000" }
      - { id: 223, values: "1,30,180000,60000" }
      - { id: 255, values: "0" }
      - { id: 256, values: "0" }
      - { id: 285, values: "4,100" }
      - { id: 286, values: "1" }
      - { id: 301, values: "2" }
      - { id: 306, values: "15" }
      - { id: 311, values: "5" }
      - { id: 313, values: "1" }
      - { id: 314, values: "0,1,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" }
      - { id: 351, values: "0" }
      - { id: 352, values: "0" }
      - { id: 353, values: "1,1,0,0,0" }
      - { id: 386, values: "0" }
      - { id: 838, values: "0" }
      - { id: 869, values: "1,1" }
      - { id: 875, values: "1,0" }
      - { id: 886, values: "0" }
    steps:
      - send: PMTK{id},{values},0
        expect: { any_of: [refusal, "PMTK001,{id},3,..."], record: reply }

  - name: PMTK{id} is answered or refused with a surplus parameter
    spec: 3.2.30, 3.2.31, 3.2.32, 3.2.33, 3.2.34
    each: [{ id: 400, reply: 500 }, { id: 401, reply: 501 }, { id: 413, reply: 513 }, { id: 414, reply: 514 }, { id: 605, reply: 705 }]
    steps:
      - send: PMTK{id},0
        expect: { any_of: [refusal, "PMTK{reply},..."], record: reply }
