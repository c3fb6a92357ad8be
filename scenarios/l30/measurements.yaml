name: Measurements
spec: L30 Protocol 1.0, 2.2.3
order: any
variants: [l30]
include: [_sirf.yaml]
tags: [measure]
needs: [sky]
# The soak follows the survey without a restart, so together they watch ten minutes of one fix.
values: { trials: 15, survey: 5m, soak: 5m }
sequences:
  # Less output leaves the line free, so that an epoch arrives when it is due.
  position-only:
    - send: PSRF103,00,00,01,01
    - send: PSRF103,01,00,00,01
    - send: PSRF103,02,00,00,01
    - send: PSRF103,03,00,00,01
    - send: PSRF103,04,00,00,01
    - send: PSRF103,05,00,00,01
    - wait: 2s
  with-satellites:
    - use: position-only
    - send: PSRF103,02,00,01,01
    - send: PSRF103,03,00,01,01
    - wait: 2s
cases:
  - name: Time to first fix after a hot start
    spec: 2.3.2
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: hot start
        trials: "{trials}"
        spread: 0s # it needs nothing from the navigation frame
        steps: [{ wait: 2s }, { send: "PSRF101,0,0,0,0,0,0,12,1" }]
        gap_is_loss: true # a quick hot start need not show an epoch without a fix

  - name: Time to first fix after a warm start
    spec: 2.3.2
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: warm start
        trials: "{trials}"
        steps: [{ send: "PSRF101,0,0,0,0,0,0,12,2" }]

  - name: Time to first fix after a cold start
    spec: 2.3.2
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: cold start
        trials: "{trials}"
        steps: [{ send: "PSRF101,0,0,0,0,0,0,12,4" }]

  - name: Time to fix again after the sky was blocked
    spec: 2.2.3
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: reacquisition
        trials: "{trials}"
        spread: 10s
        steps: [{ stimulus: sky blocked }]
        then: [{ wait: 5s }, { stimulus: sky open }]

  - name: Static position and signal strength
    spec: 2.2.3, 2.2.5
    setup: [{ use: with-satellites }]
    steps:
      - survey: "{survey}"
        limits:
          missed_epochs: { max: 0 }
          availability: { min: 99, provisional: true }
          cep95: &cep95 { max: 20, provisional: true }
          worst_error: &worst { max: 40, provisional: true }
          vertical95: &vertical { max: 35, provisional: true }

  - name: Soak
    spec: 2.2.3
    tags: [soak]
    setup: [{ use: position-only }]
    steps:
      - survey: "{soak}"
        limits:
          availability: { min: 99, provisional: true }
          cep95: *cep95
          worst_error: *worst
          vertical95: *vertical
          missed_epochs: { max: 0 }

  - name: Reply latency
    spec: 3.2.3
    setup:
      - use: to-binary
      # Receivers often miss the first poll.
      - { send: { message: MID132 }, expect: { any_of: [MID6, silence] } }
      - wait: 1s
    steps:
      - repeat: 20
        steps:
          - send: { message: MID132 }
            expect: { message: MID6 }
          - { measure: reply latency, value: "{(seen_at - sent_at) * 1000}", unit: ms }
          - wait: 130ms
