package remote

import (
	"cmp"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/monomial"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A footprint is an upper bound, in bytes, on what a body makes a server allocate.
type footprint struct {
	kept      int64 // until Clear or the end of the session
	temporary int64 // only while the body is read and laid out
}

const (
	gradientEntry = 32   // bytes of one coefficient of a public-key scheme's gradient
	keyTable      = 1100 // ciphertexts that a public key precomputes
)

// sizes computes footprints from message headers alone. A test compares them with the real heap,
// for every scheme and back end in the catalogue.
type sizes struct {
	schemes.Info
	entry       catalog.Scheme
	workers     int64
	threads     int64
	held        int64 // bounds the values that a server holds of one input
	element     int64 // bounds a field element in memory
	coefficient int64 // bounds an entry of a matrix
	ciphertext  int64 // bounds a public-key ciphertext; 0 if there is none
	stored      int64 // bounds the encoded shares and labels so far
	tabulates   bool
	ranges      map[string]bool // the encodings of the ranges of labels that batches have
}

func newSizes(cat catalog.Catalog, c catalog.Config, info schemes.Info, workers int) (sizes, error) {
	f, err := cat.NewFieldAt(c.Backend, c.Prime) // what auto stands for depends on the prime
	if err != nil {
		return sizes{}, err
	}
	entry, schemeErr := cat.Scheme(c.Scheme)
	backend, backendErr := cat.Backend(f.Name())
	z := sizes{
		Info: info, entry: entry, ranges: map[string]bool{}, workers: int64(workers), threads: int64(max(c.Threads, 1)),
		held: int64(max(c.Degree, 2)), element: int64(backend.ElementBytes), coefficient: int64(backend.MatrixBytes),
	}
	if entry.PublicKey {
		z.ciphertext = int64(cmp.Or(c.Bits, catalog.DefaultBits))/3 + 512 // twice the key, in padded 52-bit limbs
	}
	return z, cmp.Or(schemeErr, backendErr)
}

// labelsFootprint counts the text, a string header for each label, and the index.
func labelsFootprint(h *wire.Labels) footprint {
	count := int64(h.Count)
	size := int64(h.ListSize())
	return footprint{size + 80*count + 4096, size + 16*count}
}

// upload returns the footprint of a batch of shares. From its size it also infers how many values
// the server holds per input, which the scheme does not expose.
func (z *sizes) upload(h *wire.Upload) footprint {
	f := labelsFootprint(h.Labels)
	size := int64(h.Size)
	count := int64(h.Labels.Count)
	z.stored += size + int64(h.Labels.ListSize()) + count
	if z.entry.Memory == nil && z.ciphertext == 0 {
		z.held = max(z.held, size/count/int64(z.Modulus.Size())/z.width())
	}
	f.temporary += size
	if own := z.entry.Memory; own != nil {
		f.kept += own.Shares
	} else {
		f.kept += (size/int64(z.Modulus.Size()) + 64) * z.element
	}
	if z.ciphertext > 0 {
		f.kept += size + keyTable*z.ciphertext // padding can more than double a small ciphertext
		hasCiphertexts := size > count*int64(z.Modulus.Size())
		if z.tabulates && hasCiphertexts && !z.entry.TermByTerm && count <= check.MaxTabulated {
			const narrowestDigit, ofSmallBatch = 8, 2048 // below 100 inputs, digits are narrower
			entries := count*int64(z.Modulus.Bits()/narrowestDigit+1) + ofSmallBatch
			f.kept += 2 * entries * z.ciphertext // with their inverses
		}
	}
	return f
}

// width is the number of coefficients of a held value.
func (z *sizes) width() int64 {
	if z.Verifiable {
		return 2
	}
	return 1
}

// program bounds what a program takes beside its bytes. A sum over rows counts as if it had a term
// for each row, since some schemes prepare it so.
func (z *sizes) program(h *codec.Header) footprint {
	// A sum over the rows of one stored batch takes that batch's labels, and works only on the columns
	// that it reads if those are less than half.
	narrow := *h
	if listed, variables := h.Listed(); variables > 0 && z.ranges[string(h.Labels)] && z.ciphertext == 0 && !z.entry.Gradients {
		if read := int64(variables) * int64(h.Terms/max(listed, 1)); read > 0 && 2*read < int64(h.Inputs) {
			narrow.Inputs = int(read)
		}
	}
	f := labelsFootprint(&wire.Labels{Count: uint32(narrow.Inputs), Size: uint64(len(h.Labels))})
	inputs := int64(h.Inputs)
	terms := int64(h.Terms)
	degree := int64(h.Degree)
	if listed, variables := h.Listed(); variables > 0 { // the terms of one row are held a second time, each with its own list
		f.kept += 24*int64(variables) + int64(listed)*(3*56+8*degree)
	}
	var source int64 // the polynomial as it was decoded; a dense one is read in place
	coefficient := z.coefficient
	if !h.Dense {
		source = 3 * terms * (36 + 4*degree) // a builder's slices, as they grow
	}
	if z.listsTerms(h) {
		coefficient = z.element
		f.kept += terms * 4 * degree
	}
	if own := z.entry.Memory; own != nil {
		return footprint{f.kept + own.Program + z.workers*own.Scratch, f.temporary + source + own.Scratch}
	}
	f.kept += terms * coefficient
	matrices := z.matrices(h)
	f.kept += matrices.kept
	f.temporary += matrices.temporary
	if z.entry.Gradients {
		f.kept += z.answers((1 + inputs) * int64(z.Modulus.Size()))
	}
	if z.entry.AtClient {
		const lookUp = 64 // bytes to find an input's block
		// An answer has whole blocks, so scattered inputs may draw on all that is stored.
		f.kept += z.workers*inputs*lookUp + z.answers(max(inputs*int64(z.Modulus.Size()+2), z.stored))
	} else {
		f.kept += z.workers * z.scratch(&narrow)
	}
	if z.ciphertext == 0 {
		f.temporary += source
		return f
	}

	// A public-key scheme keeps the polynomial and its gradient, and copies the
	// ciphertexts that it works on, each with its share of a schedule.
	f.kept += source
	if h.Dense {
		f.kept += terms * int64(z.Modulus.Size())
	}
	copied := inputs
	if !z.entry.TermByTerm {
		copied = min(inputs, z.threads<<14)
		if h.Dense && degree > 1 {
			f.kept += inputs * int64(monomial.Count(int(inputs)+1, int(degree)-1)) * gradientEntry
		}
	}
	f.kept += z.workers * copied * (z.ciphertext + 2048)
	return f
}

// matrices bounds what a program takes beyond its own terms: the matrices that replace nearly dense lists,
// and the transposes for a gradient.
func (z *sizes) matrices(h *codec.Header) (f footprint) {
	inputs := h.Inputs
	var entries int64
	highest := 0 // degree that is a matrix
	for degree := 2; degree <= h.Degree && !h.Dense && !z.entry.ListsTerms; degree++ {
		if own := prepared.MatrixEntries(inputs, degree, h.Terms); own > 0 {
			entries += int64(own)
			highest = degree
		}
	}
	if entries > 0 {
		const collected = 32 // bytes of a coefficient before it is laid out
		dense := &codec.Header{Inputs: inputs, Degree: highest, Dense: true}
		f = footprint{entries*z.coefficient + z.workers*z.scratch(dense), entries * collected}
	}
	if h.Dense {
		entries = int64(h.Terms)
		highest = h.Degree
	}
	if z.entry.Gradients && highest > 1 {
		const perRow = 64 // bytes of a row's start, its place in the order and its padding
		f.kept += entries*z.coefficient + perRow*int64(monomial.Count(inputs+1, highest-1))
	}
	return f
}

// answers bounds large answers of the given size on their way to the client.
func (z *sizes) answers(answer int64) int64 {
	const beingSent = 2 // one, and its copy in a message
	return outDepth*min(answer, enoughBytes) + (z.workers+beingSent)*answer
}

// listsTerms reports whether a program is prepared as a list of terms, and not as matrices.
func (z *sizes) listsTerms(h *codec.Header) bool { return !h.Dense || z.entry.ListsTerms }

// request bounds what evaluating an encoded program takes beside its bytes. A scheme
// that has no quicker way prepares it in full.
func (z *sizes) request(h *codec.Header) int64 {
	one := *z
	one.workers = 1
	f := one.program(h)
	return f.kept + f.temporary
}

// reuse bounds two lists of labels: those of a request, and those of them that the program reads. The
// program's own footprint covers the evaluation.
func (z *sizes) reuse(inputs, encodedSize int) int64 {
	count := max(inputs, encodedSize/4) // a list of another length is refused only once it is decoded
	f := labelsFootprint(&wire.Labels{Count: uint32(min(count, poly.MaxInputs)), Size: uint64(encodedSize)})
	return 2*f.kept + f.temporary
}

// scratch bounds the field elements that one evaluation works on.
func (z *sizes) scratch(h *codec.Header) int64 {
	inputs := int64(h.Inputs)
	degree := int64(h.Degree)
	const points = 8 // at most, that share a pass over the coefficients
	width := z.width()
	// The held values, gathered from their batches, and the points made of them.
	elements := (z.held + points) * width * inputs
	if !z.listsTerms(h) {
		// At each point, the monomials of up to half the degree and the row sums,
		// for each degree in turn. They also cover the padding of rows.
		half := (degree + 1) / 2
		elements += points * width * half * half * 4 * int64(monomial.Count(int(inputs)+1, int(half)))
	} else {
		// The factors and partial products of a run of terms, and of a last, shorter one.
		elements += 2 * min(int64(h.Terms), 1024) * width * degree * degree * (degree + 1)
	}
	return elements*z.element + 64<<10
}
