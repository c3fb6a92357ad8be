# The limits on times to fix are half as much again as the published figures, which are second-hand; hot starts get 5 s.
name: Measurements
spec: LC29H/LC79H Protocol 1.3, 2.2.2
order: any
variants: [lc29h-*, lc79h-al]
tags: [measure]
needs: [sky]
include: [_steps.yaml]
# The soak follows the survey without a restart, so together they watch ten minutes of one fix.
values: { trials: 15, survey: 5m, soak: 5m }
sequences:
  # Less output leaves the line free, so that an epoch arrives when it is due.
  position-only:
    - send: PAIR062,0,1
    - send: PAIR062,1,0
    - send: PAIR062,2,0
    - send: PAIR062,3,0
    - send: PAIR062,4,0
    - send: PAIR062,5,0
    - wait: 2s
  with-satellites:
    - use: position-only
    - send: PAIR062,2,1
    - send: PAIR062,3,1
    - wait: 2s
cases:
  - name: Time to first fix after a hot start
    spec: 2.4.4
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: hot start
        trials: "{trials}"
        max_trials: "{floor(trials * 4 / 3)}"
        spread: 0s # it needs nothing from the navigation frame
        steps: [{ wait: 2s }, { send: "PAIR004" }]
        gap_is_loss: true # a quick hot start need not show an epoch without a fix
        limits: { median: { max: 5, provisional: true } }

  - name: Time to first fix after a warm start
    spec: 2.4.5
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: warm start
        trials: "{trials}"
        max_trials: "{floor(trials * 4 / 3)}"
        steps: [{ send: "PAIR005" }]
        limits: { median: { max: 24, provisional: true } }

  - name: Time to first fix after a cold start
    spec: 2.4.6
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: cold start
        trials: "{trials}"
        max_trials: "{floor(trials * 4 / 3)}"
        steps: [{ send: "PAIR006" }]
        limits: { median: { max: 39, provisional: true } }

  - name: Time to fix again after the sky was blocked
    spec: 2.2.2
    setup: [{ use: position-only }]
    steps:
      - time_to_fix: reacquisition
        trials: "{trials}"
        spread: 10s
        steps: [{ stimulus: sky blocked }]
        then: [{ wait: 5s }, { stimulus: sky open }]

  - name: Static position and signal strength
    spec: 2.2.2, 2.2.3
    variants: standard-precision
    setup:
      - send: PAIR070,0 # a static threshold would hold one position
      - use: with-satellites
      # The published 1.0 m under an open sky is for both bands, and an owner may have switched L5 off.
      - { use: try-query, with: { get: 105 } }
      - { if: "{found_value}", is: 0, steps: [{ set: { largest_cep50: 5 } }], else: [{ set: { largest_cep50: 2.5 } }] }
    steps:
      - survey: "{survey}"
        limits:
          missed_epochs: { max: 0 }
          availability: { min: 99, provisional: true }
          cep95: &cep95 { max: 10, provisional: true }
          worst_error: &worst { max: 25, provisional: true }
          vertical95: &vertical { max: 20, provisional: true }
          cep50: { max: "{largest_cep50}", provisional: true }

  - name: Static position and signal strength
    spec: 2.2.2, 2.2.3
    variants: high-precision
    setup: [{ use: with-satellites }]
    steps:
      - survey: "{survey}"
        limits:
          missed_epochs: { max: 0 }
          availability: { min: 99, provisional: true }
          cep95: *cep95
          worst_error: *worst
          vertical95: *vertical

  - name: Soak
    spec: 2.2.2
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
    spec: 2.4.10
    steps:
      - repeat: 20
        steps:
          - send: PAIR051
            expect: PAIR051,100..1000
          - { measure: reply latency, value: "{(seen_at - sent_at) * 1000}", unit: ms }
          - wait: 130ms
