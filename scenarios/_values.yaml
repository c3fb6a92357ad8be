# For the modules that speak PAIR.
include: [_sky.yaml]
sequences:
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
    - use: save-solution
    - observe: 3500ms
      expect:
        - { message: GST, save: { best_upwards: alt_error, ellipse_bearing: orientation } }
        - { message: SATELLITE, where: { used: 1, elevation: { max: 27 } }, count: { min: 0 }, save: { low: distinct(id) } }
        - { message: SATELLITE, where: { used: 1, elevation: { min: 33 } }, count: { min: 0 }, save: { high: distinct(id) } }
    - set: { spare: "{min(low, high - 3)}" }
  mask-changes-the-solution:
    - send: PAIR072,30
    - use: solution-changes
    - wait_for: { message: GST, fields: { alt_error: { min: 0, not: "{best_upwards}" } } }
    - { wait_for: { message: GST, fields: { orientation: { min: 0, not: "{ellipse_bearing}" } } }, within: 5m }
  save-solution:
    - observe: 2s
      expect:
        - { message: GGA, save: { all_used: satellites } }
        - { message: GSA, where: { ids: { empty: false } }, save: { best_pdop: pdop } }
  # The stream rules hold the messages against each other in the last window.
  solution-changes:
    - { wait_for: { message: GGA, fields: { satellites: { min: 3, max: "{all_used - 1}" } } }, consecutive: 2, within: 3m }
    - { wait_for: { message: GSA, fields: { fix: [2, 3], pdop: { not: "{best_pdop}" } } } }
    - { observe: 8s, expect: { message: GGA, fields: { quality: { min: 1 } } } }

  # The stream rules hold epochs, satellites and ranges against the sentences for as long as the first window lasts.
  rtcm-agrees:
    parameters: [mode, kind]
    steps:
      - send: PAIR432,{mode}
      - send: PAIR434,1
      - { wait_for: { message: RTCM1005, save: { base: station } }, within: 30s }
      - { observe: 9s, expect: { message: "RTCM107{kind}", rate: 1 } }
      - { use: msm-agrees, with: { constellation: GPS, msm: "RTCM107{kind}" } }
      - { use: msm-agrees, with: { constellation: GLONASS, msm: "RTCM108{kind}" } }
      - { use: msm-agrees, with: { constellation: Galileo, msm: "RTCM109{kind}" } }
      - { use: msm-agrees, with: { constellation: QZSS, msm: "RTCM111{kind}" } }
      - { use: msm-agrees, with: { constellation: BDS, msm: "RTCM112{kind}" } }
  msm-agrees:
    parameters: [constellation, msm]
    steps:
      - observe: 3500ms
        expect:
          - message: SATELLITE
            where: { system: "{constellation}", cn0: { min: 1 }, used: 1 }
            count: { min: 0 }
            save: { in_use: count, strongest_in_use: max(cn0) }
          - { message: SATELLITE, where: { system: "{constellation}", cn0: { min: 1 } }, count: { min: 0 }, save: { strongest: max(cn0) } }
          - message: "{msm}"
            count: { min: 0 }
            fields: { station: "{base}" }
            save: { strongest_in_msm: max(cn0s), level: mean(cn0s), levels: count, listed: mean(satellites) }
      - if: "{in_use * levels}"
        is: { min: 1 }
        steps:
          # An MSM may also hold satellites that are not in use.
          - { assert: "{strongest_in_msm}", is: { min: "{strongest_in_use - 6}", max: "{strongest + 6}" } }
          # A strong signal may hold its level for a while, but not for two minutes.
          - set: { later_level: "{level}" }
          - repeat: 100
            steps:
              - if: "{later_level}"
                is: { near: "{level}", tolerance: 0.001 }
                steps:
                  - { observe: 1200ms, expect: { message: "{msm}", save: { later_level: mean(cn0s), later_listed: mean(satellites) } } }
                  # A satellite that rises or sets moves the mean too.
                  - { if: "{later_listed}", is: { not: "{listed}" }, steps: [{ set: { level: "{later_level}", listed: "{later_listed}" } }] }
          - { assert: "{abs(later_level - level)}", is: { min: 0.001 } }

  ephemerides-are-of-satellites-in-use:
    - send: PAIR432,0
    - send: PAIR436,1
    - set: { systems_judged: 0 }
    - { use: ephemeris-comes, with: { constellation: GPS, ephemeris: RTCM1019 } }
    - { use: ephemeris-comes, with: { constellation: GLONASS, ephemeris: RTCM1020 } }
    - { use: ephemeris-comes, with: { constellation: BDS, ephemeris: RTCM1042 } }
    - { use: ephemeris-comes, with: { constellation: QZSS, ephemeris: RTCM1044 } }
    - { use: ephemeris-comes, with: { constellation: Galileo, ephemeris: RTCM1046 } }
    - { if: "{systems_judged}", is: 0, steps: [{ skip: no satellite in use is strong and high enough to be due an ephemeris }] }
  # No period is documented; a satellite repeats its ephemeris every 30 s.
  ephemeris-comes:
    parameters: [constellation, ephemeris]
    steps:
      - observe: 3500ms
        expect:
          message: SATELLITE
          where: { system: "{constellation}", used: 1, cn0: { min: 30 }, elevation: { min: 20 } }
          count: { min: 0 }
          save: { strong: count, low_prn: min(prn), high_prn: max(prn) }
      - if: "{strong}"
        is: { min: 1 }
        steps:
          - { wait_for: "{ephemeris}", within: 5m }
          - set: { systems_judged: "{systems_judged + 1}" }
          # For five minutes. A satellite that is out of the fix for half of them, as behind a roof, is due no ephemeris.
          - set: { low_due: 1, high_due: 1, low_rounds: 0, high_rounds: 0 }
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
