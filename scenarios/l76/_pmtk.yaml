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
  await-output:
    - expect: { any_of: [GGA, RMC, GLL, VTG, GSA, GSV] }
      within: 20s
  lose-fix:
    - stimulus: sky blocked
    - wait_for: { message: GGA, fields: { quality: 0 } }
      consecutive: 2

  # The specification only implies that a bad value is refused, so a case that uses this is a `should`.
  # It may count as an invalid packet (0) or a failed action (2), but the packet type is supported (not 1).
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
      - wait: 1s
      - baud: "{to}"
      - wait: 1s
      - use: answers
  factory-reset:
    - send: PMTK104
    - wait: 1s
    - baud: 9600
    - wait: 2s
    - wait_for: { message: RMC, fields: { status: V } }
      within: 10s

  # Sets `qzss` to 1 or more if a QZSS satellite is high and strong enough to be found again. Needs GSV.
  count-qzss:
    - observe: 3s
      expect: { message: SATELLITE, where: { system: QZSS, elevation: 15.., cn0: 25.. }, count: 0..100, save: { qzss: count } }

  # Nothing says whether PMTK353 restarts the receiver, acts at once or waits for a restart. Needs GGA.
  search:
    parameters: [systems, talker]
    steps:
      - { send: "PMTK353,{systems}", expect: "PMTK001,353,3,..." }
      - wait: 2s
      - { wait_for: { message: GGA, save: { talker_now: talker } }, within: 20s }
      - if: "{talker_now}"
        is: { not: "{talker}" }
        steps:
          - send: PMTK101
          - wait: 2s
          - { wait_for: { message: GGA, fields: { talker: "{talker}" } }, consecutive: 2, within: 3m }

  # Only a power-up is said to send the start-up messages, so a lost fix or a pause counts as a sign too. Needs GGA.
  restart:
    parameters: [id]
    steps:
      - { wait_for: { message: GGA, save: { quality_before: quality } }, within: 5s }
      - send: PMTK{id}
        observe: 3s
        expect:
          - { message: PMTK010, count: 0..99, save: { boots: count } }
          - { message: GGA, count: 0..99, save: { epochs: count } }
          - { message: GGA, where: { quality: 0 }, count: 0..99, save: { unfixed: count } }
          - { message: PMTK001, where: { f1: "{id}" }, count: 0..99, save: { acks: count } }
      - set: { watched_until: "{now}" }
      - { wait_for: GGA, within: 20s }
      - set: { restarted: "{boots + quality_before * unfixed + max(2 - epochs, 0) + floor((seen_at - watched_until) / 1.5)}" }
  skip-unless-restarted:
    - { if: "{restarted}", is: ..0, steps: [{ skip: nothing shows that the module restarted }] }
