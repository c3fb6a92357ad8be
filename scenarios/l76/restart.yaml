name: Power-up and restarts
spec: L76-LB/L26-LB/LC86L Protocol 1.1, 3.2.1, 3.2.2, 3.2.3, 3.2.4, 3.2.5, 3.2.6
order: any
variants: [l76-lb, l26-lb, lc86l]
include: [_pmtk.yaml]
tags: [pmtk]
setup:
  - use: positions-only
sequences:
  restart-or-skip:
    parameters: [id]
    steps:
      - { use: restart, with: { id: "{id}" } }
      - use: skip-unless-restarted
cases:
  - name: PMTK101 restarts without an ack, and the fix is soon back
    spec: 3.2.3, 3.2.4
    needs: [sky]
    steps:
      - { use: restart, with: { id: 101 } }
      - { assert: "{acks}", is: 0 }
      # Less than a download of the ephemeris takes.
      - wait_for: { message: GGA, fields: { quality: [1, 2] } }
        within: 15s
      - use: skip-unless-restarted

  - name: PMTK{id} drops the fix without an ack, and finds it again
    spec: 3.2.3, 3.2.5, 3.2.6
    needs: [sky]
    each: { id: [102, 103] }
    steps:
      - send: PMTK{id}
        observe: 8s
        expect:
          - { message: GGA, where: { quality: 0 } }
          - { message: RMC, where: { status: V }, fields: { mode: N } }
          - { message: PMTK001, where: { f1: "{id}" }, count: 0 }
      - use: await-fix

  # Without EASY an ephemeris must come from the sky, which takes longer than this.
  - name: PMTK{id} discards the ephemeris
    spec: 3.2.5, 3.2.6
    needs: [sky]
    each: { id: [102, 103] }
    setup:
      - send: PMTK869,1,0
    steps:
      - { use: restart, with: { id: "{id}" } }
      - { wait_for: { message: GGA, fields: { quality: 0 } }, consecutive: 4, within: 8s }

  - name: PMTK104 restarts without an ack
    spec: 3.2.1, 3.2.3, 3.2.7
    risk: [factory-reset, baud]
    setup: [{ use: switch-baud, with: { to: 9600 } }]
    steps:
      - { use: restart, with: { id: 104 } }
      - { assert: "{acks}", is: 0 }
      # A cold start cannot keep the fix.
      - { wait_for: { message: GGA, fields: { quality: 0 } }, within: 3s }
      - use: skip-unless-restarted

  # Nothing says that a logger goes on after a restart.
  - name: PMTK101 keeps the switches of PMTK838, PMTK875 and PMTK185
    level: should
    spec: 3.2.4, 3.2.7
    needs: [sky]
    setup:
      - send: PMTK838,1
      - send: PMTK875,1,1
      - send: PMTK185,0
    steps:
      - { use: restart-or-skip, with: { id: 101 } }
      - { observe: 20s, expect: [{ message: PMTKSPF, count: { min: 2 } }, { message: PMTKLSC, count: { min: 2 } }] }
      - { send: PMTK183, expect: { message: PMTKLOG, fields: { status: 0 } } }

  - name: PMTK101 keeps masks of {snr} dB and {mask} degrees, and QZSS switched off
    spec: 3.2.4, 3.2.7
    each: [{ snr: 37, mask: 5 }, { snr: 9, mask: 30 }]
    needs: [sky]
    setup:
      - use: satellites-only
      - wait: 1s
      - use: count-qzss
      - send: PMTK306,{snr}
      - send: PMTK311,{mask}
      - send: PMTK352,1
    steps:
      - { use: restart-or-skip, with: { id: 101 } }
      # Until there is a fix no satellite is used, whatever the masks. Under a poor sky they may leave none.
      - set: { fixes: 0 }
      - repeat: 8
        steps:
          - if: "{fixes}"
            is: 0
            steps: [{ observe: 2s, expect: { message: GGA, where: { quality: [1, 2] }, count: 0..3, save: { fixes: count } } }]
      - wait: 3s
      - observe: 4s
        expect:
          - { message: SATELLITE }
          - { message: SATELLITE, where: { used: 1, cn0: { max: "{snr - 3}" } }, count: 0 }
          - { message: SATELLITE, where: { used: 1, elevation: { max: "{mask - 2}" } }, count: 0 }
          - { message: SATELLITE, where: { system: QZSS, cn0: { min: 1 } }, count: 0 }
          - { message: SATELLITE, where: { system: { not: SBAS }, cn0: { min: 1, max: "{snr - 3}" } }, count: 0..200, save: { weak: count } }
          - { message: SATELLITE, where: { system: { not: SBAS }, cn0: 15.., elevation: { max: "{mask - 2}" } }, count: 0..200, save: { low: count } }
      - { if: "{weak + low}", is: 0, steps: [{ skip: no satellite is under the masks }] }
      - { if: "{qzss}", is: 0, steps: [{ skip: "the masks were kept, but no QZSS satellite is in view" }] }

  - name: PMTK101 keeps the static threshold
    spec: 3.2.4, 3.2.7
    needs: [sky]
    setup:
      - send: PMTK386,2
    steps:
      - { use: restart-or-skip, with: { id: 101 } }
      - use: await-fix
      - wait: 4s
      - observe: 4s
        expect: { message: RMC, fields: { status: A, speed: 0, lat: { trend: constant }, lon: { trend: constant } } }

  # Only the full cold start clears them (3.2.7).
  - name: PMTK{id} keeps the settings
    spec: 3.2.4, 3.2.5, 3.2.6, 3.2.7
    each: { id: [101, 102, 103] }
    setup:
      - send: PMTK869,1,0
      - send: PMTK220,500
      - send: PMTK301,0
      - send: PMTK313,0
    steps:
      - { use: restart-or-skip, with: { id: "{id}" } }
      - { send: PMTK400, expect: "PMTK500,500,0,0,0,0" }
      - { send: PMTK401, expect: "PMTK501,0" }
      - { send: PMTK413, expect: "PMTK513,0" }
      - { send: PMTK414, expect: "PMTK514,0,1,0,1,0,0,..." }
      - { send: "PMTK869,0", expect: "PMTK869,2,0,0" }

  # They are documented only for a power-up.
  - name: PMTK{id} sends the start-up message
    level: should
    spec: 3.2.1, 3.2.4, 3.2.5, 3.2.6
    each: { id: [101, 102, 103] }
    steps:
      - &announces { send: "PMTK{id}", expect: "PMTK010,001", within: 10s }
      - use: await-output

  - name: PMTK{id} sends the start-up message at 9600 baud
    level: should
    spec: 3.2.1, 3.2.7
    each: { id: [104] }
    risk: [factory-reset, baud]
    setup: [{ use: switch-baud, with: { to: 9600 } }]
    steps: [*announces, { use: await-output }]

  # After the restarts, of which a lost fix may be the only sign.
  - name: PMTK011 and PMTK010 are sent at power-up
    spec: 3.2.1, 3.2.2
    steps:
      - power: cycle
      - expect: ["PMTK011,MTKGPS", "PMTK010,001"]
        within: 10s
      - use: await-output
      - observe: 3s
        expect:
          - { message: PMTK011, count: 0 }
          - { message: PMTK010, count: { min: 0 }, fields: { field_count: 1, f1: [0, 2, 3] } }

  # It is the example, and nothing says when it is due.
  - name: PMTK010 asks for EPO aiding at power-up
    level: should
    spec: 3.2.1
    steps:
      - power: cycle
      - expect: PMTK010,002
        within: 10s

  # The specification does not say which: it depends on the backup supply. An owner may have saved another default.
  - name: PMTK220 is kept or back at its default after a power cycle
    spec: 3.2.13, 4
    setup:
      - power: cycle
      - use: await-output
      - { send: PMTK400, expect: "PMTK500,?at_power_up,..." }
    steps:
      - send: PMTK220,500
      - { send: PMTK400, expect: "PMTK500,500,0,0,0,0" }
      - power: cycle
      - use: await-output
      - send: PMTK400
        expect: { reply: "PMTK500,500|{at_power_up},0,0,0,0", record: after_power_cycle }
