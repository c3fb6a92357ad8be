name: Antenna status
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 2.2.7
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [nmea]
setup:
  - use: all-but-gsv
cases:
  - name: TXT reports the antenna status
    variants: [l26-lb, lc86l]
    steps:
      - observe: 12s
        expect:
          message: TXT
          count: 2..
          fields: { talker: GP, field_count: 4, total: { matches: "01" }, number: { matches: "01" }, severity: { matches: "0[0127]" }, text: { matches: "ANTSTATUS=(OK|OPEN|SHORT)" } }

  # No interval is documented.
  - name: TXT comes once a second
    level: should
    variants: [l26-lb, lc86l]
    steps:
      - wait: 1500ms
      - { observe: 4s, expect: { message: TXT, rate: 1 } }

  - name: TXT reports {text}, and OK once mended
    variants: [l26-lb, lc86l]
    each: [{ fault: open, text: OPEN }, { fault: short, text: SHORT }]
    steps:
      - stimulus: antenna {fault}
      - wait_for: { message: TXT, fields: { text: "ANTSTATUS={text}" } }
        consecutive: 2
        within: 20s
      - stimulus: antenna ok
      - wait_for: { message: TXT, fields: { text: ANTSTATUS=OK } }
        consecutive: 2
        within: 20s

  - name: TXT is not sent
    variants: [l76-lb]
    steps:
      - observe: 6s
        expect: [{ message: GGA }, { message: TXT, count: 0 }]
