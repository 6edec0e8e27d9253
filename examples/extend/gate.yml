# Copy this file to .github/workflows/ in a repository whose root holds your module.
#
# Your program has all of dcled's commands, so the runner needs only dcled's source, which has no
# public address. Keep it in your repository, as a copy or a submodule, and point go.mod at it:
#
#   go mod edit -replace example.com/dcled=./third_party/dcled
name: Performance

on:
  pull_request:
  merge_group:

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # the gate builds the base, and reads the trailers since then
          submodules: recursive
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go build -o "$RUNNER_TEMP/dcled" .
      - name: Compare with what this would be merged into
        run: |
          "$RUNNER_TEMP/dcled" gate check "$BASE"
        env:
          # For a pull request, Actions checks out a merge whose first parent is the target branch.
          BASE: ${{ github.event.merge_group.base_sha || 'HEAD^1' }}
