name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # some checks build the last release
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
      - name: Compare with the last release, so that small slowdowns cannot pile up
        if: github.event_name == 'push'
        run: bin/dcled gate check "$(cat .ci/release)"
      - name: Show the report
        if: always() && hashFiles('results/local/regress.md') != ''
        run: cat results/local/regress.md >> "$GITHUB_STEP_SUMMARY"
