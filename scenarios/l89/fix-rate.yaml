name: Fix interval
spec: L89 R2.0 Protocol 1.0, 2.4.9, 2.4.10
order: any
variants: [l89-ha, l89-hb]
tags: [pair]
include: [_l89.yaml]
setup: [{ use: ready }]
# A PAIR050 that follows another at once can reboot the chip.
teardown: [{ wait: 600ms }]
sequences:
  paces:
    parameters: [milliseconds]
    steps:
      - { use: run-at, with: { milliseconds: "{milliseconds}" } }
      - { use: positions-come-every, with: { milliseconds: "{milliseconds}" } }
cases:
  - name: PAIR050 stores both ends of its range on HA
    variants: [l89-ha]
    firmware: { since: R01A05 }
    setup: &quiet [{ use: satellites-off }]
    steps: &range_ends
      - { use: fix-interval, with: { milliseconds: 100 } }
      - { use: fix-interval, with: { milliseconds: 1000 } }

  - name: PAIR050 stores both ends of its range on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    setup: *quiet
    steps: *range_ends

  - name: PAIR050 refuses a bad interval on HA
    variants: [l89-ha]
    firmware: { since: R01A05 }
    each: &bad_commands { command: ["PAIR050,99", "PAIR050,1001", PAIR050] }
    steps: &refused
      - { send: "{command}", expect: "PAIR001,050,4" }
      - { send: PAIR051, expect: "PAIR051,{found_interval}" }

  - name: PAIR050 refuses a bad interval on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    each: *bad_commands
    steps: *refused

  - name: PAIR050 with a surplus parameter changes nothing on HA
    variants: [l89-ha]
    firmware: { since: R01A05 }
    steps: &surplus
      - { send: "PAIR050,{found_interval},0", expect: { any_of: ["PAIR001,050,0", refusal], record: surplus_in_set } }
      - { send: PAIR051, expect: "PAIR051,{found_interval}" }

  - name: PAIR050 with a surplus parameter changes nothing on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    steps: *surplus

  - name: PAIR050 paces GGA and RMC on HA
    variants: [l89-ha]
    firmware: { since: R01A05 }
    needs: [sky]
    setup: *quiet
    steps: &position_rate
      - { use: paces, with: { milliseconds: 500 } }
      - { use: paces, with: { milliseconds: 1000 } }
      # 10 Hz does not fit a slower line.
      - if: "{line_baud}"
        is: { min: 38400 }
        steps: [{ use: paces, with: { milliseconds: 100 } }]

  - name: PAIR050 paces GGA and RMC on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    needs: [sky]
    setup: *quiet
    steps: *position_rate

  # Firmware that skips the cases above, because a new interval waits, must have it by now.
  - name: PAIR050 paces GGA and RMC after a save and a reboot on HA
    variants: [l89-ha]
    firmware: { since: R01A05 }
    needs: [sky]
    risk: [nvm, sleep]
    setup: *quiet
    steps: &after_reboot
      - set: { other: 500 }
      - { if: "{found_interval}", is: 500, steps: [{ set: { other: 1000 } }] }
      - { use: fix-interval, with: { milliseconds: "{other}" } }
      - use: stop-engine
      - send: PAIR513
      - use: engine-on
      - power: cycle
      - { use: positions-come-every, with: { milliseconds: "{other}" } }

  - name: PAIR050 paces GGA and RMC after a save and a reboot on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    needs: [sky]
    risk: [nvm, sleep]
    setup: *quiet
    steps: *after_reboot

  - name: PAIR050 paces the antenna status and leaves other sentences at 1 Hz on HA
    variants: [l89-ha]
    firmware: { since: R01A05 }
    needs: [sky]
    setup: &other_sentences
      - use: satellites-off
      - send: PAIR062,1,1
      - send: PAIR062,5,1
      - send: PAIR062,6,1
      - send: PAIR062,8,1
    steps: &other_rates
      - { use: run-at, with: { milliseconds: 500 } }
      - use: fix
      - observe: 4s
        expect:
          - { message: GGA, rate: 2 }
          - { message: PQTMANTENNASTATUS, rate: 2 }
          - { message: GLL, rate: 1 }
          - { message: VTG, rate: 1 }
          - { message: ZDA, rate: 1 }
          - { message: GST, rate: 1 }
      - if: "{line_baud}"
        is: { min: 38400 }
        steps:
          - use: satellites-on
          - send: PAIR062,7,1
          - wait: 1500ms
          - { observe: 3s, expect: [{ message: GSA, rate: 1 }, { message: GSV, rate: 1 }, { message: GRS, rate: 1 }] }

  - name: PAIR050 paces the antenna status and leaves other sentences at 1 Hz on HB
    variants: [l89-hb]
    firmware: { since: R01A01 }
    needs: [sky]
    setup: *other_sentences
    steps: *other_rates
