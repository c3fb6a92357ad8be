# For the modules that speak PAIR.
include: [_sky.yaml]
sequences:
  # After the command that switches `sentence` off. If that has not shown at once, or `witness` has paused too, a second
  # window decides.
  stops:
    parameters: [sentence, witness]
    steps:
      - observe: 2s
        expect:
          - { message: "{sentence}", count: 0.., save: { stragglers: count } }
          - { message: "{witness}", count: 0.., save: { witnessed: count } }
      - if: "{stragglers + max(2 - witnessed, 0)}"
        is: 1..
        steps: [{ observe: 2s, expect: { message: "{sentence}", count: 0 } }]

  zda-grs-gst-on:
    - send: PAIR062,6,1
    - send: PAIR062,7,1
    - send: PAIR062,8,1
  # Satellites are seen only from above, so the height is the least sure, by a factor of two or three.
  zda-grs-gst-come:
    - observe: 3s
      expect:
        - { message: ZDA }
        - { message: GRS, fields: { mode: [0, 1] } }
        - { message: GST, save: { across_north: lat_error, across_east: lon_error, upwards: alt_error } }
    - { assert: "{upwards}", is: { max: "{8 * sqrt(across_north^2 + across_east^2) + 1}" } }
    - { wait_for: { message: GRS, where: &gps_l1 { system_id: 1, signal_id: 1, residuals: { size: { min: 4 } } }, save: { residual: f3 } } }
    - { wait_for: { message: GRS, where: *gps_l1, fields: { f3: { not: "{residual}" } } } }

  # Under a higher mask fewer satellites make the fix, if `spare` of them are low and enough others are high.
  save-solution-under-low-mask:
    - send: PAIR072,5
    - wait: 2s
    - observe: 3500ms
      expect:
        - { message: GGA, save: { all_used: satellites } }
        - { message: GSA, where: { ids: { empty: false } }, save: { best_pdop: pdop } }
        - { message: GST, save: { best_upwards: alt_error, ellipse_bearing: orientation } }
        - { message: SATELLITE, where: { used: 1, elevation: { max: 27 } }, count: { min: 0 }, save: { low: distinct(id) } }
        - { message: SATELLITE, where: { used: 1, elevation: { min: 33 } }, count: { min: 0 }, save: { high: distinct(id) } }
    - set: { spare: "{min(low, high - 3)}" }
  mask-changes-the-solution:
    - send: PAIR072,30
    - use: solution-changes
    - wait_for: { message: GST, fields: { alt_error: { min: 0, not: "{best_upwards}" } } }
    - { wait_for: { message: GST, fields: { orientation: { min: 0, not: "{ellipse_bearing}" } } }, within: 5m }
  # After `all_used` and `best_pdop` are saved. The stream rules hold the messages against each other in the last window.
  solution-changes:
    - { wait_for: { message: GGA, fields: { satellites: { min: 3, max: "{all_used - 1}" } } }, consecutive: 2, within: 3m }
    - { wait_for: { message: GSA, fields: { fix: [2, 3], pdop: { not: "{best_pdop}" } } } }
    - { observe: 5s, expect: { message: GGA, fields: { quality: { min: 1 } } } }

  # The stream rules hold epochs, satellites and ranges against the sentences for as long as the first window lasts.
  rtcm-agrees:
    parameters: [mode, kind]
    steps:
      - send: PAIR432,{mode}
      - send: PAIR434,1
      - { wait_for: { message: RTCM1005, save: { base: station } }, within: 30s }
      - observe: 7s
        expect:
          - { message: "RTCM107{kind}", rate: 1 }
          - { message: RTCM1005, count: 0.., save: { stations: count } }
          - &first-gsv
            message: GSV
            where: { talker: GP, number: 1, signal_id: 1 }
            count: 0..
            save: { first_ids: distinct(ids), cn0_a: distinct(f7), cn0_b: distinct(f11), cn0_c: distinct(f15), cn0_d: distinct(f19) }
          - { message: SATELLITE, where: { system: GPS, cn0: 1.., used: 1 }, count: 0.., save: { gps_in_use: count, gps_best_in_use: max(cn0) } }
          - { message: SATELLITE, where: { system: GPS, cn0: 1.. }, count: 0.., save: { gps_best: max(cn0) } }
          - message: "RTCM107{kind}"
            count: 0..
            fields: { station: "{base}" }
            save: { gps_msms: count, gps_best_in_msm: max(cn0s), gps_level: mean(cn0s), gps_listed: mean(satellites) }
          - { message: SATELLITE, where: { system: GLONASS, cn0: 1.., used: 1 }, count: 0.., save: { glonass_in_use: count, glonass_best_in_use: max(cn0) } }
          - { message: SATELLITE, where: { system: GLONASS, cn0: 1.. }, count: 0.., save: { glonass_best: max(cn0) } }
          - message: "RTCM108{kind}"
            count: 0..
            fields: { station: "{base}" }
            save: { glonass_msms: count, glonass_best_in_msm: max(cn0s), glonass_level: mean(cn0s), glonass_listed: mean(satellites) }
          - { message: SATELLITE, where: { system: Galileo, cn0: 1.., used: 1 }, count: 0.., save: { galileo_in_use: count, galileo_best_in_use: max(cn0) } }
          - { message: SATELLITE, where: { system: Galileo, cn0: 1.. }, count: 0.., save: { galileo_best: max(cn0) } }
          - message: "RTCM109{kind}"
            count: 0..
            fields: { station: "{base}" }
            save: { galileo_msms: count, galileo_best_in_msm: max(cn0s), galileo_level: mean(cn0s), galileo_listed: mean(satellites) }
          - { message: SATELLITE, where: { system: QZSS, cn0: 1.., used: 1 }, count: 0.., save: { qzss_in_use: count, qzss_best_in_use: max(cn0) } }
          - { message: SATELLITE, where: { system: QZSS, cn0: 1.. }, count: 0.., save: { qzss_best: max(cn0) } }
          - message: "RTCM111{kind}"
            count: 0..
            fields: { station: "{base}" }
            save: { qzss_msms: count, qzss_best_in_msm: max(cn0s), qzss_level: mean(cn0s), qzss_listed: mean(satellites) }
          - { message: SATELLITE, where: { system: BDS, cn0: 1.., used: 1 }, count: 0.., save: { bds_in_use: count, bds_best_in_use: max(cn0) } }
          - { message: SATELLITE, where: { system: BDS, cn0: 1.. }, count: 0.., save: { bds_best: max(cn0) } }
          - message: "RTCM112{kind}"
            count: 0..
            fields: { station: "{base}" }
            save: { bds_msms: count, bds_best_in_msm: max(cn0s), bds_level: mean(cn0s), bds_listed: mean(satellites) }
      - observe: 1200ms
        expect:
          - { message: "RTCM107{kind}", count: 0.., save: { gps_later_level: mean(cn0s), gps_later_listed: mean(satellites) } }
          - { message: "RTCM108{kind}", count: 0.., save: { glonass_later_level: mean(cn0s), glonass_later_listed: mean(satellites) } }
          - { message: "RTCM109{kind}", count: 0.., save: { galileo_later_level: mean(cn0s), galileo_later_listed: mean(satellites) } }
          - { message: "RTCM111{kind}", count: 0.., save: { qzss_later_level: mean(cn0s), qzss_later_listed: mean(satellites) } }
          - { message: "RTCM112{kind}", count: 0.., save: { bds_later_level: mean(cn0s), bds_later_listed: mean(satellites) } }
      # An MSM may also hold satellites that are not in use.
      - if: "{gps_in_use * gps_msms}"
        is: 1..
        steps:
          - { assert: "{gps_best_in_msm}", is: { min: "{gps_best_in_use - 6}", max: "{gps_best + 6}" } }
          - set: { level: "{gps_level}", listed: "{gps_listed}", later_level: "{gps_later_level}", later_listed: "{gps_later_listed}" }
          - { use: level-changes, with: { msm: "RTCM107{kind}" } }
      - if: "{glonass_in_use * glonass_msms}"
        is: 1..
        steps:
          - { assert: "{glonass_best_in_msm}", is: { min: "{glonass_best_in_use - 6}", max: "{glonass_best + 6}" } }
          - set: { level: "{glonass_level}", listed: "{glonass_listed}", later_level: "{glonass_later_level}", later_listed: "{glonass_later_listed}" }
          - { use: level-changes, with: { msm: "RTCM108{kind}" } }
      - if: "{galileo_in_use * galileo_msms}"
        is: 1..
        steps:
          - { assert: "{galileo_best_in_msm}", is: { min: "{galileo_best_in_use - 6}", max: "{galileo_best + 6}" } }
          - set: { level: "{galileo_level}", listed: "{galileo_listed}", later_level: "{galileo_later_level}", later_listed: "{galileo_later_listed}" }
          - { use: level-changes, with: { msm: "RTCM109{kind}" } }
      - if: "{qzss_in_use * qzss_msms}"
        is: 1..
        steps:
          - { assert: "{qzss_best_in_msm}", is: { min: "{qzss_best_in_use - 6}", max: "{qzss_best + 6}" } }
          - set: { level: "{qzss_level}", listed: "{qzss_listed}", later_level: "{qzss_later_level}", later_listed: "{qzss_later_listed}" }
          - { use: level-changes, with: { msm: "RTCM111{kind}" } }
      - if: "{bds_in_use * bds_msms}"
        is: 1..
        steps:
          - { assert: "{bds_best_in_msm}", is: { min: "{bds_best_in_use - 6}", max: "{bds_best + 6}" } }
          - set: { level: "{bds_level}", listed: "{bds_listed}", later_level: "{bds_later_level}", later_listed: "{bds_later_listed}" }
          - { use: level-changes, with: { msm: "RTCM112{kind}" } }
      # One of the first four satellites in GSV shows a second level within two minutes, unless none of them is tracked.
      - repeat: 30
        steps:
          - set: { gsv_levels: "{max(max(cn0_a, cn0_b), max(cn0_c, cn0_d))}" }
          # Another satellite in a place brings another level too.
          - { if: "{first_ids}", is: 5.., steps: [{ set: { gsv_levels: 1 } }] }
          - { if: "{gsv_levels}", is: 1, steps: [{ observe: 4s, expect: *first-gsv }] }
      - { assert: "{gsv_levels}", is: { not: 1 } }
      # The rules need three in a row to call the station misplaced.
      - { if: "{stations}", is: ..5, steps: [{ observe: 25s, expect: { message: "RTCM107{kind}" } }] }
  # After `level` and `listed` are saved, and their `later_` values. A strong signal may hold its level for a while,
  # but not for two minutes.
  level-changes:
    parameters: [msm]
    steps:
      - { if: "{later_level}", is: { empty: true }, steps: [{ set: { later_level: "{level}", later_listed: "{listed}" } }] }
      - repeat: 100
        steps:
          # A satellite that rises or sets moves the mean too.
          - { if: "{later_listed}", is: { not: "{listed}" }, steps: [{ set: { level: "{later_level}", listed: "{later_listed}" } }] }
          - if: "{later_level}"
            is: { near: "{level}", tolerance: 0.001 }
            steps: [{ observe: 1200ms, expect: { message: "{msm}", save: { later_level: mean(cn0s), later_listed: mean(satellites) } } }]
      - { assert: "{abs(later_level - level)}", is: { min: 0.001 } }

  ephemerides-are-of-satellites-in-use:
    - send: PAIR432,0
    - send: PAIR436,1
    - observe: 12s
      expect:
        - { message: RTCM1019, count: 0.., fields: { prn: 1.. }, save: { gps_came: all(prn) } }
        - message: SATELLITE
          where: { system: GPS, used: 1, cn0: 30.., elevation: 20.. }
          count: 0..
          save: { gps_strong: count, gps_low: min(prn), gps_high: max(prn) }
        - { message: RTCM1020, count: 0.., fields: { prn: 1.. }, save: { glonass_came: all(prn) } }
        - message: SATELLITE
          where: { system: GLONASS, used: 1, cn0: 30.., elevation: 20.. }
          count: 0..
          save: { glonass_strong: count, glonass_low: min(prn), glonass_high: max(prn) }
        - { message: RTCM1046, count: 0.., fields: { prn: 1.. }, save: { galileo_came: all(prn) } }
        - message: SATELLITE
          where: { system: Galileo, used: 1, cn0: 30.., elevation: 20.. }
          count: 0..
          save: { galileo_strong: count, galileo_low: min(prn), galileo_high: max(prn) }
        - { message: RTCM1044, count: 0.., fields: { prn: 1.. }, save: { qzss_came: all(prn) } }
        - message: SATELLITE
          where: { system: QZSS, used: 1, cn0: 30.., elevation: 20.. }
          count: 0..
          save: { qzss_strong: count, qzss_low: min(prn), qzss_high: max(prn) }
        - { message: RTCM1042, count: 0.., fields: { prn: 1.. }, save: { bds_came: all(prn) } }
        - message: SATELLITE
          where: { system: BDS, used: 1, cn0: 30.., elevation: 20.. }
          count: 0..
          save: { bds_strong: count, bds_low: min(prn), bds_high: max(prn) }
    - use: ephemeris-comes
      with: { constellation: GPS, ephemeris: RTCM1019, strong: "{gps_strong}", low_prn: "{gps_low}", high_prn: "{gps_high}", came: "{gps_came}" }
    - use: ephemeris-comes
      with: { constellation: GLONASS, ephemeris: RTCM1020, strong: "{glonass_strong}", low_prn: "{glonass_low}", high_prn: "{glonass_high}", came: "{glonass_came}" }
    - use: ephemeris-comes
      with: { constellation: Galileo, ephemeris: RTCM1046, strong: "{galileo_strong}", low_prn: "{galileo_low}", high_prn: "{galileo_high}", came: "{galileo_came}" }
    - use: ephemeris-comes
      with: { constellation: QZSS, ephemeris: RTCM1044, strong: "{qzss_strong}", low_prn: "{qzss_low}", high_prn: "{qzss_high}", came: "{qzss_came}" }
    - use: ephemeris-comes
      with: { constellation: BDS, ephemeris: RTCM1042, strong: "{bds_strong}", low_prn: "{bds_low}", high_prn: "{bds_high}", came: "{bds_came}" }
    - if: "{gps_strong + glonass_strong + galileo_strong + qzss_strong + bds_strong}"
      is: 0
      steps: [{ skip: no satellite in use is strong and high enough to be due an ephemeris }]
  # For the two satellites, unless they are among those that `came`. No period is documented; a satellite repeats its
  # ephemeris every 30 s.
  ephemeris-comes:
    parameters: [constellation, ephemeris, strong, low_prn, high_prn, came]
    steps:
      - if: "{strong}"
        is: { min: 1 }
        steps:
          - set: { low_due: 1, high_due: 1, low_rounds: 0, high_rounds: 0 }
          - { if: "{low_prn}", is: { in: "{came}" }, steps: [{ set: { low_due: 0 } }] }
          - { if: "{high_prn}", is: { in: "{came}" }, steps: [{ set: { high_due: 0 } }] }
          - if: "{low_due * high_due}"
            is: 1
            steps:
              - { wait_for: { message: "{ephemeris}", save: { next_prn: prn } }, within: 5m }
              - { if: "{next_prn}", is: "{low_prn}", steps: [{ set: { low_due: 0 } }] }
              - { if: "{next_prn}", is: "{high_prn}", steps: [{ set: { high_due: 0 } }] }
          # For five minutes. A satellite that is out of the fix for half of them, as behind a roof, is due no ephemeris.
          - repeat: 86
            steps:
              - if: "{low_due + high_due}"
                is: 1..
                steps:
                  - observe: 3500ms
                    expect:
                      - { message: "{ephemeris}", where: { prn: "{low_prn}" }, count: 0.., save: { low_came: count } }
                      - { message: "{ephemeris}", where: { prn: "{high_prn}" }, count: 0.., save: { high_came: count } }
                      - { message: SATELLITE, where: { system: "{constellation}", prn: "{low_prn}", used: 1 }, count: 0.., save: { low_used: count } }
                      - { message: SATELLITE, where: { system: "{constellation}", prn: "{high_prn}", used: 1 }, count: 0.., save: { high_used: count } }
                  - set:
                      low_due: "{max(low_due - low_came, 0)}"
                      high_due: "{max(high_due - high_came, 0)}"
                      low_rounds: "{low_rounds + min(low_used, 1)}"
                      high_rounds: "{high_rounds + min(high_used, 1)}"
          - { if: "{low_due * low_rounds}", is: 43.., steps: [{ wait_for: { message: "{ephemeris}", where: { prn: "{low_prn}" } }, within: 2s }] }
          - { if: "{high_due * high_rounds}", is: 43.., steps: [{ wait_for: { message: "{ephemeris}", where: { prn: "{high_prn}" } }, within: 2s }] }
