# .github/workflows/gnss.yaml: two self-hosted runners, each with a rig of the same variants, share the cases.
name: GNSS modules
on:
  push:
    branches: [main]
  workflow_dispatch:

jobs:
  rig:
    runs-on: [self-hosted, gnss-rig]
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        part: [1, 2]
    steps:
      - uses: actions/checkout@v4
      # `exec` lets a cancellation reach the program, and --timeout ends it before the job's own limit does.
      - run: >
          exec gnss-hil run scenarios --rig /etc/gnss-hil/rig.yaml --shard ${{ matrix.part }}/2
          --retries 1 --lock-wait 15m --timeout 100m --out part-${{ matrix.part }}
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: part-${{ matrix.part }}
          path: part-${{ matrix.part }}

  report:
    needs: rig
    if: always()
    runs-on: [self-hosted, gnss-rig]
    steps:
      - run: rm -rf parts results
      - uses: actions/download-artifact@v4
        with:
          pattern: part-*
          path: parts
      - run: gnss-hil report parts/part-1 parts/part-2 --out results
      - if: always()
        run: cat results/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: results
          path: results
