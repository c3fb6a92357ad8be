# .gitlab-ci.yml: two runners, each with a rig of the same variants, share the cases.
stages: [test, report]

rig:
  stage: test
  tags: [gnss-rig]
  parallel: 2
  timeout: 2h
  script:
    # --timeout ends the run, and restores the modules, before the job's own limit kills it.
    - >
      gnss-hil run scenarios --rig /etc/gnss-hil/rig.yaml --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL"
      --retries 1 --lock-wait 15m --timeout 100m --out "part-$CI_NODE_INDEX"
  artifacts:
    when: always
    paths: [part-*]

report:
  stage: report
  tags: [gnss-rig]
  when: always
  script:
    - gnss-hil report part-* --out results
  artifacts:
    when: always
    paths: [results]
    reports:
      junit: results/junit.xml
