package catalog

import (
	"example.com/dcled/field"
	"example.com/dcled/field/adx"
	"example.com/dcled/field/avx2"
	"example.com/dcled/field/bigint"
	"example.com/dcled/field/bn254"
	"example.com/dcled/field/flint"
	"example.com/dcled/field/gmp"
	"example.com/dcled/field/goldilocks"
	"example.com/dcled/field/ifma"
	"example.com/dcled/field/koalabear"
	"example.com/dcled/field/mamabear"
	"example.com/dcled/field/prio128"
	"example.com/dcled/field/u128"
	"example.com/dcled/field/u256"
	"example.com/dcled/field/u64"
)

func builtinBackends() []Backend {
	return []Backend{
		{
			Name: "big", Summary: "math/big, reducing after every product", New: always(bigint.New), NewMod: bigint.NewMod,
			Rank: 10, Textbook: true, GateInputs: 30,
			ElementBytes: 112, // a big.Int has a header and spare capacity
			MatrixBytes:  32,
		},
		{
			Name: "gmp", Summary: "GMP, reducing after every product", New: gmp.New, NewMod: gmp.NewMod,
			Rank: 20, Textbook: true, GateInputs: 30,
		},
		{Name: "flint", Summary: "FLINT, reducing once a row", New: flint.New, NewMod: flint.NewMod, Rank: 25, GateInputs: 60},
		{Name: "u128", Summary: "portable Go", New: always(u128.New), NewMod: u128.NewMod, Rank: 40},
		{Name: "adx", Summary: "x86-64 assembly on MULX and ADX", New: adx.New, NewMod: adx.NewMod, Rank: 60},
		{Name: "avx2", Summary: "x86-64 assembly on AVX2", New: avx2.New, NewMod: avx2.NewMod, Rank: 80},
		{Name: "ifma", Summary: "x86-64 assembly on AVX-512 IFMA", New: ifma.New, NewMod: ifma.NewMod, Rank: 100, GateInputs: 320},
		{Name: "prio128", Summary: "circl, the 128-bit field of Prio3, reducing after every product", New: always(prio128.New), GateInputs: 60},
		{Name: "u256", Summary: "order 2^255 - 19, in portable Go", New: always(u256.New), NewMod: u256.NewMod, Rank: 30, GateInputs: 60},
		{Name: "bn254", Summary: "gnark-crypto, the scalar field of BN254", New: always(bn254.New), Rank: 35},
		{Name: "u64", Summary: "order 2^64 - 59, on AVX-512 IFMA, on AVX2 or in portable Go", New: always(u64.New), NewMod: u64.NewMod, Rank: 110, GateInputs: 320},
		{
			Name: "goldilocks", Summary: "gnark-crypto, the field of order 2^64 - 2^32 + 1", New: always(goldilocks.New),
			GateInputs: 30, // it branches on data, and at 150 inputs only some processes predict the branches, so times vary
		},
		{Name: "mamabear", Summary: "gnark-crypto, vectorised, order 2^49 - 2^34 + 1", New: always(mamabear.New)},
		{Name: "koalabear", Summary: "gnark-crypto, vectorised, order 2^31 - 2^24 + 1", New: always(koalabear.New)},
	}
}

func always(newField func() field.Field) func() (field.Field, error) {
	return func() (field.Field, error) { return newField(), nil }
}
