#!/usr/bin/env bash
# Shows history and bisect on scratch clones of HEAD. Run it after make build, with a
# folder for the tables and the plot as its argument.
set -euo pipefail
dcled=$PWD/bin/dcled$(go env GOEXE)
out=$(mkdir -p "$1" && cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet . "$scratch"
cd "$scratch"
start=$(git rev-parse HEAD)

# commit SUBJECT PERCENT commits the source of the start, with so much more work in the PRF.
commit() {
	git checkout --quiet "$start" -- .
	(($2 == 0)) || go run ./internal/gate/trial prf "$2"
	[ "$1" != "Break the build" ] || echo "not Go" >>field/elem.go
	git -c user.name=trial -c user.email=trial@example.com commit --quiet --all --allow-empty --message "$1"
}

echo "== Three commits of 2% each"
percent=0
for more in 0 2 0 2 0 2 0; do
	commit "Add $more% to the PRF" $((percent += more))
done
"$dcled" gate history "$start.." --filter 'Masks|Eval/dcled/u128' --results "$out/history" || (($? == 1 || $? == 3))

echo "== 16 commits: the 8th does not build, and the 11th is slower"
git checkout --quiet --detach "$start"
for i in $(seq 16); do
	case $i in
	8) commit "Break the build" 0 ;;
	11) commit "Add 5% to the PRF" 5 ;;
	*) commit "Change nothing, number $i" $((i > 11 ? 5 : 0)) ;;
	esac
done
"$dcled" gate bisect "$start.." --results "$out/bisect" | tee "$out/bisect.txt" || (($? == 1))
grep -q "Add 5% to the PRF" "$out/bisect.txt"
