name: LOCUS settings
spec: RYS352x PAIR Command Guide, 2.3.55, 2.3.56, 2.3.57, 2.3.58, 2.3.59, 2.3.60
order: any
variants: [rys3520]
tags: [pair, locus]
include: [_rys352x.yaml]
risk: [nvm]
setup: [{ send: "PAIR900,0" }]
sequences:
  threshold:
    parameters: [trigger, limit]
    steps:
      - { send: "PAIR904,{trigger},{limit}", expect: "PAIR001,904,0" }
      - { send: "PAIR905,{trigger}", expect: "PAIR905,{limit}" }
cases:
  - name: PAIR900 stores valid values
    spec: 2.3.55, 2.3.56
    steps:
      - { use: put, with: { id: "900", get: "901", to: 1 } }
      - { use: put, with: { id: "900", get: "901", to: 0 } }

  - name: PAIR900 refuses {value}
    spec: 2.3.55, 2.3.56
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "900", get: "901", kept: 0, bad: "{value}" } }

  - name: PAIR900 with a missing or surplus parameter changes nothing
    spec: 2.3.55, 2.3.56
    steps:
      - { use: miscounted, with: { id: "900", get: "901", kept: 0 } }

  # The mode is a hexadecimal mask of six bits.
  - name: PAIR902 stores valid values
    spec: 2.3.57, 2.3.58
    steps:
      - { use: put, with: { id: "902", get: "903", to: "6,1" } }
      - { use: put, with: { id: "902", get: "903", to: "0,0" } }
      - { use: put, with: { id: "902", get: "903", to: "1,0" } }
      - { use: put, with: { id: "902", get: "903", to: "8,1" } }
      - { use: put, with: { id: "902", get: "903", to: "10,0" } }
      - { use: put, with: { id: "902", get: "903", to: "20,1" } }
      - { use: put, with: { id: "902", get: "903", to: "3F,1" } }

  - name: PAIR902 refuses {value}
    spec: 2.3.57, 2.3.58
    each: { value: ["40,1", "-1,1", "6,2", "6,-1", 6] }
    steps:
      - { use: refuses, with: { id: "902", get: "903", kept: "2,1", bad: "{value}" } }

  - name: PAIR902 with a missing or surplus parameter changes nothing
    spec: 2.3.57, 2.3.58
    steps:
      - { use: miscounted, with: { id: "902", get: "903", kept: "2,1" } }

  # The note says to stop LOCUS first, and not what happens otherwise.
  - name: PAIR902 is refused while LOCUS is on
    level: should
    spec: 2.3.57
    setup:
      - send: PAIR902,20,1
      - send: PAIR900,1
    steps:
      - { send: "PAIR902,6,0", expect: { reply: "PAIR001,902,2|4", record: refusal } }
      - { send: PAIR903, expect: "PAIR903,20,1" }

  - name: PAIR904 takes a {quantity} from 1 to {highest}
    spec: 2.3.59, 2.3.60
    each:
      - { trigger: 0, mask: 2, quantity: time, highest: 43200 }
      - { trigger: 1, mask: 4, quantity: speed, highest: 100 }
      - { trigger: 2, mask: 8, quantity: distance, highest: 50000 }
    steps:
      - send: PAIR902,{mask},1
      - { use: threshold, with: { limit: 5, trigger: "{trigger}" } }
      - { use: threshold, with: { limit: 1, trigger: "{trigger}" } }
      - { use: threshold, with: { limit: "{highest}", trigger: "{trigger}" } }
      - { use: rejected, with: { id: "904", to: "{trigger},0" } }
      - { use: rejected, with: { id: "904", to: "{trigger},{highest + 1}" } }
      - { use: rejected, with: { id: "904", to: "{trigger}" } }
      - { send: "PAIR905,{trigger}", expect: "PAIR905,{highest}" }

  - name: PAIR{number} refuses a bad or missing type
    spec: 2.3.59, 2.3.60, 2.3.61
    each:
      - { number: "904", below: "-1,5", above: "3,5" }
      - { number: "905", below: -1, above: 3 }
      - { number: "906", below: -1, above: 3 }
    steps:
      - send: PAIR902,6,1
      - { use: rejected, with: { id: "{number}", to: "{below}" } }
      - { use: rejected, with: { id: "{number}", to: "{above}" } }
      - { send: "PAIR{number}", expect: "PAIR001,{number},4" }

  - name: PAIR513 keeps the LOCUS settings through a power cycle
    spec: 2.3.44, 2.3.55, 2.3.57, 2.3.59
    tags: [persistence]
    setup:
      - use: one-hertz
      - send: PAIR902,E,0
      - send: PAIR904,0,777
      - send: PAIR904,1,77
      - send: PAIR904,2,7777
      - send: PAIR900,1
    steps:
      - use: save-and-cycle
      - { send: PAIR901, expect: "PAIR901,1" }
      - { send: PAIR903, expect: "PAIR903,E,0" }
      - { send: "PAIR905,0", expect: "PAIR905,777" }
      - { send: "PAIR905,1", expect: "PAIR905,77" }
      - { send: "PAIR905,2", expect: "PAIR905,7777" }
