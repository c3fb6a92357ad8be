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

  # A second PAIR050 that follows at once can reboot the chip.
  set-interval:
    parameters: [milliseconds]
    steps:
      - wait: 500ms
      - send: PAIR050,{milliseconds}
      - wait: 500ms

  # Leaves the fix rate as it is, and tells it in `hz`.
  default-output:
    - { send: PAIR051, expect: "PAIR051,?found_interval" }
    - set: { hz: "{1000 / found_interval}" }
    - use: six-sentences-on
  gsa-and-gsv-off:
    - send: PAIR062,2,0
    - send: PAIR062,3,0
  six-sentences-on:
    - send: PAIR062,0,1
    - send: PAIR062,1,1
    - send: PAIR062,2,1
    - send: PAIR062,3,1
    - send: PAIR062,4,1
    - send: PAIR062,5,1

  # After default-output. A new rate may wait for a restart (2.4.9, note 3).
  try-one-hertz:
    - if: "{hz}"
      is: { not: 1 }
      steps:
        - { wait_for: { message: GGA, save: { found_quality: quality } }, within: 5s }
        - { use: set-interval, with: { milliseconds: 1000 } }
        - use: notice-one-hertz
        - { if: "{hz}", is: { not: 1 }, steps: [{ use: restart-engine }, { use: notice-one-hertz }] }
        - { if: "{found_quality}", is: [1, 2, 4, 5], steps: [{ use: gga-fix }] }
  notice-one-hertz:
    - wait: 1s
    - { observe: 2500ms, expect: { message: GGA, count: 0.., save: { epochs: count } } }
    - { if: "{epochs}", is: 1..3, steps: [{ set: { hz: 1 } }] }
  need-one-hertz:
    - use: try-one-hertz
    - { if: "{hz}", is: { not: 1 }, steps: [{ skip: "it needs 1 Hz, and the module stays at {hz} Hz until it reboots" }] }
  output-at-one-hertz:
    - use: default-output
    - use: need-one-hertz
  # For cases that save and cycle the power anyway.
  output-at-one-hertz-by-reboot:
    - use: default-output
    - use: try-one-hertz
    - if: "{hz}"
      is: { not: 1 }
      steps:
        - send: PQTMSAVEPAR
        - use: reboot
        - use: six-sentences-on
        - use: notice-one-hertz
        - { if: "{hz}", is: { not: 1 }, steps: [{ skip: "it needs 1 Hz, and the module stays at {hz} Hz" }] }
  # Above 1 Hz only GGA, RMC, GSA and GSV need come (2.4.9, note 2), but some firmware sends more.
  one-hertz-unless-it-comes:
    parameters: [sentence]
    steps:
      - { observe: 2500ms, expect: { message: "{sentence}", count: 0.., save: { came: count } } }
      - { if: "{came}", is: 0, steps: [{ use: need-one-hertz }] }
  output-with-gll-and-vtg:
    - use: default-output
    - use: need-gll-and-vtg
  need-gll-and-vtg:
    - { if: "{hz}", is: { not: 1 }, steps: [{ use: one-hertz-unless-it-comes, with: { sentence: GLL } }] }
  output-with-pqtm:
    - use: default-output
    - if: "{hz}"
      is: { not: 1 }
      steps:
        - send: PQTMCFGMSGRATE,W,PQTMEPE,1,2
        - { use: one-hertz-unless-it-comes, with: { sentence: PQTMEPE } }
        - send: PQTMCFGMSGRATE,W,PQTMEPE,0,2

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

  first-fix:
    - { wait_for: { message: GGA, fields: { quality: [1, 2, 4, 5] } }, within: 3m }

  # A command that is sent just after a start may never get its result.
  await-start:
    - wait: 1s
    - { wait_for: { message: GGA }, within: 30s }
    - wait: 1s
  restart-engine:
    - send: PAIR004
    - use: await-start
  # Real modules keep the old constellations until the engine restarts. Others may restart by themselves first.
  apply-constellations:
    - wait: 2s
    - use: restart-engine

  # Where no command follows, and the next step waits for the output anyway.
  begin-applying-constellations:
    - wait: 2s
    - send: PAIR004
    - wait: 1s

  # Sets `alive` to 1 or more at the first output, which depends on what was saved.
  await-output:
    - set: { alive: 0 }
    - repeat: 80
      steps:
        - if: "{alive}"
          is: 0
          steps:
            - observe: 300ms
              expect:
                - { message: GGA, count: 0.., save: { n_gga: count } }
                - { message: RMC, count: 0.., save: { n_rmc: count } }
                - { message: GSV, count: 0.., save: { n_gsv: count } }
                - { message: GLL, count: 0.., save: { n_gll: count } }
                - { message: RTCM1005, count: 0.., save: { n_station: count } }
                - { message: RTCM1074, count: 0.., save: { n_msm: count } }
            - set: { alive: "{n_gga + n_rmc + n_gsv + n_gll + n_station + n_msm}" }
  reboot:
    - power: cycle
    - use: await-output
    - wait: 1s

  save-pqtm-and-reboot:
    - { send: PQTMSAVEPAR, expect: "PQTMSAVEPAR,OK" }
    - use: reboot

  # A backup cell keeps what was never saved. So another setting is changed after the save, and shows afterwards
  # whether the values came from flash. Judge the values first: one that is lost is a fault on any board.
  reboot-with-pair-witness:
    - { send: PAIR081, expect: "PAIR081,?saved_mode" }
    - { if: "{saved_mode}", is: 9, steps: [{ set: { unsaved_mode: 5 } }], else: [{ set: { unsaved_mode: 9 } }] }
    - send: PAIR080,{unsaved_mode}
    - use: reboot
  pair-witness-is-lost:
    - { send: PAIR081, expect: "PAIR081,?mode_now" }
    - if: "{mode_now}"
      is: "{unsaved_mode}"
      steps: [{ skip: "an unsaved setting outlasted the power cycle too, as with a backup cell, so the save cannot be seen" }]
  save-pqtm-and-reboot-with-witness:
    - { send: PQTMSAVEPAR, expect: "PQTMSAVEPAR,OK" }
    - send: PQTMCFGGEOFENCE,W,3,1,0,0,12.5,22.5,77
    - use: reboot
  pqtm-witness-is-lost:
    - { send: "PQTMCFGGEOFENCE,R,3", expect: { message: PQTMCFGGEOFENCE, save: { witness_latitude: f6 } } }
    - if: "{witness_latitude}"
      is: 12.5
      steps: [{ skip: "an unsaved setting outlasted the power cycle too, as with a backup cell, so the save cannot be seen" }]

  # Sets `readable` to 0 on firmware that does not answer this query.
  try-query:
    parameters: [get]
    steps:
      - set: { found_value: "" }
      - send: PAIR{get}
        expect: { any_of: ["PAIR{get},?found_value", refusal, silence], record: query }
      - { if: "{found_value}", is: { empty: true }, steps: [{ set: { readable: 0 } }], else: [{ set: { readable: 1 } }] }

  start-engine:
    - send: PAIR002
    - { wait_for: { message: GGA }, within: 30s }

  # Goes through a search mode that both band settings have (2.4.15, note 5).
  select-bands:
    parameters: [dual_band]
    steps:
      - use: search-all
      - { send: PAIR105, expect: "PAIR105,?found_dual" }
      - if: "{found_dual}"
        is: { not: "{dual_band}" }
        steps:
          - use: lock-and-stop-engine
          - send: PAIR104,{dual_band}
          - use: start-engine
  search-all:
    - { send: PAIR067, expect: "PAIR067,?has_gps,?has_glonass,?has_galileo,?has_bds,?has_qzss,?" }
    - if: "{has_gps * has_glonass * has_galileo * has_bds * has_qzss}"
      is: 0
      steps: [{ send: "PAIR066,1,1,1,1,1,0" }, { use: apply-constellations }]
  # Sets `changed` to 1 if one was off.
  enable-all-constellations:
    - { send: "PQTMCFGCNST,R", expect: "PQTMCFGCNST,OK,?has_gps,?has_glonass,?has_galileo,?has_bds,?has_qzss,?" }
    - set: { changed: "{1 - has_gps * has_glonass * has_galileo * has_bds * has_qzss}" }
    - { if: "{changed}", is: 1, steps: [{ send: "PQTMCFGCNST,W,1,1,1,1,1,0" }, { use: apply-constellations }] }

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

  # After survey-sky; each parameter is 1 where enabled. Waits until those are tracked, and then counts all.
  count-tracked:
    parameters: [gps, glonass, galileo, bds, qzss]
    steps:
      - observe: 5m
        expect:
          - { message: GGA }
          - { message: SATELLITE, where: { system: GPS, cn0: &tracked { min: 1 } }, count: { min: "{min(gps, gps_in_view)}" } }
          - { message: SATELLITE, where: { system: GLONASS, cn0: *tracked }, count: { min: "{min(glonass, glonass_in_view)}" } }
          - { message: SATELLITE, where: { system: Galileo, cn0: *tracked }, count: { min: "{min(galileo, galileo_in_view)}" } }
          - { message: SATELLITE, where: { system: BDS, cn0: *tracked }, count: { min: "{min(bds, bds_in_view)}" } }
          - { message: SATELLITE, where: { system: QZSS, cn0: *tracked }, count: { min: "{min(qzss, qzss_in_view)}" } }
      - observe: 3s
        expect:
          - { message: GGA }
          - { message: GSV, count: 0.., save: { gsv_sent: count } }
          - { message: SATELLITE, where: { system: GPS, cn0: *tracked }, count: 0.., save: { gps_tracked: count } }
          - { message: SATELLITE, where: { system: GLONASS, cn0: *tracked }, count: 0.., save: { glonass_tracked: count } }
          - { message: SATELLITE, where: { system: Galileo, cn0: *tracked }, count: 0.., save: { galileo_tracked: count } }
          - { message: SATELLITE, where: { system: BDS, cn0: *tracked }, count: 0.., save: { bds_tracked: count } }
          - { message: SATELLITE, where: { system: QZSS, cn0: *tracked }, count: 0.., save: { qzss_tracked: count } }
          - { message: GSV, where: { talker: [GP, GB], signal_id: [5, 8], cn0s: { empty: false } }, count: 0.., save: { l5_tracked: count } }
          - { message: GSV, where: { talker: GA, signal_id: 1, cn0s: { empty: false } }, count: 0.., save: { e5_tracked: count } }
  tracks-only-enabled:
    parameters: [gps, glonass, galileo, bds, qzss]
    steps:
      - { use: count-tracked, with: { gps: "{gps}", glonass: "{glonass}", galileo: "{galileo}", bds: "{bds}", qzss: "{qzss}" } }
      - { if: "{gps}", is: 0, steps: [{ assert: "{gps_tracked}", is: 0 }] }
      - { if: "{glonass}", is: 0, steps: [{ assert: "{glonass_tracked}", is: 0 }] }
      - { if: "{galileo}", is: 0, steps: [{ assert: "{galileo_tracked}", is: 0 }] }
      - { if: "{bds}", is: 0, steps: [{ assert: "{bds_tracked}", is: 0 }] }
      - { if: "{qzss}", is: 0, steps: [{ assert: "{qzss_tracked}", is: 0 }] }
  # For the end of a case, so that what could be judged has been.
  skip-unless-in-view:
    parameters: [constellation, wanted, sightings]
    steps:
      - if: "{wanted * (1 - min(sightings, 1))}"
        is: 1
        steps: [{ skip: "no strong {constellation} satellite is in view; the rest of the case held" }]
  enabled-were-in-view:
    parameters: [gps, glonass, galileo, bds, qzss]
    steps:
      - { use: skip-unless-in-view, with: { constellation: GPS, wanted: "{gps}", sightings: "{gps_in_view}" } }
      - { use: skip-unless-in-view, with: { constellation: GLONASS, wanted: "{glonass}", sightings: "{glonass_in_view}" } }
      - { use: skip-unless-in-view, with: { constellation: Galileo, wanted: "{galileo}", sightings: "{galileo_in_view}" } }
      - { use: skip-unless-in-view, with: { constellation: BDS, wanted: "{bds}", sightings: "{bds_in_view}" } }
      - { use: skip-unless-in-view, with: { constellation: QZSS, wanted: "{qzss}", sightings: "{qzss_in_view}" } }

  # Compares tow (ms) with unix (s). GPS time began at Unix time 315964800 and is 18 s ahead of UTC.
  tow-agrees-with-utc:
    parameters: [tow]
    steps:
      - set: { weeks: "{(unix - 315964800 + 18 - tow / 1000) / 604800}" }
      - { assert: "{abs(weeks - floor(weeks + 0.5)) * 604800}", is: { max: 4 } }
