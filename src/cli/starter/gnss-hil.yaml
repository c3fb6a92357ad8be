# yaml-language-server: $schema=plans.schema.json
# gnss-hil run --plan incoming --rig rig.yaml
# A plan is strict. `without: [power, stimulus, nvm]` leaves out the cases that a rig cannot or may not run.
version: 1
plans:
  first:
    scenarios: [scenarios]

  # Under a minute for any supported module, and needs no sky. These suites are built in unless they are on disk.
  incoming:
    scenarios: [scenarios/lc29h, scenarios/l89, scenarios/rys352x, scenarios/l76, scenarios/l30]
    tags: [smoke]
