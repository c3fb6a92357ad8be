# gnss-hil.yaml, at the top of the repository: `gnss-hil run --plan nightly --rig rig.yaml`.
# A plan is strict: a case that it selects must be judged. Leave out here what the rig cannot run.
plans:
  # Needs neither sky nor a switch.
  smoke:
    scenarios: [scenarios]
    tags: [smoke]

  # For slots with sky, power and a wake pin, but no signal generator.
  nightly:
    scenarios: [scenarios]
    skip_tags: [measure, soak]
    without: [stimulus, corrections]
    allow: [nvm, factory-reset, baud, sleep]
    retries: 1
    waivers: waivers.yaml

  # Also needs the surveyed position of the antenna.
  measurements:
    scenarios: [scenarios]
    tags: [measure]
    allow: [nvm, factory-reset, baud, sleep]
    values: { trials: 30, survey: 15m }
    limits: { cold start median: "..45", cep50: "..4" }
