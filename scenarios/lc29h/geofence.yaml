name: Geofences
spec: LC29H/LC79H Protocol 1.3, 2.3.6, 2.3.7
order: any
variants: [lc29h-*, lc79h-al]
tags: [pqtm]
include: [_steps.yaml]
cases:
  - name: PQTMCFGGEOFENCE stores {fence} in slot {slot}
    each:
      slot: [0, 1, 2, 3]
      fence:
        - 1,0,0,31.451248,117.451245,100.5
        - 1,0,1,-31.5,-117.5,-31.6,-117.6
        - 1,0,2,10.1,20.1,10.2,20.3,10.4,20.2
        - 1,0,3,10.1,20.1,10.1,20.2,10.2,20.2,10.2,20.1
    steps: &stores
      - { use: pqtm-stores, with: { command: PQTMCFGGEOFENCE, query: "R,{slot}", before: "{slot},1,0,0,1,2,30", value: "{slot},{fence}" } }

  # The coordinates have no stated range.
  - name: PQTMCFGGEOFENCE stores {fence}, at a pole and the date line, in slot {slot}
    level: should
    each:
      slot: [0]
      fence:
        - 1,0,0,90,180,50
        - 1,0,0,-90,-180,50
        - 1,0,1,89,179,90,180
        - 1,0,1,-89,-179,-90,-180
        - 1,0,2,89,178,89,179,90,180
        - 1,0,2,-89,-178,-89,-179,-90,-180
        - 1,0,3,89,178,88,179,89,179.5,90,180
        - 1,0,3,-89,-178,-88,-179,-89,-179.5,-90,-180
    steps: *stores

  - name: PQTMCFGGEOFENCE refuses {fence}
    each:
      fence: ["-1,1,0,0,31,117,100", "4,1,0,0,31,117,100", "0,2,0,0,31,117,100", "0,-1,0,0,31,117,100",
        "0,1,0,-1,31,117,100", "0,1,0,4,31,117,100", "0,1,0,4,10.1,20.1,10.1,20.2,10.2,20.2,10.2,20.1",
        "0,1,0,0,31,117", "0,1,0,1,31,117,32", "0,1,0,2,31,117,32,118", "0,1,0,3,31,117,32,118,33,117"]
    steps: &refuses
      - { use: pqtm-refuses, with: { command: PQTMCFGGEOFENCE, query: "R,0", kept: "0,1,0,0,1,2,30", value: "{fence}" } }

  # The coordinates have no stated range.
  - name: PQTMCFGGEOFENCE refuses {fence}
    level: should
    each:
      fence: ["0,1,0,0,90.1,117,100", "0,1,0,0,-90.1,117,100", "0,1,0,0,31,180.1,100", "0,1,0,0,31,-180.1,100",
        "0,1,0,1,31,117,90.1,118", "0,1,0,1,31,117,-90.1,118", "0,1,0,1,31,117,32,180.1", "0,1,0,1,31,117,32,-180.1",
        "0,1,0,2,31,117,30,118,90.1,118", "0,1,0,2,31,117,30,118,-90.1,118", "0,1,0,2,31,117,30,118,32,180.1", "0,1,0,2,31,117,30,118,32,-180.1",
        "0,1,0,3,31,117,30,118,31,119,90.1,118", "0,1,0,3,31,117,30,118,31,119,-90.1,118", "0,1,0,3,31,117,30,118,31,119,32,180.1", "0,1,0,3,31,117,30,118,31,119,32,-180.1"]
    steps: *refuses

  - name: PQTMCFGGEOFENCE refuses the query {query}
    each: { query: ["R,-1", "R,4", R] }
    steps:
      - { send: "PQTMCFGGEOFENCE,{query}", expect: "PQTMCFGGEOFENCE,ERROR,1" }

  - name: PQTMGEOFENCESTATUS tells inside from outside for all four shapes
    needs: [sky]
    setup: &reporting
      - use: output-with-pqtm
      - send: PQTMCFGMSGRATE,W,PQTMGEOFENCESTATUS,1,1
      - use: position
      # 0.002 degrees of latitude are 222 m. The sign keeps the far fences away from the pole.
      - { if: "{lat}", is: { min: 0 }, steps: [{ set: { d: -0.002 } }], else: [{ set: { d: 0.002 } }] }
    steps:
      - send: PQTMCFGGEOFENCE,W,0,1,0,0,{lat + d:.6},{lon:.6},300
      - send: PQTMCFGGEOFENCE,W,1,1,0,1,{lat + d:.6},{lon:.6},{lat + 3 * d:.6},{lon:.6}
      - send: PQTMCFGGEOFENCE,W,2,1,0,2,{lat - d:.6},{lon - 0.006:.6},{lat - d:.6},{lon + 0.006:.6},{lat + 2 * d:.6},{lon:.6}
      - send: PQTMCFGGEOFENCE,W,3,1,0,3,{lat - d:.6},{lon - 0.004:.6},{lat - d:.6},{lon + 0.004:.6},{lat + d:.6},{lon + 0.004:.6},{lat + d:.6},{lon - 0.004:.6}
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state0: 1, state1: 1, state2: 1, state3: 1 } }, consecutive: 2, within: 15s }
      - send: PQTMCFGGEOFENCE,W,0,1,0,0,{lat + d:.6},{lon:.6},150
      - send: PQTMCFGGEOFENCE,W,1,1,0,1,{lat + d:.6},{lon:.6},{lat + 1.5 * d:.6},{lon:.6}
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state0: 2, state1: 2, state2: 1, state3: 1 } }, consecutive: 2, within: 15s }
      - send: PQTMCFGGEOFENCE,W,2,1,0,2,{lat + d:.6},{lon - 0.006:.6},{lat + d:.6},{lon + 0.006:.6},{lat + 3 * d:.6},{lon:.6}
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state2: 2, state3: 1 } }, consecutive: 2, within: 15s }
      - send: PQTMCFGGEOFENCE,W,3,1,0,3,{lat + d:.6},{lon - 0.004:.6},{lat + d:.6},{lon + 0.004:.6},{lat + 3 * d:.6},{lon + 0.004:.6},{lat + 3 * d:.6},{lon - 0.004:.6}
      - wait_for:
          message: PQTMGEOFENCESTATUS
          fields: { field_count: 6, version: 1, time: { matches: '\d{6}\.\d{3}' }, state0: 2, state1: 2, state2: 2, state3: 2 }
        consecutive: 2
        within: 15s

  # Each fence holds the antenna only while its last corner is where it was put.
  - name: PQTMGEOFENCESTATUS heeds the last corner of a triangle and of a quadrangle
    needs: [sky]
    setup: *reporting
    steps:
      - set: { near: "{lat + d:.6}", far: "{lat - d:.6}", tip: "{lat - 2 * d:.6}", west: "{lon - 0.004:.6}", east: "{lon + 0.004:.6}" }
      - send: PQTMCFGGEOFENCE,W,0,1,0,2,{near},{west},{near},{east},{tip},{lon:.6}
      - send: PQTMCFGGEOFENCE,W,1,1,0,3,{near},{west},{lat + 2 * d:.6},{lon:.6},{near},{east},{tip},{lon:.6}
      - send: PQTMCFGGEOFENCE,W,2,1,0,3,{far},{west},{lat:.6},{lon - 0.008:.6},{near},{west},{lat:.6},{east}
      - send: PQTMCFGGEOFENCE,W,3,1,0,3,{far},{east},{lat:.6},{lon + 0.008:.6},{near},{east},{lat:.6},{west}
      - wait: 2s
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state0: 1, state1: 1, state2: 1, state3: 1 } }, consecutive: 2, within: 15s }

  # Which state a disabled fence has is only suggested by the example.
  - name: PQTMGEOFENCESTATUS does not know the state of a disabled fence
    level: should
    needs: [sky]
    setup: *reporting
    steps:
      - send: PQTMCFGGEOFENCE,W,0,1,0,0,{lat:.6},{lon:.6},300
      - send: PQTMCFGGEOFENCE,W,1,1,0,0,{lat:.6},{lon:.6},300
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state0: 1, state1: 1 } }, within: 15s }
      - send: PQTMCFGGEOFENCE,W,0,0,0,0,{lat:.6},{lon:.6},300
      - { send: "PQTMCFGGEOFENCE,R,0", expect: "PQTMCFGGEOFENCE,OK,0,0,..." }
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state0: 0, state1: 1 } }, within: 15s }

  - name: PQTMGEOFENCESTATUS sees the module leave a fence
    needs: [sky]
    setup: *reporting
    steps:
      - send: PAIR080,0
      - send: PQTMCFGGEOFENCE,W,0,1,0,0,{lat:.6},{lon:.6},60
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state0: 1 } }, within: 15s }
      - stimulus: move 20 90
      - { wait_for: { message: PQTMGEOFENCESTATUS, fields: { state0: 2 } }, within: 30s }
