package field

import (
	"cmp"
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
type band struct{ lo, hi int }

// bands cuts the rows into bands with equal numbers of entries. A small matrix gets none.
func (p parallel) bands(shape Shape) (bands []band) {
	total := shape.Entries()
	most := total / minBand
	count := min(min(p.threads, most)*bandsPerThread, most) // threads may be as large as an int
	if count <= 1 {
		return nil
	}
	lo, done := 0, 0
	for i, start := range shape.Starts {
		done += shape.Columns - start
		if int64(done)*int64(count) >= int64(total)*int64(len(bands)+1) { // these can pass 32 bits
			bands, lo = append(bands, band{lo, i + 1}), i+1
		}
	}
	return bands
}

func (b band) shape(whole Shape) Shape { return Shape{whole.Columns, whole.Starts[b.lo:b.hi]} }

// of returns the band's part of each result.
func (b band) of(ys []Vector) []Vector {
	rows := make([]Vector, len(ys))
	for k, y := range ys {
		rows[k] = y.Slice(b.lo, b.hi)
	}
	return rows
}

// spread calls do for 0 to count-1, on up to the given number of threads.
func spread(threads, count int, do func(i int)) {
	var taken, done atomic.Int32
	work := func() {
		for i := int(taken.Add(1)) - 1; i < count; i = int(taken.Add(1)) - 1 {
			do(i)
			done.Add(1)
		}
	}
	for range min(threads, count) - 1 {
		go work()
	}
	work()
	// The other threads have at most one band left each. Yielding until they finish is faster
	// than sleeping and being woken.
	for int(done.Load()) < count {
		runtime.Gosched()
	}
}

type banded struct {
	bands    []band
	matrices []Matrix
	threads  int
}

func (p parallel) NewMatrix(shape Shape, fill func(row int, dst []Elem)) Matrix {
	m := &banded{bands: p.bands(shape), threads: p.threads}
	if m.bands == nil {
		return p.Field.NewMatrix(shape, fill)
	}
	for _, b := range m.bands {
		m.matrices = append(m.matrices, p.Field.NewMatrix(b.shape(shape), func(row int, dst []Elem) { fill(b.lo+row, dst) }))
	}
	return m
}

func (m *banded) Mul(ys, xs []Vector) {
	spread(m.threads, len(m.bands), func(i int) { m.matrices[i].Mul(m.bands[i].of(ys), xs) })
}

func (p parallel) DecodeMatrix(shape Shape, rows [][]byte) (Matrix, error) {
	m := &banded{bands: p.bands(shape), threads: p.threads}
	if m.bands == nil {
		return DecodeMatrix(p.Field, shape, rows)
	}
	for _, b := range m.bands {
		part, err := DecodeMatrix(p.Field, b.shape(shape), rows[b.lo:b.hi])
		if err != nil {
			return nil, err
		}
		m.matrices = append(m.matrices, part)
	}
	return m, nil
}

func (p parallel) MulEncoded(shape Shape, rows [][]byte, ys, xs []Vector) error {
	bands := p.bands(shape)
	if bands == nil {
		return MulEncoded(p.Field, shape, rows, ys, xs)
	}
	errs := make([]error, len(bands))
	spread(p.threads, len(bands), func(i int) {
		b := bands[i]
		errs[i] = MulEncoded(p.Field, b.shape(shape), rows[b.lo:b.hi], b.of(ys), xs)
	})
	return cmp.Or(errs...)
}
