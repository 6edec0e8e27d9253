package cell

import (
	"fmt"
	"math/big"
	"strconv"

	"example.com/dcled/field"
	"example.com/dcled/results"
)

// PrimeOf returns the prime that a cell names, or zero for its back end's own.
func PrimeOf(k results.Key) (m field.Modulus) {
	if text := Prime.Of(k); text != "" {
		m, _ = field.ParsePrime(text) // it has passed Parse
	}
	return m
}

// ShortPrime writes a prime as up to three powers of two and a small number, as in 2^64-2^32+1. One
// that has no such form is in decimal, and loses its middle if it is long.
func ShortPrime(p *big.Int) string {
	const mostPowers, smallBits, longest = 3, 16, 20
	decimal := p.String()
	rest := new(big.Int).Set(p)
	sum := ""
	for powers := 0; powers < mostPowers && rest.BitLen() > smallBits; powers++ {
		sign := big.NewInt(int64(rest.Sign()))
		exponent := rest.BitLen() - 1
		exponent += int(new(big.Int).Abs(rest).Bit(exponent - 1)) // the nearer power
		sum += fmt.Sprintf("%+d", sign)[:1] + "2^" + strconv.Itoa(exponent)
		rest.Sub(rest, sign.Lsh(sign, uint(exponent)))
	}
	sum += fmt.Sprintf("%+d", rest)
	switch {
	case rest.BitLen() <= smallBits && len(sum) <= len(decimal)+2:
		return sum[1:]
	case len(decimal) <= longest:
		return decimal
	}
	return fmt.Sprintf("%s...%s (%d bits)", decimal[:4], decimal[len(decimal)-6:], p.BitLen())
}
