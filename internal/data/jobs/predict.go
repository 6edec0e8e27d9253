package jobs

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/jobs/model"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
	"example.com/dcled/internal/finding"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Predictions are a model's outputs for each row.
type Predictions struct {
	Counts
	Outputs []string     `json:"outputs"`
	Rows    []Prediction `json:"predictions"` // skipped rows too, so that they line up with the file
	Cost    Cost         `json:"cost"`
}

// A Prediction has one value for each output, undefined if the row was skipped.
type Prediction struct {
	Line   int32    `json:"line"`
	Values []Number `json:"values"`
}

// PredictDegree returns the degree of the job that applies a model.
func PredictDegree(m *model.Model, hide bool) int {
	if hide {
		return m.Degree() + 1
	}
	return m.Degree()
}

// predicting is a job that applies a model.
type predicting struct {
	*job
	model   *model.Model
	outputs []output
	hidden  []batch // each output's encrypted coefficients, if any
	rows    []Prediction
}

// An output is a polynomial in one row's values in fixed point, times 10^exp.
type output struct {
	f   *poly.Polynomial
	exp int
}

// predictFile is [Source.Predict] on a table in memory.
func predictFile(ctx context.Context, t *dataset.Table, m *model.Model, hide bool, o Options) (*Predictions, error) {
	j, err := newJob(t, PredictDegree(m, hide), o)
	if err != nil {
		return nil, err
	}
	if hide && j.packed {
		return nil, fmt.Errorf("--hide-model needs programs on two batches, which %s cannot run", j.Config.Scheme)
	}
	g := &predicting{job: j, model: m}
	expanded := m.Expand()
	b := bound{of: func(columns []decimal.Range) *big.Int { return largest(expanded, columns) }, otherwise: "fewer decimals in the model"}
	if err := j.fit(b); err != nil {
		return nil, err
	}
	err = j.run(ctx, func() error {
		for _, output := range expanded {
			if err := g.addOutput(output, hide); err != nil {
				return err
			}
		}
		height := max(1, j.batch/len(t.Columns))
		if j.packed {
			height = 1
		}
		return j.inBatches(height, func(lo, hi int) error { return g.addBatch(ctx, lo, hi) })
	})
	if err != nil {
		return nil, err
	}
	return &Predictions{countsOf(t), m.Outputs, withSkipped(g.rows, t.Skipped), j.cost}, nil
}

// fixedPoint returns whole coefficients for inputs in the columns' fixed point,
// and the power of ten of the result.
func fixedPoint(terms []model.Term, columns []decimal.Range) (coefficients []*big.Int, exp int) {
	shifts := make([]int, len(terms))
	found := false
	for k, t := range terms {
		for _, i := range t.Inputs {
			shifts[k] += columns[i].Exp
		}
		if own := t.Coefficient.Exp() + shifts[k]; !t.Coefficient.IsZero() && (!found || own < exp) {
			exp = own
			found = true
		}
	}
	for k, t := range terms {
		coefficients = append(coefficients, t.Coefficient.Scaled(new(big.Int), exp-shifts[k]))
	}
	return coefficients, exp
}

// largest bounds every output, by giving all terms their largest size and one sign.
func largest(outputs [][]model.Term, columns []decimal.Range) *big.Int {
	most := new(big.Int)
	for _, terms := range outputs {
		coefficients, _ := fixedPoint(terms, columns)
		size := new(big.Int)
		for k, c := range coefficients {
			for _, i := range terms[k].Inputs {
				c.Mul(c, columns[i].Max)
			}
			size.Add(size, c.Abs(c))
		}
		if size.Cmp(most) > 0 {
			most = size
		}
	}
	return most
}

// newOutput returns an output for inputs in the given fixed points. With hide, its
// coefficients are further inputs, whose values it returns too.
func newOutput(terms []model.Term, columns []decimal.Range, codec *integers.Codec, hide bool) (o output, secret []field.Elem, err error) {
	coefficients, exp := fixedPoint(terms, columns)
	b := poly.NewBuilder(len(columns))
	for k, t := range terms {
		b.Add(codec.Encode(coefficients[k]), t.Inputs...)
	}
	f, err := b.Build()
	if err == nil && hide {
		f, secret, err = poly.Hide(f)
	}
	return output{f, exp}, secret, err
}

func (g *predicting) addOutput(terms []model.Term, hide bool) error {
	o, secret, err := newOutput(terms, g.ranges, g.Codec, hide)
	if err != nil {
		return err
	}
	if hide {
		encrypted, err := g.encrypt(secret)
		if err != nil {
			return err
		}
		g.hidden = append(g.hidden, encrypted)
	}
	g.outputs = append(g.outputs, o)
	return nil
}

// addBatch adds the predictions for rows lo to hi-1.
func (g *predicting) addBatch(ctx context.Context, lo, hi int) error {
	b, err := g.encryptRows(lo, hi)
	if err != nil {
		return err
	}
	// Sending the same shares of the coefficients again tells a server nothing new.
	if err := g.store(ctx, append([]batch{b}, g.hidden...)...); err != nil {
		return err
	}
	for row := lo; row < hi; row++ {
		inputs := make([]string, len(g.table.Columns))
		for c := range inputs {
			inputs[c] = b.labels.At(c*(hi-lo) + row - lo)
		}
		p, err := g.predict(ctx, row, inputs)
		if err != nil {
			return err
		}
		g.rows = append(g.rows, p)
	}
	return nil
}

// predict delegates each output of a row that is stored under the given labels.
func (g *predicting) predict(ctx context.Context, row int, inputs []string) (Prediction, error) {
	p := Prediction{Line: g.table.Lines[row]}
	var plain []*big.Rat
	for _, c := range g.table.Columns {
		plain = append(plain, c.At(row).Rat())
	}
	for k, want := range g.model.Eval(plain) {
		all := inputs
		if g.hidden != nil {
			for i := range g.hidden[k].labels.Len() {
				all = append(all, g.hidden[k].labels.At(i))
			}
		}
		labels, err := schemes.NewLabels(all...)
		if err != nil {
			return p, err
		}
		scaled, err := g.delegate(ctx, []*poly.Polynomial{g.outputs[k].f}, labels)
		if err != nil {
			return p, err
		}
		value := decimal.Rat(scaled[0], g.outputs[k].exp)
		if value.Cmp(want) != 0 {
			return p, fmt.Errorf("%w: %s decrypted a prediction for line %d that differs from the plaintext's",
				finding.ErrWrongResult, g.cost.Scheme, p.Line)
		}
		p.Values = append(p.Values, number(value))
	}
	return p, nil
}

// withSkipped merges undefined predictions for the skipped lines into rows.
func withSkipped(rows []Prediction, skipped []int32) []Prediction {
	undefined := make([]Number, len(rows[0].Values))
	for _, line := range skipped {
		rows = append(rows, Prediction{line, undefined})
	}
	slices.SortFunc(rows, func(a, b Prediction) int { return cmp.Compare(a.Line, b.Line) })
	return rows
}
