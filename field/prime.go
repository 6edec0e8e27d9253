package field

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// The bounds on the length of a field's prime.
const (
	MinBits = 16
	MaxBits = 256
)

// NewPrime returns p as a modulus, if it is a prime of [MinBits] to [MaxBits] bits.
func NewPrime(p *big.Int) (Modulus, error) {
	switch {
	case p == nil:
		return Modulus{}, errors.New("no prime given")
	case p.Sign() < 0 || p.BitLen() < MinBits || p.BitLen() > MaxBits:
		return Modulus{}, fmt.Errorf("the modulus %.80s is not a prime of %d to %d bits", p.String(), MinBits, MaxBits)
	case !p.ProbablyPrime(0): // no composite is known that passes this test, Baillie-PSW
		return Modulus{}, fmt.Errorf("the modulus %v is not a prime", p)
	}
	e, err := FromBig(p)
	return Modulus(e), err
}

// NewPrimeUpTo is [NewPrime] for a back end that takes primes of at most so many bits. The error for a
// longer one wraps [ErrUnavailable].
func NewPrimeUpTo(p *big.Int, bits int) (Modulus, error) {
	m, err := NewPrime(p)
	if err == nil && m.Bits() > bits {
		return Modulus{}, fmt.Errorf("%w for a prime of %d bits: it takes up to %d", ErrUnavailable, m.Bits(), bits)
	}
	return m, err
}

// summand matches the start of a sum: a sign, and then a hexadecimal number, a power of two with an
// optional factor, or a decimal number.
var summand = regexp.MustCompile(`^([-+])(?:0x([0-9a-f]+)|(?:(\d+)\*)?2\^(\d{1,3})|(\d+))`)

// ParsePrime reads a prime for [NewPrime]. It may be in decimal, in hexadecimal after 0x, or a sum of
// such numbers and powers of two, as in 2^127-1 or 15*2^27+1. Spaces and underscores are ignored.
func ParsePrime(text string) (Modulus, error) {
	const longest = 400
	rest := "+" + strings.NewReplacer(" ", "", "_", "").Replace(strings.ToLower(text))
	sum := new(big.Int)
	for rest != "" {
		parts := summand.FindStringSubmatch(rest)
		if parts == nil || len(rest) > longest {
			return Modulus{}, fmt.Errorf("the prime %.80q cannot be read; write it in decimal, as 0x..., or as a sum of powers such as 2^127-1", text)
		}
		sum.Add(sum, summandValue(parts[1], parts[2], parts[3], parts[4], parts[5]))
		rest = rest[len(parts[0]):]
	}
	return NewPrime(sum)
}

// summandValue takes the groups of [summand], whose digits are valid.
func summandValue(sign, hexadecimal, factor, exponent, decimal string) *big.Int {
	value := new(big.Int)
	switch {
	case hexadecimal != "":
		value.SetString(sign+hexadecimal, 16)
	case exponent != "":
		shift, _ := strconv.Atoi(exponent)
		value.SetString(sign+cmp.Or(factor, "1"), 10)
		value.Lsh(value, uint(shift))
	default:
		value.SetString(sign+decimal, 10)
	}
	return value
}
