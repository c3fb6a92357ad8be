# .gitlab-ci.yml: two runners, each with a rig of the same variants, share the cases.
# In a container, set GNSS_HIL_STATE to a volume that outlives the job.
stages: [test, report]

# Each job starts by removing what earlier ones left. Should that fail, the pipeline's number keeps their results out.
variables:
  GIT_STRATEGY: fetch
  GIT_CLEAN_FLAGS: -ffdx

rig:
  stage: test
  tags: [gnss-rig]
  parallel: 2
  timeout: 2h
  variables:
    # A job that reaches its own limit uploads nothing.
    RUNNER_SCRIPT_TIMEOUT: 110m
  script:
    # --timeout ends the run, and restores the modules, before either limit kills it.
    - >
      gnss-hil run --plan nightly --strict --rig /etc/gnss-hil/rig.yaml --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL"
      --lock-wait 15m --timeout 100m --out "out/$CI_PIPELINE_ID/part-$CI_NODE_INDEX"
  artifacts:
    when: always
    expire_in: 1 week
    paths: [out/$CI_PIPELINE_ID/part-$CI_NODE_INDEX]

report:
  stage: report
  tags: [gnss-rig]
  when: always
  timeout: 15m
  script:
    # Each part is named, so that a missing one is an error. The journal of a killed part is read too.
    - >
      gnss-hil report "out/$CI_PIPELINE_ID/part-1" "out/$CI_PIPELINE_ID/part-2"
      --strict --out "out/$CI_PIPELINE_ID/results"
  artifacts:
    when: always
    expire_in: 90 days
    paths: [out/$CI_PIPELINE_ID/results]
    reports:
      junit: out/$CI_PIPELINE_ID/results/junit.xml
