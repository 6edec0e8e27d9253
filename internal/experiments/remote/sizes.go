package remote

import (
	"example.com/dcled/internal/experiments/remote/wire"
	"example.com/dcled/internal/monomial"
	"example.com/dcled/schemes"
)

// A footprint is an upper bound, in bytes, on what a body makes a server allocate.
type footprint struct {
	kept    int64 // until Clear or the end of the session
	passing int64 // only while the body is read and laid out
}

// sizes works footprints out from headers alone.
type sizes struct {
	schemes.Info
	packed  bool
	workers int64
}

// element bounds a field element in memory. A big.Int has a header and spare capacity.
func (z sizes) element() int64 {
	if z.Backend == "big" {
		return 112
	}
	return 32
}

// labels counts the text, a string header for each label, and the index.
func labelsFootprint(h *wire.Labels) footprint {
	count, size := int64(h.Count), int64(h.Size)
	return footprint{size + 80*count + 4096, size + 16*count}
}

func (z sizes) upload(h *wire.Upload) footprint {
	f, size := labelsFootprint(h.Labels), int64(h.Size)
	f.kept += (size/int64(z.Modulus.Size()) + 1) * z.element()
	f.passing += size
	return f
}

func (z sizes) program(h *wire.Register) footprint {
	f := labelsFootprint(h.Labels)
	terms, degree := int64(h.Terms), int64(h.Degree)
	f.kept += terms*z.element() + z.workers*z.scratch(h)
	if h.Dense {
		f.passing += terms * int64(z.Modulus.Size())
	} else {
		f.kept += terms * 4 * degree
		f.passing += 3 * terms * (36 + 4*degree) // a builder's slices, as they grow
	}
	return f
}

// scratch bounds the working memory of one evaluation.
func (z sizes) scratch(h *wire.Register) int64 {
	inputs, degree := int64(h.Labels.Count), int64(h.Degree)
	points := int64(min(1<<z.Degree, 8)) // that share a pass over the coefficients
	width := int64(1)                    // coefficients of a held value
	if z.Verifiable {
		width = 2
	}
	// The held values, gathered from their batches, and the points made of them.
	elements := (int64(z.Degree) + points) * width * inputs
	if h.Dense {
		// At each point, the monomials of up to half the degree and the row sums,
		// for each degree in turn. They also cover the padding of rows.
		half := (degree + 1) / 2
		elements += points * width * half * half * 4 * int64(monomial.Count(int(inputs)+1, int(half)))
	} else {
		// The factors and partial products of a run of terms, and of a last, shorter one.
		elements += 2 * min(int64(h.Terms), 1024) * width * degree * degree * (degree + 1)
	}
	return elements*z.element() + 64<<10
}
