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
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # make compatible builds the last release
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: bash .ci/run

  gate:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # the merge commit and the base that it was merged into
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq libgmp-dev
      - run: make regress BASE=HEAD^1
      - name: Show the report
        if: always() && hashFiles('results/local/regress.md') != ''
        run: cat results/local/regress.md >> "$GITHUB_STEP_SUMMARY"
