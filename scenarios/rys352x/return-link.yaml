name: Galileo return link
spec: RYS352x PAIR Command Guide, 2.2.11, 2.3.27, 2.3.28
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
cases:
  - name: PAIR154 stores valid values
    spec: 2.3.27, 2.3.28
    steps:
      - { use: put, with: { id: "154", get: "155", to: 0 } }
      - { use: put, with: { id: "154", get: "155", to: 1 } }
      - { use: put, with: { id: "154", get: "155", to: 0 } }

  - name: PAIR154 refuses {value}
    spec: 2.3.27, 2.3.28
    each: { value: [-1, 2] }
    steps:
      - { use: refuses, with: { id: "154", get: "155", kept: 1, bad: "{value}" } }

  - name: PAIR154 with a missing or surplus parameter changes nothing
    spec: 2.3.27, 2.3.28
    steps:
      - { use: miscounted, with: { id: "154", get: "155", kept: 1 } }

  - name: PAIR154 starts and stops RLM
    needs: [sky]
    setup:
      - use: ready
      - use: all-systems
      - stimulus: return-link on
    steps:
      - send: PAIR154,1
      - { wait_for: { message: RLM }, within: 2m }
      - observe: 3s
        expect:
          message: RLM
          rate: 1
          fields:
            talker: [GA, GN]
            field_count: 4
            beacon: { matches: '[0-9A-F]{15}' }
            time: { matches: '([01]\d|2[0-3])[0-5]\d[0-5]\d\.\d{3}' }
            code: { matches: '[0-9A-F]' }
            body: { matches: '[0-9A-F]{4}|[0-9A-F]{24}' }
      - send: PAIR154,0
      - wait: 1500ms
      - { observe: 3s, expect: { message: RLM, count: 0 } }
