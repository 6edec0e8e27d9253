package paper

import (
	"strings"
	"testing"

	"example.com/dcled/results"
)

func TestTheClaimOnDegreeThreeNamesOnlyTheBaseline(t *testing.T) {
	f := withCopy(withHigherDegrees(byElimination, 3), jlBatched, 7, func(k *results.Key) { k.Degree = 3 })
	f = withCopy(f, dcled, 7, func(k *results.Key) { k.Degree = 3 })
	if got := Claims(f)[3].Command; !strings.Contains(got, "--scheme dced-jl-batched --") {
		t.Errorf("got %q", got)
	}
}

func TestAClaimNamesItsCellsAndTheirCommand(t *testing.T) {
	claims := Claims(paperGrid())
	const cells = "Eval of dcled-printed on gmp, vdcled-printed on gmp, dced-paillier on gmp and dced-jl on gmp, at n = 10, 50, 100, 500, 1000"
	const command = "dcled bench --scheme dcled-printed,vdcled-printed,dced-paillier,dced-jl --backend paper --n 10,50,100,500,1000 --op Eval --limit 1s"
	if got := claims[0]; got.Cells != cells || got.Command != command {
		t.Errorf("got %q and %q", got.Cells, got.Command)
	}
	for _, claim := range claims {
		if claim.Cells == "" || claim.Command == "" {
			t.Errorf("claim %s names no cells", claim.Number)
		}
	}
}
