#!/usr/bin/env bash
# Measures the gate itself, in a scratch clone of HEAD. Run it through make regress-trial.
# Each argument is a trial: identical, a harmless edit from harmless:0 to harmless:9, or a place with a
# percentage, as in prf:5. RUNS is the number of runs of each (default 20, or 2 of a harmless edit), and
# LOGS a folder to keep their reports in. GATE_FLAGS go to the gate.
set -euo pipefail
# The gate prints its tally, which is all that a trial shows, only for several runs.
[[ ${RUNS:-2} =~ ^([2-9]|[1-9][0-9]+)$ ]] || { echo "RUNS must be a whole number, at least 2" >&2; exit 2; }
dcled=$PWD/bin/dcled$(go env GOEXE)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
logs=$(mkdir -p "${LOGS:-$scratch}" && cd "${LOGS:-$scratch}" && pwd)
git clone --quiet . "$scratch/clone"
cd "$scratch/clone"
(($#)) || set -- identical harmless:{0..9} {kernel,prf,encoding}:{5,2,10}

for trial in "$@"; do
	git checkout --quiet .
	[ "$trial" = identical ] || go run ./internal/gate/trial "${trial%:*}" "${trial#*:}"
	case $trial in
	harmless:*) runs=${RUNS:-2} ;;
	*) runs=${RUNS:-20} ;;
	esac
	# A run is flagged from its first regression on, so stopping there changes no count.
	"$dcled" gate check HEAD --runs "$runs" --fail-fast ${GATE_FLAGS:-} >"$logs/$trial.txt" 2>"$logs/$trial.log" || true
	printf '%s: ' "$trial"
	grep "^$runs runs" "$logs/$trial.txt" || { cat "$logs/$trial.log"; exit 2; }
done
