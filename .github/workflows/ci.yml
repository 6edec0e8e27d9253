name: CI

on:
  push:
    branches: [main]
  pull_request:
  merge_group:
  schedule:
    - cron: "17 3 * * 1" # weekly
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # some checks build the last release
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: bash .ci/run

  test-all:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: bash .ci/install gmp qemu
      - run: make test-all GMP=yes

  gate:
    if: github.event_name != 'schedule' && github.event_name != 'workflow_dispatch'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: bash .ci/install gmp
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
        run: bin/dcled gate check "$(cat .ci/release)"
