name: Navigation mode
spec: LC29H/LC79H Protocol 1.3, 2.4.23, 2.4.24
order: any
variants: [lc29h-*, lc79h-al]
tags: [pair]
include: [_steps.yaml]
cases:
  - name: PAIR080 stores mode {mode} over {other}
    tags: [smoke]
    each: [{ mode: 0, other: 1 }, { mode: 1, other: 0 }, { mode: 4, other: 0 }, { mode: 5, other: 0 }, { mode: 7, other: 0 }, { mode: 9, other: 0 }]
    steps:
      - { use: stores, with: { id: "080", get: "081", before: "{other}", to: "{mode}" } }

  - name: PAIR080 refuses mode {mode}
    each: { mode: [-1, 10] }
    steps:
      - { use: refuses, with: { id: "080", get: "081", kept: 5, bad: "{mode}" } }

  - name: PAIR080 answers reserved mode {mode}
    each: { mode: [2, 3, 6, 8] }
    steps:
      - send: PAIR080,{mode}
        expect: { any_of: [refusal, "PAIR001,080,0"], record: reply }

  - name: PAIR080 mode {mode} follows {speed} m/s
    needs: [sky]
    each: [{ mode: 0, speed: 95 }, { mode: 1, speed: 28 }, { mode: 5, speed: 28 }, { mode: 7, speed: 9 }, { mode: 9, speed: 28 }]
    setup: [{ use: default-output }]
    steps:
      - send: PAIR080,{mode}
      - stimulus: move {speed} 90
      - { wait_for: { message: RMC, fields: { status: A, speed: { near: "{speed * 1.94384}", tolerance: 2 } } }, consecutive: 3 }
