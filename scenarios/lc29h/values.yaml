name: Values in the output
spec: LC29H/LC79H Protocol 1.3, 2.2, 2.3.4, 2.3.7, 2.3.12, 2.3.15, 2.3.22, 2.3.27, 2.3.30
order: any
variants: [lc29h-*, lc79h-al]
tags: [nmea, pqtm]
include: [_steps.yaml, ../_motion.yaml, ../_values.yaml]
needs: [sky]
setup:
  - use: nmea-4-10
  - use: default-output
sequences:
  pqtm-on:
    - send: PQTMCFGMSGRATE,W,PQTMEPE,1,2
    - send: PQTMCFGMSGRATE,W,PQTMPVT,1,1
    - send: PQTMCFGMSGRATE,W,PQTMPL,1,1
    - send: PQTMCFGMSGRATE,W,PQTMDOP,1,1
    - send: PQTMCFGMSGRATE,W,PQTMVEL,1,1
    # The odometer's own cases expose firmware that lacks it.
    - { send: "PQTMCFGMSGRATE,W,PQTMODO,1,1", expect: { any_of: ["PQTMCFGMSGRATE,OK", refusal], record: odometer } }
    - send: PQTMCFGMSGRATE,W,PQTMGEOFENCESTATUS,1,1
  # Without these in the output, the rules would have nothing to compare.
  pqtm-comes:
    - observe: 3s
      expect:
        - { message: PQTMEPE }
        - { message: PQTMPVT }
        - message: PQTMPL
          fields:
            velocity_north: &millimetres_a_second { min: 1, max: 30000 }
            velocity_east: *millimetres_a_second
            velocity_down: *millimetres_a_second
        - { message: PQTMDOP }
        - { message: PQTMGEOFENCESTATUS }
        - { message: GLL }
        - { message: VTG }
        - message: PQTMVEL
          fields: { speed_accuracy: { min: 0, max: 10 }, heading_accuracy: { min: 0, max: 360 } }
          save: { flat_accuracy: ground_speed_accuracy, whole_accuracy: speed_accuracy }
    - { assert: "{flat_accuracy}", is: { min: 0, max: "{whole_accuracy}" } }
  save-pqtm-errors:
    - observe: 2s
      expect:
        - { message: PQTMEPE, save: { epe_3d: error_3d } }
        - { message: PQTMPL, save: { level_north: north, level_east: east, level_down: down } }
        - { message: PQTMDOP, save: { best_gdop: gdop } }
  pqtm-errors-change:
    - wait_for: { message: PQTMEPE, fields: { error_3d: { min: 0, not: "{epe_3d}" } } }
    - wait_for: { message: PQTMPL, fields: { north: { min: 0, not: "{level_north}" } } }
    - wait_for: { message: PQTMPL, fields: { east: { min: 0, not: "{level_east}" } } }
    - wait_for: { message: PQTMPL, fields: { down: { min: 0, not: "{level_down}" } } }
    - wait_for: { message: PQTMDOP, fields: { gdop: { max: 99, not: "{best_gdop}" } } }
cases:
  - name: Every message follows motion in all four quadrants
    variants: standard-precision
    setup: [{ use: need-one-hertz }, { send: "PAIR080,0" }, { send: "PAIR062,3,0" }, { use: pqtm-on }, { use: zda-grs-gst-on }]
    steps: [{ use: four-quadrants-in-rmc }, { use: pqtm-comes }, { use: zda-grs-gst-come }]

  - name: Every message follows motion in all four quadrants
    variants: high-precision
    setup: [{ use: output-with-pqtm }, { use: need-gll-and-vtg }, { send: "PAIR080,0" }, { send: "PAIR062,3,0" }, { use: pqtm-on }]
    steps: [{ use: four-quadrants-in-rmc }, { use: pqtm-comes }]

  - name: Counts, DOP and error estimates follow the satellites in use
    variants: standard-precision
    setup:
      - use: need-one-hertz
      - use: pqtm-on
      - use: zda-grs-gst-on
      - use: save-solution-under-low-mask
      - { if: "{spare}", is: ..1, steps: [{ skip: the fix has too few satellites to spare the low ones }] }
      - use: save-pqtm-errors
    steps: [{ use: mask-changes-the-solution }, { use: pqtm-errors-change }]

  # These variants have no mask. A new choice of constellations may wait for a start.
  - name: Counts, DOP and error estimates follow the satellites in use
    variants: high-precision
    setup:
      - use: output-with-pqtm
      - use: enable-all-constellations
      - use: gga-fix
      - use: pqtm-on
      - use: save-pqtm-errors
      - use: save-solution
      - observe: 3500ms
        expect:
          - { message: SATELLITE, where: { used: 1, system: GPS }, count: { min: 0 }, save: { kept: distinct(id) } }
          - { message: SATELLITE, where: { used: 1, system: { not: GPS } }, count: { min: 0 }, save: { spare: distinct(id) } }
      - { if: "{min(kept - 3, spare)}", is: ..1, steps: [{ skip: the fix has too few satellites to do with GPS alone }] }
      - send: PQTMCFGCNST,W,1,0,0,0,0,0
      - use: apply-constellations
      - use: gga-fix
      - { observe: 3500ms, expect: { message: SATELLITE, where: { used: 1, system: [GLONASS, Galileo, BDS] }, count: 0.., save: { others: count } } }
      - { if: "{others}", is: 1.., steps: [{ skip: the module keeps its constellations until it reboots }] }
    steps: [{ use: solution-changes }, { use: pqtm-errors-change }]

  - name: Satellites move across the sky
    spec: 2.2.3
    steps: [{ use: satellites-move }]

  - name: MSM{kind} and RTCM 1005 agree with the sentences
    spec: 2.4.37, 2.4.39, 3
    tags: [rtcm]
    each: [{ mode: 0, kind: 4 }, { mode: 1, kind: 7 }]
    steps: [{ use: rtcm-agrees, with: { mode: "{mode}", kind: "{kind}" } }]

  - name: Ephemerides come for the satellites in use
    spec: 2.4.41, 3
    tags: [rtcm]
    steps: [{ use: ephemerides-are-of-satellites-in-use }]
