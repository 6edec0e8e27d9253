package prepared

import (
	"cmp"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes/poly"
)

// chunkLength is the number of terms worked on at a time: enough to hide the cost
// of a call, few enough for the temporaries to stay in the cache.
const chunkLength = 1024

// sparse is the terms of one degree, in chunks.
type sparse []chunk

// In a chunk, term t is coefficients[t] times input positions[0][t] times input
// positions[1][t] and so on.
type chunk struct {
	coefficients Point
	positions    [][]int32
}

func (p *Polynomial) layOutSparse(src *source) {
	var left [poly.MaxDegree + 1]int
	rank := make([]int32, src.p.Inputs()) // 1 for each input that is used, until renumber
	k := 0
	for t := range src.p.Terms() {
		src.hash += fingerprint.Term(src.p.Polynomial, k, t)
		k++
		left[len(t.Inputs)]++
		for _, i := range t.Inputs {
			rank[i] = 1
		}
	}
	used, unread := renumber(rank)
	p.use(used)
	p.Unread = unread

	var matrices [poly.MaxDegree + 1]*collected
	for degree, terms := range left {
		matrices[degree] = p.collect(src, cmp.Or(p.Uses, len(rank)), degree, terms)
	}

	var parts [poly.MaxDegree + 1]sparse
	k = -1
	for t := range src.p.Terms() {
		k++
		degree := len(t.Inputs)
		if degree == 0 {
			p.Constant = p.field.Add(p.Constant, src.at(k))
			continue
		}
		if c := matrices[degree]; c != nil {
			c.add(p.field, src.at(k), t.Inputs, rank)
			continue
		}
		// The order of terms does not matter, and filling from the back needs no second counter.
		left[degree]--
		slot := left[degree] % chunkLength
		if parts[degree] == nil || slot == chunkLength-1 {
			parts[degree] = append(parts[degree], newChunk(p.field, degree, slot+1))
		}
		r := parts[degree][len(parts[degree])-1]
		r.coefficients[0].Set(slot, src.at(k))
		for j, i := range t.Inputs {
			r.positions[j][slot] = rank[i]
		}
	}
	for degree, part := range parts {
		if part != nil {
			p.parts[degree] = part
		}
		if c := matrices[degree]; c != nil {
			p.parts[degree] = c.layOut(p.field, src)
		}
	}
}

// renumber replaces each input's used flag by its position in a point. It returns
// [Polynomial.Used] and [Polynomial.Unread].
func renumber(rank []int32) (used []int32, unread func(int) bool) {
	count := 0
	for _, flag := range rank {
		count += int(flag)
	}
	compact := dropsUnused(count, len(rank))
	if !compact && 0 < count && count < len(rank) {
		skipped := make([]bool, len(rank))
		for i, flag := range rank {
			skipped[i] = flag == 0
		}
		unread = func(i int) bool { return skipped[i] }
	}
	for i, flag := range rank {
		rank[i] = int32(i)
		if compact && flag == 1 {
			rank[i] = int32(len(used))
			used = append(used, int32(i))
		}
	}
	return used, unread
}

// dropsUnused reports whether points leave out the unused inputs. Unless those are
// the majority, picking out the others would cost more than it saves.
func dropsUnused(used, inputs int) bool { return used > 0 && 2*used < inputs }

func newChunk(f field.Field, degree, terms int) chunk {
	r := chunk{Point{f.NewVector(terms)}, make([][]int32, degree)}
	for j := range r.positions {
		r.positions[j] = make([]int32, terms)
	}
	return r
}

func (all sparse) run(s *Scratch, jobs []Job) {
	mark := s.Mark()
	for _, r := range all {
		last := len(r.positions) - 1
		for _, job := range jobs {
			product := r.coefficients
			x := job.first()
			for _, index := range r.positions[:last] {
				product = s.mul(product, s.Gather(x, index))
				x = job.At
			}
			addDot(job.Sum, product, s.Gather(x, r.positions[last]))
			s.Release(mark)
		}
	}
}
