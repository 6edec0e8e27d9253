package remote

import (
	"bytes"
	"errors"
	"runtime"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/wire"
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
	for _, entry := range catalog.Builtin().Schemes {
		n := 200
		if entry.TermByTerm {
			n = 10
		}
		checkFootprints(t, catalog.Config{Scheme: entry.Name, Bits: 1024}, n, true)
		if entry.MaxDegree > 2 {
			checkFootprints(t, catalog.Config{Scheme: entry.Name, Bits: 1024, Degree: min(entry.MaxDegree, 5)}, 14, true)
		}
	}
	for _, f := range catalog.Builtin().Available() {
		checkFootprints(t, catalog.Config{Scheme: "vdcled", Backend: f.Name()}, 250, true)
		checkFootprints(t, catalog.Config{Scheme: "vdcled", Backend: f.Name()}, 10000, false)
	}
}

func checkFootprints(t *testing.T, config catalog.Config, n int, dense bool) {
	scheme := must(catalog.Builtin().NewScheme(config))
	info := scheme.Info()
	z, data := must(newSizes(catalog.Builtin(), config, info, 1)), must(workload.New(info.Modulus, n, 1))
	encoded := must(must(must(scheme.KeyGen()).Encrypt(data.Labels, data.Messages))[0].MarshalBinary())
	squares := poly.NewBuilder(n)
	for i := range n {
		squares.Add(field.Uint64(1), i, i)
	}
	f := must(squares.Build())
	if dense {
		f = must(data.Program(max(config.Degree, 2), 0))
	}
	h := wire.DescribeProgram(0, f, data.Labels)
	var body bytes.Buffer
	if err := errors.Join(wire.WriteLabels(&body, data.Labels), wire.WriteTerms(&body, info.Modulus, f)); err != nil {
		t.Fatal(err)
	}
	within := func(what string, used int64, bound footprint) {
		const noise = 32 << 10 // from other tests' goroutines
		if used > bound.kept+noise {
			t.Errorf("%+v, n = %d, %s: %d bytes are kept, and %d were reserved", config, n, what, used, bound.kept)
		}
	}

	before := heap(2)
	shares := must(scheme.DecodeShares(1, must(h.Labels.Read(bytes.NewReader(body.Bytes()))), encoded))
	between := heap(1)
	within("shares", between-before, z.upload(&wire.Upload{Labels: h.Labels, Size: uint64(len(encoded))}))

	r := bytes.NewReader(body.Bytes())
	labels := must(h.Labels.Read(r))
	program := must(scheme.Prepare(must(h.ReadTerms(r, info.Modulus)), labels))
	must(scheme.Eval(program, shares))
	within("program", heap(1)-between, z.program(h))
	runtime.KeepAlive([]any{shares, program, encoded, body, data, f})
}
