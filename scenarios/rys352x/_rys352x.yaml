include: [../_pair.yaml, ../_pair-output.yaml]
sequences:
  ready:
    - use: one-hertz
    - use: positions-on
  # Fitness and swimming modes have no SBAS, and the stationary mode expects no motion.
  normal-mode:
    - send: PAIR080,0
  several-systems:
    - use: read-search-mode
    - if: "{has_gps + has_glonass + has_galileo + has_bds}"
      is: { max: 1 }
      steps:
        - use: all-systems
  all-systems:
    - { use: search, with: { systems: "1,1,1,1,1,0" } }
  gps-only:
    - { use: search, with: { systems: "1,0,0,0,0,0" } }
  talkers-and-numbering:
    - use: numbering
    - observe: 1600ms
      expect:
        - { message: GSV, fields: { talker: [GP, GL, GA, GB] } }
        - { message: GSA, fields: { system_id: { min: 1, max: 5 } } }
  # Ends at the start of a Run stage, when the module is sure to hear a command. `epochs` counts the GGA on the way.
  next-run-stage:
    - set: { slept: 0, epochs: 0 }
    - repeat: 45
      steps:
        - if: "{slept}"
          is: 0
          steps:
            - observe: 2s
              expect: { message: GGA, count: { min: 0, max: 4 }, save: { received: count } }
            - set: { epochs: "{epochs + received}" }
            - if: "{received}"
              is: 0
              steps:
                - wait_for: { message: GGA }
                - set: { slept: 1, epochs: "{epochs + 1}" }
  periodic-off:
    - send: PAIR690,0,3,12,18,72
