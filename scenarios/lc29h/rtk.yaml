# The specification gives the fields and their codes, and no time or accuracy, so every limit here is provisional.
name: RTK
spec: LC29H/LC79H Protocol 1.3, 2.2.2
order: any
variants: [lc29h-*, lc79h-al]
tags: [rtk]
needs: [sky, corrections]
include: [_steps.yaml]
groups:
  rovers: [lc29h-ba, lc29h-da, lc29h-ea] # 2.2.2, note 3
  without-rtk: [lc29h-aa, lc29h-ca, lc79h-al]
# `rtk_wait` is for a fix to come or to go, and `rtk_spread` is in metres between two fixed positions.
values: { rtk_trials: 15, rtk_survey: 1m, rtk_wait: 3m, rtk_spread: 0.15 }
sequences:
  # A module that was found as a base station is no rover.
  leave-base-mode:
    - observe: 1200ms
      expect:
        - { message: GGA, count: 0.., save: { n_gga: count } }
        - { message: RTCM1074, count: 0.., save: { n_msm: count } }
    - if: "{n_msm * (1 - sign(n_gga))}"
      is: { not: 0 }
      steps:
        - send: PQTMCFGRCVRMODE,W,1
        - send: PAIR004
        - { observe: 5s, expect: { message: GGA, count: 0.., save: { n_gga: count } } }
        - { if: "{n_gga}", is: 0, steps: [{ skip: "it is saved as a base station, and stays one" }] }
  gga-only:
    - send: PAIR062,0,1
    - send: PAIR062,1,0
    - use: gsa-and-gsv-off
    - send: PAIR062,4,0
    - send: PAIR062,5,0
  own-fix:
    - wait_for: { message: GGA, fields: { quality: [1, 2] } }
      consecutive: 2
      within: "{rtk_wait}"
  # With fewer than six decimals of a minute, the last digit is worth centimetres.
  enough-decimals:
    - wait_for: { message: GGA, save: { printed: lat } }
    - { if: "{printed}", is: { matches: '\d+(\.\d{0,5})?' }, steps: [{ send: "PQTMCFGNMEADP,W,3,6,3,2,3,2" }] }
  any-rtk:
    - wait_for: { message: GGA, fields: { quality: [4, 5] }, save: { first_quality: quality } }
      within: "{rtk_wait}"
  fixed:
    - wait_for:
        message: GGA
        fields: { quality: 4 }
        save: { lat: latitude, lon: longitude, alt: altitude }
      within: "{rtk_wait}"
  start-and-fix:
    - use: enough-decimals
    - corrections: on
    - use: fixed
  remember-position:
    - set: { lat0: "{lat}", lon0: "{lon}", alt0: "{alt}", spread: "{rtk_spread}" }
  same-position:
    - set:
        north: "{(lat - lat0) * 111195}"
        east: "{(lon - lon0) * 111195 * cos(lat * PI / 180)}"
    - set: { metres_from_first_fix: "{sqrt(north^2 + east^2):.3}", metres_above_first_fix: "{alt - alt0:.3}" }
    - { assert: "{metres_from_first_fix}", is: { max: "{spread}" } }
    - { assert: "{metres_above_first_fix}", is: { near: 0, tolerance: "{2 * spread}" } }
  # Every epoch has at least this quality, and every fixed one is where the first was.
  stays-in-place:
    parameters: [time, least]
    steps:
      - observe: "{time}"
        expect:
          - { message: GGA, count: 2..1000, fields: { quality: { min: "{least}", max: 5 } } }
          - message: GGA
            where: { quality: 4 }
            count: 0..
            fields:
              latitude: { near: "{lat0}", tolerance: "{spread / 111195}" }
              longitude: { near: "{lon0}", tolerance: "{spread / 111195 / cos(lat0 * PI / 180)}" }
              altitude: { near: "{alt0}", tolerance: "{2 * spread}" }
  # The window can cut an epoch at either end. VTG and GLL list no letter for RTK, so they may say D.
  modes-agree:
    - observe: 6s
      expect:
        - { message: GGA, where: { quality: 4 }, count: 0.., save: { gga_4: count } }
        - { message: GGA, where: { quality: 5 }, count: 0.., save: { gga_5: count } }
        - { message: GGA, where: { quality: { not: [4, 5] } }, count: 0.., save: { gga_other: count } }
        - { message: RMC, where: { mode: R }, count: 0.., save: { rmc_r: count } }
        - { message: RMC, where: { mode: F }, count: 0.., save: { rmc_f: count } }
        - { message: VTG, count: "{min(vtg_came, 1)}.." }
        - { message: GLL, count: "{min(gll_came, 1)}.." }
        - { message: VTG, where: { mode: R }, count: 0.., save: { vtg_r: count } }
        - { message: VTG, where: { mode: F }, count: 0.., save: { vtg_f: count } }
        - { message: VTG, where: { mode: { not: [D, F, R] } }, count: 0.., save: { vtg_other: count } }
        - { message: GLL, where: { mode: R }, count: 0.., save: { gll_r: count } }
        - { message: GLL, where: { mode: F }, count: 0.., save: { gll_f: count } }
        - { message: GLL, where: { mode: { not: [D, F, R] } }, count: 0.., save: { gll_other: count } }
    - set:
        epochs_with_rtk: "{gga_4 + gga_5}"
        epochs_where_rmc_disagrees: "{max(abs(rmc_r - gga_4), abs(rmc_f - gga_5))}"
        epochs_where_vtg_disagrees: "{max(vtg_r - gga_4, vtg_f - gga_5, vtg_other - gga_other)}"
        epochs_where_gll_disagrees: "{max(gll_r - gga_4, gll_f - gga_5, gll_other - gga_other)}"
    - { assert: "{epochs_with_rtk}", is: { min: 3 } }
    - { assert: "{epochs_where_rmc_disagrees}", is: { max: 1 } }
    - { assert: "{epochs_where_vtg_disagrees}", is: { max: 1 } }
    - { assert: "{epochs_where_gll_disagrees}", is: { max: 1 } }
  # Once the module takes no corrections, until it gives them up. It may count from their epoch or from their arrival.
  age-is-right:
    - wait_for: { message: GGA, save: { age: diff_age, quality: quality, utc: seconds } }
    - if: "{quality}"
      is: [4, 5]
      steps:
        - assert: "{age}"
          is: { min: "{seen_at - stopped - 1.2:.1}", max: "{(utc - corrections_time + 86400) % 86400 + 1.5:.1}" }
  names-the-station:
    - observe: 3s
      expect:
        message: GGA
        where: { quality: [4, 5] }
        count: 2..1000
        fields: { diff_age: 0..9, diff_station: "{corrections_station}" }
setup:
  - corrections: off
  - use: leave-base-mode
  - use: gga-only
  - use: own-fix
cases:
  - name: Corrections bring a fixed solution, which is right from its first epoch
    variants: rovers
    steps:
      - use: start-and-fix
      - use: remember-position
      - { use: stays-in-place, with: { time: 8s, least: 4 } }
      - { rtk_survey: 5s, limits: { fixed_worst: &worst { max: 300, provisional: true } } }

  # Nothing says that a rover cannot fix within its first epoch.
  - name: A float solution comes before the fixed one
    variants: rovers
    level: should
    steps:
      - corrections: on
      - use: any-rtk
      - { assert: "{first_quality}", is: 5 }

  - name: RMC, VTG and GLL agree with GGA on the RTK mode
    spec: 2.2.1, 2.2.2, 2.2.5, 2.2.6
    variants: rovers
    setup:
      - send: PAIR062,1,1
      - send: PAIR062,4,1
      - send: PAIR062,5,1
      # Above 1 Hz they need not come (2.4.9, note 2).
      - observe: 2500ms
        expect:
          - { message: VTG, count: 0.., save: { vtg_came: count } }
          - { message: GLL, count: 0.., save: { gll_came: count } }
    steps:
      - corrections: on
      - use: any-rtk
      - use: modes-agree
      - use: fixed
      - use: modes-agree

  - name: GGA gives the age and the station of the corrections
    variants: rovers
    steps:
      - corrections: on
      - use: any-rtk
      - use: names-the-station
      - use: fixed
      - use: names-the-station
      - corrections: off
      - set: { stopped: "{now}" }
      - { repeat: 3, steps: [{ wait: 1500ms }, { use: age-is-right }] }

  - name: GGA gives no age and no station while corrections flow
    variants: without-rtk
    steps:
      - corrections: on
      - observe: 20s
        expect:
          message: GGA
          count: 15..1000
          fields: { quality: [1, 2], diff_age: { empty: true }, diff_station: { empty: true } }

  - name: RTK ends when the corrections stop, and returns with them
    variants: rovers
    setup: [{ send: "PAIR062,4,1" }]
    steps:
      - use: start-and-fix
      - use: remember-position
      - corrections: off
      - set: { stopped: "{now}" }
      - observe: "{rtk_wait}"
        until: GGA,?,?,?,?,?,1|2,...
        expect:
          - { message: GGA, fields: { quality: [1, 2, 4, 5] }, save: { epochs: count } }
          - { message: GGA, where: { quality: 4 }, count: 0.., save: { fixed_epochs: count } }
      - measure: fixed without corrections
        value: "{(now - stopped) * fixed_epochs / epochs:.1}"
        unit: s
        max: 130
        provisional: true
      - { wait_for: { message: RMC, fields: { mode: [A, D] } }, within: 3s }
      - use: start-and-fix
      - use: same-position

  - name: Commands are answered while corrections flow
    spec: 2.3.1, 2.4.13, 2.4.14
    variants: rovers
    setup: [{ use: six-sentences-on }]
    steps:
      - corrections: on
      - use: any-rtk
      # The pauses spread the commands over all parts of a second.
      - repeat: 6
        steps:
          - { send: "PAIR062,1,0", once: true }
          - wait: 170ms
          - { send: "PAIR063,1", expect: "PAIR063,1,0", once: true }
          - wait: 170ms
          - { send: "PAIR062,1,1", once: true }
          - wait: 170ms
          - { send: "PAIR063,1", expect: "PAIR063,1,1", once: true }
          - wait: 170ms
          - { send: PQTMVERNO, expect: "PQTMVERNO,?,?,?", once: true }
          - wait: 170ms
      - { wait_for: { message: GGA, fields: { quality: [4, 5] } }, within: 3s }

  - name: Corrupt corrections are ignored and do no harm
    variants: rovers
    steps:
      - use: start-and-fix
      - use: remember-position
      # The station's position and one message of observations, among sound frames.
      - repeat: 2
        steps:
          - corrections: corrupt 2
          - { use: stays-in-place, with: { time: 3s, least: 4 } }
      - corrections: corrupt
      - set: { stopped: "{now}" }
      - { use: stays-in-place, with: { time: 6s, least: 1 } }
      - use: age-is-right
      - { send: PQTMVERNO, expect: "PQTMVERNO,?,?,?" }
      - corrections: on
      - wait: 2s
      - use: fixed
      - use: same-position

  - name: A module in base mode brings the rover to a fix
    spec: 2.3.14
    variants: rovers
    needs: [base]
    steps:
      - corrections: on
      - wait_for: { message: GGA, fields: { quality: 4, diff_station: "{corrections_station}" } }
        consecutive: 5
        within: "{rtk_wait}"

  - name: Each RTK fix comes in time, at the same position
    variants: rovers
    tags: [measure]
    steps:
      - use: start-and-fix
      - use: remember-position
      - repeat: "{rtk_trials}"
        steps:
          - corrections: off
          - send: PAIR004
          - wait: 500ms
          - use: own-fix
          - corrections: on
          - set: { began: "{now}" }
          - use: fixed
          - { measure: time to RTK fix, value: "{seen_at - began}", unit: s, max: 120, provisional: true, worse: higher }
          - use: same-position

  - name: A standing rover stays fixed, within centimetres
    variants: rovers
    tags: [measure]
    steps:
      - use: start-and-fix
      - rtk_survey: "{rtk_survey}"
        limits:
          fixed_share: { min: 90, provisional: true }
          fixed_horizontal95: { max: 100, provisional: true }
          fixed_vertical95: { max: 200, provisional: true }
          fixed_worst: *worst
