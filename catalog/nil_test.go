package catalog_test

import (
	"errors"
	"testing"

	"example.com/dcled/baseline/dced"
	"example.com/dcled/baseline/labhe"
	"example.com/dcled/baseline/oneshare"
	"example.com/dcled/baseline/plain"
	"example.com/dcled/baseline/shamir"
	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/dsdcled"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

// A nil field is what an unavailable back end leaves a caller who drops its error.
func TestNilField(t *testing.T) {
	errs := []error{
		second(dsdcled.New(nil, 2)), second(dsdcled.NewVerifiable(nil, 2)), second(dsdcled.NewElimination(nil, 2)),
		second(oneshare.New(nil, 2)), second(oneshare.NewVerifiable(nil, 2)), second(shamir.New(field.Parallel(nil, 2), 2)),
		second(dced.NewPaillier(nil, dced.Options{})), second(labhe.New(nil, labhe.Options{})),
	}
	for _, s := range []schemes.Scheme{dcled.New(nil), vdcled.New(nil), plain.New(nil)} {
		errs = append(errs, second(s.KeyGen()), second(s.Prepare(nil, nil)), second(s.Eval(nil)), second(s.DecodeShares(1, nil, nil)))
		errs = append(errs, second(schemes.PrepareEncoded(s, nil)), second(schemes.EvalEncoded(s, nil)), second(schemes.DecodeKey(s, nil)))
	}
	for i, err := range errs {
		if !errors.Is(err, field.ErrUnavailable) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}

func TestNilAndZeroArguments(t *testing.T) {
	var none *poly.Polynomial
	_, _, hideErr := poly.Hide(none)
	for name, err := range map[string]error{
		"FromBig":                second(field.FromBig(nil)),
		"NewMod":                 second(bigint.NewMod(nil)),
		"Hide":                   hideErr,
		"Eval of nil":            second(none.Eval(field.P128(), nil)),
		"Eval of the zero value": second(new(poly.Polynomial).Eval(field.P128(), nil)),
		"Eval mod 0":             second(must(poly.NewBuilder(1).Build()).Eval(field.Modulus{}, make([]field.Elem, 1))),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, ok := (*schemes.Labels)(nil).Index("x"); ok {
		t.Error("nil labels have a label")
	}
}
