package engine

import (
	"math/big"
	"slices"

	"example.com/dcled/field"
)

// assumption returns what the scheme's privacy rests on.
func (s Spec) assumption(f field.Field) string {
	switch {
	case slices.ContainsFunc(s.Servers, func(sv Server) bool { return sv.seesMessage(f, s.Masks) }):
		return "no privacy"
	case s.Random:
		return "none"
	}
	return "PRF (AES)"
}

// seesMessage reports whether some combination of what the server holds cancels
// every mask and leaves the message. If none does, what it holds is independent
// of the message.
func (sv Server) seesMessage(f field.Field, masks int) bool {
	rows := make([][]field.Elem, len(sv.Holds))
	for i, v := range sv.Holds {
		for _, times := range v[:1+masks] {
			rows[i] = append(rows[i], f.Modulus().Reduce(big.NewInt(int64(times))))
		}
	}
	nonZero := func(e field.Elem) bool { return e != field.Elem{} }
	for i, row := range rows {
		pivot := 1 + slices.IndexFunc(row[1:], nonZero)
		if pivot == 0 && nonZero(row[0]) {
			return true
		}
		for _, later := range rows[i+1:] {
			if factor := later[pivot]; pivot > 0 && nonZero(factor) {
				for k := range later {
					later[k] = f.Sub(f.Mul(later[k], row[pivot]), f.Mul(row[k], factor))
				}
			}
		}
	}
	return false
}
