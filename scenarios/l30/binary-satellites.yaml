name: Satellites in SiRF binary
spec: L30 Protocol 1.0, 2.2.5, 3.3.2
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [sirf]
needs: [sky]
risk: [baud]
cases:
  - name: MID4 shows the sky of GSV, and its satellites move
    setup: [{ use: gga-on }, { use: rate, with: { msg: 3, seconds: 2 } }]
    steps:
      - observe: 6s
        expect:
          - { message: GSV, where: { elevations: { empty: false } }, save: { highest: max(elevations), strongest: max(cn0s) } }
          - { message: GSV, where: { azimuths: { empty: false } }, save: { first: min(azimuths), last: max(azimuths) } }
      - use: to-binary
      - use: await-binary-fix
      - observe: 3s
        expect:
          message: MID4
          save: { top: max(elevation), best: max(cn0), from: min(azimuth), to: max(azimuth) }
      # A satellite may rise or set in between, and the switch may restart the receiver.
      - { assert: "{top}", is: { near: "{highest}", tolerance: 5 } }
      - { assert: "{best}", is: { near: "{strongest}", tolerance: 8 } }
      - { assert: "{to - from}", is: { min: "{(last - first) / 4}" } }
      - { observe: 1200ms, expect: { message: MID4, save: { low: mean(elevation), round: mean(azimuth) } } }
      - set: { low_now: "{low}", round_now: "{round}", moved: 0 }
      - repeat: 300
        steps:
          - if: "{moved}"
            is: 0
            steps:
              - { observe: 2s, expect: { message: MID4, save: { low_now: mean(elevation), round_now: mean(azimuth) } } }
              - { if: "{min(abs(low_now - low), abs(round_now - round))}", is: { min: 0.01 }, steps: [{ set: { moved: 1 } }] }
      - { assert: "{moved}", is: 1 }
