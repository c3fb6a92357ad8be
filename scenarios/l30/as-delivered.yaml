name: Defaults of a module as delivered
spec: L30 Protocol 1.0, 2.2, 4
order: any
variants: [l30]
include: [_sirf.yaml]
# The specification has no factory reset, so these hold only for a module that nobody has configured,
# or whose backup supply has been removed since. No case can tell a wrong default from an owner's setting.
level: should
tags: [as-delivered]
cases:
  - name: RMC, GGA and GSA come once a second at 4800 baud, and GSV with a fix
    needs: [sky]
    steps:
      - { assert: "{line_baud}", is: 4800 }
      - observe: 11s
        expect:
          - { message: RMC, rate: 1, fields: &checked { has_checksum: 1 } }
          - { message: GGA, rate: 1, fields: { has_checksum: 1, quality: { not: 2 } } }
          - { message: GSA, rate: 1, fields: *checked }
          - { message: GSV, fields: *checked }
          - { message: VTG, count: 0 }
          - { message: GLL, count: 0 }
          - { message: ZDA, count: 0 }

  - name: MID19 shows SBAS off and continuous fixes
    spec: 3.3.8, 4
    risk: [baud]
    setup:
      - use: to-binary
    steps:
      - send: { message: MID152 }
        expect:
          message: MID19
          fields: { dgps_source: 0, push_to_fix: 0, power_cycling: 0 }
          save: { dgps_mode: dgps_mode, dgps_timeout: dgps_timeout, elevation_mask: elevation_mask, power_mask: power_mask }
      - record: { dgps_mode: "{dgps_mode}", dgps_timeout: "{dgps_timeout}", elevation_mask: "{elevation_mask}", power_mask: "{power_mask}" }
