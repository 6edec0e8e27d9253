package catalog_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// eachOfManyBatches tests the schemes whose programs can draw on several batches.
func eachOfManyBatches(t *testing.T, test func(*testing.T, schemes.Scheme)) {
	for _, entry := range catalog.Builtin().Schemes {
		if !entry.OneBatch {
			t.Run(entry.Name, func(t *testing.T) {
				test(t, must(catalog.Builtin().NewScheme(catalog.Config{Scheme: entry.Name, Bits: testBits})))
			})
		}
	}
}

// encryptRow encrypts the value row+5 under the label "x:row".
func encryptRow(c schemes.Client, row int) []schemes.Shares {
	return must(c.Encrypt(must(schemes.ColumnLabels("x", row, 1)), []field.Elem{{uint64(row + 5)}}))
}

func heldBy(j int, batches ...[]schemes.Shares) (held []schemes.Shares) {
	for _, batch := range batches {
		held = append(held, batch[j])
	}
	return held
}

// valueOf evaluates f on the column x. Its prepared and encoded forms must agree.
func valueOf(t *testing.T, s schemes.Scheme, c schemes.Client, f *poly.Polynomial, batches ...[]schemes.Shares) (field.Elem, error) {
	t.Helper()
	labels := must(schemes.ColumnLabels("x", 0, f.Inputs()))
	p, encoded := must(s.Prepare(f, labels)), must(schemes.EncodeProgram(s.Info().Modulus, f, labels))
	var answers, again []schemes.Answer
	for j := range s.Info().Servers {
		answer, err := s.Eval(p, heldBy(j, batches...)...)
		other, otherErr := schemes.EvalEncoded(s, encoded, heldBy(j, batches...)...)
		if fmt.Sprint(err) != fmt.Sprint(otherErr) {
			t.Fatalf("server %d: Eval gives error %v, and EvalEncoded %v", j+1, err, otherErr)
		}
		if err != nil {
			return field.Elem{}, err
		}
		answers, again = append(answers, answer), append(again, other)
	}
	value := must(c.Decrypt(p, answers))
	if other := must(schemes.DecryptEncoded(s, c, encoded, again)); other != value {
		t.Errorf("the prepared program gives %v, and the encoded one %v", value, other)
	}
	return value, nil
}

// The sizes lie on both sides of the one from which a layout drops the unread inputs.
func TestEvalNeedsJustTheLabelsInTerms(t *testing.T) {
	one := field.Uint64(1)
	eachOfManyBatches(t, func(t *testing.T, s schemes.Scheme) {
		c := must(s.KeyGen())
		var rows [][]schemes.Shares
		for row := range 4 {
			rows = append(rows, encryptRow(c, row))
		}
		stranger := encryptRow(c, 99)
		for _, n := range []int{4, 5, 6, 7, 9} {
			sum := func(each *poly.Builder, count int, first ...int) *poly.Polynomial {
				return must(poly.SumOverRows(n, poly.Rows{Each: must(each.Build()), First: first, Count: count}))
			}
			for name, x := range map[string]struct {
				f    *poly.Polynomial
				read []int
				want uint64
			}{
				"a product":        {must(poly.NewBuilder(n).Add(one, 1, 2).Build()), []int{1, 2}, 6 * 7},
				"a coefficient 0":  {must(poly.NewBuilder(n).Add(one, 0, 3).Add(field.Elem{}, 1).Build()), []int{0, 1, 3}, 5 * 8},
				"two rows":         {sum(poly.NewBuilder(3).Add(one, 0, 1), 2, 1, 2, 0), []int{1, 2, 3}, 6*7 + 7*8},
				"a row with a gap": {sum(poly.NewBuilder(2).Add(one, 0, 1), 1, 0, 2), []int{0, 2}, 5 * 7},
				"no terms":         {must(poly.NewBuilder(n).Build()), nil, 0},
				"a constant":       {must(poly.NewBuilder(n).Add(one).Build()), nil, 1},
				"a dense constant": {must(poly.Dense(n, 0, func(int) field.Elem { return one })), nil, 1},
				"constant rows":    {sum(poly.NewBuilder(1).Add(one), 3, 0), nil, 3},
			} {
				var read, unread [][]schemes.Shares
				for row, batch := range rows {
					if slices.Contains(x.read, row) {
						read = append(read, batch)
					} else {
						unread = append(unread, batch)
					}
				}
				least := read
				if read == nil {
					least = append(least, stranger)
				}
				for _, batches := range [][][]schemes.Shares{least, slices.Concat(unread, read, unread)} {
					if got, err := valueOf(t, s, c, x.f, batches...); err != nil || got != field.Uint64(x.want) {
						t.Errorf("%s in %d inputs, on %d batches: got %v and %v, want %d", name, n, len(batches), got, err, x.want)
					}
				}
				for i := range read {
					if _, err := valueOf(t, s, c, x.f, slices.Concat(read[:i], read[i+1:])...); !errors.Is(err, schemes.ErrMissingShare) {
						t.Errorf("%s in %d inputs, without row %d: got error %v", name, n, x.read[i], err)
					}
					if _, err := valueOf(t, s, c, x.f, slices.Concat(read, read[i:i+1])...); !errors.Is(err, schemes.ErrRepeatedLabel) {
						t.Errorf("%s in %d inputs, with row %d twice: got error %v", name, n, x.read[i], err)
					}
				}
			}
		}
	})
}

func TestBatchesUnderTwoKeys(t *testing.T) {
	f := must(poly.NewBuilder(4).Add(field.Uint64(1), 1, 2).Build())
	eachOfManyBatches(t, func(t *testing.T, s schemes.Scheme) {
		c, other := must(s.KeyGen()), must(s.KeyGen())
		first, own, foreign := encryptRow(c, 1), encryptRow(c, 2), encryptRow(other, 2)
		works := func(name string, batches ...[]schemes.Shares) {
			if got, err := valueOf(t, s, c, f, batches...); err != nil || got != field.Uint64(6*7) {
				t.Errorf("%s: got %v and %v", name, got, err)
			}
		}
		if name := s.Info().Name; name == "plain" || name == "shamir" || name == "vshamir" {
			works("two clients of a scheme without keys", first, foreign)
			c = must(s.KeyGen())
			works("a client that has encrypted nothing", first, own)
			return
		}
		p := must(s.Prepare(f, must(schemes.ColumnLabels("x", 0, 4))))
		var decoded []schemes.Shares
		for j, sh := range own {
			if _, err := s.Eval(p, first[j], foreign[j]); err == nil || !strings.Contains(err.Error(), "different keys") {
				t.Errorf("server %d: got error %v", j+1, err)
			}
			decoded = append(decoded, must(s.DecodeShares(j+1, sh.Labels(), must(sh.MarshalBinary()))))
		}
		works("one batch decoded", first, decoded)
		if key, err := schemes.EncodeKey(c); err == nil {
			again := schemes.UnsafeAllowReuse(first[0].Labels())
			works("a batch from the decoded key", must(must(schemes.DecodeKey(s, key)).Encrypt(again, []field.Elem{{6}})), own)
			works("an unread batch under another key", encryptRow(other, 0), first, own)
			if _, err := valueOf(t, s, c, must(poly.NewBuilder(4).Build()), foreign, own); err != nil {
				t.Error(err)
			}
		}
	})
}
