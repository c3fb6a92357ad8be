name: Sentence output frequencies
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.25, 3.2.33, 3.2.38
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
sequences:
  reads:
    parameters: [rates]
    steps:
      - send: PMTK414
        expect: PMTK514,{rates},...
cases:
  - name: PMTK314 switches sentences on and off
    tags: [smoke]
    steps:
      - { use: output, with: { rates: "0,0,0,1,0,0" } }
      - wait: 1s
      - observe: 2s
        expect: [{ message: GGA }, { message: RMC, count: 0 }]
      - send: PMTK314,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0
        expect: PMTK001,314,3,...
      - { use: reads, with: { rates: "0,1,0,0,0,0" } }
      - wait: 1s
      - observe: 2s
        expect: [{ message: RMC }, { message: GGA, count: 0 }]

  - name: PMTK514 has 22 fields, and the reserved ones are 0
    spec: 3.2.38
    setup: [{ use: positions-only }]
    steps:
      - { send: PMTK414, expect: "PMTK514,0,1,0,1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" }

  # The specification has 22 fields, but clients send the layouts of older firmware.
  - name: PMTK314 takes {layout}
    level: should
    each:
      - { layout: 19 fields, rest: "0,0,0,0,0,0,0,0,0,0,0,0,0" }
      - { layout: 20 fields, rest: "0,0,0,0,0,0,0,0,0,0,0,0,0,0" }
      - { layout: the 19 fields that gpsd sends, rest: "1,1,0,0,0,0,0,0,0,0,0,1,0" }
    setup: [{ use: output, with: { rates: "1,0,1,0,0,0" } }]
    steps:
      - { send: "PMTK314,0,1,0,1,1,5,{rest}", expect: "PMTK001,314,3,..." }
      - { use: reads, with: { rates: "0,1,0,1,1,5" } }
      - wait: 1s
      - observe: 2s
        expect: [{ message: RMC }, { message: GGA }, { message: GSA }, { message: GLL, count: 0 }, { message: VTG, count: 0 }]

  - name: PMTK314 switches {sentence} alone on, then off
    each:
      - { sentence: GLL, only: "1,0,0,0,0,0", without: "0,1,1,1,1,0" }
      - { sentence: RMC, only: "0,1,0,0,0,0", without: "1,0,1,1,1,0" }
      - { sentence: VTG, only: "0,0,1,0,0,0", without: "1,1,0,1,1,0" }
      - { sentence: GGA, only: "0,0,0,1,0,0", without: "1,1,1,0,1,0" }
      - { sentence: GSA, only: "0,0,0,0,1,0", without: "1,1,1,1,0,0" }
      - { sentence: GSV, only: "0,0,0,0,0,1", without: "1,1,1,1,1,0" }
    steps:
      - { use: output, with: { rates: "{only}" } }
      - { use: reads, with: { rates: "{only}" } }
      - wait: 1s
      - observe: 3s
        expect: { message: "{sentence}", count: { min: 2 } }
      - { use: output, with: { rates: "{without}" } }
      - { use: reads, with: { rates: "{without}" } }
      - wait: 1s
      - observe: 3s
        expect: { message: "{sentence}", count: 0 }

  - name: PMTK314 stores {n} for every sentence
    each: { n: [0, 5] }
    steps:
      - use: positions-only
      - { use: output, with: { rates: "{n},{n},{n},{n},{n},{n}" } }
      - { use: reads, with: { rates: "{n},{n},{n},{n},{n},{n}" } }

  - name: PMTK314 gives each sentence its own frequency
    needs: [sky]
    each:
      - { gll: 2, rmc: 1, vtg: 3, gga: 5, gsa: 4, gsv: 5 }
      - { gll: 5, rmc: 3, vtg: 4, gga: 1, gsa: 2, gsv: 3 }
    steps:
      - { use: output, with: { rates: "{gll},{rmc},{vtg},{gga},{gsa},{gsv}" } }
      - { use: reads, with: { rates: "{gll},{rmc},{vtg},{gga},{gsa},{gsv}" } }
      - wait: 2s
      - observe: 11s
        expect:
          - { message: GLL, interval: "{gll}s" }
          - { message: RMC, interval: "{rmc}s" }
          - { message: VTG, interval: "{vtg}s" }
          - { message: GGA, interval: "{gga}s" }
          - { message: GSA, interval: "{gsa}s" }
          - { message: GSV, interval: "{gsv}s" }

  - name: PMTK314 counts fixes, not seconds
    needs: [sky]
    steps:
      - { use: output, with: { rates: "1,0,0,4,0,0" } }
      - send: PMTK220,500
      - wait: 2s
      - observe: 5s
        expect: [{ message: GLL, rate: 2 }, { message: GGA, interval: 2s }]

  # A first field of -1 is left out: it may be read as the restore form.
  - name: PMTK314 refuses {values} and keeps the frequencies
    level: should
    each:
      values: ["6,1,1,1,1,1", "1,6,1,1,1,1", "1,1,6,1,1,1", "1,1,1,6,1,1", "1,1,1,1,6,1", "1,1,1,1,1,6",
               "1,-1,1,1,1,1", "1,1,-1,1,1,1", "1,1,1,-1,1,1", "1,1,1,1,-1,1", "1,1,1,1,1,-1"]
    setup:
      - use: positions-only
    steps:
      - { use: refused, with: { id: 314, bad: "{values},0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0" } }
      - { use: reads, with: { rates: "0,1,0,1,0,0" } }

  - name: PMTK314 restores the default frequencies
    setup: [{ use: output, with: { rates: "0,2,0,3,0,0" } }]
    steps:
      - { send: "PMTK314,-1", expect: "PMTK001,314,3,..." }
      - { use: reads, with: { rates: "1,1,1,1,1,1" } }
      - observe: 4s
        expect: [{ message: GLL }, { message: RMC }, { message: VTG }, { message: GGA }, { message: GSA }, { message: GSV }]

  - name: PMTK314 restores the default frequencies on -1 only
    level: should
    setup:
      - { use: output, with: { rates: "0,2,0,3,0,0" } }
    steps:
      - { use: refused, with: { id: 314, bad: -2 } }
      - { use: reads, with: { rates: "0,2,0,3,0,0" } }
      - { send: "PMTK314,-1", expect: "PMTK001,314,3,..." }
      - { use: reads, with: { rates: "1,1,1,1,1,1" } }
