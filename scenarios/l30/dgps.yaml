name: DGPS and SBAS
spec: L30 Protocol 1.0, 3.2.4, 3.2.5, 3.2.8, 3.3.8, 3.3.10
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [sirf]
risk: [baud]
setup:
  - use: to-binary
sequences:
  source:
    parameters: [source]
    steps:
      - send: { message: MID133, fields: { dgps_source: "{source}" } }
        expect: { message: MID11, fields: { id: 133 } }
      - send: { message: MID152 }
        expect: { message: MID19, fields: { dgps_source: "{source}" } }
  control:
    parameters: [mode, timeout]
    steps:
      - send: { message: MID138, fields: { dgps_mode: "{mode}", dgps_timeout: "{timeout}" } }
        expect: { message: MID11, fields: { id: 138 } }
      - send: { message: MID152 }
        expect: { message: MID19, fields: { dgps_mode: "{mode}", dgps_timeout: "{timeout}" } }
  sbas:
    parameters: [prn, mode, flags]
    steps:
      - send: { message: MID170, fields: { sbas_prn: "{prn}", sbas_mode: "{mode}", flags: "{flags}" } }
        expect: { message: MID11, fields: { id: 170 } }
  # Bit 7 of mode1 says that corrections are applied.
  corrected:
    - wait_for: { message: MID2, fields: { mode1: { min: 128 } } }
      within: 5m
  uncorrected:
    - wait_for: { message: MID2, fields: { mode1: { min: 1, max: 127 } } }
      consecutive: 3
cases:
  - name: MID133 stores each source and refuses the next
    spec: 3.2.4, 3.3.8
    steps:
      - { use: source, with: { source: 4 } }
      - { use: source, with: { source: 0 } }
      - send_hex: A0 A2 00 07 85 01 00 00 00 00 00 00 86 B0 B3
        expect: { message: MID11, fields: { id: 133 } }
      - send: { message: MID133, fields: { dgps_source: 5 } }
        expect: { message: MID12, fields: { id: 133 } }
      - send: { message: MID152 }
        expect: { message: MID19, fields: { dgps_source: 1 } }
      # Only some hardware has a beacon receiver.
      - send: { message: MID133, fields: { dgps_source: 3 } }
        expect: { any_of: [{ message: MID11, fields: { id: 133 } }, refusal], record: beacon }

  - name: MID138 stores each mode and both ends of the timeout, and refuses the next mode
    spec: 3.2.5, 3.3.8
    steps:
      - { use: control, with: { mode: 2, timeout: 255 } }
      - { use: control, with: { mode: 0, timeout: 0 } }
      - send_hex: A0 A2 00 03 8A 01 1E 00 A9 B0 B3
        expect: { message: MID11, fields: { id: 138 } }
      - send: { message: MID138, fields: { dgps_mode: 3, dgps_timeout: 60 } }
        expect: { message: MID12, fields: { id: 138 } }
      - send: { message: MID152 }
        expect: { message: MID19, fields: { dgps_mode: 1, dgps_timeout: 30 } }

  - name: MID133 and MID138 each keep corrections out of the fix
    spec: 3.2.4, 3.2.5, 3.3.1
    needs: [sky]
    setup:
      - { use: source, with: { source: 1 } }
      - use: restart-in-binary
      - { use: control, with: { mode: 0, timeout: 30 } }
      # Gives corrections two minutes to arrive; SBAS does not cover the whole Earth.
      - set: { seen: 0, fixed_at: "{now}" }
      - repeat: 40
        steps:
          - if: "{seen}"
            is: 0
            steps:
              - observe: 3s
                expect: { message: MID2, where: { mode1: { min: 128 } }, count: { min: 0, max: 4 }, save: { seen: count } }
      - { if: "{seen}", is: 0, steps: [{ skip: no corrections came within two minutes }] }
      - set: { delay: "{now - fixed_at}" }
    steps:
      - { use: control, with: { mode: 2, timeout: 30 } }
      - use: uncorrected
      - { use: control, with: { mode: 0, timeout: 30 } }
      - use: corrected
      - { use: source, with: { source: 0 } }
      - repeat: 15
        steps:
          - if: "{seen}"
            is: 1..
            steps: [{ observe: 3s, expect: { message: MID2, where: { mode1: 128.. }, count: 0..4, save: { seen: count } } }]
      # A restart ends corrections by itself, so they must stay away for longer than they took to come.
      - if: "{seen}"
        is: 1..
        steps:
          - use: restart-in-binary
          - { observe: "{2 * delay + 10}s", expect: { message: MID2, where: { mode1: 128.. }, count: 0 } }
      - use: uncorrected

  - name: MID138 exclusive mode leaves no fix without corrections
    spec: 3.2.5
    needs: [sky]
    setup:
      - { use: source, with: { source: 0 } }
      - use: restart-in-binary
    steps:
      - { use: control, with: { mode: 1, timeout: 1 } }
      - wait_for: { message: MID41, fields: { nav_valid: { not: 0 } } }
        consecutive: 2
      - { use: control, with: { mode: 0, timeout: 30 } }
      - use: await-binary-fix

  - name: MID170 sets the mode and the timeout source that MID50 shows
    spec: 3.2.8, 3.3.10
    setup:
      - { use: source, with: { source: 1 } }
      - { use: control, with: { mode: 0, timeout: 77 } }
    steps:
      - { use: sbas, with: { prn: 0, mode: 1, flags: 0 } }
      - wait_for: { message: MID50, fields: { sbas_mode: 1, flags: [0, 2, 4, 6], dgps_timeout: { not: 77 } } }
        within: 5s
      - send_hex: A0 A2 00 06 AA 02 00 01 02 7A 01 29 B0 B3
        expect: { message: MID11, fields: { id: 170 } }
      - wait_for: { message: MID50, fields: { sbas_mode: 0, flags: [1, 3, 5, 7], dgps_timeout: 77 } }
        consecutive: 2
        within: 5s
      - send: { message: MID170, fields: { region: 5, region_prn: 122 } }
        expect: { message: MID11, fields: { id: 170 } }

  - name: MID170 refuses a third mode, and keeps the one that MID50 shows
    spec: 3.2.8, 3.3.7, 3.3.10
    setup:
      - { use: source, with: { source: 1 } }
      - { use: sbas, with: { prn: 0, mode: 1, flags: 0 } }
    steps:
      - send: { message: MID170, fields: { sbas_mode: 2 } }
        expect: &nack { message: MID12, fields: { id: 170 } }
      - wait: 1s
      - { observe: 3s, expect: { message: MID50, count: 2..4, fields: { sbas_mode: 1 } } }

  - name: MID170 selects a satellite from PRN 120 to 138
    spec: 3.2.8, 3.3.10
    setup:
      - { use: source, with: { source: 1 } }
    steps:
      - { use: sbas, with: { prn: 120, mode: 0, flags: 8 } }
      - wait_for: { message: MID50, fields: { sbas_prn: 120, flags: [8, 10, 12, 14] } }
        within: 5s
      - { use: sbas, with: { prn: 138, mode: 0, flags: 8 } }
      - wait_for: { message: MID50, fields: { sbas_prn: 138 } }
        consecutive: 2
        within: 5s
      - { use: sbas, with: { prn: 0, mode: 0, flags: 0 } }
      - wait_for: { message: MID50, fields: { flags: [0, 2, 4, 6] } }
        within: 5s

  # The range is given only for message 50.
  - name: MID170 refuses PRN 119 and 139, and keeps the satellite
    level: should
    spec: 3.2.8, 3.3.10
    setup:
      - { use: source, with: { source: 1 } }
      - { use: sbas, with: { prn: 138, mode: 0, flags: 8 } }
    steps:
      - { send: { message: MID170, fields: { sbas_prn: 119, flags: 8 } }, expect: *nack }
      - { send: { message: MID170, fields: { sbas_prn: 139, flags: 8 } }, expect: *nack }
      - wait: 1s
      - { observe: 3s, expect: { message: MID50, count: 2..4, fields: { sbas_prn: 138 } } }
