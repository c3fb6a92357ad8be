name: LOCUS logger
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.9, 3.2.10, 3.2.11, 3.2.12
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk, locus]
setup:
  - use: positions-only
sequences:
  status:
    - send: PMTK183
      expect: { message: PMTKLOG, save: { records: records, interval: interval, status: status } }
  erase:
    - send: PMTK185,1
    - { send: "PMTK184,1", expect: "PMTK001,184,3,...", within: 15s }
    - send: PMTK183
      expect: { message: PMTKLOG, fields: { records: 0, percent: 0 }, save: { interval: interval } }
  # Asks once a second until the logger has `least` records, or for `seconds`.
  await-records:
    parameters: [least, seconds]
    steps:
      - use: status
      - repeat: "{seconds}"
        steps:
          - { if: "{records}", is: { max: "{least - 1}" }, steps: [{ wait: 1s }, { use: status }] }
  # Stops the logger with a record in it. Those of an earlier case will do.
  have-a-record:
    - use: status
    - if: "{records}"
      is: 0
      steps:
        - send: PMTK185,0
        - { use: await-records, with: { least: 1, seconds: "{3 * interval}" } }
    - send: PMTK185,1
    - use: status
  # Logs for `intervals`, and then until there are two records.
  log:
    parameters: [intervals]
    steps:
      - use: erase
      - wait_for: { message: RMC, fields: { status: A }, save: { start: unix_time, lat: latitude, lon: longitude } }
      - wait_for: { message: GGA, fields: { quality: [1, 2] }, save: { altitude: altitude, separation: separation } }
      - send: PMTK185,0
      - wait: "{intervals * interval}s"
      - { use: await-records, with: { least: 2, seconds: "{(3 - intervals) * interval}" } }
      - send: PMTK185,1
      - wait_for: { message: RMC, fields: { status: A }, save: { end: unix_time } }
      - use: status
      - { assert: "{records}", is: { min: 2 } }
  # The layout of a dump is that of related modules; the specification gives none.
  dump:
    parameters: [type]
    steps:
      - send: PMTK622,{type}
        observe: 2m
        until: PMTK001,622,3,...
        expect:
          - { message: PMTKLOX, where: { f1: 0 }, count: 1, save: { announced: f2 } }
          - { message: PMTKLOX, where: { f1: 1 }, save: { lines: count } }
          - { message: PMTKLOX, where: { f1: 2 }, count: 1 }
          - message: LOCUS
            count: "{records}"
            fields:
              intact: 1
              fix: { min: 1 }
              unix_time: { min: "{start - 1}", max: "{end + 1}", trend: rising }
              latitude: { near: "{lat}", tolerance: 0.001 }
              longitude: { near: "{lon}", tolerance: "{0.001 / cos(lat * PI / 180)}" }
              # Either height will do: the specification names none.
              height: { near: "{altitude + separation / 2}", tolerance: "{50 + abs(separation) / 2}" }
            save: { first: first(unix_time), last: unix_time }
      - assert: "{lines}"
        is: "{announced}"
      - assert: "{(last - first) / (records - 1)}"
        is: { near: "{interval}", tolerance: 1 }
cases:
  - name: PMTK183 gives the status, in the default logging mode
    spec: 3.2.9
    steps:
      - send: PMTK183
        expect:
          - PMTK001,183,3,...
          - message: PMTKLOG
            fields:
              field_count: 10
              serial: { min: 0, max: 65535 }
              type: [0, 1]
              mode: { matches: "0?[bB]" }
              content: { min: 1 }
              interval: { min: 1 }
              distance: { min: 0 }
              speed: { min: 0 }
              status: [0, 1]
              records: { min: 0 }
              percent: { min: 0, max: 100 }
            save: { type: type, content: content, interval: interval }
      - record: { type: "{type}", content: "{content}", interval: "{interval}" }

  - name: PMTK185 starts and stops the logger, and PMTK184 erases its records
    spec: 3.2.9, 3.2.10, 3.2.11
    needs: [sky]
    risk: [nvm]
    steps:
      - { use: log, with: { intervals: 2 } }
      - { assert: "{records}", is: { max: "{(end - start) / interval + 1}" } }
      - wait: "{interval + 2}s"
      - send: PMTK183
        expect: { message: PMTKLOG, fields: { records: "{records}", status: 1 } }
      - use: erase

  - name: PMTK622 acknowledges a dump of the current sector
    spec: 3.2.12
    steps:
      - { send: "PMTK622,1", expect: "PMTK001,622,3,...", within: 2m }

  - name: PMTK185 stores {state}, and keeps it when {bad} is refused
    level: should
    spec: 3.2.9, 3.2.11
    risk: [nvm]
    each: [{ state: 0, bad: 2 }, { state: 1, bad: -1 }]
    steps:
      - send: PMTK185,{1 - state}
      - { send: "PMTK185,{state}", expect: "PMTK001,185,3,..." }
      - &reads
        send: PMTK183
        expect: { message: PMTKLOG, fields: { status: "{state}" } }
      - { use: refused, with: { id: 185, bad: "{bad}" } }
      - *reads

  - name: "{command} is refused"
    level: should
    risk: [nvm]
    each: { command: [PMTK184, PMTK185, PMTK622] }
    steps:
      - { send: "{command}", expect: refusal }

  - name: PMTK622 refuses {bad}
    level: should
    spec: 3.2.12
    each: { bad: [-1, 2] }
    steps:
      - { use: refused, with: { id: 622, bad: "{bad}" } }

  - name: PMTK622 dumps the fixes of the current sector, and PMTK184 erases them
    level: should
    needs: [sky]
    risk: [nvm]
    setup:
      - { use: log, with: { intervals: 1 } }
    steps:
      - { use: dump, with: { type: 1 } }
      - use: erase
      - send: PMTK622,1
        observe: 2m
        until: PMTK001,622,3,...
        expect: { message: LOCUS, count: 0 }

  - name: PMTK622 dumps the whole flash
    level: should
    needs: [sky]
    risk: [nvm, baud]
    setup:
      - { use: log, with: { intervals: 1 } }
      # At 9600 baud each sector takes 10 s.
      - { use: switch-baud, with: { to: 115200 } }
    steps:
      - { use: dump, with: { type: 0 } }

  - name: PMTK185 logs nothing until there is a fix
    spec: 3.2.9, 3.2.11
    needs: [sky]
    risk: [nvm]
    setup:
      - use: erase
      - use: lose-fix
    steps:
      - send: PMTK185,0
      - wait: "{interval + 2}s"
      - send: PMTK183
        expect: { message: PMTKLOG, fields: { status: 0, records: 0 } }
      - stimulus: sky open
      - use: await-fix
      - { use: await-records, with: { least: 1, seconds: "{interval + 2}" } }
      - { assert: "{records}", is: { min: 1 } }

  - name: PMTK184 refuses 0 and 2, and keeps the records
    level: should
    spec: 3.2.10
    needs: [sky]
    risk: [nvm]
    setup:
      - use: have-a-record
      - { if: "{records}", is: 0, steps: [{ skip: nothing was logged }] }
    steps:
      - { use: refused, with: { id: 184, bad: 0 } }
      - { use: refused, with: { id: 184, bad: 2 } }
      - { send: PMTK183, expect: { message: PMTKLOG, fields: { records: "{records}" } } }

  # Last, since it leaves the module without a fix.
  - name: PMTK183 counts the same records after a power cycle
    level: should
    needs: [sky]
    risk: [nvm]
    setup:
      - use: have-a-record
      - { assert: "{records}", is: { min: 1 } }
    steps:
      - power: cycle
      - use: await-output
      - send: PMTK183
        expect: { message: PMTKLOG, fields: { records: "{records}" } }
