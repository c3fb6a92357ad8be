name: Restart in SiRF binary
spec: L30 Protocol 1.0, 2.3.1, 3.2.1
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [sirf]
needs: [sky]
risk: [baud]
setup:
  - use: to-binary
  - use: await-binary-fix
sequences:
  fix-is-lost:
    # Longer than a hot start takes.
    - wait_for: { message: MID41, fields: { nav_valid: { not: 0 } } }
      consecutive: 4
      within: 12s
  # No sign of a boot is documented, so an epoch without a fix or a pause must do.
  hot-start:
    parameters: [channels]
    steps:
      - send: { message: MID128, fields: { channels: "{channels}", reset: 0x30 } }
        observe: 3s
        expect:
          - { message: MID11, fields: { id: 128 } }
          - { message: MID41, count: 0..9, save: { epochs: count } }
          - { message: MID41, where: { nav_valid: { not: 0 } }, count: 0..9, save: { unfixed: count } }
      - set: { restarted: "{unfixed + max(3 - epochs, 0)}" }
      - { wait_for: MID2, within: 10s }
  # With one channel there is no fix.
  hot-start-and-fix:
    parameters: [channels]
    steps:
      - { use: hot-start, with: { channels: "{channels}" } }
      - { if: "{channels}", is: 1, steps: [{ use: hot-start, with: { channels: 12 } }] }
      # Less than a download of the ephemeris takes.
      - wait_for: { message: MID41, fields: { nav_valid: 0 } }
        within: 15s
  skip-unless-restarted:
    - { if: "{restarted}", is: 0, steps: [{ skip: nothing shows that the receiver restarted }] }
  refused:
    parameters: [channels, reset]
    steps:
      - send: { message: MID128, fields: { channels: "{channels}", reset: "{reset}" } }
        expect: { message: MID12, fields: { id: 128 } }
cases:
  - name: MID128 warm starts as in the example, and stays in binary
    steps:
      - send:
          message: MID128
          fields: { x: -2686727, y: -4304282, z: 3851642, clock_drift: 75000, tow: 86400, week: 924, channels: 12, reset: 0x32 }
        expect: &ack { message: MID11, fields: { id: 128 } }
      - use: fix-is-lost

  - name: MID128 cold starts
    steps:
      - { send: { message: MID128, fields: { channels: 12, reset: 0x34 } }, expect: *ack }
      - use: fix-is-lost

  - name: MID128 hot starts with {channels} channels
    each: { channels: [1, 12] }
    steps:
      - { use: hot-start-and-fix, with: { channels: "{channels}" } }
      - use: skip-unless-restarted

  # The specification does not say where the binary settings are kept.
  - name: MID128 hot starts with {channels} channels, and keeps the DGPS settings
    level: should
    each: { channels: [1, 12] }
    setup:
      - send: { message: MID138, fields: { dgps_mode: 2, dgps_timeout: 77 } }
    steps:
      - { use: hot-start-and-fix, with: { channels: "{channels}" } }
      - send: { message: MID152 }
        expect: { message: MID19, fields: { dgps_mode: 2, dgps_timeout: 77 } }
      - use: skip-unless-restarted

  - name: MID128 keeps the DGPS source and the SBAS parameters
    level: should
    spec: 3.2.1, 3.2.4, 3.2.8
    setup:
      - send: { message: MID133, fields: { dgps_source: 1 } }
      - send: { message: MID170, fields: { sbas_mode: 1 } }
    steps:
      - { use: hot-start, with: { channels: 12 } }
      - { wait_for: { message: MID50, fields: { sbas_mode: 1 } }, within: 10s }
      - { send: { message: MID152 }, expect: { message: MID19, fields: { dgps_source: 1 } } }
      - use: skip-unless-restarted

  # Nothing promises an error, but a start is where receivers are seen to report them.
  - name: Any MID10 after MID128 is well formed
    spec: 3.2.1, 3.3.5
    steps:
      - send: { message: MID128, fields: { channels: 12, reset: 0x30 } }
        observe: 7s
        expect:
          - { message: MID2 }
          - { message: MID10, count: { min: 0, max: 100 }, fields: { error_id: { min: 1 }, length: { min: 5 } }, save: { errors: count, bytes: length } }
      - { if: "{errors}", is: 0, steps: [{ skip: no MID10 came }] }
      - { assert: "{(bytes - 5) % 4}", is: 0 }

  - name: MID128 refuses 0 and 13 channels, and keeps the fix
    steps:
      - { use: refused, with: { channels: 0, reset: 0x32 } }
      - { use: refused, with: { channels: 13, reset: 0x32 } }
      - observe: 3s
        expect: { message: MID41, count: { min: 2, max: 4 }, fields: { nav_valid: 0 } }
