name: QZSS
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.26, 3.2.27
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
cases:
  - name: PMTK{id} accepts {value}
    each: { id: [351, 352], value: [0, 1] }
    steps:
      - { send: "PMTK{id},{value}", expect: "PMTK001,{id},3,..." }

  - name: PMTK{id} refuses {bad}
    level: should
    each: { id: [351, 352], bad: [-1, 2] }
    steps:
      - { use: refused, with: { id: "{id}", bad: "{bad}" } }

  - name: PMTK352 stops and resumes QZSS, with its format at {format}
    spec: 3.2.27
    needs: [sky]
    each: { format: [0, 1] }
    setup:
      - use: satellites-only
      - send: PMTK351,{format}
    steps:
      - send: PMTK352,0
      - use: count-qzss
      - { if: "{qzss}", is: 0, steps: [{ use: count-qzss }] }
      - send: PMTK352,1
      - wait: 5s
      - observe: 3s
        expect: [{ message: SATELLITE }, { message: SATELLITE, where: &tracked { system: QZSS, cn0: { min: 1 } }, count: 0 }]
      - send: PMTK352,0
      - if: "{qzss}"
        is: { min: 1 }
        steps:
          - wait_for: { message: SATELLITE, where: *tracked }
            within: 3m
        else:
          - skip: no QZSS satellite is in view

  # The specification does not describe the format that PMTK351,1 enables.
  - name: PMTK351 off leaves only the documented talkers
    spec: 2.1, 3.2.26
    needs: [sky]
    setup:
      - use: satellites-only
      - send: PMTK352,0
      - send: PMTK351,1
      - wait: 2s
      - use: count-qzss
    steps:
      - send: PMTK351,0
      - wait: 3s
      - observe: 3s
        expect: { message: GSV, fields: { talker: [GP, GL, BD] } }
      - { if: "{qzss}", is: 0, steps: [{ skip: no QZSS satellite is in view }] }
