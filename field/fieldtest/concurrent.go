package fieldtest

import (
	"cmp"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"time"

	"example.com/dcled/field"
)

// A temporary that goroutines share is spoilt only while two of them are inside the same method. So all
// goroutines repeat one method at a time, on inputs of their own whose results are known beforehand.

const goroutines = 4

// A repeatable call fails if its result is wrong.
type repeatable struct {
	name string
	call func()
}

func (s *suite) concurrent() {
	// With fewer cores, the system then switches between the goroutines in the middle of a call.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), goroutines)))
	const n = 37
	shape := field.Shape{Columns: n, Starts: []int{0, 0, 1, 2, 3, 5, 8, 13, 21}}
	matrix, rows := s.newMatrix(shape, s.draw)
	shared := s.track(drawMany(n, s.draw))
	var calls [goroutines][]repeatable
	for g := range calls {
		own := s.track(drawMany(n, s.draw))
		calls[g] = slices.Concat(s.elementCalls(own, shared), s.vectorCalls(own, shared), s.matrixCalls(shape, matrix, rows, own))
	}

	length := time.Duration(s.effort(8, 50)) * time.Millisecond
	for i, first := range calls[0] {
		var errs [goroutines]error
		var started, done sync.WaitGroup
		started.Add(goroutines)
		for g := range calls {
			done.Go(func() {
				started.Done()
				started.Wait()
				errs[g] = try(func() { repeat(calls[g][i].call, length) })
			})
		}
		done.Wait()
		if err := cmp.Or(errs[:]...); err != nil {
			failf("%s from %d goroutines at once: %w", first.name, goroutines, err)
		}
	}
}

func repeat(call func(), length time.Duration) {
	for start := time.Now(); time.Since(start) < length; {
		for range 10 {
			call()
		}
	}
}

func (s *suite) results(op operation, x, y []field.Elem) []field.Elem {
	results := make([]field.Elem, len(x))
	for i := range results {
		results[i] = s.want(op, x[i], y[i])
	}
	return results
}

func (s *suite) elementCalls(x, y tracked) (calls []repeatable) {
	for _, op := range operations {
		want := s.results(op, x.want, y.want)
		calls = append(calls, repeatable{op.name, func() {
			for i, a := range x.want {
				if got := op.scalar(s.Field, a, y.want[i]); got != want[i] {
					failf("got %v, want %v", got, want[i])
				}
			}
		}})
	}
	return append(calls, repeatable{"NewVector, Set and At", func() { s.track(x.want).expect("the vector") }})
}

func (s *suite) vectorCalls(x, y tracked) (calls []repeatable) {
	n := len(x.want)
	z := s.NewVector(n)
	stores := func(name string, want []field.Elem, call func()) {
		calls = append(calls, repeatable{"Vector." + name, func() {
			call()
			tracked{z, want}.expect("the result")
		}})
	}
	for _, op := range operations {
		stores(op.name, s.results(op, x.want, y.want), func() { op.vector(z, x.Vector, y.Vector) })
	}
	c := s.draw()
	stores("Scale", s.results(mul, y.want, slices.Repeat([]field.Elem{c}, n)), func() { z.Scale(y.Vector, c) })

	index := make([]int32, n)
	gathered := make([]field.Elem, n)
	blocks := make([][16]byte, n)
	reduced := make([]field.Elem, n)
	for i, j := range s.rand.Perm(n) {
		index[i] = int32(j)
		gathered[i] = y.want[j]
		field.Elem{s.rand.Uint64(), s.rand.Uint64()}.Big().FillBytes(blocks[i][:])
		reduced[i] = s.m.Reduce(new(big.Int).SetBytes(blocks[i][:]))
	}
	stores("Gather", gathered, func() { z.Gather(y.Vector, index) })
	stores("SetBlocks", reduced, func() { z.SetBlocks(0, blocks) })

	want := s.dot(x.want, y.want)
	return append(calls, repeatable{"Vector.AddDot", func() {
		var sums [2]field.Elem
		x.AddDot(&sums[0], y.Vector)
		y.AddDot(&sums[1], x.Vector)
		if sums != [2]field.Elem{want, want} {
			failf("got %v, want %v", sums, want)
		}
	}})
}

// matrixCalls uses one matrix that all goroutines share, and makes others from rows of its own.
func (s *suite) matrixCalls(shape field.Shape, shared field.Matrix, sharedRows [][]field.Elem, x tracked) []repeatable {
	_, ownRows := s.newMatrix(shape, s.draw)
	encoded := s.encode(ownRows)
	xs := []field.Vector{x.Vector}
	ys := []field.Vector{s.NewVector(len(ownRows))}
	product := func(name string, rows [][]field.Elem, multiply func() error) repeatable {
		y := tracked{Vector: ys[0]}
		for i, row := range rows {
			y.want = append(y.want, s.dot(row, x.want[shape.Starts[i]:]))
		}
		return repeatable{name, func() {
			if err := multiply(); err != nil {
				failf("got error %w", err)
			}
			y.expect("the product")
		}}
	}
	return []repeatable{
		product("Matrix.Mul", sharedRows, func() error {
			shared.Mul(ys, xs)
			return nil
		}),
		product("NewMatrix", ownRows, func() error {
			s.NewMatrix(shape, func(row int, dst []field.Elem) { copy(dst, ownRows[row]) }).Mul(ys, xs)
			return nil
		}),
		product("DecodeMatrix", ownRows, func() error {
			m, err := field.DecodeMatrix(s.Field, shape, encoded)
			if err == nil {
				m.Mul(ys, xs)
			}
			return err
		}),
		product("MulEncoded", ownRows, func() error { return field.MulEncoded(s.Field, shape, encoded, ys, xs) }),
	}
}
