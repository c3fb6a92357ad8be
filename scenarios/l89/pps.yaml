name: Pulse per second
spec: L89 R2.0 Protocol 1.0, 2.4.39
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR752 accepts {pulse}
    each: { pulse: ["0,100", "1,100", "2,100", "3,100", "4,100", "2,1", "2,999"] }
    steps:
      - { use: accepted, with: { id: "752", to: "{pulse}" } }

  - name: PAIR752 refuses {pulse}
    each: { pulse: ["-1,100", "5,100", "2,0", "2,1000", "2"] }
    steps:
      - { use: rejected, with: { id: "752", to: "{pulse}" } }

  - name: PAIR752 answers a surplus parameter
    steps:
      - { send: "PAIR752,2,100,0", expect: { any_of: ["PAIR001,752,0", refusal], record: surplus_in_set } }
