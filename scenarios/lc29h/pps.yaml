name: Pulse per second
spec: LC29H/LC79H Protocol 1.3, 2.3.24
order: any
variants: [lc29h-*, lc79h-al]
tags: [pps]
include: [_steps.yaml]
cases:
  - name: PQTMCFGPPS stores {setting}
    variants: standard-precision
    each: { setting: ["1,1,100,1,1,0", "1,1,1,2,0,1", "1,1,999,3,1,2", "1,0,100,1,1,0"] }
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGPPS, query: "R,1", before: "1,1,250,2,0,0", value: "{setting}" } }

  - name: PQTMCFGPPS refuses {setting}
    variants: standard-precision
    each:
      setting: ["0,1,100,1,1,0", "2,1,100,1,1,0", "1,-1,100,1,1,0", "1,2,100,1,1,0", "1,1,0,1,1,0", "1,1,1000,1,1,0",
        "1,1,100,0,1,0", "1,1,100,4,1,0", "1,1,100,1,-1,0", "1,1,100,1,2,0", "1,1,100,1,1,-1", "1,1,100,1,1,3", "1,1,100,1,1"]
    steps:
      - { use: pqtm-refuses, with: { command: PQTMCFGPPS, query: "R,1", kept: "1,1,250,2,0,0", value: "{setting}" } }

  - name: PQTMCFGPPS refuses the query {query}
    variants: standard-precision
    each: { query: ["R,0", "R,2", R] }
    steps:
      - { send: "PQTMCFGPPS,{query}", expect: "PQTMCFGPPS,ERROR,1" }

  - name: PAIR752 accepts {setting}
    spec: 2.4.46
    each: { setting: ["0,100", "1,1", "3,999", "4,100", "2,100"] }
    steps:
      - { send: "PAIR752,{setting}", expect: "PAIR001,752,0" }

  - name: PAIR752 refuses {setting}
    spec: 2.4.46
    each: { setting: ["-1,100", "5,100", "2,0", "2,1000"] }
    steps:
      - { send: "PAIR752,{setting}", expect: "PAIR001,752,4" }
