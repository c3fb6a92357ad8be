name: PQTM navigation messages
spec: LC29H/LC79H Protocol 1.3, 2.3.4, 2.3.12, 2.3.15, 2.3.22, 2.3.27
order: any
variants: [lc29h-*, lc79h-al]
tags: [pqtm]
include: [_steps.yaml]
needs: [sky]
setup:
  - use: output-with-pqtm
cases:
  - name: PQTMEPE errors add up
    spec: 2.3.4
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMEPE,1,2
      - observe: 3s
        expect:
          message: PQTMEPE
          fields: { field_count: 6, version: 2, north: &metres { min: 0.001, max: 200 }, east: *metres, down: *metres, error_2d: *metres, error_3d: *metres }
          save: { north: north, east: east, down: down, flat: error_2d, total: error_3d }
      - { assert: "{sqrt(north^2 + east^2)}", is: { near: "{flat}", tolerance: 0.02 } }
      - { assert: "{sqrt(flat^2 + down^2)}", is: { near: "{total}", tolerance: 0.02 } }

  - name: PQTMPVT agrees with the standard sentences
    spec: 2.3.12
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMPVT,1,1
      - use: position
      - observe: 3s
        expect:
          - message: PQTMPVT
            fields:
              field_count: 19
              version: 1
              tow: &tow { min: 0, max: 604799999 }
              date: { matches: '20\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])' }
              time: &time { matches: '([01]\d|2[0-3])[0-5]\d[0-5]\d\.\d{3}' }
              fix: [2, 3]
              satellites: { min: 3, max: 99 }
              leap_seconds: ["", 18, 19]
              latitude: { near: "{lat}", tolerance: 0.0005 }
              longitude: { near: "{lon}", tolerance: 0.002 }
              altitude: { near: "{alt}", tolerance: 25 }
              separation: { near: "{sep}", tolerance: 0.6 }
              speed: { min: 0 }
              hdop: &dop { min: 0.01, max: 50 }
              pdop: *dop
            save: { tow: tow, hdop: hdop, pdop: pdop }
          - &clock { message: RMC, save: { unix: unix_time } }
          - &gsa { message: GSA, save: { gsa_pdop: pdop, gsa_hdop: hdop, gsa_vdop: vdop } }
      - { use: tow-agrees-with-utc, with: { tow: "{tow}" } }
      - &same-hdop { assert: "{hdop / gsa_hdop}", is: &alike { min: 0.7, max: 1.4 } }
      - &same-pdop { assert: "{pdop / gsa_pdop}", is: *alike }

  - name: PQTMPL fields are well formed
    spec: 2.3.15
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMPL,1,1
      - observe: 3s
        expect:
          - message: PQTMPL
            fields:
              field_count: 14
              version: 1
              tow: *tow
              probability: { min: 0, max: 100 }
              reserved1: 1
              reserved2: 1
              north: &millimetres { min: 10, max: 500000 }
              east: *millimetres
              down: *millimetres
              velocity_north: &level { min: 0 }
              velocity_east: *level
              velocity_down: *level
              reserved3: ""
              reserved4: ""
            save: { tow: tow }
          - *clock
      - { use: tow-agrees-with-utc, with: { tow: "{tow}" } }

  - name: PQTMDOP values add up and agree with GSA
    spec: 2.3.22
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMDOP,1,1
      - observe: 3s
        expect:
          - message: PQTMDOP
            fields: { field_count: 9, version: 1, tow: *tow, gdop: *dop, pdop: *dop, tdop: *dop, vdop: *dop, hdop: *dop, ndop: *dop, edop: *dop }
            save: { tow: tow, gdop: gdop, pdop: pdop, tdop: tdop, vdop: vdop, hdop: hdop, ndop: ndop, edop: edop }
          - *clock
          - *gsa
      - { use: tow-agrees-with-utc, with: { tow: "{tow}" } }
      - { assert: "{sqrt(pdop^2 + tdop^2)}", is: { near: "{gdop}", tolerance: 0.05 } }
      - { assert: "{sqrt(hdop^2 + vdop^2)}", is: { near: "{pdop}", tolerance: 0.05 } }
      - { assert: "{sqrt(ndop^2 + edop^2)}", is: { near: "{hdop}", tolerance: 0.05 } }
      - *same-hdop
      - *same-pdop
      - { assert: "{vdop / gsa_vdop}", is: *alike }

  - name: PQTMVEL speeds add up
    spec: 2.3.27
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMVEL,1,1
      - observe: 3s
        expect:
          message: PQTMVEL
          fields: { field_count: 11, version: 1, time: *time, ground_speed_accuracy: { min: 0 }, speed_accuracy: { min: 0 } }
          save: { north: north, east: east, down: down, ground: ground_speed, total: speed }
      - { assert: "{sqrt(north^2 + east^2)}", is: { near: "{ground}", tolerance: 0.05 } }
      - { assert: "{sqrt(ground^2 + down^2)}", is: { near: "{total}", tolerance: 0.05 } }

  - name: PQTMPVT and PQTMVEL give the velocity in metres per second
    spec: 2.3.12, 2.3.27
    setup: [{ send: "PAIR080,0" }]
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMPVT,1,1
      - send: PQTMCFGMSGRATE,W,PQTMVEL,1,1
      - stimulus: move 10 120
      - { wait_for: { message: PQTMPVT, fields: { speed: &speed { near: 10, tolerance: 0.7 } } }, consecutive: 2 }
      - observe: 2s
        expect:
          - message: PQTMPVT
            fields: { north: &north { near: -5, tolerance: 0.7 }, east: &east { near: 8.66, tolerance: 0.7 }, down: &down { near: 0, tolerance: 1 }, heading: &heading { near: 120, tolerance: 5 } }
          - message: PQTMVEL
            fields: { north: *north, east: *east, down: *down, ground_speed: *speed, speed: *speed, heading: *heading, heading_accuracy: { min: 0, max: 360 } }

  - name: PQTMPVT, PQTMDOP and PQTMPL take their no-fix forms
    spec: 2.3.12, 2.3.15, 2.3.22
    steps:
      - send: PQTMCFGMSGRATE,W,PQTMPVT,1,1
      - send: PQTMCFGMSGRATE,W,PQTMDOP,1,1
      - send: PQTMCFGMSGRATE,W,PQTMPL,1,1
      - send: PAIR006
      - { wait_for: { message: GGA, fields: { quality: 0 } }, within: 15s }
      - observe: 3s
        expect:
          - message: PQTMPVT
            where: { fix: 0 }
            fields: { field_count: 19, satellites: 0, latitude: "", longitude: "", altitude: "", north: "", east: "", down: "", speed: "", heading: "", hdop: 99.99, pdop: 99.99 }
          - message: PQTMDOP
            where: { gdop: 99.99 }
            fields: { field_count: 9, pdop: 99.99, tdop: 99.99, vdop: 99.99, hdop: 99.99, ndop: 99.99, edop: 99.99 }
          - { message: PQTMPL, where: { north: "" }, fields: { field_count: 14, east: "", down: "" } }
      - use: gga-fix
