package jobs

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/dcled/field"
	"example.com/dcled/field/bn254"
	"example.com/dcled/internal/data/jobs/model"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes/poly"
)

// Stored returns the source for columns of a table that the servers hold. Its methods ignore their
// context, and use the one that the selection was made with.
func Stored(s *client.Selection) Source {
	t := stored{s, integers.NewCodec(s.Scheme.Modulus)}
	return Source{Names: s.Names, Counts: Counts{s.Complete, s.Rows - s.Complete}, sums: t.sums, predict: t.predict}
}

type stored struct {
	*client.Selection
	*integers.Codec
}

func (t stored) cost() Cost {
	c := t.Cost()
	return Cost{
		Scheme: t.Scheme.Name, Backend: t.Scheme.Backend, Servers: t.Scheme.Servers, Verified: t.Scheme.Verifiable, Transport: cluster.GRPC,
		Values: c.Values, Programs: c.Programs, Eval: c.Eval, Dec: c.Dec, ShareBytes: c.ShareBytes, AnswerBytes: c.AnswerBytes, WireBytes: c.WireBytes,
	}
}

// check refuses a job that the table's degree or field cannot hold, and says what would have fitted.
func (t stored) check(degree int, b func(*client.Segment) bound) error {
	if degree > poly.MaxDegree {
		return fmt.Errorf("%w %d: no table can be stored for more than %d; store the powers as columns of their own", poly.ErrDegree, degree, poly.MaxDegree)
	}
	if degree > t.Scheme.Degree {
		return fmt.Errorf("%w %d: the table was stored for degree %d; upload it again with --degree %[2]d, to %[2]d servers", poly.ErrDegree, degree, t.Scheme.Degree)
	}
	size := new(big.Int)
	decimals := decimal.MaxExponent
	rounds := true
	var ranges []decimal.Range // of the segments that do not fit
	for _, segment := range t.Segments {
		if own := b(segment).of(segment.Ranges); own.Cmp(t.Half) > 0 {
			ranges = append(ranges, segment.Ranges...)
			most, ok := b(segment).decimalsThatFit(segment.Ranges, t.Half)
			decimals, rounds = min(decimals, most), rounds && ok
			if own.Cmp(size) > 0 {
				size = own
			}
		}
	}
	if size.Sign() == 0 {
		return nil
	}
	var remedies []string
	if size.Cmp(integers.NewCodec(bn254.New().Modulus()).Half) <= 0 {
		remedies = append(remedies, "--backend bn254")
	}
	if rounds {
		remedies = append(remedies, roundAdvice(decimals, t.Names, ranges)...)
	}
	advice := "it would have fitted had the table been uploaded with " + strings.Join(remedies, ", or with ")
	if remedies == nil {
		advice = "no one flag at the upload would make it fit; try --backend bn254 with --round, larger units, or a lower degree"
	}
	return fmt.Errorf("%w: it needs up to %d bits and a sign, but the table's field holds %d; %s", ErrTooLarge, size.BitLen(), t.Bits(), advice)
}

// withinSegment returns the parts of the sums that lie wholly in a segment, with its rows counted from 0.
func withinSegment(sums []sum, segment *client.Segment) []sum {
	parts := make([]sum, len(sums))
	for k, s := range sums {
		s = s.Within(segment.First, segment.First+segment.Complete-s.Ahead())
		parts[k] = sum{Factors: s.Factors, From: s.From - segment.First, To: max(s.To, s.From) - segment.First}
	}
	return parts
}

// zerosSuffice reports whether the sums come out right with 0 in place of each empty cell. They do if
// each is over all rows and has every column as a factor, since an incomplete row then adds 0.
func (t stored) zerosSuffice(sums []sum) bool {
	for _, s := range sums {
		for c := range t.Names {
			if s.From > 0 || s.To < t.Complete || s.Ahead() > 0 || !slices.Contains(s.Factors, factor{Column: c}) {
				return false
			}
		}
	}
	return true
}

// sumsHere is [client.Selection.Sums] over the complete rows, computed at the client.
func (t stored) sumsHere(segment *client.Segment, sums []sum) (values []*big.Rat, err error) {
	columns, err := t.Fetch(segment)
	if err != nil {
		return nil, err
	}
	j := job{table: &dataset.Table{Columns: columns}, ranges: segment.Ranges}
	for _, s := range sums {
		values = append(values, decimal.Rat(j.plain(s), s.Exp(segment.Ranges)))
	}
	return values, nil
}

// sums adds up the segments. Each has its own key and fixed point, so no server can multiply
// the last row of one by the first of the next. The client asks for those two rows instead.
func (t stored) sums(_ context.Context, sums []sum) ([]*big.Rat, Cost, error) {
	degree, ahead := extent(sums)
	zerosSuffice := t.zerosSuffice(sums)
	parts := func(segment *client.Segment) []sum {
		all := withinSegment(sums, segment)
		for k := 0; k < len(all) && zerosSuffice; k++ {
			all[k].From, all[k].To = 0, segment.Rows
		}
		for c := 0; c < len(t.Names) && ahead > 0 && segment.Complete > 0; c++ {
			all = append(all, rowsum.Product(0, 1, c), rowsum.Product(segment.Complete-1, segment.Complete, c))
		}
		return all
	}
	err := t.check(degree, func(segment *client.Segment) bound {
		return bound{of: func(ranges []decimal.Range) *big.Int { return rowsum.Bound(parts(segment), t.BlockRows, ranges) }}
	})
	if err != nil {
		return nil, Cost{}, err
	}
	// The servers could leave rows out only if they were told which. Fetching just the segments
	// that have such rows would tell them too, after an append of one row.
	compute := t.Sums
	if t.Complete < t.Rows && !zerosSuffice {
		compute = t.sumsHere
	}
	totals := make([]*big.Rat, len(sums))
	for k := range totals {
		totals[k] = new(big.Rat)
	}
	var endsBefore []*big.Rat
	for _, segment := range t.Segments {
		values, err := compute(segment, parts(segment))
		if err != nil {
			return nil, Cost{}, err
		}
		if segment.Complete == 0 {
			continue
		}
		ends := values[len(sums):]
		for k, s := range sums {
			totals[k].Add(totals[k], values[k])
			if s.Ahead() > 0 && !s.Within(segment.First-1, segment.First).Empty() {
				totals[k].Add(totals[k], across(s, endsBefore, ends))
			}
		}
		endsBefore = ends
	}
	return totals, t.cost(), nil
}

// across returns the term of s that spans two segments. Both before and after hold the first and
// the last value of each column of their segment.
func across(s sum, before, after []*big.Rat) *big.Rat {
	product := whole(1)
	for _, f := range s.Factors {
		if f.Ahead == 0 {
			product.Mul(product, before[2*f.Column+1])
		} else {
			product.Mul(product, after[2*f.Column])
		}
	}
	return product
}

func (t stored) predict(_ context.Context, m *model.Model, hide bool) (*Predictions, error) {
	expanded := m.Expand()
	b := bound{of: func(columns []decimal.Range) *big.Int { return largest(expanded, columns) }}
	if err := t.check(PredictDegree(m, hide), func(*client.Segment) bound { return b }); err != nil {
		return nil, err
	}
	out := &Predictions{Counts: Counts{t.Complete, t.Rows - t.Complete}, Outputs: m.Outputs}
	for _, segment := range t.Segments {
		lines, err := t.Lines(segment)
		if err != nil {
			return nil, err
		}
		outputs := make([]output, len(expanded))
		programs := make([]client.RowProgram, len(expanded))
		for k, terms := range expanded {
			if outputs[k], programs[k].Secret, err = newOutput(terms, segment.Ranges, t.Codec, hide); err != nil {
				return nil, err
			}
			programs[k].Polynomial = outputs[k].f
		}
		err = t.EachRow(segment, programs, func(row int, values []field.Elem) {
			p := Prediction{lines[row], make([]Number, len(values))}
			for k := 0; k < len(values) && segment.IsComplete(row); k++ {
				p.Values[k] = number(decimal.Rat(t.Decode(values[k]), outputs[k].exp))
			}
			out.Rows = append(out.Rows, p)
		})
		if err != nil {
			return nil, err
		}
	}
	out.Cost = t.cost()
	return out, nil
}
