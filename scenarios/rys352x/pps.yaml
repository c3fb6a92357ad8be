name: Pulse per second
spec: RYS352x PAIR Command Guide, 2.3.54
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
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
