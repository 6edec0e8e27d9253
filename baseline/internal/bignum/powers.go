package bignum

import (
	"math/big"
	"math/bits"

	"example.com/dcled/field"
)

// Powers is a table for bases that are raised to new exponents again and again, after Brickell, Gordon,
// McCurley and Wilson. It is safe for concurrent use.
//
// An exponent is cut into signed digits, and the table has each base raised to the weight of each digit, and
// the inverse of that. All entries whose digits have the same size are multiplied into one bucket, and the
// buckets are then raised to those sizes together. That takes no squaring of a base, and neighbouring
// products seldom depend on each other.
type Powers struct {
	m             *Modulus
	digits, width int // of an exponent, and the bits of each digit

	// Entry i*digits + k is base i to the power 2^(k*width). Its inverse comes that many entries later.
	table   []big.Word
	entries int32
}

// together is how many chains of products take turns, so that a library can run them side by side.
const together = 8

// NewPowers returns the table for exponents of up to the given number of bits, or nil if a base has no inverse.
func (m *Modulus) NewPowers(bases []Residue, exponentBits int) *Powers {
	p := &Powers{m: m, width: cheapestWidth(len(bases), exponentBits)}
	p.digits = signedDigits(exponentBits, p.width)
	p.entries = int32(len(bases) * p.digits)
	p.table = make([]big.Word, int(2*p.entries+together+1)*m.words)
	for i, base := range bases {
		copy(m.at(p.table, i*p.digits), base)
	}
	p.square(len(bases))
	if !p.invert() {
		return nil
	}
	return p
}

func (p *Powers) square(bases int) {
	var steps []step
	for lo := 0; lo < bases; lo += together {
		steps = steps[:0]
		for squaring := range (p.digits - 1) * p.width {
			for i := lo; i < min(lo+together, bases); i++ {
				to := int32(i*p.digits + 1 + squaring/p.width)
				from := to
				if squaring%p.width == 0 {
					from--
				}
				steps = append(steps, step{to, from, from})
			}
		}
		p.m.lib.run(p.m, steps, p.table, nil)
	}
}

// invert uses Montgomery's trick. It multiplies a chain of entries together, inverts only that product, and
// then peels the entries off it again.
func (p *Powers) invert() bool {
	m := p.m
	running := func(entry int32) int32 { return 2*p.entries + entry%together }
	one := 2*p.entries + together
	copy(m.at(p.table, int(one)), m.one)
	before := func(entry int32) int32 { // the product of the earlier entries of its chain
		if entry < together {
			return one
		}
		return p.entries + entry - together
	}
	steps := make([]step, 0, 2*p.entries)
	for entry := range p.entries {
		steps = append(steps, step{p.entries + entry, before(entry), entry})
	}
	m.lib.run(m, steps, p.table, nil)

	for last := max(0, p.entries-together); last < p.entries; last++ {
		inverse := new(big.Int).ModInverse(m.Int(m.at(p.table, int(p.entries+last))), m.n)
		if inverse == nil {
			return false
		}
		copy(m.at(p.table, int(running(last))), m.Residue(inverse))
	}

	steps = steps[:0]
	for entry := p.entries - 1; entry >= 0; entry-- {
		steps = append(steps, step{p.entries + entry, running(entry), before(entry)}, step{running(entry), running(entry), entry})
	}
	m.lib.run(m, steps, p.table, nil)
	return true
}

// signedDigits has room for the carry out of the top.
func signedDigits(exponentBits, width int) int { return exponentBits/width + 1 }

// cheapestWidth counts a product for each digit, and one for each bucket.
func cheapestWidth(bases, exponentBits int) int {
	const widest = 15
	cost := func(width int) int { return bases*signedDigits(exponentBits, width) + 1<<(width-1) }
	best := 1
	for width := 2; width <= widest; width++ {
		if cost(width) < cost(best) {
			best = width
		}
	}
	return best
}

// Size returns the bytes of memory that the table takes.
func (p *Powers) Size() int { return len(p.table) * bits.UintSize / 8 }

// MultiExp is [Modulus.MultiExp] with one exponent for each of the table's bases.
func (p *Powers) MultiExp(exponents []field.Elem, threads int) Residue {
	return p.m.inParts(len(exponents), len(exponents), threads, func(lo, hi int) Residue { return p.multiExp(exponents[lo:hi], lo) })
}

func (p *Powers) multiExp(exponents []field.Elem, firstBase int) Residue {
	buckets := make([]factor, 1<<p.width)
	c := chain{steps: make([]step, 0, len(exponents)*p.digits+len(buckets))}
	for i := range exponents {
		carry := 0
		for k := range p.digits {
			entry := int32((firstBase+i)*p.digits + k)
			size := digitOf(&exponents[i], k*p.width, p.width) + carry
			carry = 0
			if size > len(buckets)/2 { // the negative digit is smaller
				size = len(buckets) - size
				entry += p.entries
				carry = 1
			}
			if size > 0 {
				c.multiply(&buckets[size], &factor{at: ^entry, present: true})
			}
		}
	}
	result := c.raise(buckets)
	if !result.present {
		return p.m.one
	}
	work := make([]big.Word, int(c.residues)*p.m.words)
	p.m.lib.run(p.m, c.steps, work, p.table)
	return p.m.operand(result.at, work, p.table)
}

func digitOf(e *field.Elem, start, width int) int {
	word := start / 64
	if word == len(e) {
		return 0
	}
	digit := e[word] >> (start % 64)
	if word+1 < len(e) {
		digit |= e[word+1] << (64 - start%64)
	}
	return int(digit & (1<<width - 1))
}

// A chain collects steps, and counts the working memory that they need.
type chain struct {
	steps    []step
	residues int32
}

// A factor is a residue that a chain will have. The zero value is 1, by which no step multiplies.
type factor struct {
	at      int32 // as in a step
	present bool
	own     bool // no other factor is at the same place, so a step may replace it
}

// multiply sets z to z y.
func (c *chain) multiply(z, y *factor) {
	switch {
	case !y.present:
	case !z.present:
		y.own = false
		*z = *y
	case z.own:
		c.steps = append(c.steps, step{z.at, z.at, y.at})
	default:
		c.steps = append(c.steps, step{c.residues, z.at, y.at})
		*z = factor{c.residues, true, true}
		c.residues++
	}
}

// raise returns the product of buckets[d]^d. For each bit of d from the top, it multiplies together the
// buckets that have the bit, and folds each into the bucket that lacks it.
func (c *chain) raise(buckets []factor) (result factor) {
	for size := len(buckets) / 2; size > 0; size /= 2 {
		upper := buckets[size : 2*size]
		for d := 1; d < size; d++ {
			c.multiply(&buckets[d], &upper[d])
		}
		for half := size / 2; half > 0; half /= 2 {
			for d := range half {
				c.multiply(&upper[d], &upper[d+half])
			}
		}
		c.multiply(&result, &result)
		c.multiply(&result, &upper[0])
	}
	return result
}
