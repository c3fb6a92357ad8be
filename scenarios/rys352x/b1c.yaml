name: BDS B1C band
spec: RYS352x PAIR Command Guide, 2.3.29, Appendix B
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
setup: [{ use: ready }]
sequences:
  # When the band changes is not stated, so PAIR066 reboots the module.
  b1c:
    parameters: [state]
    steps:
      - { use: accepted, with: { id: "158", to: "{state}" } }
      - send: PAIR066,1,1,1,1,1,0
      - wait: 2s
      - use: booted
cases:
  - name: PAIR158 adds and removes signal 3 of BDS
    needs: [sky]
    setup: [{ use: all-systems }, { use: satellites-on }]
    steps:
      - { use: b1c, with: { state: 1 } }
      - wait_for: &b1c { message: GSV, where: { talker: GB, signal_id: 3, cn0s: { empty: false } }, fields: { ids: { min: 1, max: 63 } } }
        within: 2m
      - { use: b1c, with: { state: 0 } }
      - use: fix
      - { wait_for: { message: GSV, where: { talker: GB, cn0s: { empty: false } } }, within: 2m }
      - observe: 3s
        expect: { message: GSV, where: { talker: GB, cn0s: { empty: false } }, rate: 1, fields: { signal_id: 1 } }

  - name: PAIR513 keeps B1C through a power cycle
    spec: 2.3.29, 2.3.44
    tags: [persistence]
    needs: [sky]
    risk: [nvm]
    setup: [{ use: all-systems }, { use: satellites-on }, { send: "PAIR158,1" }]
    steps:
      - use: save-and-cycle
      - { wait_for: *b1c, within: 3m }

  - name: PAIR158 refuses a bad or missing switch
    each: { command: ["PAIR158,-1", "PAIR158,2", PAIR158] }
    steps:
      - { send: "{command}", expect: "PAIR001,158,4" }
