package prepared

import (
	"math/big"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/schemes/poly"
)

// summed is the terms of one degree of a sum over rows. Over all rows, a factor of a term takes
// consecutive inputs, so it is a slice of the point and needs no gathering.
type summed struct {
	field field.Field
	rows  int
	terms []rowTerm
	ones  field.Vector // a dot product with it adds up a term of degree 1
}

// A rowTerm is a coefficient times the sum over all rows r of the product of the
// inputs first[0] + r, first[1] + r and so on.
type rowTerm struct {
	coefficient field.Elem
	first       []int
}

func (p *Polynomial) layOutRows(src *source, rows poly.Rows) {
	var used []int
	for t := range rows.Each.Terms() {
		for _, v := range t.Inputs {
			used = append(used, rows.First[v])
		}
	}
	slices.Sort(used)
	p.Used, p.Unread = cover(slices.Compact(used), rows.Count, src.p.Inputs())

	var parts [poly.MaxDegree + 1]summed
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
			term.first[j] = rows.First[v]
			if p.Used != nil {
				term.first[j], _ = slices.BinarySearch(p.Used, int32(rows.First[v]))
			}
		}
		slices.Sort(term.first) // as in a sparse term, since Job.With takes the first factor
		parts[len(t.Inputs)].terms = append(parts[len(t.Inputs)].terms, term)
	}
	p.Constant = p.field.Mul(constant, src.modulus.Reduce(big.NewInt(int64(rows.Count))))
	for degree, part := range parts {
		part.field, part.rows = p.field, rows.Count
		if part.terms == nil {
			continue
		}
		if degree == 1 {
			part.ones = p.field.NewVector(min(rows.Count, chunkLength))
			for i := range part.ones.Len() {
				part.ones.Set(i, field.Uint64(1))
			}
		}
		p.parts[degree] = part
	}
}

// cover returns [Polynomial.Used] and [Polynomial.Unread] for terms that read the runs
// of the given length that begin at the ascending starts.
func cover(starts []int, length, inputs int) (used []int32, unread func(int) bool) {
	count, end := 0, 0
	for _, start := range starts {
		count += start + length - max(start, end)
		end = start + length
	}
	if count == inputs {
		return nil, nil
	}
	if dropsUnused(count, inputs) {
		return locate.Cover(starts, length), nil
	}
	return nil, func(i int) bool {
		begun, _ := slices.BinarySearch(starts, i+1)
		return begun == 0 || starts[begun-1]+length <= i
	}
}

func (all summed) run(s *Scratch, jobs []Job) {
	for _, t := range all.terms {
		for _, job := range jobs {
			mark := s.Mark()
			sum := &s.Sums(1)[0]
			for at := 0; at < all.rows; at += chunkLength {
				all.addChunk(s, sum, t, job, at, min(chunkLength, all.rows-at))
			}
			for k := range len(t.first)*(len(job.At)-1) + 1 {
				job.Sum[k] = all.field.Add(job.Sum[k], all.field.Mul(t.coefficient, sum[k]))
			}
			s.Release(mark)
		}
	}
}

// addChunk adds up the term, without its coefficient, over count rows from row at on.
func (all summed) addChunk(s *Scratch, sum *Sum, t rowTerm, job Job, at, count int) {
	defer s.Release(s.Mark())
	product := s.slice(job.first(), t.first[0]+at, count)
	last := len(t.first) - 1
	if last == 0 {
		addDot(sum, product, s.slice(Point{all.ones}, 0, count))
		return
	}
	for _, first := range t.first[1:last] {
		product = s.mul(product, s.slice(job.At, first+at, count))
	}
	addDot(sum, product, s.slice(job.At, t.first[last]+at, count))
}

// slice returns count entries of x from the given one on, sharing their memory.
func (s *Scratch) slice(x Point, from, count int) Point {
	z := s.vectors.take(len(x))
	for k := range z {
		z[k] = x[k].Slice(from, from+count)
	}
	return z
}
