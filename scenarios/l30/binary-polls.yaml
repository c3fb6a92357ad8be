name: Polls, acks and storage in SiRF binary
spec: L30 Protocol 1.0, 3.1, 3.3.6, 3.3.7
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [sirf]
risk: [baud]
setup:
  - use: to-binary
sequences:
  storage:
    parameters: [storage]
    steps:
      - send: { message: MID232, fields: { sub_id: 253, storage: "{storage}" } }
        expect: { message: MID11, fields: { id: 232 } }
cases:
  - name: MID132 is answered by the version, then the ack
    spec: 3.2.3, 3.3.6
    steps:
      # Receivers often miss the first poll (gpsd's SiRF driver).
      - send: { message: MID132 }
        expect: { any_of: [{ message: MID6 }, silence] }
      - wait: 1s
      - send_hex: A0 A2 00 02 84 00 00 84 B0 B3
        expect:
          - { message: MID6, fields: { version: { matches: '.*\d.*' } }, save: { version: version } }
          - { message: MID11, fields: { id: 132 } }
        ordered: true
      - record: { version: "{version}" }

  - name: MID152 is answered by the navigation parameters, then the ack
    spec: 3.2.7, 3.3.6, 3.3.8
    steps:
      - send_hex: A0 A2 00 02 98 00 00 98 B0 B3
        expect:
          - message: MID19
            fields:
              sub_id: [0, 1]
              position_calc_mode: [0, 1]
              elevation_mask: { min: -20, max: 90 }
              power_mask: { min: 0, max: 99 }
              dgps_source: { min: 0, max: 4 }
              dgps_mode: [0, 1, 2]
              push_to_fix: [0, 1]
              power_cycling: [0, 1]
              priority: { min: 0 }
          - { message: MID11, fields: { id: 152 } }
        ordered: true
      - observe: 3s
        expect: [{ message: MID19, count: 0 }, { message: MID6, count: 0 }]

  - name: MID12 answers a bad checksum, and the message is not obeyed
    spec: 3.1.6, 3.3.7
    setup:
      - send: { message: MID138, fields: { dgps_mode: 0, dgps_timeout: 45 } }
    steps:
      - send_hex: A0 A2 00 03 8A 01 1E 00 AA B0 B3
        expect: { message: MID12, fields: { id: 138 } }
      - &kept
        send: { message: MID152 }
        expect: { message: MID19, fields: { dgps_mode: 0, dgps_timeout: 45 } }

  - name: MID11 does not answer a short payload or an unknown message
    spec: 3.1.3, 3.3.7
    setup:
      - send: { message: MID138, fields: { dgps_mode: 0, dgps_timeout: 45 } }
    steps:
      - send_hex: A0 A2 00 02 8A 01 00 8B B0 B3
        expect: { any_of: [refusal, silence], record: short_payload }
      - send_hex: A0 A2 00 02 FE 00 00 FE B0 B3
        expect: { any_of: [refusal, silence], record: unknown_message }
      - *kept

  - name: MID232 accepts the EEPROM, as in the example
    spec: 3.2.9
    risk: [nvm]
    steps:
      - send_hex: A0 A2 00 03 E8 FD 01 01 E6 B0 B3
        expect: { message: MID11, fields: { id: 232 } }

  # The table's 10 and 11 are read as binary, and a module need not have every storage.
  - name: MID232 accepts each storage and refuses the next
    level: should
    spec: 3.2.9
    risk: [nvm]
    steps:
      - { use: storage, with: { storage: 1 } }
      - { use: storage, with: { storage: 0 } }
      - { use: storage, with: { storage: 2 } }
      - { use: storage, with: { storage: 3 } }
      - send: { message: MID232, fields: { sub_id: 253, storage: 4 } }
        expect: { message: MID12, fields: { id: 232 } }
