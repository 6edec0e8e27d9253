package catalog_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
)

// An exchange is a key, a dense program in two inputs, and the servers' honest answers to it.
type exchange struct {
	*workload.Data
	scheme  schemes.Scheme
	client  schemes.Client
	shares  []schemes.Shares
	program schemes.Program
	encoded []byte
	answers []schemes.Answer
	want    field.Elem
}

func newExchange(s schemes.Scheme) *exchange {
	m := s.Info().Modulus
	x := &exchange{Data: must(workload.New(m, 2, 1)), scheme: s, client: must(s.KeyGen())}
	f := must(x.Program(s.Info().Degree, 0))
	x.program, x.encoded, x.want = must(s.Prepare(f, x.Labels)), must(schemes.EncodeProgram(m, f, x.Labels)), must(x.Want(f))
	x.shares = must(x.client.Encrypt(x.Labels, x.Messages))
	for _, sh := range x.shares {
		x.answers = append(x.answers, must(s.Eval(x.program, sh)))
	}
	return x
}

// shifted returns the answers with an amount added to the constant coefficient of the one at index j.
func (x *exchange) shifted(j int, amount *big.Int) []schemes.Answer {
	m, answers := x.scheme.Info().Modulus, slices.Clone(x.answers)
	constant := must(m.Decode(answers[j][:m.Size()])).Big()
	answers[j] = append(m.Append(nil, m.Reduce(constant.Add(constant, amount))), answers[j][m.Size():]...)
	return answers
}

type decrypter func([]schemes.Answer) (field.Elem, error)

// decrypters returns each way from answers to a value.
func (x *exchange) decrypters() map[string]decrypter {
	ledger := must(engine.NewLedger(x.client))
	ledger.Load(x.Labels)
	return map[string]decrypter{
		"Decrypt": func(a []schemes.Answer) (field.Elem, error) { return x.client.Decrypt(x.program, a) },
		"DecryptEncoded": func(a []schemes.Answer) (field.Elem, error) {
			return schemes.DecryptEncoded(x.scheme, x.client, x.encoded, a)
		},
		"DecryptAll, between honest answers": func(a []schemes.Answer) (field.Elem, error) {
			values, err := schemes.DecryptAll(x.client, []schemes.Program{x.program, x.program, x.program}, [][]schemes.Answer{x.answers, a, x.answers})
			if values == nil {
				return field.Elem{}, err
			}
			return values[1], err
		},
		"a ledger": func(a []schemes.Answer) (field.Elem, error) {
			var tally engine.Tally
			if err := ledger.Add(&tally, x.program, nil); err != nil {
				return field.Elem{}, err
			}
			var bare []schemes.Answer
			for _, answer := range a {
				bare = append(bare, answer[:max(len(answer)-x.scheme.Info().Fingerprint, 0)])
			}
			return ledger.Open(&tally, bare)
		},
	}
}

func blames(err error, server int, cause error) bool {
	fault, ok := errors.AsType[*schemes.AnswerError](err)
	return ok && fault.Server == server && errors.Is(fault, cause)
}

// Adding 2^k to an answer's constant adds just that to its value at the secret point. The two
// sides of the check then differ by one bit, and a check that overlooks that bit passes the lie.
func TestVerificationComparesEveryBit(t *testing.T) {
	eachKeyedScheme(t, true, func(t *testing.T, s schemes.Scheme) {
		x := newExchange(s)
		for way, decrypt := range x.decrypters() {
			if got, err := decrypt(x.answers); got != x.want || err != nil {
				t.Fatalf("%s: honest answers give %v, %v; want %v", way, got, err, x.want)
			}
			step := 1
			if way != "Decrypt" { // all ways end in one check, so a bit of each word is enough here
				step = 64
			}
			for j := range x.answers {
				for k := 0; k < s.Info().Modulus.Bits(); k += step {
					for _, sign := range []int64{1, -1} { // the check may subtract either side from the other
						got, err := decrypt(x.shifted(j, new(big.Int).Lsh(big.NewInt(sign), uint(k))))
						if !blames(err, j+1, schemes.ErrRejected) || got != (field.Elem{}) {
							t.Fatalf("%s: server %d adds %d × 2^%d, and gets %v, %v", way, j+1, sign, k, got, err)
						}
					}
				}
			}
		}
	})
}

// Only nil stands for all the loaded inputs.
func TestLedgerRefusesAnEmptyListOfInputs(t *testing.T) {
	x := newExchange(must(catalog.Builtin().NewScheme(catalog.Config{Scheme: "vdcled"})))
	ledger := must(engine.NewLedger(x.client))
	ledger.Load(x.Labels)
	expectError(t, ledger.Add(new(engine.Tally), x.program, []int32{}), "0 inputs")
}
