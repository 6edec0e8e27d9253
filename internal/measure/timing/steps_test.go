package timing

import (
	"errors"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/scalar"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/results"
)

func TestEveryCallOfAStepIsChecked(t *testing.T) {
	lab := NewLab(catalog.Builtin(), quiet.New(), 1)
	for wrong := range 3 {
		made := 0
		next := func() Call {
			made++
			output := made - 1
			return Making(func() (int, error) { return output, nil }, func(got int) bool { return got != wrong })
		}
		if _, err := lab.TimeCalls(next, 3); !errors.Is(err, finding.ErrWrongResult) {
			t.Errorf("with call %d wrong: %v", wrong, err)
		}
	}
}

func TestStepsCatchAWrongBackEnd(t *testing.T) {
	var spoiled bool
	f := u128.New()
	same := func(e field.Elem) field.Elem { return e }
	spoil := func(op func(a, b field.Elem) field.Elem) func(a, b field.Elem) field.Elem {
		return func(a, b field.Elem) field.Elem {
			if spoiled {
				b = f.Add(b, field.Uint64(1))
			}
			return op(a, b)
		}
	}
	open := func() (field.Field, error) {
		return scalar.New("mine", scalar.Arithmetic[field.Elem]{Modulus: f.Modulus(), FromElem: same, ToElem: same, Add: f.Add, Sub: f.Sub, Mul: spoil(f.Mul)})
	}
	for _, op := range []results.Op{results.Mul, results.Dot, results.MatVec} {
		spoiled = false
		cat := catalog.Builtin()
		cat.Backends = []catalog.Backend{{Name: "mine", New: open}}
		b, err := NewLab(cat, quiet.New(), 1).Bench(results.Key{Op: op, Backend: "mine", N: 5})
		if err != nil {
			t.Fatal(err)
		}
		for _, spoiled = range []bool{false, true} {
			if _, err := b.Time(op, 2); errors.Is(err, finding.ErrWrongResult) != spoiled {
				t.Errorf("%s, spoiled %t: %v", op, spoiled, err)
			}
		}
	}
}

func TestStepsSayHowMuchWorkTheyAre(t *testing.T) {
	for op, want := range map[results.Op][2]float64{
		results.Mul: {10, 30 * 8}, results.Dot: {10, 20 * 8}, results.MatVec: {55, 75 * 8}, results.Masks: {0, 20 * 8},
	} {
		asked := cell.Prime.With(results.Key{Scheme: "dcled", N: 10}, "2305843009213693951")
		b, err := NewLab(catalog.Builtin(), quiet.New(), 1).Bench(cell.OfOperation(asked, op))
		if err != nil {
			t.Fatal(err)
		}
		lines, err := sample(b.Series(op, 1).Turn)
		if err != nil {
			t.Fatal(err)
		}
		values := lines[0].Values
		if got := [2]float64{values[results.Products], values[results.StepBytes]}; got != want || values[results.ReadNs] <= 0 {
			t.Errorf("%s: got %v", op, values)
		}
	}
}
