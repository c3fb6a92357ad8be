name: Decimal places
spec: LC29H/LC79H Protocol 1.3, 2.3.13
order: any
variants: [lc29h-*, lc79h-al]
tags: [pqtm, nmea]
include: [_steps.yaml]
cases:
  - name: PQTMCFGNMEADP stores the documented example
    variants: high-precision
    tags: [smoke]
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGNMEADP, query: R, before: "3,7,3,3,2,3", value: "3,6,1,2,3,2" } }

  - name: PQTMCFGNMEADP sets the decimals to {utc},{pos},{height},{dop},{spd},{cog}
    variants: high-precision
    needs: [sky]
    each:
      - { utc: 0, pos: 0, height: 0, dop: 0, spd: 0, cog: 0 }
      - { utc: 3, pos: 8, height: 3, dop: 3, spd: 3, cog: 3 }
      - { utc: 1, pos: 7, height: 2, dop: 3, spd: 2, cog: 1 }
      - { utc: 2, pos: 5, height: 1, dop: 1, spd: 3, cog: 2 }
    setup:
      - use: output-with-gll-and-vtg
      - { if: "{utc}", is: 0, steps: [{ use: need-one-hertz }] } # whole seconds cannot tell faster epochs apart
    steps:
      - { use: pqtm-stores, with: { command: PQTMCFGNMEADP, query: R, before: "3,6,2,2,3,2", value: "{utc},{pos},{height},{dop},{spd},{cog}" } }
      - wait: 2s
      - observe: 2s
        expect:
          - message: GGA
            fields: { time: &utc { decimals: "{utc}" }, lat: &pos { decimals: "{pos}" }, lon: *pos, altitude: &height { decimals: "{height}" }, separation: *height, hdop: &dop { decimals: "{dop}" } }
          - { message: RMC, fields: { time: *utc, lat: *pos, lon: *pos, speed: &speed { decimals: "{spd}" } } }
          - { message: GLL, fields: { time: *utc, lat: *pos, lon: *pos } }
          - { message: GSA, fields: { pdop: *dop, hdop: *dop, vdop: *dop } }
          - { message: VTG, fields: { speed: *speed, speed_kmh: *speed } }
          - { message: RMC, where: { course: { empty: false } }, count: { min: 0 }, fields: { course: { decimals: "{cog}" } }, save: { courses: count } }
          - { message: VTG, where: { course: { empty: false } }, count: { min: 0 }, fields: { course: { decimals: "{cog}" } } }
      - { if: "{courses}", is: 0, steps: [{ skip: the module gives no course while it stands; the other decimals held }] }

  - name: PQTMCFGNMEADP refuses {places}
    variants: high-precision
    each:
      places: ["4,6,2,2,3,2", "3,9,2,2,3,2", "3,6,4,2,3,2", "3,6,2,4,3,2", "3,6,2,2,4,2", "3,6,2,2,3,4",
        "-1,6,2,2,3,2", "3,-1,2,2,3,2", "3,6,-1,2,3,2", "3,6,2,-1,3,2", "3,6,2,2,-1,2", "3,6,2,2,3,-1", "3,6,2,2,3"]
    steps:
      - { use: pqtm-refuses, with: { command: PQTMCFGNMEADP, query: R, kept: "3,7,3,3,2,3", value: "{places}" } }
