package prepared

import (
	"math/big"
	"slices"
	"sync"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/schemes/poly"
)

// rowChunk is the number of rows that are worked on at a time. All that their terms read stays in the cache.
const rowChunk = 2048

// A rowSum is a sum over rows, apart from where a point has its columns. A column is the consecutive
// inputs that one variable takes over all rows, so it is a slice of the point and needs no gathering.
type rowSum struct {
	rows   int
	starts []int // the first input of each column, ascending
	terms  [poly.MaxDegree + 1][]rowTerm
	ones   field.Vector // a dot product with it adds up a term of degree 1

	onAllOnce, inBlocksOnce sync.Once
	onAll                   *Polynomial
	blocks                  []Block
}

// A rowTerm is a coefficient times the sum over all rows of the product of some columns.
type rowTerm struct {
	coefficient field.Elem
	columns     []int // ascending, as in a sparse term, since Job.With takes the first factor
}

// summed is the terms of one degree of a sum over rows, on points that have the columns at given places.
type summed struct {
	field  field.Field
	rows   int
	places []int
	terms  []rowTerm
	ones   field.Vector
}

func (p *Polynomial) layOutRows(src *source, rows poly.Rows) {
	r := &rowSum{rows: rows.Count, starts: locate.Starts(rows)}
	var constant field.Elem
	k := -1
	for t := range rows.Each.Terms() {
		k++
		if len(t.Inputs) == 0 {
			constant = p.field.Add(constant, src.at(k))
			continue
		}
		term := rowTerm{src.at(k), make([]int, len(t.Inputs))}
		for j, v := range t.Inputs {
			term.columns[j], _ = slices.BinarySearch(r.starts, rows.First[v])
		}
		slices.Sort(term.columns)
		r.terms[len(t.Inputs)] = append(r.terms[len(t.Inputs)], term)
	}
	p.Constant = p.field.Mul(constant, src.modulus.Reduce(big.NewInt(int64(rows.Count))))
	if r.terms[1] != nil {
		r.ones = p.field.NewVector(min(rows.Count, rowChunk))
		field.SetAll(r.ones, slices.Repeat([]field.Elem{field.Uint64(1)}, r.ones.Len()))
	}

	p.rowSum = r
	places, count := locate.Packed(r.starts, r.rows)
	switch inputs := src.p.Inputs(); {
	case dropsUnused(count, inputs):
		p.Uses = count
		p.used = sync.OnceValue(func() []int32 { return locate.Cover(r.starts, r.rows) }) // which is seldom needed
	case count < inputs:
		p.Unread = r.isUnread
		places = r.starts
	}
	r.place(p, r.rows, places)
}

func (r *rowSum) isUnread(input int) bool {
	begun, _ := slices.BinarySearch(r.starts, input+1)
	return begun == 0 || r.starts[begun-1]+r.rows <= input
}

// place gives p the terms for some rows, on points that have the columns at the given places.
func (r *rowSum) place(p *Polynomial, rows int, places []int) *Polynomial {
	for degree, terms := range r.terms {
		if terms != nil {
			p.parts[degree] = summed{p.field, rows, places, terms, r.ones}
		}
	}
	return p
}

// OnAllInputs returns p for points that have an entry for every input, whatever p uses. That spares
// gathering the others. It returns nil unless p is a sum over rows. The result takes p's scratch memory.
func (p *Polynomial) OnAllInputs() *Polynomial {
	r := p.rowSum
	if r == nil {
		return nil
	}
	r.onAllOnce.Do(func() { r.onAll = r.place(&Polynomial{Constant: p.Constant, field: p.field}, r.rows, r.starts) })
	return r.onAll
}

// A Block is some rows of a sum over rows. Its points have just those rows, one column after another.
type Block struct {
	*Polynomial // it takes the scratch memory of the whole
	First, Rows int
	Starts      []int // the input of each column in row 0 of the whole
}

// Blocks cuts a sum over rows into parts whose values add up to it, so that a client can derive the masks of
// one and use them while they are in the cache. It returns nil for any other polynomial, and if columns
// overlap, as their masks would then be derived several times.
func (p *Polynomial) Blocks() []Block {
	r := p.rowSum
	if r == nil || len(r.starts) == 0 {
		return nil
	}
	r.inBlocksOnce.Do(func() { r.blocks = r.cut(p) })
	return r.blocks
}

func (r *rowSum) cut(p *Polynomial) (blocks []Block) {
	for i, start := range r.starts[1:] {
		if start < r.starts[i]+r.rows {
			return nil
		}
	}
	const fewestRows = 256 // that hide the cost of a call
	length := max(rowChunk/len(r.starts), fewestRows)
	var part *Polynomial
	for first := 0; first < r.rows; first += length {
		rows := min(length, r.rows-first)
		if len(blocks) < 2 || rows < length { // the first has the constant, and those after it are all alike
			places := make([]int, len(r.starts))
			for i := range places {
				places[i] = i * rows
			}
			part = r.place(&Polynomial{field: p.field}, rows, places)
		}
		blocks = append(blocks, Block{part, first, rows, r.starts})
	}
	blocks[0].Constant = p.Constant
	return blocks
}

func (all summed) run(s *Scratch, jobs []Job) {
	mark := s.Mark()
	for at := 0; at < all.rows; at += rowChunk {
		for _, t := range all.terms {
			var sum *Sum
			for j, job := range jobs {
				if j == 0 || !t.isSquare() || !job.mirrors(jobs[j-1]) { // then it has the same sum
					s.Release(mark)
					sum = all.chunk(s, t, job, at, min(rowChunk, all.rows-at))
				}
				for k := range len(t.columns)*(len(job.At)-1) + 1 {
					job.Sum[k] = all.field.Add(job.Sum[k], all.field.Mul(t.coefficient, sum[k]))
				}
			}
		}
	}
	s.Release(mark)
}

func (t rowTerm) isSquare() bool { return len(t.columns) == 2 && t.columns[0] == t.columns[1] }

// mirrors reports whether two jobs have the same two points, in the other order.
func (j *Job) mirrors(other Job) bool {
	return j.With != nil && other.With != nil && &j.With[0] == &other.At[0] && &j.At[0] == &other.With[0]
}

// chunk adds up a term, without its coefficient, over count rows from row at on.
func (all summed) chunk(s *Scratch, t rowTerm, job Job, at, count int) *Sum {
	sum := &s.Sums(1)[0]
	column := func(x Point, factor int) Point { return s.Slice(x, all.places[t.columns[factor]]+at, count) }
	product := column(job.first(), 0)
	last := len(t.columns) - 1
	switch {
	case last == 0:
		addDot(sum, product, s.Slice(Point{all.ones}, 0, count))
	case t.isSquare() && job.With == nil:
		all.square(sum, product)
	default:
		for factor := 1; factor < last; factor++ {
			product = s.mul(product, column(job.At, factor))
		}
		addDot(sum, product, column(job.At, last))
	}
	return sum
}

// square sets sum to the dot product of x with itself. For a line, the two mixed products are the same.
func (all summed) square(sum *Sum, x Point) {
	if len(x) != 2 {
		addDot(sum, x, x)
		return
	}
	x[0].AddDot(&sum[0], x[0])
	x[0].AddDot(&sum[1], x[1])
	x[1].AddDot(&sum[2], x[1])
	sum[1] = all.field.Add(sum[1], sum[1])
}

// Slice returns count entries of x from the given one on, sharing their memory.
func (s *Scratch) Slice(x Point, from, count int) Point {
	if count == x[0].Len() {
		return x
	}
	z := s.vectors.take(len(x))
	for k := range z {
		z[k] = x[k].Slice(from, from+count)
	}
	return z
}
