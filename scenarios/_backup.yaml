sequences:
  # Sets `lost_backup` to 1 or more if a power cycle costs the module its clock, and so all of its backup RAM.
  # Only a wrong date counts: a module that gives none may still know it. RMC must be on, before and after.
  probe-backup-supply:
    - wait_for: { message: RMC, fields: { status: A }, save: { date_before: unix_time } }
      within: 3m
    - power: cycle
    - { wait_for: { message: RMC }, within: 30s }
    - observe: 2s
      expect:
        - { message: RMC, where: { unix_time: { max: "{date_before - 86400}" } }, count: &any { min: 0, max: 99 }, save: { behind: count } }
        - { message: RMC, where: { unix_time: { min: "{date_before + 86400}" } }, count: *any, save: { ahead: count } }
    - set: { lost_backup: "{behind + ahead}" }
  skip-with-backup-supply:
    - use: probe-backup-supply
    - { if: "{lost_backup}", is: 0, steps: [{ skip: "no wrong date followed a power cycle, so the backup domain may have a supply of its own" }] }
