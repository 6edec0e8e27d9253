package node

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A table is n messages at two servers, in batches of one size, with their sum of squares.
type table struct {
	*workload.Data
	scheme  schemes.Scheme
	client  schemes.Client
	stores  [2]*Store
	squares *poly.Polynomial
}

func newTable(n, batch int) table {
	t := table{scheme: must(catalog.Builtin().NewScheme(catalog.Config{Scheme: "dcled"}))}
	t.Data, t.client = must(workload.New(field.P128(), n, 1)), must(t.scheme.KeyGen())
	t.stores = [2]*Store{NewStore(t.scheme, 1), NewStore(t.scheme, 2)}
	b := poly.NewBuilder(n)
	for lo := 0; lo < n; lo += batch {
		var names []string
		for i := lo; i < min(lo+batch, n); i++ {
			names = append(names, t.Labels.At(i))
			b.Add(field.Uint64(1), i, i)
		}
		for j, shares := range must(t.client.Encrypt(must(schemes.NewLabels(names...)), t.Messages[lo:][:len(names)])) {
			must(0, t.stores[j].Add(shares))
		}
	}
	t.squares = must(b.Build())
	return t
}

// counted counts how often the store and the scheme look at a batch.
type counted struct {
	schemes.Shares
	looks *int
}

func (c counted) Labels() *schemes.Labels {
	*c.looks++
	return c.Shares.Labels()
}

func TestFindingLabelsIsLinear(t *testing.T) {
	const n = 300
	data, looks := newTable(n, 1), 0
	var s shelf
	for _, batch := range data.stores[0].batches.all {
		s.add(counted{batch, &looks})
	}
	looks = 0
	batches := must(s.holding(data.Labels))
	if places := must(locate.Labels(data.Labels, batches)); len(places) != n || looks > 4*n {
		t.Errorf("found %d of %d labels in %d looks at a batch", len(places), n, looks)
	}
	looks = 0
	if batches := must(s.holding(must(schemes.NewLabels(data.Labels.At(7), data.Labels.At(200))))); len(batches) != 2 || looks > 4 {
		t.Errorf("two labels: found %d batches in %d looks", len(batches), looks)
	}
}

// A range of a million long labels takes a few bytes, and must not be written out to be refused.
func TestAHugeRangeIsRefusedCheaply(t *testing.T) {
	data := newTable(10, 1)
	labels := must(schemes.ColumnLabels(strings.Repeat("p", 254), 0, 1<<20))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, atShelf := data.stores[0].batches.holding(labels)
	_, atScheme := locate.Labels(labels, data.stores[0].batches.all)
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; !errors.Is(atShelf, schemes.ErrMissingShare) || !errors.Is(atScheme, schemes.ErrMissingShare) || bytes > 1<<20 {
		t.Errorf("%d bytes allocated for the errors %.80v and %.80v", bytes, atShelf, atScheme)
	}
}

func TestTheBaselineLaysOutOnlyWhatAServerNeeds(t *testing.T) {
	scheme := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: "dced-jl-batched"}))
	data := must(workload.New(scheme.Info().Modulus, 200, 1))
	allocated := func(server int) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		must(NewStore(scheme, server).prepare(must(data.Program(2, 0)), data.Labels))
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if one, two := allocated(1), allocated(2); two > 2*one/3 { // the gradient takes a second copy of the matrix
		t.Errorf("server 1 allocates %d bytes and server 2 %d", one, two)
	}
}

func TestProgramsOnManyBatches(t *testing.T) {
	for _, batch := range []int{1, smallBatch, smallBatch + 1, 41, 100} { // 100 ends with a small one, or is one
		data := newTable(100, batch)
		encoded := must(schemes.EncodeProgram(field.P128(), data.squares, data.Labels))
		var registered, sent []schemes.Answer
		for _, s := range data.stores {
			must(0, s.Register(1, data.squares, data.Labels))
			registered, sent = append(registered, must(must(s.Task(1)).eval(context.Background()))), append(sent, must(must(s.EncodedTask(encoded)).eval(context.Background())))
		}
		for _, answers := range [][]schemes.Answer{registered, sent} {
			if got, want := must(schemes.DecryptEncoded(data.scheme, data.client, encoded, answers)), must(data.Want(data.squares)); got != want {
				t.Errorf("batches of %d: got %v, want %v", batch, got, want)
			}
		}
		if err := data.stores[0].Register(2, data.squares, must(schemes.ColumnLabels("y", 0, 100))); !errors.Is(err, schemes.ErrMissingShare) {
			t.Errorf("batches of %d, other labels: %v", batch, err)
		}
	}
}

// BenchmarkBatches times both servers on a sum of squares, whose messages were
// encrypted together or one at a time. Register includes the server's search.
func BenchmarkBatches(b *testing.B) {
	for _, size := range []struct{ n, batch int }{{4000, 4000}, {400, 1}, {4000, 1}, {40000, 1}} {
		data := newTable(size.n, size.batch)
		name := fmt.Sprintf("/n=%d/batches=%d", size.n, size.n/size.batch)
		register := func() {
			for _, s := range data.stores {
				clear(s.programs)
				must(0, s.Register(1, data.squares, data.Labels))
			}
		}
		b.Run("Register"+name, func(b *testing.B) {
			for b.Loop() {
				register()
			}
		})
		b.Run("Eval"+name, func(b *testing.B) {
			register()
			answers := make([]schemes.Answer, 2)
			for b.Loop() {
				for j, s := range data.stores {
					answers[j] = must(s.programs[1].eval(context.Background()))
				}
			}
			if got := must(data.client.Decrypt(data.stores[0].programs[1].program, answers)); got != must(data.Want(data.squares)) {
				b.Error("the result differs from the plaintext evaluation")
			}
		})
	}
}

// must is for steps that are not under test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
