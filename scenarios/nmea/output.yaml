# What holds for every receiver, whatever it is set to send. Each family's passive.yaml includes these cases.
# A case names the stream rules that it judges; docs/check.md describes them.
name: Output of any receiver
spec: NMEA 0183
order: any
tags: [passive]
values: { listen: 12s }
cases:
  - name: Frames arrive whole, with right checksums
    steps:
      - listen: "{listen}"
        rules: [bad-checksum, missing-checksum, line-ending, cut-sentences, other-protocol]

  - name: Messages have a legal number of fields, each of a legal form
    steps: [{ listen: "{listen}", rules: [field-count, field-value] }]

  - name: GSV groups are complete
    steps: [{ listen: "{listen}", rules: gsv-group }]

  - name: Time runs forward at a steady pace
    steps: [{ listen: "{listen}", rules: [time-backwards, time-frozen, missed-epoch, falling-behind] }]

  - name: No message stops during a fix
    steps: [{ listen: "{listen}", rules: message-stops }]

  - name: Messages agree on fix, position and motion
    steps: [{ listen: "{listen}", rules: [epoch-disagrees, rtcm-disagrees] }]

  - name: Date and time are possible, and agree in every time scale
    steps: [{ listen: "{listen}", rules: [early-date, time-disagrees] }]

  - name: DOP and error estimates agree
    steps: [{ listen: "{listen}", rules: [dop-disagrees, errors-disagree] }]

  - name: The satellites in use are in view, and as many as are counted
    steps: [{ listen: "{listen}", rules: satellites-disagree }]

  - name: The track follows speed and course, and nothing jumps
    steps: [{ listen: "{listen}", rules: [track-disagrees, value-jumps] }]

  - name: Signal strengths and satellite positions do not stand still
    steps: [{ listen: "{listen}", rules: value-frozen }]

  - name: Messages, talkers and satellite numbers are those of the variant
    steps: [{ listen: "{listen}", rules: [forbidden-message, talker, satellite-number] }]

  # The geoid lies between 107 m below the ellipsoid and 86 m above. Civil receivers stop at 80 km and 1000 knots.
  - name: GGA gives a possible fix
    steps:
      - listen: "{listen}"
        expect:
          - message: GGA
            where: { quality: &fixed [1, 2, 3, 4, 5], altitude: &filled { empty: false } }
            fields: { altitude: { min: -1000, max: 80000 }, altitude_unit: M }
          - { message: GGA, where: { quality: *fixed, separation: *filled }, fields: { separation: { min: -110, max: 90 } } }
          - { message: GGA, where: { quality: *fixed, satellites: *filled }, fields: { satellites: { max: 200 } } }

  - name: RMC gives a possible speed
    steps:
      - listen: "{listen}"
        expect: { message: RMC, where: { status: A, speed: *filled }, fields: { speed: { max: 1200 } } }

  # Even at the zenith, with a large antenna, a signal stays under 60 dB-Hz. Some receivers fill in 99 for none.
  - name: GSV gives possible signal strengths
    steps:
      - listen: "{listen}"
        expect: { message: GSV, where: { cn0s: *filled }, fields: { cn0s: { matches: '0*([1-5]?\d|6[0-3]|99)' } } }

  # Even a window shows a slice of sky. Angles in radians, or all the same, do not.
  - name: The satellites in view are spread over the sky
    steps:
      - listen: "{listen}"
        expect:
          message: SATELLITE
          where: { elevation: *filled, azimuth: *filled, used: { not: 0 }, cn0: { min: 1 } }
          fields: { elevation: { max: 90 } }
          save: { placed: distinct(id), highest: max(elevation), first: min(azimuth), last: max(azimuth) }
      - if: "{placed}"
        is: { min: 6 }
        steps:
          - { assert: "{highest}", is: { min: 20 } }
          - { assert: "{last - first}", is: { min: 30 } }
        else:
          - skip: fewer than six satellites have a place in the sky

  # No specification gives these limits. They leave room for a poor sky.
  - name: The position is that of the surveyed antenna
    steps: [{ listen: "{listen}", limits: { position_error: { max: 30, provisional: true } } }]

  - name: The height is that of the surveyed antenna
    steps: [{ listen: "{listen}", limits: { height_error: { max: 40, provisional: true } } }]

  # A message comes after the moment that it tells of, by over a second on a slow line, and never before.
  - name: Date and time are those of the host's clock
    steps: [{ listen: "{listen}", limits: { clock_error: { min: -2, max: 0.6, provisional: true } } }]
