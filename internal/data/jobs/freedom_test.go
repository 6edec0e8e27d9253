package jobs

import (
	"fmt"
	"testing"

	"example.com/dcled/catalog"
)

// The rows are y = 1 + 2a + 3b, with residuals of ±1 that no column explains. Four rows less
// three coefficients leave one degree of freedom, so the residual variance is 4.
func TestEachRegressorTakesADegreeOfFreedom(t *testing.T) {
	r := must(regressTable(t.Context(), tableOf("-1,-1,-3 1,-1,-1 -1,1,1 1,1,7"), Options{Catalog: catalog.Builtin()}))
	const want = "[{intercept 1 1} {column 1 2 1} {column 2 3 1}] 2"
	if got := fmt.Sprintf("%v %s", r.Coefficients, r.ResidualStddev); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
