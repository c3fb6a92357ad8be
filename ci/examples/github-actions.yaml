# .github/workflows/gnss.yaml: two self-hosted runners, each with a rig of the same variants, share the cases.
# The actions need runner 2.327.1 or later. In a container, set GNSS_HIL_STATE to a volume that outlives the job.
name: GNSS modules
on:
  schedule:
    - cron: "17 1 * * *"
  workflow_dispatch:

permissions:
  contents: read

# Results go to the runner's temporary directory, which is emptied for each job.
jobs:
  rig:
    runs-on: [self-hosted, gnss-rig]
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        part: [1, 2]
    env:
      PART: ${{ matrix.part }}
    steps:
      - uses: actions/checkout@v5
      # --timeout ends the run, and restores the modules, before the job's own limit kills it. `exec` lets a
      # cancellation reach the program. It then has 7.5 s, and leaves the rest of the restoring to the next run.
      - run: >
          exec gnss-hil run --plan nightly --strict --rig /etc/gnss-hil/rig.yaml --shard "$PART/2"
          --lock-wait 15m --timeout 100m --out "$RUNNER_TEMP/parts/part-$PART"
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: part-${{ matrix.part }}
          path: ${{ runner.temp }}/parts
          overwrite: true

  report:
    needs: rig
    if: always()
    runs-on: [self-hosted, gnss-rig]
    timeout-minutes: 15
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: part-*
          path: ${{ runner.temp }}/parts
          merge-multiple: true
      # Each part is named, so that a missing one is an error. The journal of a killed part is read too.
      - if: always()
        run: >
          gnss-hil report "$RUNNER_TEMP/parts/part-1" "$RUNNER_TEMP/parts/part-2"
          --strict --out "$RUNNER_TEMP/results"
      - if: always()
        run: test ! -f "$RUNNER_TEMP/results/summary.md" || cat "$RUNNER_TEMP/results/summary.md" >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: results
          path: ${{ runner.temp }}/results
          overwrite: true
      # A repeated job that dies before its upload leaves the part of the attempt before it.
      - if: always() && needs.rig.result != 'success'
        run: exit 1
