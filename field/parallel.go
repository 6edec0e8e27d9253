package field

import "sync"

// minBand is the number of entries below which waking a thread costs more than
// it saves.
const minBand = 1 << 16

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

type bands []band

// NewMatrix cuts the rows into bands with equal numbers of entries.
func (p parallel) NewMatrix(shape Shape, fill func(row int, dst []Elem)) Matrix {
	total := shape.Entries()
	count := min(p.threads, total/minBand)
	if count <= 1 {
		return p.Field.NewMatrix(shape, fill)
	}
	var m bands
	lo, done := 0, 0
	for i, start := range shape.Starts {
		done += shape.Columns - start
		if done*count < total*(len(m)+1) {
			continue
		}
		part := Shape{shape.Columns, shape.Starts[lo : i+1]}
		m = append(m, band{p.Field.NewMatrix(part, func(row int, dst []Elem) { fill(lo+row, dst) }), lo, i + 1})
		lo = i + 1
	}
	return m
}

func (m bands) Mul(ys, xs []Vector) {
	var wg sync.WaitGroup
	for _, b := range m[1:] {
		wg.Go(func() { b.mul(ys, xs) })
	}
	m[0].mul(ys, xs)
	wg.Wait()
}

func (b band) mul(ys, xs []Vector) {
	rows := make([]Vector, len(ys))
	for k, y := range ys {
		rows[k] = y.Slice(b.lo, b.hi)
	}
	b.Mul(rows, xs)
}
