sequences:
  # `rates` is GLL, RMC, VTG, GGA, GSA, GSV. All six nearly fill a 9600 baud line, so cases ask only for what they need.
  output:
    parameters: [rates]
    steps:
      - send: PMTK220,1000
      - send: PMTK314,{rates},0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0
  positions-only:
    - { use: output, with: { rates: "0,1,0,1,0,0" } }
  satellites-only:
    - { use: output, with: { rates: "0,0,0,1,1,1" } }
  all-but-gsv:
    - { use: output, with: { rates: "1,1,1,1,1,0" } }

  await-fix:
    - wait_for: { message: GGA, fields: { quality: [1, 2] } }
      consecutive: 2
      within: 3m
  lose-fix:
    - stimulus: sky blocked
    - wait_for: { message: GGA, fields: { quality: 0 } }
      consecutive: 2

  # A bad value may count as an invalid packet (0) or a failed action (2), but the packet type is supported (not 1).
  refused:
    parameters: [id, bad]
    steps:
      - send: PMTK{id},{bad}
        expect: { reply: "PMTK001,{id},0|2,...", record: refusal }
  answers:
    - send: PMTK605
      expect: PMTK705,...

  switch-baud:
    parameters: [to]
    steps:
      - send: PMTK251,{to}
        expect: silence
        within: 1s
      - baud: "{to}"
      - wait: 1s
      - use: answers
  factory-reset:
    - send: PMTK104
      expect: silence
      within: 1s
    - baud: 9600
    - wait: 2s
    - wait_for: { message: RMC, fields: { status: V } }
      within: 10s
