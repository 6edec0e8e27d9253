// These tests measure the heap of one goroutine. The race detector has nothing to find in them,
// and makes them many times slower.

//go:build !race

package remote

import (
	"bytes"
	"runtime"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/scalar"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/monomial"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
)

// heap returns the live bytes. One collection spares pooled scratch space; two do not.
func heap(collections int) int64 {
	for range collections {
		runtime.GC()
	}
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

func TestFootprintsBoundTheHeap(t *testing.T) {
	cat := catalog.Builtin()
	for _, entry := range cat.Schemes {
		n := 200
		if entry.TermByTerm {
			n = 10
		}
		checkFootprints(t, cat, catalog.Config{Scheme: entry.Name, Bits: 1024}, n, dense)
		if entry.ListsTerms { // on math/big, a list takes far more than a matrix
			checkFootprints(t, cat, catalog.Config{Scheme: entry.Name, Backend: "big"}, n, dense)
		}
		if entry.MaxDegree > 2 {
			checkFootprints(t, cat, catalog.Config{Scheme: entry.Name, Bits: 1024, Degree: min(entry.MaxDegree, 5)}, 14, dense)
		}
	}
	for _, scheme := range []string{"vdcled", "gradient"} {
		checkFootprints(t, cat, catalog.Config{Scheme: scheme}, 600, barelyAMatrix)
	}
	checkFootprints(t, cat, catalog.Config{Scheme: "gradient", Degree: 3, Settings: "/collusion=3"}, 100, barelyAMatrix)
	for _, f := range cat.Available() {
		checkFootprints(t, cat, catalog.Config{Scheme: "gradient", Backend: f.Name()}, 250, dense)
		checkFootprints(t, cat, catalog.Config{Scheme: "vdcled", Backend: f.Name()}, 250, dense)
		checkFootprints(t, cat, catalog.Config{Scheme: "vdcled", Backend: f.Name()}, 10000, ofSquares)
	}
}

func TestANarrowSumOverRowsReservesWhatItReads(t *testing.T) {
	const n, rows = 100_000, 20_000
	cat := catalog.Builtin()
	data := must(workload.New(field.P128(), n, 1))
	product := must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build())
	f := must(poly.SumOverRows(n, poly.Rows{Each: product, First: []int{0, n / 2}, Count: rows}))
	header := must(codec.Parse(field.P128(), must(schemes.EncodeProgram(field.P128(), f, data.Labels))))
	for _, name := range []string{"vdcled", "ds-vdcled", "vdcled-printed", "fetch"} {
		config := catalog.Config{Scheme: name}
		scheme := must(cat.NewScheme(config))
		z := must(newSizes(cat, config, scheme.Info(), 1))
		wide := z.program(header).kept
		z.ranges[string(header.Labels)] = true
		reserved := z.program(header).kept
		shares := must(must(scheme.KeyGen()).Encrypt(data.Labels, data.Messages))[0]
		before := heap(2)
		program := must(scheme.Prepare(f, data.Labels))
		must(scheme.Eval(program, shares))
		if used := heap(1) - before; used > reserved || reserved >= wide {
			t.Errorf("%s: %d bytes are kept and %d were reserved, or %d without the batch", name, used, reserved, wide)
		}
		runtime.KeepAlive([]any{program, shares})
	}
}

func TestNoMemoryIsReservedForWhatIsNeverMade(t *testing.T) {
	cat := catalog.Builtin()
	sizesOf := func(scheme string) sizes {
		config := catalog.Config{Scheme: scheme}
		return must(newSizes(cat, config, must(cat.NewScheme(config)).Info(), 1))
	}
	for _, c := range []struct {
		scheme        string
		inputs, bytes uint32
		hasTable      bool
	}{
		{"dced-jl-batched", 1000, 400, true},
		{"dced-jl-batched", 1000, 16, false}, // the server without ciphertexts
		{"dced-jl-batched", 40000, 400, false},
		{"dced-jl", 1000, 400, false},
	} {
		h := &wire.Upload{Labels: &wire.Labels{Count: c.inputs}, Size: uint64(c.inputs * c.bytes)}
		z := sizesOf(c.scheme)
		without := z.upload(h)
		z.tabulates = true
		if with := z.upload(h); (with.kept > without.kept) != c.hasTable {
			t.Errorf("%+v: %d bytes with tables, and %d without", c, with.kept, without.kept)
		}
	}
	z := sizesOf("fetch")
	if got := z.answers(16e6); got > 200<<20 {
		t.Errorf("fetch reserves %d MiB for answers of 16 MB", got>>20)
	}
}

// The widest scheme that the notation allows holds nine values, and each of its
// evaluations needs two combinations of them.
func TestFootprintsBoundTheWidestScheme(t *testing.T) {
	sv := masked.Server{Holds: []masked.Value{masked.Message().Minus(masked.Mask(0))}, Weight: 1}
	for i := range 8 {
		sv.Holds = append(sv.Holds, masked.Mask(i))
	}
	sv.Answer = func(held []masked.Value) (sum masked.Formula) {
		for _, v := range held[1:] {
			sum = sum.Plus(masked.Cross(held[0].Plus(v), held[0].Minus(v)))
		}
		return sum
	}
	cat := catalog.Builtin()
	cat.Schemes = []catalog.Scheme{{Name: "wide", New: func(f field.Field, _ catalog.Config) (schemes.Scheme, error) {
		return masked.NewVerifiable("wide", f, masked.Spec{Degree: 2, Masks: 8, Servers: []masked.Server{sv}})
	}}}
	config := catalog.Config{Scheme: "wide", Backend: "bn254"} // whose elements fill their bound
	checkFootprints(t, cat, config, 250, dense)
	checkFootprints(t, cat, config, 10000, ofSquares)
}

// The scalar adapter keeps a matrix in the library's own numbers, however large.
func TestFootprintsBoundAMatrixOfLargeElements(t *testing.T) {
	type padded struct {
		e field.Elem
		_ [64]byte
	}
	f := u128.New()
	lift := func(op func(x, y field.Elem) field.Elem) func(x, y padded) padded {
		return func(x, y padded) padded { return padded{e: op(x.e, y.e)} }
	}
	cat := catalog.Builtin()
	cat.Backends = []catalog.Backend{{Name: "padded", ElementBytes: 96, New: func() (field.Field, error) {
		return scalar.New("padded", scalar.Arithmetic[padded]{
			Modulus:  f.Modulus(),
			FromElem: func(e field.Elem) padded { return padded{e: e} },
			ToElem:   func(x padded) field.Elem { return x.e },
			Add:      lift(f.Add), Sub: lift(f.Sub), Mul: lift(f.Mul),
		})
	}}}
	checkFootprints(t, cat, catalog.Config{Scheme: "dcled", Backend: "padded"}, 500, dense)
}

type programKind int

const (
	ofSquares programKind = iota
	dense
	barelyAMatrix // built, with the fewest terms that Prepare turns into a matrix
)

// Only the quadratic terms could be a matrix here, so nothing is reserved for one of degree 7.
func TestASparseProgramOfHighDegreeStaysSmall(t *testing.T) {
	cat := catalog.Builtin()
	config := catalog.Config{Scheme: "voneshare", Degree: 7}
	z := must(newSizes(cat, config, must(cat.NewScheme(config)).Info(), 1))
	if f := z.program(&codec.Header{Inputs: 100, Degree: 7, Terms: 1100}); f.kept < 0 || f.kept > 64<<20 {
		t.Errorf("%d MiB", f.kept>>20)
	}
}

// listOf writes labels out, since a list takes more memory than a range.
func listOf(labels *schemes.Labels) (names []string) {
	for i := range labels.Len() {
		names = append(names, labels.At(i))
	}
	return names
}

func checkFootprints(t *testing.T, cat catalog.Catalog, config catalog.Config, n int, kind programKind) {
	scheme := must(cat.NewScheme(config))
	info := scheme.Info()
	z, data := must(newSizes(cat, config, info, 1)), must(workload.New(info.Modulus, n, 1))
	z.tabulates = true
	encoded := must(must(must(scheme.KeyGen()).Encrypt(data.Labels, data.Messages))[0].MarshalBinary())
	squares := poly.NewBuilder(n)
	for i := range n {
		squares.Add(field.Uint64(1), i, i)
	}
	f := must(squares.Build())
	switch degree := max(config.Degree, 2); kind {
	case dense:
		f = must(data.Program(degree, 0))
	case barelyAMatrix:
		f = must(data.Sized(must(workload.Sparse(n, degree, monomial.Count(n, degree)/5+1)), 0))[0]
	case ofSquares:
	}
	listed := must(schemes.NewLabels(listOf(data.Labels)...))
	described, names, _ := wire.EncodeLabels(listed)
	body := must(schemes.EncodeProgram(info.Modulus, f, listed))
	within := func(what string, used int64, bound footprint) {
		const noise = 32 << 10 // from other tests' goroutines
		if used > bound.kept+noise {
			t.Errorf("%+v, n = %d, %s: %d bytes are kept, and %d were reserved", config, n, what, used, bound.kept)
		}
	}

	before := heap(2)
	shares := must(scheme.DecodeShares(1, must(schemes.DecodeLabels(names)), encoded))
	shares, _, err := schemes.Tabulate(scheme, shares)
	if err != nil {
		t.Fatal(err)
	}
	between := heap(1)
	within("shares", between-before, z.upload(&wire.Upload{Labels: described, Size: uint64(len(encoded))}))

	decoded, labels, err := schemes.DecodeProgram(info.Modulus, bytes.Clone(body))
	if err != nil {
		t.Fatal(err)
	}
	program := must(scheme.Prepare(decoded, labels))
	must(scheme.Eval(program, shares))
	within("program", heap(1)-between, z.program(must(codec.Parse(info.Modulus, body))))
	runtime.KeepAlive([]any{shares, program, encoded, body, names, listed, data, f})
}
