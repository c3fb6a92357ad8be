name: Talkers and satellite numbering
spec: LC29H/LC79H Protocol 1.3, 2.1, 2.2.3, 2.2.4, 5
order: any
variants: [lc29h-*, lc79h-al]
tags: [nmea]
include: [_steps.yaml]
needs: [sky]
setup:
  - use: default-output
sequences:
  all-by-pair:
    - send: PAIR100,1,0
    - use: search-all
    - use: gga-fix
  all-by-pqtm:
    - use: enable-all-constellations
    - use: gga-fix
  # One constellation alone has its own talker.
  several-in-use:
    - { observe: 2s, expect: { message: SATELLITE, where: { used: 1 }, count: 0.., save: { systems: distinct(system) } } }
    - { if: "{systems}", is: ..1, steps: [{ skip: the fix uses one constellation only }] }
  qzss-was-in-view:
    - { observe: 2s, expect: { message: SATELLITE, where: { system: QZSS }, count: 0.., save: { sightings: count } } }
    - { if: "{sightings}", is: 0, steps: [{ skip: no QZSS satellite is in view }] }
  shared-numbering:
    - observe: 3s
      expect:
        - { message: GGA, fields: { talker: GN } }
        - { message: RMC, fields: { talker: GN } }
        - { message: GLL, count: 0.., fields: { talker: GN } } # these two stop above 1 Hz
        - { message: VTG, count: 0.., fields: { talker: GN } }
        - { message: GSA, fields: { talker: GN } }
        - { message: GSV, where: { talker: GP }, fields: { signal_id: [1, 8] } }
        - { message: GSV, where: { talker: GL, in_view: &some { min: 1 } }, count: &any { min: 0 }, fields: { ids: &glonass { min: 65, max: 88 }, signal_id: 1 } }
        - { message: GSV, where: { talker: GA, in_view: *some }, count: *any, fields: { ids: &galileo { min: 1, max: 36 }, signal_id: [1, 7] } }
        - { message: GSV, where: { talker: GB, in_view: *some }, count: *any, fields: { ids: &bds { min: 1, max: 63 }, signal_id: [1, 5] } }
        - { message: GSA, where: { system_id: 2, ids: &listed { empty: false } }, count: *any, fields: { ids: *glonass } }
        - { message: GSA, where: { system_id: 3, ids: *listed }, count: *any, fields: { ids: *galileo } }
        - { message: GSA, where: { system_id: 4, ids: *listed }, count: *any, fields: { ids: *bds } }
  count-satellites:
    parameters: [listed]
    steps:
      - observe: 3s
        expect:
          - { message: GGA, save: { fewest: min(satellites), most: max(satellites) } }
          - { message: SATELLITE, where: { system: [GPS, SBAS], used: "{listed}" }, count: *any, save: { n_gps: distinct(id) } }
          - { message: SATELLITE, where: { system: GLONASS, used: "{listed}" }, count: *any, save: { n_glonass: distinct(id) } }
          - { message: SATELLITE, where: { system: Galileo, used: "{listed}" }, count: *any, save: { n_galileo: distinct(id) } }
          - { message: SATELLITE, where: { system: BDS, used: "{listed}" }, count: *any, save: { n_bds: distinct(id) } }
          - { message: SATELLITE, where: { system: QZSS, used: "{listed}" }, count: *any, save: { n_qzss: distinct(id) } }
          - { message: SATELLITE, where: { used: "{listed}", signals: { size: 2 } }, count: *any, save: { n_dual: distinct(id) } }
      - set: { counted: "{n_gps + n_glonass + n_galileo + n_bds + n_qzss}" }
cases:
  - name: A combined fix has the GN talker, and GLONASS, Galileo and BDS have their numbers
    variants: standard-precision
    setup: [{ use: all-by-pair }, { use: several-in-use }]
    steps: [{ use: shared-numbering }]

  - name: A combined fix has the GN talker, and GLONASS, Galileo and BDS have their numbers
    variants: high-precision
    setup: [{ use: all-by-pqtm }, { use: several-in-use }]
    steps: [{ use: shared-numbering }]

  - name: GSV and GSA number QZSS from 193 under GPS
    variants: standard-precision
    setup: [{ use: all-by-pair }]
    steps:
      - observe: 2s
        expect:
          - { message: GSV, where: { talker: GP, in_view: *some }, fields: { ids: &gps-qzss { matches: '0?[1-9]|[1-4]\d|5[01]|19[3-9]' } } }
          - { message: GSV, where: { talker: GQ }, count: 0 }
          - { message: GSA, fields: { system_id: [1, 2, 3, 4] } }
          - { message: GSA, where: { system_id: 1, ids: *listed }, fields: { ids: *gps-qzss } }
      - use: qzss-was-in-view

  - name: GSV and GSA number QZSS from 1 under GQ and system 5
    variants: high-precision
    setup: [{ use: all-by-pqtm }]
    steps:
      - observe: 2s
        expect:
          - { message: GSV, where: { talker: GP, in_view: *some }, fields: { ids: { min: 1, max: 51 } } }
          - { message: GSV, where: { talker: GQ, in_view: *some }, count: *any, fields: { ids: { min: 1, max: 10 }, signal_id: [1, 8] } }
          - { message: GSA, fields: { system_id: [1, 2, 3, 4, 5] } }
          - { message: GSA, where: { system_id: 1, ids: *listed }, fields: { ids: { min: 1, max: 51 } } }
          - { message: GSA, where: { system_id: 5, ids: *listed }, count: *any, fields: { ids: { min: 1, max: 10 } } }
      - use: qzss-was-in-view

  - name: ZDA, GRS and GST have the GN talker and times have three decimals
    spec: 2.1, 2.2
    variants: standard-precision
    setup: [{ use: need-one-hertz }, { use: all-by-pair }, { use: several-in-use }]
    steps:
      - send: PAIR062,6,1
      - send: PAIR062,7,1
      - send: PAIR062,8,1
      - observe: 3s
        expect:
          - { message: ZDA, fields: &combined { talker: GN, time: { decimals: 3 } } }
          - { message: GRS, fields: *combined }
          - { message: GST, fields: *combined }
          - { message: GGA, fields: *combined }
          - { message: RMC, fields: *combined }
          - { message: GLL, fields: *combined }

  - name: GGA and RMC have the GB talker with BDS alone
    spec: 2.1
    variants: standard-precision
    setup: [{ use: all-by-pair }]
    steps:
      - send: PAIR066,0,0,0,1,0,0
      - use: apply-constellations
      - { wait_for: { message: GGA, fields: { talker: GB } }, within: 30s }
      - { wait_for: { message: RMC, fields: { talker: GB } }, within: 3s }

  - name: GGA counts each band of a satellite
    spec: 2.2.2
    variants: standard-precision
    setup: [{ use: all-by-pair }]
    steps:
      - { use: count-satellites, with: { listed: 1 } }
      - { assert: "{most - counted}", is: { min: -2 } }
      - { if: "{n_dual}", is: ..5, steps: [{ skip: too few satellites are tracked on both bands }] }
      - { assert: "{most - counted}", is: { min: "{n_dual / 2}" } }

  - name: GGA counts a satellite once
    spec: 2.2.2
    variants: high-precision
    steps:
      - { use: count-satellites, with: { listed: 1 } }
      - { assert: "{most - counted}", is: { min: -2 } }
      - { if: "{n_dual}", is: ..2, steps: [{ skip: too few satellites are tracked on both bands }] }
      # Only a full GSA hides satellites that are in use.
      - if: "{max(max(n_gps, n_bds), max(n_glonass, n_galileo))}"
        is: { max: 11 }
        steps: [{ assert: "{fewest - counted}", is: { max: 2 } }]
        else:
          - set: { in_gsa: "{counted}" }
          - { use: count-satellites, with: { listed: 0 } }
          - { assert: "{fewest - in_gsa - counted}", is: { max: 2 } }

  - name: GSA has system ID 3 for Galileo and 5 for QZSS where they are tracked
    variants: high-precision
    setup:
      - use: survey-sky
      - { if: "{floor(galileo_in_view / 4) + qzss_in_view}", is: 0, steps: [{ skip: neither Galileo nor QZSS is in view }] }
    steps:
      - { if: "{galileo_in_view}", is: { min: 4 }, steps: [{ wait_for: { message: GSA, where: { system_id: 3 } } }] }
      - { if: "{qzss_in_view}", is: { min: 1 }, steps: [{ wait_for: { message: GSA, where: { system_id: 5 } } }] }
