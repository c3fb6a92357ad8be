name: Fix interval
spec: RYS352x PAIR Command Guide, 2.3.9, 2.3.10
order: any
variants: [rys3520]
tags: [pair]
include: [_rys352x.yaml]
setup: [{ use: ready }]
# A PAIR050 that follows another at once can reboot the chip.
teardown: [{ wait: 600ms }]
sequences:
  paces:
    parameters: [milliseconds]
    steps:
      - { use: fix-interval, with: { milliseconds: "{milliseconds}" } }
      - { use: positions-come-every, with: { milliseconds: "{milliseconds}" } }
cases:
  - name: PAIR050 stores both ends of its range
    setup:
      - use: satellites-off
    steps:
      - { use: fix-interval, with: { milliseconds: 100 } }
      - { use: fix-interval, with: { milliseconds: 1000 } }

  - name: PAIR050 refuses a bad interval
    each: { command: ["PAIR050,99", "PAIR050,1001", PAIR050] }
    steps:
      - { send: "{command}", expect: "PAIR001,050,4" }
      - { send: PAIR051, expect: "PAIR051,1000" }

  - name: PAIR050 with a surplus parameter changes nothing
    steps:
      - { send: "PAIR050,1000,0", expect: { any_of: ["PAIR001,050,0", refusal], record: surplus_in_set } }
      - { send: PAIR051, expect: "PAIR051,1000" }

  # The text lets NMEA slow down above 1 Hz, and does not name the sentences that keep up.
  - name: PAIR050 paces GGA and RMC
    level: should
    needs: [sky]
    setup: [{ use: satellites-off }]
    steps:
      - { use: paces, with: { milliseconds: 500 } }
      - { use: paces, with: { milliseconds: 1000 } }
      # 10 Hz does not fit a slower line.
      - if: "{line_baud}"
        is: { min: 38400 }
        steps: [{ use: paces, with: { milliseconds: 100 } }]

  - name: PAIR050,1000 brings GGA and RMC back to 1 Hz
    needs: [sky]
    setup: [{ use: fix-interval, with: { milliseconds: 500 } }]
    steps: [{ use: paces, with: { milliseconds: 1000 } }]
