package bigint_test

import (
	"fmt"
	"math/big"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
)

func ExampleNewMod() {
	f, err := bigint.NewMod(big.NewInt(65537))
	if err != nil {
		panic(err)
	}
	fmt.Println(field.Inv(f, field.Uint64(2)))
	// Output: 32769
}

func TestNewModRefuses(t *testing.T) {
	for _, p := range []*big.Int{big.NewInt(-65537), big.NewInt(7), big.NewInt(65539 * 65537), new(big.Int).Lsh(big.NewInt(1), 1<<20)} {
		if _, err := bigint.NewMod(p); err == nil {
			t.Errorf("took a modulus of %d bits", p.BitLen())
		}
	}
}
