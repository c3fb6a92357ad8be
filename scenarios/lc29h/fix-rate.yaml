name: Fix rate
spec: LC29H/LC79H Protocol 1.3, 2.4.9, 2.4.10
order: any
variants: [lc29h-*, lc79h-al]
tags: [rate]
include: [_steps.yaml]
sequences:
  run-at:
    parameters: [period]
    steps:
      - { use: set-interval, with: { milliseconds: "{period}" } }
      - use: lock-and-stop-engine
      - send: PAIR513
      - use: start-engine
      - use: reboot
      - { send: PAIR051, expect: "PAIR051,{period}" }
      - use: gga-fix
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

  - name: PAIR050 runs GGA and RMC at 10 Hz and GSA and GSV at 1 Hz
    needs: [sky]
    risk: [nvm]
    setup: [{ use: default-output }]
    steps:
      - { use: run-at, with: { period: 100 } }
      - observe: 3s
        expect: [{ message: GGA, rate: 10 }, { message: RMC, rate: 10 }, { message: GSA, rate: 1 }, { message: GSV, rate: 1 }]
      - use: gsa-and-gsv-off
      - { use: run-at, with: { period: 1000 } }
      - observe: 3s
        expect: [{ message: GGA, rate: 1 }, { message: RMC, rate: 1 }, { message: GLL, rate: 1 }, { message: VTG, rate: 1 }]

  - name: PAIR050 drops GLL and VTG above 1 Hz
    needs: [sky]
    risk: [nvm]
    setup: [{ use: default-output }, { use: gsa-and-gsv-off }, { use: run-at, with: { period: 500 } }]
    steps:
      - { observe: 3s, expect: [{ message: GGA, rate: 2 }, { message: GLL, count: 0 }, { message: VTG, count: 0 }] }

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
      - use: save-pqtm-and-reboot
      - { send: "PQTMCFGFIXRATE,R", expect: "PQTMCFGFIXRATE,OK,200" }
      - use: gga-fix
      - { observe: 2s, expect: [{ message: GGA, rate: 5 }, { message: RMC, rate: 5 }] }
      - send: PQTMCFGFIXRATE,W,1000
      - use: save-pqtm-and-reboot
      - use: gga-fix
      - { observe: 3s, expect: { message: GGA, rate: 1 } }
