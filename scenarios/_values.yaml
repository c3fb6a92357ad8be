# For the modules that speak PAIR.
sequences:
  zda_grs_gst_on:
    - send: PAIR062,6,1
    - send: PAIR062,7,1
    - send: PAIR062,8,1
  zda_grs_gst_come:
    - observe: 3s
      expect: [{ message: ZDA }, { message: GST }, { message: GRS, fields: { mode: [0, 1] } }]

  # The stream rules hold epochs, satellites and ranges against the sentences for as long as the first window lasts.
  rtcm_agrees:
    - send: PAIR432,{mode}
    - send: PAIR434,1
    - { wait_for: { message: RTCM1005, save: { base: station } }, within: 30s }
    - observe: 9s
      expect: { message: "RTCM107{kind}", rate: 1, fields: { cn0s: { trend: changing } } }
    - { use: msm_agrees, with: { constellation: GPS, msm: "RTCM107{kind}" } }
    - { use: msm_agrees, with: { constellation: GLONASS, msm: "RTCM108{kind}" } }
    - { use: msm_agrees, with: { constellation: Galileo, msm: "RTCM109{kind}" } }
    - { use: msm_agrees, with: { constellation: QZSS, msm: "RTCM111{kind}" } }
    - { use: msm_agrees, with: { constellation: BDS, msm: "RTCM112{kind}" } }
  msm_agrees:
    - observe: 3500ms
      expect:
        - message: SATELLITE
          where: { system: "{constellation}", cn0: { min: 30 }, elevation: { min: 20 } }
          count: { min: 0 }
          save: { strong: count, strongest: max(cn0) }
        - { message: "{msm}", count: { min: 0 }, fields: { station: "{base}" }, save: { strongest_in_msm: max(cn0s) } }
    - if: "{strong}"
      is: { min: 1 }
      steps: [{ assert: "{strongest_in_msm}", is: { near: "{strongest}", tolerance: 6 } }]
