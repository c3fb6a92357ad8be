# Needs GSV and a sentence with a time.
sequences:
  # A GPS satellite turns by a degree in about three minutes, so among all in view one soon does.
  satellites-move:
    - observe: 6s
      expect:
        message: SATELLITE
        where: { system: GPS, elevation: &known { empty: false }, azimuth: *known }
        count: { min: 4 }
        save: { sky_ids: all(id), sky_elevations: all(elevation), sky_azimuths: all(azimuth) }
    - observe: 10m
      expect:
        - { message: SATELLITE, where: { system: GPS, id: { in: "{sky_ids}" }, elevation: { empty: false, not_in: "{sky_elevations}" } } }
        - { message: SATELLITE, where: { system: GPS, id: { in: "{sky_ids}" }, azimuth: { empty: false, not_in: "{sky_azimuths}" } } }

  # `of` is a message and `field` one of its fields. What follows the DOP can rest for ten minutes and more.
  changes-in-time:
    parameters: [of, field]
    steps:
      - { wait_for: { message: "{of}", where: { "{field}": { empty: false } }, save: { earlier: "{field}" } }, within: 5s }
      - { wait_for: { message: "{of}", fields: { "{field}": { empty: false, not: "{earlier}" } } }, within: 30m }
