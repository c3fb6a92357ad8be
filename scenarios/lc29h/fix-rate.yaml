name: Fix rate
spec: LC29H/LC79H Protocol 1.3, 2.4.9, 2.4.10
order: any
variants: [lc29h-*, lc79h-al]
tags: [rate]
include: [_steps.yaml]
sequences:
  # Sets `in_effect` to 1 if the output looks as it should at this interval. It judges nothing.
  notice-pace:
    parameters: [period]
    steps:
      - observe: 2500ms
        expect:
          - { message: GGA, count: 0.., save: { epochs: count } }
          - { message: GLL, count: 0.., save: { n_gll: count } }
      - { if: "{epochs * period}", is: 2000..3000, steps: [{ set: { in_effect: 1 } }], else: [{ set: { in_effect: 0 } }] }
      - { if: "{min(n_gll, 1)}", is: { not: "{floor(period / 1000)}" }, steps: [{ set: { in_effect: 0 } }] }
  # A hot start keeps the fix, but only a save and a reboot are sure to apply the interval (2.4.9, note 3).
  try-hot-start:
    parameters: [period]
    steps:
      - send: PAIR004
      - wait: 1s
      - use: first-fix
      - { use: notice-pace, with: { period: "{period}" } }
  save-and-reboot:
    - use: lock-and-stop-engine
    - send: PAIR513
    - use: start-engine
    - use: reboot
  run-at:
    parameters: [period]
    steps:
      - { use: set-interval, with: { milliseconds: "{period}" } }
      - { use: try-hot-start, with: { period: "{period}" } }
      - { if: "{in_effect}", is: 0, steps: [{ use: save-and-reboot }, { use: gga-fix }] }
      - { send: PAIR051, expect: "PAIR051,{period}" }
  # The right pace without a fix will do. A wrong one counts only with a fix.
  boots-at:
    parameters: [period]
    steps:
      - { use: notice-pace, with: { period: "{period}" } }
      - if: "{in_effect}"
        is: 0
        steps:
          - use: gga-fix
          - { observe: 3s, expect: [{ message: GGA, rate: "{1000 / period}" }, { message: RMC, rate: "{1000 / period}" }] }
cases:
  - name: PAIR050 stores {ms} ms
    each: { ms: [100, 200] }
    setup: [{ use: set-interval, with: { milliseconds: 1000 } }]
    steps: &stores
      - { use: set-interval, with: { milliseconds: "{ms}" } }
      - { send: PAIR051, expect: ["PAIR001,051,0", "PAIR051,{ms}"] }

  - name: PAIR050 stores {ms} ms
    each: { ms: [1000] }
    setup: [{ use: set-interval, with: { milliseconds: 500 } }]
    steps: *stores

  - name: PAIR050 refuses {ms} ms
    each: { ms: [99, 1001] }
    setup: [{ use: set-interval, with: { milliseconds: 1000 } }]
    steps:
      - { send: "PAIR050,{ms}", expect: "PAIR001,050,4" }
      - wait: 500ms
      - { send: PAIR051, expect: "PAIR051,1000" }

  - name: PAIR050 drops GLL and VTG above 1 Hz
    needs: [sky]
    risk: [nvm]
    setup: [{ use: default-output }, { use: gsa-and-gsv-off }, { use: run-at, with: { period: 500 } }]
    steps:
      - { observe: 3s, expect: [{ message: GGA, rate: 2 }, { message: GLL, count: 0 }, { message: VTG, count: 0 }] }
      - { use: run-at, with: { period: 1000 } }
      - observe: 3s
        expect: [{ message: GGA, rate: 1 }, { message: RMC, rate: 1 }, { message: GLL, rate: 1 }, { message: VTG, rate: 1 }]

  - name: PAIR050 drops ZDA, GRS and GST above 1 Hz
    variants: standard-precision
    needs: [sky]
    risk: [nvm]
    setup:
      - use: output-at-one-hertz-by-reboot
      - use: gga-fix
      - send: PAIR062,6,1
      - send: PAIR062,7,1
      - send: PAIR062,8,1
      - { observe: 3s, expect: [{ message: ZDA }, { message: GRS }, { message: GST }] }
      - { use: run-at, with: { period: 500 } }
    steps:
      - { observe: 3s, expect: [{ message: GGA, rate: 2 }, { message: ZDA, count: 0 }, { message: GRS, count: 0 }, { message: GST, count: 0 }] }

  # After the others, because it ends without a fix.
  - name: PAIR050 runs GGA and RMC at 10 Hz and GSA and GSV at 1 Hz
    needs: [sky]
    risk: [nvm]
    setup: [{ use: default-output }]
    steps:
      - { use: run-at, with: { period: 100 } }
      - observe: 3s
        expect: [{ message: GGA, rate: 10 }, { message: RMC, rate: 10 }, { message: GSA, rate: 1 }, { message: GSV, rate: 1 }]
      - use: save-and-reboot
      - { send: PAIR051, expect: "PAIR051,100" }
      - { use: boots-at, with: { period: 100 } }

  - name: PQTMCFGFIXRATE stores {ms} ms
    spec: 2.3.23
    variants: high-precision
    each: { ms: [1000] }
    setup: [{ send: "PQTMCFGFIXRATE,W,500" }, { wait: 500ms }]
    steps: &pqtm-stores
      - { send: "PQTMCFGFIXRATE,W,{ms}", expect: "PQTMCFGFIXRATE,OK" }
      - wait: 500ms
      - { send: "PQTMCFGFIXRATE,R", expect: "PQTMCFGFIXRATE,OK,{ms}" }

  # The interval has no stated range; that of PAIR050 is taken for it.
  - name: PQTMCFGFIXRATE stores {ms} ms
    spec: 2.3.23
    level: should
    variants: high-precision
    each: { ms: [100] }
    setup: [{ send: "PQTMCFGFIXRATE,W,1000" }, { wait: 500ms }]
    steps: *pqtm-stores

  - name: PQTMCFGFIXRATE refuses {ms}
    level: should
    spec: 2.3.23
    variants: high-precision
    each: { ms: [0, -1, X] }
    steps:
      - { use: pqtm-refuses, with: { command: PQTMCFGFIXRATE, query: R, kept: 1000, value: "{ms}" } }

  - name: PQTMCFGFIXRATE changes the rate of the fixes
    spec: 2.3.23
    variants: high-precision
    needs: [sky]
    risk: [nvm]
    setup: [{ use: default-output }, { use: gsa-and-gsv-off }, { send: "PQTMCFGFIXRATE,W,200" }]
    steps:
      - wait: 500ms
      - { use: try-hot-start, with: { period: 200 } }
      - { if: "{in_effect}", is: 0, steps: [{ use: save-pqtm-and-reboot }, { use: gga-fix }] }
      - { observe: 2s, expect: [{ message: GGA, rate: 5 }, { message: RMC, rate: 5 }] }
      - use: save-pqtm-and-reboot
      - { send: "PQTMCFGFIXRATE,R", expect: "PQTMCFGFIXRATE,OK,200" }
      - { use: boots-at, with: { period: 200 } }
      - send: PQTMCFGFIXRATE,W,1000
      - use: save-pqtm-and-reboot
      - { use: boots-at, with: { period: 1000 } }
