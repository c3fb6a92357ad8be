name: Aiding requests
spec: L89 R2.0 Protocol 1.0, 2.4.8
order: any
variants: [l89-ha, l89-hb]
tags: [pair, boot]
# A command sent just after power-on may never get its final result.
teardown: [{ wait: 2s }]
cases:
  - name: PAIR010 is sent at power-on
    steps:
      - power: cycle
      - wait_for: { message: PAIR010, fields: { field_count: [2, 4], f1: [0, 1, 2] } }
        within: 15s

  # A module that does not know the time yet has been seen to send two fields.
  - name: PAIR010 names a system, a week and a time of week
    needs: [sky]
    steps:
      - power: cycle
      - wait_for:
          message: PAIR010
          fields: { field_count: 4, f1: [0, 1, 2], f2: [0, 1, 2, 3, 4], f3: { min: 0, max: 9999 }, f4: { min: 0, max: 604799 } }
        within: 2m
