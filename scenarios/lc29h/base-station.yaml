name: Survey-in and base station
spec: LC29H/LC79H Protocol 1.3, 2.3.8, 2.3.9, 2.3.14
order: any
variants: base-stations
tags: [pqtm, rtcm]
include: [_steps.yaml]
sequences:
  # The specification does not say when the mode applies, so it is judged after a save and a restart.
  become-base:
    - send: PQTMCFGRCVRMODE,W,2
    - use: save-pqtm-and-reboot
  locate:
    - use: output-at-one-hertz-by-reboot
    - use: gga-fix
    - use: position
    - set: { sin_lat: "{cos((lat - 90) * PI / 180)}", cos_lat: "{cos(lat * PI / 180)}", height: "{alt + sep}" }
    - set: { radius: "{6378137 / sqrt(1 - 0.00669438 * sin_lat^2)}" }
    - set:
        x: "{(radius + height) * cos_lat * cos(lon * PI / 180):.4}"
        y: "{(radius + height) * cos_lat * cos((lon - 90) * PI / 180):.4}"
        z: "{(radius * 0.99330562 + height) * sin_lat:.4}"
cases:
  - name: PQTMCFGSVIN stores {setting}
    each: { setting: ["2,0,0,-2472446.4619,4828304.1363,3343730.2653", "1,86400,2.5,0,0,0", "1,0,0,0,0,0", "0,0,0,0,0,0"] }
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGSVIN, query: R, before: "1,60,15,0,0,0", value: "{setting}" } }

  - name: PQTMCFGSVIN refuses {setting}
    each: { setting: ["3,60,0,0,0,0", "-1,60,0,0,0,0", "1,86401,0,0,0,0", "1,-1,0,0,0,0", "2,0,0,1,1"] }
    steps: &refuses
      - { use: pqtm-refuses, with: { command: PQTMCFGSVIN, query: R, kept: "1,90,15,0,0,0", value: "{setting}" } }

  # The accuracy has no stated range.
  - name: PQTMCFGSVIN refuses {setting}
    level: should
    each: { setting: ["1,60,-1,0,0,0"] }
    steps: *refuses

  - name: PQTMCFGRCVRMODE stores mode {mode}
    each: { mode: [1, 2] }
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGRCVRMODE, query: R, before: "{3 - mode}", value: "{mode}" } }

  - name: PQTMCFGRCVRMODE refuses mode {mode}
    each: { mode: [-1, 3, X] }
    steps:
      - { use: pqtm-refuses, with: { command: PQTMCFGRCVRMODE, query: R, kept: 1, value: "{mode}" } }

  - name: PQTMCFGRCVRMODE answers the mode called unknown
    steps:
      - send: PQTMCFGRCVRMODE,W,0
        expect: { any_of: ["PQTMCFGRCVRMODE,OK", refusal], record: reply }

  - name: PQTMCFGRCVRMODE swaps NMEA for RTCM and back
    needs: [sky]
    risk: [nvm]
    setup:
      - use: locate
      - send: PAIR432,-1
      - send: PAIR434,0
      - send: PQTMCFGSVIN,W,2,0,0,{x},{y},{z}
      - send: PAIR062,1,0
    steps:
      - use: become-base
      - { send: "PQTMCFGRCVRMODE,R", expect: "PQTMCFGRCVRMODE,OK,2" }
      - { wait_for: { message: RTCM1074 }, within: 3m }
      - { wait_for: { message: RTCM1005 }, within: 3m }
      - observe: 3s
        expect:
          - { message: RTCM1074, rate: 1 }
          - { message: RTCM1077, count: 0 }
          - { message: GGA, count: 0 }
          - { message: RMC, count: 0 }
          - { message: GSA, count: 0 }
          - { message: GSV, count: 0 }
          - { message: VTG, count: 0 }
      - send: PQTMCFGRCVRMODE,W,1
      - use: save-pqtm-and-reboot
      - observe: 5s
        expect: [{ message: GGA }, { message: GLL }, { message: GSA }, { message: GSV }, { message: RMC }, { message: VTG }]

  - name: PQTMCFGSVIN puts a fixed position into RTCM 1005
    needs: [sky]
    risk: [nvm]
    setup: [{ use: locate }]
    steps:
      - send: PQTMCFGSVIN,W,2,0,0,{x + 12:.4},{y - 8:.4},{z + 5:.4}
      - use: become-base
      - { send: "PQTMCFGSVIN,R", expect: "PQTMCFGSVIN,OK,2,0,0,{x + 12:.4},{y - 8:.4},{z + 5:.4}" }
      - wait_for:
          message: RTCM1005
          fields: { x: { near: "{x + 12}", tolerance: 0.001 }, y: { near: "{y - 8}", tolerance: 0.001 }, z: { near: "{z + 5}", tolerance: 0.001 } }
        within: 3m

  - name: PQTMSVINSTATUS follows a survey to its end
    needs: [sky]
    risk: [nvm]
    setup: [{ use: locate }]
    steps:
      - wait_for: { message: RMC, save: { began_unix: unix_time } }
      - set: { began: "{seen_at}" }
      - send: PQTMCFGSVIN,W,1,20,0,0,0,0
      - use: become-base
      - send: PQTMCFGMSGRATE,W,PQTMSVINSTATUS,1,1
      - { wait_for: { message: PQTMSVINSTATUS, fields: { valid: 1, observations: { min: 1, max: 20 } } }, within: 3m }
      - observe: 3s
        expect: { message: PQTMSVINSTATUS, rate: 1, fields: { field_count: 11, version: 1, duration: 20, observations: { trend: rising } } }
      - wait_for: { message: PQTMSVINSTATUS, where: { valid: 2 }, save: { taken: observations } }
      - { assert: "{taken}", is: { min: 20, max: 22 } }
      - wait_for:
          message: PQTMSVINSTATUS
          fields: { valid: 2, x: &x { near: "{x}", tolerance: 40 }, y: &y { near: "{y}", tolerance: 40 }, z: &z { near: "{z}", tolerance: 40 }, accuracy: { min: 0, max: 100 } }
          save: { tow: tow }
        within: 3s
      - set: { unix: "{began_unix + seen_at - began}" }
      - { use: tow-agrees-with-utc, with: { tow: "{tow}" } }
      - { wait_for: { message: RTCM1005, fields: { x: *x, y: *y, z: *z } }, within: 15s }
      - send: PQTMCFGMSGRATE,W,PQTMSVINSTATUS,0,1
      - wait: 1500ms
      - { observe: 2s, expect: { message: PQTMSVINSTATUS, count: 0 } }

  - name: PQTMSVINSTATUS stays in progress until the accuracy limit is met
    needs: [sky]
    risk: [nvm]
    setup: [{ use: output-at-one-hertz-by-reboot }]
    steps:
      - send: PQTMCFGSVIN,W,1,3,0.1,0,0,0
      - use: become-base
      - send: PQTMCFGMSGRATE,W,PQTMSVINSTATUS,1,1
      - { wait_for: { message: PQTMSVINSTATUS, fields: { valid: 1, observations: { min: 6 }, accuracy: { min: 0.1 } } }, within: 3m }
