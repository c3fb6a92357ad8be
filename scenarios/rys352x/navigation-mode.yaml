name: Navigation mode
spec: RYS352x PAIR Command Guide, 2.3.23, 2.3.24
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR080 stores valid values
    spec: 2.3.23, 2.3.24
    steps:
      - { use: put, with: { id: "080", get: "081", to: 5 } }
      - { use: put, with: { id: "080", get: "081", to: 0 } }
      # With its amplifier at high gain a module has only these two modes.
      - { send: "PAIR080,1", expect: "PAIR001,080,?fitness" }
      - { send: "PAIR080,3", expect: "PAIR001,080,?balloon" }
      - if: "{fitness * balloon}"
        is: 4
        steps: [{ skip: "only the normal and drone modes are taken, as with the amplifier at high gain" }]
      - { use: put, with: { id: "080", get: "081", to: 1 } }
      - { use: put, with: { id: "080", get: "081", to: 3 } }
      - { use: put, with: { id: "080", get: "081", to: 4 } }
      - { use: put, with: { id: "080", get: "081", to: 7 } }
      - { use: put, with: { id: "080", get: "081", to: 0 } }

  - name: PAIR080 refuses {value}
    spec: 2.3.23, 2.3.24
    each: { value: [-1, 8] }
    steps:
      - { use: refuses, with: { id: "080", get: "081", kept: 5, bad: "{value}" } }

  - name: PAIR080 with a missing or surplus parameter changes nothing
    spec: 2.3.23, 2.3.24
    steps:
      - { use: miscounted, with: { id: "080", get: "081", kept: 5 } }

  - name: PAIR080 either takes or refuses the reserved mode {mode}
    each: { mode: [2, 6] }
    steps:
      - send: PAIR080,5
      - { send: "PAIR080,{mode}", expect: { any_of: ["PAIR001,080,0", refusal], record: reserved_mode } }
      - { send: PAIR081, expect: "PAIR081,5|{mode}" }

  - name: PAIR080 {activity} mode does without SBAS
    spec: 2.3.23, 2.3.34
    needs: [sky]
    each: [{ mode: 1, activity: fitness }, { mode: 7, activity: swimming }]
    # The mode is tried first, because a module at high gain may refuse it.
    setup: [{ use: ready }, { send: "PAIR080,{mode}" }, { use: normal-mode }, { use: sbas-corrects }]
    steps:
      - { use: put, with: { id: "080", get: "081", to: "{mode}" } }
      - use: autonomous-fix
      - send: PAIR080,0
      - send: PAIR410,1
      - send: PAIR400,2
      - use: differential-fix-returns
