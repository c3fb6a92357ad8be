name: Standby and periodic modes
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.8, 3.2.15
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
risk: [sleep]
setup:
  - use: positions-only
teardown:
  - use: wake
  - send: PMTK225,0
sequences:
  # Any byte ends standby, and may itself be lost.
  wake:
    - send_raw: "\r\n"
    - wait: 300ms
  stays-awake:
    - observe: 6s
      expect: { message: GGA, count: { min: 5, max: 7 } }
  # Waits out up to a minute, since an ephemeris extension can put off the sleep.
  await-sleep:
    - set: { received: 1 }
    - repeat: 40
      steps:
        - if: "{received}"
          is: { min: 1 }
          steps:
            - set: { asleep_at: "{now}" }
            - observe: 1500ms
              expect: { message: GGA, count: { min: 0, max: 10 }, save: { received: count } }
    - assert: "{received}"
      is: 0
  runs-and-sleeps:
    parameters: [type]
    steps:
      # The shortest and rarest ephemeris extension.
      - send: PMTK223,4,30,40000,3600000
      - { send: "PMTK225,0", expect: "PMTK001,225,3,..." }
      - { send: "PMTK225,{type},3000,12000,18000,72000", expect: "PMTK001,225,3,..." }
      - set: { entered_at: "{sent_at}" }
      - use: await-sleep
      - assert: "{asleep_at - entered_at}"
        is: { min: 1 }
      - wait_for: { message: GGA }
        within: 20s
      - assert: "{seen_at - asleep_at}"
        is: { min: 9.5, max: 16 }
      - use: await-sleep
      - wait_for: { message: GGA }
        within: 80s
      - { send: "PMTK225,0", expect: "PMTK001,225,3,..." }
      - use: stays-awake
  falls-silent:
    parameters: [id, type, window]
    steps:
      - { wait_for: GGA, within: 5s }
      - { send: "PMTK{id},{type}", expect: "PMTK001,{id},3,..." }
      - wait: 2s
      - { observe: "{window}", expect: silence }
cases:
  - name: PMTK161 stops the output
    spec: 3.2.8
    steps:
      - { use: falls-silent, with: { id: 161, type: 0, window: 4s } }

  # The specification does not say how standby ends.
  - name: PMTK161 stops the output until a byte arrives
    level: should
    spec: 3.2.8
    steps:
      - { use: falls-silent, with: { id: 161, type: 0, window: 4s } }
      - use: wake
      - wait_for: { message: GGA }
        consecutive: 2
        within: 10s
      - { send: PMTK414, expect: "PMTK514,0,1,0,1,0,0,..." }

  - name: "{command} is refused and the module stays awake"
    level: should
    each: { command: ["PMTK161,1", "PMTK161,-1", PMTK161, PMTK225] }
    steps:
      - { send: "{command}", expect: refusal }
      - use: stays-awake

  - name: PMTK225 periodic standby runs and sleeps until it is cancelled
    spec: 3.2.14, 3.2.15
    needs: [sky]
    steps:
      - { use: runs-and-sleeps, with: { type: 2 } }

  # A module in backup is deaf, so it can be told only while it runs. The power switch is the last way back.
  - name: PMTK225 periodic backup runs and sleeps until it is cancelled
    spec: 3.2.14, 3.2.15
    needs: [sky, power]
    steps:
      - { use: runs-and-sleeps, with: { type: 1 } }
    teardown:
      - { wait_for: GGA, within: 90s }

  # With a backup cell only the wake pin ends it.
  - name: PMTK225 perpetual backup stops the output until a power cycle
    spec: 3.2.15
    setup: [{ set: { awake: 0 } }]
    steps:
      - { use: falls-silent, with: { id: 225, type: 4, window: 10s } }
      - power: wake
      - set: { awake: 1 }
      - use: await-output
      - use: answers
    teardown:
      - { if: "{awake}", is: 0, steps: [{ power: wake }] }

  - name: PMTK225 accepts the times {times}
    spec: 3.2.15
    each:
      - { times: "1000,10000,2000,10000", run: 2s }
      - { times: "0,1000,1000,1000", run: 2s }
      - { times: "60000,1000,0,1000", run: 500ms }
      - { times: "60000,518400000,518400000,518400000", run: 500ms }
      - { times: "518400000,1000,0,1000", run: 500ms }
    steps:
      - { send: "PMTK225,2,{times}", expect: "PMTK001,225,3,..." }
      # Lets a short run end, so that the module cannot fall asleep between the wake and the command.
      - wait: "{run}"
      - use: wake
      - { send: "PMTK225,0", expect: "PMTK001,225,3,..." }

  - name: PMTK225 refuses {bad}
    level: should
    spec: 3.2.15
    each:
      bad:
        - 3,60000,1000,70000,1000
        - 5,60000,1000,70000,1000
        - -1,60000,1000,70000,1000
        - 2,-1,10000,70000,1000
        - 2,999,10000,70000,1000
        - 2,60000,1000,-1,1000
        - 2,518400001,1000,0,1000
        - 2,60000,999,70000,1000
        - 2,60000,518400001,70000,1000
        - 2,0,1000,999,1000
        - 2,60000,1000,518400001,1000
        - 2,60000,1000,70000,999
        - 2,60000,1000,70000,518400001
    steps:
      - { use: refused, with: { id: 225, bad: "{bad}" } }

  # The NOTE says "should", and names no reply.
  - name: PMTK225 acknowledges a second run time shorter than the first
    spec: 3.2.15
    steps:
      - send: PMTK225,2,60000,1000,30000,1000
        expect: { any_of: [refusal, "PMTK001,225,3,..."], record: reply }
