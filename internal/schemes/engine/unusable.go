package engine

import (
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// OrUnusable is for constructors that return no error. It returns s or, if err is
// not nil, a scheme whose methods all return err.
func OrUnusable(name string, s schemes.Scheme, err error) schemes.Scheme {
	if err != nil {
		return unusable{name, err}
	}
	return s
}

type unusable struct {
	name string
	err  error
}

func (u unusable) Info() schemes.Info              { return schemes.Info{Name: u.name} }
func (u unusable) KeyGen() (schemes.Client, error) { return nil, u.err }

func (u unusable) Prepare(*poly.Polynomial, *schemes.Labels) (schemes.Program, error) {
	return nil, u.err
}

func (u unusable) Eval(schemes.Program, ...schemes.Shares) (schemes.Answer, error) {
	return nil, u.err
}

func (u unusable) DecodeShares(int, *schemes.Labels, []byte) (schemes.Shares, error) {
	return nil, u.err
}

// Without the optional methods, the functions of package schemes would report the missing
// modulus in place of the real cause.

func (u unusable) PrepareEncoded([]byte) (schemes.Program, error) { return nil, u.err }
func (u unusable) DecodeKey([]byte) (schemes.Client, error)       { return nil, u.err }

func (u unusable) EvalEncoded([]byte, ...schemes.Shares) (schemes.Answer, error) {
	return nil, u.err
}
