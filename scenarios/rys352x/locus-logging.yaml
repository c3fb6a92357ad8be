name: LOCUS logging
spec: RYS352x PAIR Command Guide, 2.3.57, 2.3.61, 2.3.62, 2.3.63, 2.3.64
order: any
variants: [rys3520]
tags: [pair, locus]
include: [_rys352x.yaml]
needs: [sky]
# These cases erase the log.
risk: [nvm]
setup: [{ use: ready }, { use: normal-mode }, { send: "PAIR900,0" }]
teardown: [{ send: "PAIR900,0" }, { send: "PAIR906,1" }]
sequences:
  empty-log:
    - send: PAIR906,1
  count-records:
    - { send: PAIR909, expect: "PAIR909,?records" }
  log-one:
    - send: PAIR902,20,1
    - send: PAIR900,1
    - { send: PAIR907, expect: "PAIR001,907,0" }
    - wait: 1500ms
    - { send: PAIR909, expect: "PAIR909,1" }
  # A dump needs LOCUS on, so it ends in the mode that logs nothing by itself.
  log-fixes:
    - send: PAIR902,1,1
    - { wait_for: { message: RMC, fields: { status: A }, save: { began: unix_time } } }
    - send: PAIR900,1
    - observe: 4s
      expect: { message: GGA, rate: 1, save: { north: mean(latitude), east: longitude, altitude: mean(altitude), in_use: max(satellites) } }
    - send: PAIR900,0
    - { wait_for: { message: RMC, fields: { status: A }, save: { ended: unix_time } } }
    - send: PAIR902,20,1
    - send: PAIR900,1
    - use: count-records
    - { assert: "{records}", is: { min: 3, max: "{ended - began + 2}" } }
  # Whether the first fix is logged before any threshold is met is not specified.
  logs-nothing-yet:
    - send: PAIR900,1
    - wait: 4s
    - { send: PAIR909, expect: "PAIR909,0|1" }
cases:
  - name: PAIR900 starts and stops the logging of every fix
    spec: 2.3.55, 2.3.57, 2.3.64
    setup: [{ use: empty-log }]
    steps:
      - send: PAIR902,1,1
      - wait: 2s
      - { send: PAIR909, expect: "PAIR909,0" }
      - send: PAIR900,1
      - wait: 5s
      - send: PAIR900,0
      - { send: PAIR909, expect: "PAIR909,4..9" }
      - use: count-records
      - wait: 2s
      - { send: PAIR909, expect: "PAIR909,{records}" }

  - name: PAIR902 bit 1 logs by time
    spec: 2.3.57, 2.3.59
    setup: [{ use: empty-log }]
    steps:
      - send: PAIR902,2,1
      - send: PAIR904,0,4
      - send: PAIR900,1
      - wait: 13s
      - { send: PAIR909, expect: "PAIR909,3..5" }

  - name: PAIR902 bit 2 logs above a speed
    spec: 2.3.57, 2.3.59
    setup: [{ use: empty-log }]
    steps:
      - send: PAIR902,4,1
      - send: PAIR904,1,6
      - stimulus: move 4
      - use: logs-nothing-yet
      - stimulus: move 8
      - wait: 5s
      - use: count-records
      - { assert: "{records}", is: { min: 1 } }
      - send: PAIR908,1
        observe: 15s
        until: PAIR001,908,0
        expect: { message: LOCUS, where: { speed: { min: 6 } }, fields: { speed: { max: 9 } } }

  - name: PAIR902 bit 3 logs by distance
    spec: 2.3.57, 2.3.59
    setup: [{ use: empty-log }]
    steps:
      - send: PAIR902,8,1
      - send: PAIR904,2,50
      - use: logs-nothing-yet
      - stimulus: move 10
      - wait: 17s
      - { send: PAIR909, expect: "PAIR909,2..5" }

  - name: PAIR902 bit 4 logs before a sleep
    spec: 2.3.57, 2.3.48
    risk: [sleep]
    setup: [{ use: empty-log }]
    steps:
      - send: PAIR902,10,1
      - send: PAIR900,1
      - wait: 2s
      - { send: PAIR909, expect: "PAIR909,0" }
      - use: lock-sleep
      - send: PAIR690,2,8,5,0,0
      - use: next-run-stage
      - use: periodic-off
      - { send: PAIR909, expect: "PAIR909,1|2" }

  - name: PAIR902 with the 3D check logs nothing without a fix
    spec: 2.3.57
    setup: [{ use: empty-log }]
    steps:
      - send: PAIR902,1,1
      - stimulus: sky blocked
      - use: no-fix
      - send: PAIR900,1
      - wait: 3s
      - { send: PAIR909, expect: "PAIR909,0" }
      - stimulus: sky open
      - use: fix
      - wait: 3s
      - use: count-records
      - { assert: "{records}", is: { min: 1 } }

  - name: PAIR907 logs one record, and only under user control
    spec: 2.3.62
    setup: [{ use: empty-log }]
    steps:
      - use: log-one
      - send: PAIR900,0
      - send: PAIR902,10,1
      - send: PAIR900,1
      - { send: PAIR907, expect: { reply: "PAIR001,907,0|2|4", record: without_user_control } }
      - wait: 1500ms
      - { send: PAIR909, expect: "PAIR909,1" }

  - name: PAIR907 keeps its record through a power cycle
    spec: 2.3.62
    tags: [persistence]
    setup: [{ use: empty-log }]
    steps:
      - use: log-one
      - use: cycle-without-backup
      - { send: PAIR909, expect: "PAIR909,1" }

  - name: PAIR908 frames a dump with a start, a size and an end
    spec: 2.3.63
    setup: [{ use: empty-log }, { use: log-one }]
    steps:
      - send: PAIR908,1
        expect: ["PAIR908,0", "PAIR908,1,1,23", "PAIR908,2,?,?,?,?,?,?,?,?,?", "PAIR908,3", "PAIR001,908,0"]
        ordered: true
        within: 10s

  - name: PAIR908,1 returns the logged fixes as PAIR records
    spec: 2.3.63
    setup: [{ use: empty-log }, { use: log-fixes }]
    steps:
      - send: PAIR908,1
        observe: 15s
        until: PAIR001,908,0
        expect:
          - PAIR908,1,{records},23
          - message: LOCUS
            count: "{records}"
            fields:
              unix_time: &logged { min: "{began}", max: "{ended}", trend: rising }
              fix: [1, 2]
              latitude: &north { near: "{north}", tolerance: 0.0003 }
              longitude: &east { near: "{east}", tolerance: "{0.0003 / cos(north * PI / 180)}" }
              height: &height { near: "{altitude}", tolerance: 20 }
              satellites: &in_use { min: 4, max: "{in_use + 4}" }

  - name: PAIR908,0 returns the logged fixes as LOGGA and LORMC
    spec: 2.3.63
    setup: [{ use: empty-log }, { use: log-fixes }]
    steps:
      - send: PAIR908,0
        observe: 15s
        until: PAIR001,908,0
        expect:
          - PAIR908,0
          - PAIR908,1,{records},23
          - PAIR908,3
          - LOGGA,...
          - LORMC,...
          - { message: LOCUS, count: 0 }
          - message: GGA
            where: { talker: LO }
            count: "{records}"
            fields: { field_count: 14, quality: [1, 2], latitude: *north, longitude: *east, altitude: *height, satellites: *in_use }
          - message: RMC
            where: { talker: LO }
            count: "{records}"
            fields: { field_count: 13, status: A, unix_time: *logged, latitude: *north, longitude: *east }

  - name: PAIR908 refuses a bad or missing type
    spec: 2.3.63
    each: { command: ["PAIR908,-1", "PAIR908,2", PAIR908] }
    setup: [{ send: "PAIR900,1" }]
    steps:
      - { send: "{command}", expect: "PAIR001,908,4" }

  - name: PAIR906,{type} clears {what}
    spec: 2.3.61
    each:
      - { type: 0, what: records and settings, left: 0 }
      - { type: 1, what: only the records, left: 0 }
      - { type: 2, what: only the settings, left: 1 }
    steps:
      - send: PAIR906,0
      - send: PAIR900,0
      - { send: PAIR903, expect: "PAIR903,?default_mode,?default_check" }
      - { send: "PAIR905,0", expect: "PAIR905,?default_time" }
      - record: { default_locus_mode: "{default_mode},{default_check}", default_locus_time: "{default_time}" }
      - use: log-one
      - send: PAIR900,0
      - send: PAIR902,22,0
      - send: PAIR904,0,777
      - { send: "PAIR906,{type}", expect: "PAIR001,906,0" }
      - { send: PAIR909, expect: "PAIR909,{left}" }
      - if: "{type}"
        is: 1
        steps:
          - { send: PAIR903, expect: "PAIR903,22,0" }
          - { send: "PAIR905,0", expect: "PAIR905,777" }
        else:
          - { send: PAIR903, expect: "PAIR903,{default_mode},{default_check}" }
          - { send: "PAIR905,0", expect: "PAIR905,{default_time}" }

  # No default is stated, so two different states must end in the same one.
  - name: PAIR906,2 resets the switch and the speed and distance thresholds
    spec: 2.3.61
    steps:
      - send: PAIR900,0
      - send: PAIR902,E,1
      - send: PAIR904,1,76
      - send: PAIR904,2,7776
      - send: PAIR906,2
      - { send: PAIR901, expect: "PAIR901,?switch" }
      - { send: "PAIR905,1", expect: "PAIR905,?speed" }
      - { send: "PAIR905,2", expect: "PAIR905,?distance" }
      - send: PAIR900,0
      - send: PAIR902,E,1
      - send: PAIR904,1,77
      - send: PAIR904,2,7777
      - send: PAIR900,1
      - send: PAIR906,2
      - { send: PAIR901, expect: "PAIR901,{switch}" }
      - { send: "PAIR905,1", expect: "PAIR905,{speed}" }
      - { send: "PAIR905,2", expect: "PAIR905,{distance}" }
