// Package asmgen generates the project's assembly with avo, one command per kernel.
// It is a module of its own, so that users of the library never fetch avo.
// "make generate" runs it, and its test fails when a generated file is stale.
package asmgen

//go:generate go run ./ifma -out ../../field/ifma/kernel_amd64.s
//go:generate go run ./avx2 -out ../../field/avx2/kernel_amd64.s
//go:generate go run ./mulx -out ../../field/internal/mulx/kernel_amd64.s
//go:generate go run ./u64 -out ../../field/u64/kernel_amd64.s
//go:generate go run ./montgomery -out ../../baseline/internal/bignum/mont52/mont52_amd64.s
//go:generate go run ./wrap128 -out ../../baseline/internal/wrap128/kernel_amd64.s
//go:generate go run ./aes -out ../schemes/prf/aes_amd64.s
