#!/usr/bin/env bash
# Measures the gate itself, in a scratch clone of HEAD. Run it through make regress-trial.
# Each argument is a trial: an edit that leaves the running code alone, from harmless:0 to harmless:9; one
# that rewrites it at no cost, from rewrite:0 to rewrite:4; or a place with a percentage, as in prf:5.
# RUNS is the number of runs of each (default 1), and LOGS a folder to keep their reports in. GATE_FLAGS go to the gate.
set -euo pipefail
dcled=$PWD/bin/dcled$(go env GOEXE)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
logs=$(mkdir -p "${LOGS:-$scratch}" && cd "${LOGS:-$scratch}" && pwd)
git clone --quiet . "$scratch/clone"
cd "$scratch/clone"
go build -o "$scratch/plant" ./internal/gate/trial
(($#)) || set -- harmless:{0..9} rewrite:{0..4} {kernel,prf,encoding}:5

outcomes=(passed flagged broken inconclusive)
for trial in "$@"; do
	git checkout --quiet .
	"$scratch/plant" "${trial%:*}" "${trial#*:}"
	status=0 start=$SECONDS
	# A run is flagged from its first regression on, so stopping there changes no count.
	"$dcled" gate check HEAD --runs "${RUNS:-1}" --fail-fast ${GATE_FLAGS:-} >"$logs/$trial.txt" 2>"$logs/$trial.log" || status=$?
	((status != 2)) || { cat "$logs/$trial.log"; exit 2; }
	# The gate prints a tally only for several runs.
	echo "$trial: $(grep '^[0-9]* runs' "$logs/$trial.txt" || echo "${outcomes[status]}") ($((SECONDS - start)) s with the builds)"
done
