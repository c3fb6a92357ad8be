name: Satellites in view
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 2.1, 2.2.4, 2.2.5
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml, ../_sky.yaml]
tags: [nmea]
needs: [sky]
setup:
  - use: satellites-only
cases:
  - name: GSV has the documented fields, once a second
    spec: 2.2.5
    setup: &settle [{ wait: 2s }]
    steps:
      - observe: 4s
        expect:
          - message: GSV
            fields: { talker: [GP, GL, BD], field_count: [4, 8, 12, 16, 20], total: { min: 1, max: 9 }, number: { min: 1, max: 9 }, in_view: { min: 0, max: 36 } }
          - { message: GSV, where: { talker: GP, number: 1 }, rate: 1, fields: { signal_id: 0, ids: { size: { min: 3, max: 4 } } }, save: { total: total, in_view: in_view } }
          # The table has only 0; the GLONASS example has 1.
          - { message: GSV, where: { talker: [GL, BD] }, count: { min: 0 }, fields: { signal_id: [0, 1] } }
          - { message: SATELLITE, where: { elevation: { empty: false } }, fields: { elevation: { min: 0, max: 90 }, azimuth: { min: 0, max: 359 } } }
          - { message: SATELLITE, where: { cn0: { empty: false } }, fields: { cn0: { min: 0, max: 99 } } }
      - assert: "{total - floor((in_view + 3) / 4)}"
        is: 0

  - name: GSA lists GPS satellites that GSV shows
    setup: *settle
    steps:
      - observe: 3s
        expect: { message: SATELLITE, where: { talker: GP }, count: { min: 3, max: 200 }, save: { before: all(id) } }
      - observe: 3s
        expect:
          # GPS, then SBAS, then QZSS, as in the examples. Nothing forbids SBAS by its PRN.
          - { message: GSV, where: { talker: GP }, fields: { ids: { matches: '0?[1-9]|[1-5]\d|6[0-4]|12\d|13[0-8]|19[3-9]|20[0-2]' } } }
          - { message: GSA, where: { system_id: 1, ids: { in: "{before}" } } }
          - { message: SATELLITE, where: { system: GPS, used: 1 }, count: { min: 3 }, fields: { talker: GP, id: { min: 1, max: 32 } } }

  - name: GSV leaves the SNR empty when nothing is tracked
    spec: 2.2.5
    steps:
      - { wait_for: { message: SATELLITE, where: { cn0: { min: 1 } } }, within: 6s }
      - use: lose-fix
      - observe: 3s
        expect:
          - { message: GSV, count: { min: 2, max: 60 } }
          - { message: GSV, where: { cn0s: { empty: false } }, count: 0..60, save: { lingering: count } }
      # The levels may outlast the fix by a few seconds.
      - if: "{lingering}"
        is: 1..
        steps:
          - wait: 2s
          - { observe: 3s, expect: { message: GSV, count: { min: 2, max: 60 }, fields: { cn0s: { empty: true } } } }

  - name: Satellites move across the sky
    spec: 2.2.5
    setup: *settle
    steps: [{ use: satellites-move }]
