name: CI

on:
  push:
    branches: [main]
  pull_request:
  merge_group:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # some checks build the releases
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: bash .ci/run

  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq libgmp-dev
      - run: make build
      - name: Compare with the branch that this would be merged into
        if: github.event_name == 'pull_request'
        run: bin/dcled gate check HEAD^1
      - name: Compare with what the merge queue has ahead of this
        if: github.event_name == 'merge_group'
        run: bin/dcled gate check "$BASE"
        env:
          BASE: ${{ github.event.merge_group.base_sha }}
      - name: Compare with the last release, so that small slowdowns cannot pile up
        if: github.event_name == 'push'
        run: bin/dcled gate check "$(tail -n 1 .ci/releases)"
      - name: Show the report
        if: always() && hashFiles('results/local/regress.md') != ''
        run: cat results/local/regress.md >> "$GITHUB_STEP_SUMMARY"
