name: Position fix interval
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.13, 3.2.30, 3.2.35
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
# GLL is the shortest sentence with a time, and fits a 9600 baud line at 10 Hz.
setup:
  - { use: output, with: { rates: "1,0,0,0,0,0" } }
cases:
  - name: PMTK220 stores an interval that PMTK400 reads
    tags: [smoke]
    steps:
      - { send: "PMTK220,500", expect: "PMTK001,220,3,..." }
      - { send: PMTK400, expect: "PMTK500,500,0,0,0,0" }
      - { send: "PMTK220,1000", expect: { reply: "PMTK001,220,3,...", record: ack } }
      - { send: PMTK400, expect: "PMTK500,1000,0,0,0,0" }

  - name: PMTK220 stores {interval} ms
    each: { interval: [100, 10000] }
    steps:
      - { send: "PMTK220,{interval}", expect: "PMTK001,220,3,..." }
      - { send: PMTK400, expect: "PMTK500,{interval},0,0,0,0" }

  - name: PMTK220 refuses {bad} and keeps the interval
    level: should
    each: { bad: [99, 10001] }
    setup:
      - send: PMTK220,500
    steps:
      - { use: refused, with: { id: 220, bad: "{bad}" } }
      - { send: PMTK400, expect: "PMTK500,500,0,0,0,0" }

  - name: PMTK220 gives a fix every {interval} ms
    needs: [sky]
    each:
      - { interval: 100, window: 2s }
      - { interval: 200, window: 2s }
      - { interval: 2000, window: 5s }
      - { interval: 10000, window: 21s }
    steps:
      - send: PMTK220,{interval}
      - wait: 2s
      - observe: "{window}"
        expect: { message: GLL, interval: "{interval}ms" }
      # The way back is shown from both ends of the range.
      - if: "{interval}"
        is: [100, 10000]
        steps:
          - send: PMTK220,1000
          - wait: 2s
          - { wait_for: GLL, within: 12s }
          - { observe: 3s, expect: { message: GLL, rate: 1 } }

  # GSV of two constellations does not fit a 9600 baud line twice a second.
  - name: PMTK220 paces {sentence} too
    spec: 3.2.13, 3.2.38
    needs: [sky]
    each:
      - { sentence: RMC, rates: "0,1,0,1,0,0", interval: 500 }
      - { sentence: VTG, rates: "0,0,1,1,0,0", interval: 500 }
      - { sentence: GSA, rates: "0,0,0,1,1,0", interval: 500 }
      - { sentence: GSV, rates: "0,0,0,1,0,1", interval: 750 }
    setup:
      - { use: output, with: { rates: "{rates}" } }
    steps:
      - send: PMTK220,{interval}
      - wait: 2s
      - { observe: "{interval * 6}ms", expect: { message: "{sentence}", interval: "{interval}ms" } }
