package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/results"
)

// primeOf returns the prime that a cell computes modulo. It is nil if the scheme has a message space of its
// own, or if the file does not say.
func (r Selection) primeOf(k results.Key) *big.Int {
	if r.facts[k.Scheme].OwnMessageBits > 0 {
		return nil
	}
	if named, ok := new(big.Int).SetString(cell.Prime.Of(k), 10); ok && named.Cmp(big.NewInt(1)) > 0 {
		return named
	}
	return r.Backend(k.Backend).Modulus
}

// hasOtherPrime reports whether a cell is known not to use the default prime.
func (r Selection) hasOtherPrime(k results.Key) bool {
	prime := r.primeOf(k)
	return prime != nil && prime.Cmp(field.P128().Big()) != 0
}

// MessageSpace returns the size of a cell's messages in bits, or 0 if the file does not say, and
// the words for it.
func (r Selection) MessageSpace(k results.Key) (bits int, text string) {
	if prime := r.primeOf(k); prime != nil {
		return prime.BitLen(), fmt.Sprintf("%d-bit prime", prime.BitLen())
	}
	scheme := r.Scheme(k.Scheme)
	return scheme.OwnMessageBits, scheme.Messages
}

// SpacesNote is the sentence that goes with a ratio between cells whose messages differ in size. It
// starts with a space, and is empty if they do not differ. name gives the words for a cell.
func (r Selection) SpacesNote(cells []results.Key, name func(results.Key) string) string {
	var sizes []int
	names := map[int][]string{}
	for _, k := range cells {
		bits, _ := r.MessageSpace(k)
		if bits > 0 && !slices.Contains(names[bits], name(k)) {
			sizes = append(sizes, bits)
			names[bits] = append(names[bits], name(k))
		}
	}
	if len(names) < 2 {
		return ""
	}
	slices.Sort(sizes)
	var clauses []string
	for _, bits := range slices.Compact(sizes) {
		clauses = append(clauses, fmt.Sprintf("%d bits (%s)", bits, strings.Join(names[bits], ", ")))
	}
	return " The messages differ in size: " + strings.Join(clauses, ", ") + "."
}
