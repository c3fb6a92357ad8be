name: Coordinate precision
spec: L89 R2.0 Protocol 1.0, 2.4.25, 2.4.26
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
cases:
  - name: PAIR098 stores valid values
    spec: 2.4.25, 2.4.26
    steps:
      - { use: put, with: { id: "098", get: "099", to: 2 } }
      - { use: put, with: { id: "098", get: "099", to: 0 } }
      - { use: put, with: { id: "098", get: "099", to: 1 } }
      - { use: put, with: { id: "098", get: "099", to: 3 } }
      - { use: put, with: { id: "098", get: "099", to: 2 } }

  - name: PAIR098 refuses {value}
    spec: 2.4.25, 2.4.26
    each: { value: [-1, 4] }
    steps:
      - { use: refuses, with: { id: "098", get: "099", kept: 1, bad: "{value}" } }

  - name: PAIR098 with a missing or surplus parameter changes nothing
    spec: 2.4.25, 2.4.26
    steps:
      - { use: miscounted, with: { id: "098", get: "099", kept: 1 } }

  - name: PAIR098,{mode} gives {places} decimals of position and {height_places} of altitude
    needs: [sky]
    each:
      - { mode: 0, places: 4, height_places: 1 }
      - { mode: 1, places: 5, height_places: 2 }
      - { mode: 2, places: 6, height_places: 3 }
      - { mode: 3, places: 7, height_places: 3 }
    setup:
      - use: ready
      - send: PAIR062,1,1
      - send: PAIR098,{(mode + 2) % 4}
    steps:
      - { use: put, with: { id: "098", get: "099", to: "{mode}" } }
      - wait: 1500ms
      - observe: 3s
        expect:
          - { message: GGA, fields: { lat: &places { decimals: "{places}" }, lon: *places, altitude: { decimals: "{height_places}" } } }
          - { message: RMC, fields: { lat: *places, lon: *places } }
          - { message: GLL, fields: { lat: *places, lon: *places } }
