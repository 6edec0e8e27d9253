package schemes_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/schemetest"
	"example.com/dcled/schemes/vdcled"
)

func ExampleClient_repeatedLabel() {
	client := must(vdcled.New(u128.New()).KeyGen())
	for _, first := range []int{0, 2, 3} {
		_, err := client.Encrypt(must(schemes.ColumnLabels("age", first, 2)), []field.Elem{{31}, {58}})
		fmt.Println(err)
	}
	// Output:
	// <nil>
	// <nil>
	// repeated label "age:3": this client has used it before
}

// A key that was stored encrypts more data under fresh labels.
func ExampleFreshLabels() {
	scheme := vdcled.New(u128.New())
	stored := must(schemes.EncodeKey(must(scheme.KeyGen())))

	client := must(schemes.DecodeKey(scheme, stored))
	labels := must(schemes.FreshLabels(2))
	shares := must(client.Encrypt(labels, []field.Elem{{6}, {7}}))
	kept := must(labels.MarshalBinary()) // store these bytes beside the shares

	product := must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build())
	program := must(scheme.Prepare(product, must(schemes.DecodeLabels(kept))))
	answers := []schemes.Answer{must(scheme.Eval(program, shares[0])), must(scheme.Eval(program, shares[1]))}
	fmt.Println(must(client.Decrypt(program, answers)), len(kept))
	// Output: 42 45
}

// A stub is a client whose Encrypt only returns what the function does.
type stub func() error

func (s stub) Encrypt(*schemes.Labels, []field.Elem) ([]schemes.Shares, error) { return nil, s() }

func (stub) Decrypt(schemes.Program, []schemes.Answer) (field.Elem, error) { return field.Elem{}, nil }

func use(c schemes.Client, labels *schemes.Labels) error {
	_, err := c.Encrypt(labels, nil)
	return err
}

// The guard must agree with a map of all labels, however they are made and whichever calls fail.
func TestGuardAgreesWithAMap(t *testing.T) {
	prefixes := []string{"", "q", "q0", "q1", "q11", "q6", "q:", "q" + strings.Repeat("1", 19), strings.Repeat("q", 255)}
	firsts := []int{0, 0, 90, 1090, 5520, 65520, 99990, math.MaxInt/9 - 10, math.MaxInt - 50}
	random, errFull := rand.New(rand.NewPCG(1, 2)), errors.New("out of order")
	for range 100 {
		var failure error
		client, used := schemes.GuardLabels(stub(func() error { return failure })), map[string]bool{}
		for range 200 {
			labels := rangeOf(prefixes[random.IntN(len(prefixes))], firsts[random.IntN(len(firsts))]+random.IntN(25), 1+random.IntN(20))
			if random.IntN(3) == 0 {
				labels = must(schemes.NewLabels(labels.At(labels.Len()-1), string(rune('a'+random.IntN(26)))))
			}
			failure = []error{nil, nil, errFull}[random.IntN(3)]
			want, repeated := failure, ""
			for i := labels.Len() - 1; i >= 0; i-- {
				if used[labels.At(i)] {
					want, repeated = schemes.ErrRepeatedLabel, fmt.Sprintf("%.80q", labels.At(i))
				}
			}
			if err := use(client, labels); !errors.Is(err, want) || !strings.Contains(fmt.Sprint(err), repeated) {
				t.Fatalf("%d labels from %q on: got %v, want %v %s", labels.Len(), labels.At(0), err, want, repeated)
			}
			for i := 0; i < labels.Len() && want == nil; i++ {
				used[labels.At(i)] = true
			}
		}
	}
}

func TestGuardDuringACall(t *testing.T) {
	var (
		client      schemes.Client
		same, other error
		nested      bool
	)
	client = schemes.GuardLabels(stub(func() error {
		if !nested {
			nested = true
			same, other = use(client, must(schemes.NewLabels("q110"))), use(client, must(schemes.NewLabels("q111")))
		}
		return nil
	}))
	if err := use(client, rangeOf("q1", 0, 11)); err != nil || other != nil || !errors.Is(same, schemes.ErrRepeatedLabel) {
		t.Errorf("got %v, and meanwhile %v for one of its labels and %v for another", err, same, other)
	}
}

func TestGuardLetsOneOfManyWin(t *testing.T) {
	const callers, rows = 4, 2000
	client, wins := schemes.GuardLabels(stub(func() error { return nil })), make(chan int)
	for range callers {
		go func() {
			won := 0
			for row := range rows {
				if use(client, must(schemes.NewLabels(strconv.Itoa(row)+"th"))) == nil {
					won++
				}
			}
			wins <- won
		}()
	}
	total := 0
	for range callers {
		total += <-wins
	}
	if total != rows {
		t.Errorf("%d calls succeeded on %d labels", total, rows)
	}
}

func TestGuardKeepsRangesSmall(t *testing.T) {
	client := schemes.GuardLabels(stub(func() error { return nil }))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := use(client, must(schemes.ColumnLabels("age", 0, poly.MaxInputs)))
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; err != nil || bytes > 1<<20 {
		t.Errorf("got %v after %d bytes", err, bytes)
	}
	if err := use(client, must(schemes.NewLabels("age:12345678"))); !errors.Is(err, schemes.ErrRepeatedLabel) {
		t.Errorf("a label from the middle: got %v", err)
	}
}

type guarded struct{ schemes.Scheme }

func (s guarded) KeyGen() (schemes.Client, error) {
	client, err := s.Scheme.KeyGen()
	return schemes.GuardLabels(hidden{client}), err
}

// hidden is a client of somebody else's, which passes its work on to one of ours.
type hidden struct{ schemes.Client }

func (hidden) Format(w fmt.State, _ rune) { fmt.Fprint(w, "a client") }

func (guarded) DecodeKey([]byte) (schemes.Client, error) {
	return new(stub(func() error { return nil })), nil
}

func TestGuardOfFreshLabels(t *testing.T) {
	s := guarded{vdcled.New(u128.New())}
	client, fresh := must(s.KeyGen()), must(schemes.FreshLabels(1))
	if use(client, fresh) == nil {
		t.Fatal("encrypted no messages")
	}
	shares := must(client.Encrypt(fresh, []field.Elem{{1}})) // the failure has used nothing up
	decoded := must(schemes.DecodeKey(s, nil))
	for _, labels := range []*schemes.Labels{fresh, shares[0].Labels(), must(schemes.NewLabels("named"))} {
		if err := use(decoded, labels); !errors.Is(err, schemes.ErrRepeatedLabel) {
			t.Errorf("%q: got %v", labels.At(0), err)
		}
	}
	if err := use(decoded, must(schemes.FreshLabels(1))); err != nil {
		t.Error(err)
	}
}

func TestGuardConforms(t *testing.T) { schemetest.Run(t, guarded{vdcled.New(u128.New())}) }

// optional has all the optional interfaces, and each returns errOptional.
type optional struct{ stub }

var errOptional = errors.New("from the optional interface")

func (optional) EncodeKey() ([]byte, error) { return nil, errOptional }

func (optional) DecryptEncoded([]byte, []schemes.Answer) (field.Elem, error) {
	return field.Elem{}, errOptional
}

func (optional) DecryptAll([]schemes.Program, [][]schemes.Answer) ([]field.Elem, error) {
	return nil, errOptional
}

func TestGuardPassesOnOptionalInterfaces(t *testing.T) {
	for inner, has := range map[schemes.Client]bool{&optional{}: true, new(stub): false, nil: false} {
		client := schemes.GuardLabels(schemes.GuardLabels(inner))
		_, key := schemes.EncodeKey(client)
		_, encoded := schemes.DecryptEncoded(nil, client, nil, nil)
		_, all := schemes.DecryptAll(client, []schemes.Program{nil}, nil)
		for _, err := range []error{key, encoded, all} {
			if err == nil || errors.Is(err, errOptional) != has {
				t.Errorf("%T: got %v", inner, err)
			}
		}
	}
	if use(schemes.GuardLabels(nil), nil) == nil {
		t.Error("a guard without a client encrypts")
	}
}
