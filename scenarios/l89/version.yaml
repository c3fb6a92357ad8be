name: Firmware version
spec: L89 R2.0 Protocol 1.0, 2.3.3, 2.3.4
order: any
variants: [l89-ha, l89-hb]
tags: [pqtm]
include: [_l89.yaml]
cases:
  - name: PQTMVERNO names the HA variant
    spec: 2.3.3
    variants: [l89-ha]
    tags: [smoke]
    steps:
      - send: $PQTMVERNO*58
        expect:
          message: PQTMVERNO
          fields:
            field_count: 3
            version: { matches: 'L89HANR\d\dA\d\d.*' }
            date: &date { matches: '20\d\d/(0[1-9]|1[0-2])/(0[1-9]|[12]\d|3[01])' }
            time: &time { matches: '([01]\d|2[0-3]):[0-5]\d:[0-5]\d' }

  - name: PQTMVERNO names the HB variant
    spec: 2.3.3
    variants: [l89-hb]
    tags: [smoke]
    steps:
      - send: $PQTMVERNO*58
        expect: { message: PQTMVERNO, fields: { field_count: 3, version: { matches: 'L89HBNR\d\dA\d\d.*' }, date: *date, time: *time } }

  # The error code is documented, but not that a surplus parameter draws it.
  - name: PQTMVERNO refuses a parameter
    level: should
    spec: 2.3.3
    steps:
      - { send: "PQTMVERNO,1", expect: "PQTMVERNO,ERROR,1" }

  - name: PQTMVER announces the same firmware once at power-on
    spec: 2.3.4
    tags: [boot]
    steps:
      - { send: PQTMVERNO, expect: "PQTMVERNO,?firmware_name,?built_on,?built_at" }
      - power: cycle
      - within: 15s
        wait_for:
          message: PQTMVER
          fields: { field_count: 3, version: "MODULE_{firmware_name}", date: "{built_on}", time: "{built_at}" }
      - { observe: 7s, expect: { message: PQTMVER, count: 0 } }
