package schemetest

import (
	"errors"
	"math/big"
	"os"
	"os/exec"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

func TestRightScheme(t *testing.T) { Run(t, vdcled.New(u128.New())) }

type (
	boastful  struct{ schemes.Scheme } // claims to verify
	lenient   struct{ schemes.Scheme } // ignores a spare byte
	careless  struct{ schemes.Scheme } // does not expect nil
	talkative struct{ schemes.Scheme } // has a client that prints its key
	broken    struct{ schemes.Scheme } // cannot evaluate
)

func (s boastful) Info() schemes.Info {
	info := s.Scheme.Info()
	info.Verifiable = true
	return info
}

func (s lenient) DecodeShares(server int, labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	return s.Scheme.DecodeShares(server, labels, data[:len(data)&^1])
}

func (s careless) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	_ = f.Len()
	return s.Scheme.Prepare(f, labels)
}

func (s talkative) KeyGen() (schemes.Client, error) {
	client, err := s.Scheme.KeyGen()
	return struct {
		schemes.Client
		key field.Elem
	}{client, field.P128().Random()}, err
}

func (broken) Eval(schemes.Program, ...schemes.Shares) (schemes.Answer, error) {
	return nil, errors.New("out of order")
}

func wrongFormula() schemes.Scheme {
	spec := dcled.Spec()
	spec.Client = masked.Q(masked.Mask(1))
	return must(masked.New("wrong", u128.New(), spec))
}

func failures(s schemes.Scheme, batches func(*check)) []string {
	x := &fixture{Scheme: s}
	all := x.try((*check).setUp)
	if all != nil {
		return all
	}
	for _, part := range x.parts(batches) {
		all = append(all, x.try(part.body)...)
	}
	return all
}

func TestWrongSchemes(t *testing.T) {
	right, small := dcled.New(u128.New()), dcled.New(must(bigint.NewMod(big.NewInt(65537))))
	for want, s := range map[string]schemes.Scheme{
		"the scheme is nil":                            nil,
		"KeyGen failed: back end unavailable":          dcled.New(nil),
		"a constant: Decrypt returned 0, but":          wrongFormula(),
		"server 2 answers with a bit of byte 15":       boastful{right},
		"server 2 answers with a bit of byte 2":        boastful{small},
		"DecodeShares for server 1 on a byte too many": lenient{right},
		"never panic, but: runtime error":              careless{right},
		"two clients print differently":                talkative{right},
		"Eval at server 1 failed: out of order":        broken{right},
	} {
		if got := strings.Join(failures(s, (*check).batches), "\n"); !strings.Contains(got, want) {
			t.Errorf("want a failure with %q, got %q", want, got)
		}
	}
	if got := failures(right, (*check).oneBatch); len(got) != 1 || !strings.Contains(got[0], "out of order") {
		t.Errorf("a scheme that takes any order, as one for one batch: got %q", got)
	}
}

// A failing test cannot be observed from within, so this one runs itself again.
func TestRunFailsTheTest(t *testing.T) {
	const child = "SCHEMETEST_CHILD"
	if os.Getenv(child) != "" {
		Run(t, wrongFormula())
		return
	}
	cmd := exec.Command(os.Args[0], "-test.run=^TestRunFailsTheTest$")
	cmd.Env = append(os.Environ(), child+"=1")
	if out, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(out), "--- FAIL: TestRunFailsTheTest/programs") {
		t.Errorf("got %v and\n%s", err, out)
	}
}

// unlucky has a first key that lets every lie through.
type unlucky struct {
	schemes.Scheme
	keys *int
}

type credulous struct{ schemes.Client }

func (s unlucky) KeyGen() (schemes.Client, error) {
	client, err := s.Scheme.KeyGen()
	if *s.keys++; *s.keys == 1 {
		client = credulous{client}
	}
	return client, err
}

func (credulous) Decrypt(schemes.Program, []schemes.Answer) (field.Elem, error) {
	return field.Elem{}, nil
}

func TestOneUnluckyKeyIsExcusedOnlyInASmallField(t *testing.T) {
	for f, excused := range map[field.Field]bool{must(bigint.NewMod(big.NewInt(1<<31 - 1))): true, u128.New(): false} {
		x := &fixture{Scheme: unlucky{vdcled.New(f), new(int)}}
		if got := append(x.try((*check).setUp), x.try((*check).tampering)...); (got == nil) != excused {
			t.Errorf("%d bits: got %q", f.Modulus().Bits(), got)
		}
	}
}
