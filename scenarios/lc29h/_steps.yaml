include: [../_pair.yaml]
groups:
  standard-precision: [lc29h-aa, lc79h-al]
  high-precision: [lc29h-ba, lc29h-ca, lc29h-da, lc29h-ea]
  base-stations: [lc29h-da, lc29h-ea]
  with-sbas: [lc29h-aa, lc29h-ba, lc29h-ca, lc29h-da, lc79h-al]
sequences:
  pqtm-stores:
    parameters: [command, before, value, query]
    steps:
      - { send: "{command},W,{before}", expect: "{command},OK" }
      - { send: "{command},W,{value}", expect: "{command},OK" }
      - { send: "{command},{query}", expect: "{command},OK,{value}" }

  pqtm-refuses:
    parameters: [command, kept, value, query]
    steps:
      - { send: "{command},W,{kept}", expect: "{command},OK" }
      - { send: "{command},W,{value}", expect: "{command},ERROR,1" }
      - { send: "{command},{query}", expect: "{command},OK,{kept}" }

  default-output:
    - use: one-hertz-by-restart
    - send: PAIR062,0,1
    - send: PAIR062,1,1
    - send: PAIR062,2,1
    - send: PAIR062,3,1
    - send: PAIR062,4,1
    - send: PAIR062,5,1

  # Only the variants that answer PAIR101 can be in another mode.
  nmea-4-10:
    - set: { found_mode: 1 }
    - send: PAIR101
      expect: { any_of: ["PAIR101,?found_mode,?", refusal, silence], record: nmea_mode }
    - if: "{found_mode}"
      is: { not: 1 }
      steps: [{ send: "PAIR100,1,0" }, { wait: 2s }]

  position:
    - wait_for:
        message: GGA
        fields: { quality: [1, 2, 4, 5] }
        save: { lat: latitude, lon: longitude, alt: altitude, sep: separation }

  reboot:
    - power: cycle
    - wait: 4s

  save-pqtm-and-reboot:
    - { send: PQTMSAVEPAR, expect: "PQTMSAVEPAR,OK" }
    - use: reboot

  # Goes through a search mode that both band settings have (2.4.15, note 5).
  select-bands:
    parameters: [dual_band]
    steps:
      - send: PAIR066,1,1,1,1,1,0
      - wait: 2s
      - { send: PAIR105, expect: "PAIR105,?found_dual" }
      - if: "{found_dual}"
        is: { not: "{dual_band}" }
        steps:
          - use: lock-and-stop-engine
          - send: PAIR104,{dual_band}
          - use: engine-on-and-pause

  # Counts sightings that are strong and high enough to last for the case.
  survey-sky:
    - observe: 3s
      expect:
        - { message: SATELLITE }
        - { message: SATELLITE, where: { system: GPS, cn0: &strong { min: 30 }, elevation: &high { min: 20 } }, count: { min: 0 }, save: { gps_in_view: count } }
        - { message: SATELLITE, where: { system: GLONASS, cn0: *strong, elevation: *high }, count: { min: 0 }, save: { glonass_in_view: count } }
        - { message: SATELLITE, where: { system: Galileo, cn0: *strong, elevation: *high }, count: { min: 0 }, save: { galileo_in_view: count } }
        - { message: SATELLITE, where: { system: BDS, cn0: *strong, elevation: *high }, count: { min: 0 }, save: { bds_in_view: count } }
        - { message: SATELLITE, where: { system: QZSS, cn0: *strong, elevation: *high }, count: { min: 0 }, save: { qzss_in_view: count } }

  tracks-if-expected:
    parameters: [expected, constellation]
    steps:
      - if: "{expected}"
        is: { min: 1 }
        steps:
          - wait_for: { message: SATELLITE, where: { system: "{constellation}", cn0: { min: 1 } } }
            within: 2m

  # After survey-sky; each parameter is 1 where enabled.
  tracks-only-enabled:
    parameters: [gps, glonass, galileo, bds, qzss]
    steps:
      - { use: tracks-if-expected, with: { constellation: GPS, expected: "{gps * gps_in_view}" } }
      - { use: tracks-if-expected, with: { constellation: GLONASS, expected: "{glonass * glonass_in_view}" } }
      - { use: tracks-if-expected, with: { constellation: Galileo, expected: "{galileo * galileo_in_view}" } }
      - { use: tracks-if-expected, with: { constellation: BDS, expected: "{bds * bds_in_view}" } }
      - { use: tracks-if-expected, with: { constellation: QZSS, expected: "{qzss * qzss_in_view}" } }
      - observe: 3s
        expect:
          - { message: GGA }
          - { message: SATELLITE, where: { system: GPS, cn0: &tracked { min: 1 } }, count: { min: 0 }, save: { gps_tracked: count } }
          - { message: SATELLITE, where: { system: GLONASS, cn0: *tracked }, count: { min: 0 }, save: { glonass_tracked: count } }
          - { message: SATELLITE, where: { system: Galileo, cn0: *tracked }, count: { min: 0 }, save: { galileo_tracked: count } }
          - { message: SATELLITE, where: { system: BDS, cn0: *tracked }, count: { min: 0 }, save: { bds_tracked: count } }
          - { message: SATELLITE, where: { system: QZSS, cn0: *tracked }, count: { min: 0 }, save: { qzss_tracked: count } }
      - { if: "{gps}", is: 0, steps: [{ assert: "{gps_tracked}", is: 0 }] }
      - { if: "{glonass}", is: 0, steps: [{ assert: "{glonass_tracked}", is: 0 }] }
      - { if: "{galileo}", is: 0, steps: [{ assert: "{galileo_tracked}", is: 0 }] }
      - { if: "{bds}", is: 0, steps: [{ assert: "{bds_tracked}", is: 0 }] }
      - { if: "{qzss}", is: 0, steps: [{ assert: "{qzss_tracked}", is: 0 }] }

  # Compares tow (ms) with unix (s). GPS time began at Unix time 315964800 and is 18 s ahead of UTC.
  tow-agrees-with-utc:
    parameters: [tow]
    steps:
      - set: { weeks: "{(unix - 315964800 + 18 - tow / 1000) / 604800}" }
      - { assert: "{abs(weeks - floor(weeks + 0.5)) * 604800}", is: { max: 4 } }
