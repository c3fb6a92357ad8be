include: [../_pair.yaml, ../_pair-output.yaml]
sequences:
  ready:
    - use: one-hertz
    - send: PAIR100,1,0
    - use: positions-on
  # This mix needs no particular firmware version.
  several-systems:
    - use: read-search-mode
    - if: "{has_gps + has_glonass + has_galileo + has_bds + has_navic}"
      is: { max: 1 }
      steps:
        - { use: search, with: { systems: "1,0,1,0,1,1" } }
  talkers-and-numbering:
    - use: numbering
    - observe: 2500ms
      expect:
        - { message: GSV, rate: 1, fields: { talker: [GP, GL, GA, GB, GI] } }
        - { message: GSV, where: { talker: GB }, count: { min: 0 }, fields: { signal_id: 1 } }
        - { message: GSV, where: { talker: GI, ids: { empty: false } }, count: { min: 0 }, fields: { signal_id: 1, ids: { min: 1, max: 14 } } }
        - { message: GSA, fields: { system_id: { min: 1, max: 6 } } }
        - { message: GSA, where: { system_id: 6, ids: { empty: false } }, count: { min: 0 }, fields: { ids: { min: 1, max: 14 } } }
