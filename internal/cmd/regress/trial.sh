#!/bin/sh
# Measures the gate itself, in a scratch clone of HEAD: first on identical builds,
# then with a slowdown planted in the u128 kernel.
set -eu
runs=${RUNS:-20}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet . "$scratch"
cd "$scratch"

trial() {
	echo "== $1"
	make regress BASE=HEAD GATE_FLAGS="--runs $runs" >log 2>&1 || true
	grep -E 'REGRESSION|inconclusive$' log || true
	grep "^$runs runs" log || { cat log; exit 1; }
}

trial "identical builds"

# The planted kernel goes over 15% of every row again.
cat >field/u128/planted.go <<'GO'
package u128

import "example.com/dcled/field/internal/p128"

var sink p128.Element

func planted(a, x []p128.Element) p128.Element {
	again := len(a) * 15 / 100 &^ 1
	sink = p128.Paired(a[:again], x[:again])
	return p128.Paired(a, x)
}
GO
sed 's/p128\.Paired/planted/' field/u128/u128.go >patched && mv patched field/u128/u128.go
trial "15% more work in the u128 kernel"
