package field

import (
	"runtime"
	"sync/atomic"
)

// minBand is the number of entries below which waking a thread costs more than
// it saves.
const minBand = 1 << 16

// bandsPerThread lets a thread that wakes late, or shares its core, take less of the work.
const bandsPerThread = 6

// Parallel returns f with each large matrix product spread over up to the given
// number of threads. Vectors remain those of f.
func Parallel(f Field, threads int) Field {
	if threads <= 1 || f == nil { // nil stays nil, for the schemes to refuse
		return f
	}
	return parallel{f, threads}
}

type parallel struct {
	Field
	threads int
}

// A band is rows lo to hi-1 of a matrix.
type band struct {
	Matrix
	lo, hi int
}

type banded struct {
	bands   []band
	threads int
}

// NewMatrix cuts the rows into bands with equal numbers of entries.
func (p parallel) NewMatrix(shape Shape, fill func(row int, dst []Elem)) Matrix {
	total := shape.Entries()
	count := min(p.threads*bandsPerThread, total/minBand)
	if count <= 1 {
		return p.Field.NewMatrix(shape, fill)
	}
	m := &banded{threads: min(p.threads, count)}
	lo, done := 0, 0
	for i, start := range shape.Starts {
		done += shape.Columns - start
		if done*count < total*(len(m.bands)+1) {
			continue
		}
		part := Shape{shape.Columns, shape.Starts[lo : i+1]}
		m.bands = append(m.bands, band{p.Field.NewMatrix(part, func(row int, dst []Elem) { fill(lo+row, dst) }), lo, i + 1})
		lo = i + 1
	}
	return m
}

func (m *banded) Mul(ys, xs []Vector) {
	var taken, done atomic.Int32
	count := int32(len(m.bands))
	work := func() {
		for i := taken.Add(1) - 1; i < count; i = taken.Add(1) - 1 {
			m.bands[i].mul(ys, xs)
			done.Add(1)
		}
	}
	for range m.threads - 1 {
		go work()
	}
	work()
	// At most a band each is left, and sleeping would take longer than that.
	for done.Load() < count {
		runtime.Gosched()
	}
}

func (b band) mul(ys, xs []Vector) {
	rows := make([]Vector, len(ys))
	for k, y := range ys {
		rows[k] = y.Slice(b.lo, b.hi)
	}
	b.Mul(rows, xs)
}
