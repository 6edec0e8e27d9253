package timing

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

const testBits = 1024

func newBench(t *testing.T, scheme string, n int) *Bench {
	t.Helper()
	b, err := NewLab(catalog.Builtin(), quiet.New(), 1).Bench(results.Key{Scheme: scheme, Bits: testBits, N: n})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func withNewProgram(t *testing.T, b *Bench) *Bench {
	t.Helper()
	other, err := b.lab.Bench(results.Key{Scheme: b.cell.Scheme, Bits: testBits, N: b.cell.N, Program: results.NewProgram})
	if err != nil {
		t.Fatal(err)
	}
	return other
}

// sample takes turns until a sample is complete.
func sample(turn func() (schedule.Turn, error)) ([]results.Sample, error) {
	for {
		if t, err := turn(); err != nil || t.Left == 0 {
			return t.Lines, err
		}
	}
}

func TestEverySchemeAndOperation(t *testing.T) {
	for _, entry := range catalog.Builtin().Schemes {
		b := newBench(t, entry.Name, 3)
		for i, op := range slices.Repeat(b.Ops(), 2) {
			if i == len(b.Ops()) {
				b = withNewProgram(t, b)
			}
			run, err := b.operation(op, 1)
			if err != nil {
				t.Fatal(err)
			}
			_, timed, check, err := timeSlice(run, 1, b.lab.gauge.Time)
			if err == nil {
				err = check()
			}
			parts := 1
			if op == results.Eval {
				parts = b.Info().Servers
			}
			if err != nil || len(timed) != parts {
				t.Errorf("%v: %d parts, want %d; error %v", b.Key(op), len(timed), parts, err)
			}
		}
	}
}

// faulty spoils the output of one call of one operation, without an error.
type faulty struct {
	schemes.Scheme
	op   results.Op
	wait *int // calls of op until the one that is spoiled
}

func (f faulty) strikes(op results.Op) bool {
	if op != f.op {
		return false
	}
	*f.wait--
	return *f.wait == 0
}

func (f faulty) KeyGen() (schemes.Client, error) {
	client, err := f.Scheme.KeyGen()
	return faultyClient{client, f, f.strikes(results.KeyGen)}, err
}

func (f faulty) Prepare(p *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if f.strikes(results.Prepare) {
		p, _ = poly.Dense(p.Inputs(), p.Degree(), func(int) field.Elem { return field.Uint64(1) })
	}
	return f.Scheme.Prepare(p, labels)
}

func (f faulty) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	answer, err := f.Scheme.Eval(p, batches...)
	if f.strikes(results.Eval) {
		answer[15] ^= 1
	}
	return answer, err
}

type faultyClient struct {
	schemes.Client
	faulty
	badKey bool
}

func (c faultyClient) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	if c.strikes(results.Enc) || c.badKey {
		messages = slices.Clone(messages)
		messages[len(messages)-1][0] ^= 1
	}
	return c.Client.Encrypt(labels, messages)
}

func (c faultyClient) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	value, err := c.Client.Decrypt(p, answers)
	if c.strikes(results.Dec) {
		value[0] ^= 1
	}
	return value, err
}

func TestAnyWrongIterationIsCaught(t *testing.T) {
	const iterations = 4
	for _, op := range cell.Operations() {
		calls := iterations
		if op == results.Eval {
			calls *= 2 // servers
		}
		for spoiled := 1; spoiled <= calls; spoiled++ {
			b, wait := newBench(t, "dcled", 5), 0
			b.scheme = faulty{b.scheme, op, &wait}
			if _, err := b.Time(op, iterations); err != nil {
				t.Fatal(err)
			}
			wait = spoiled
			if _, err := b.Time(op, iterations); !errors.Is(err, finding.ErrWrongResult) {
				t.Errorf("%s with call %d spoiled: error %v", op, spoiled, err)
			}
		}
	}
}

// If a call used anything but the program's bytes, changing them would go unnoticed.
func TestNewProgramsStartFromTheirBytes(t *testing.T) {
	for _, op := range []results.Op{results.Prepare, results.Eval, results.Dec} {
		prepared := newBench(t, "dcled", 5)
		b := withNewProgram(t, prepared)
		if _, err := b.Time(op, 2); err != nil {
			t.Fatal(err)
		}
		b.encoded[0][len(b.encoded[0])-1] ^= 1
		if _, err := b.Time(op, 1); !errors.Is(err, finding.ErrWrongResult) {
			t.Errorf("%v with a changed coefficient: error %v", b.Key(op), err)
		}
		if _, err := prepared.Time(op, 1); err != nil {
			t.Errorf("%v: %v", prepared.Key(op), err)
		}
	}
}

var sink []byte

// wasteful allocates three times more in each Eval.
type wasteful struct{ schemes.Scheme }

func (w wasteful) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	for range 3 {
		sink = make([]byte, 100)
	}
	return w.Scheme.Eval(p, batches...)
}

// constant answers without any work, so that its allocations are known.
type constant struct {
	schemes.Scheme
	answers []schemes.Answer
}

func (c constant) Eval(_ schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	return c.answers[batches[0].Server()-1], nil
}

func TestAllocsAreExact(t *testing.T) {
	b := newBench(t, "dcled", 5)
	if err := b.needAnswers(); err != nil {
		t.Fatal(err)
	}
	quiet := constant{b.scheme, b.answers[0]}
	for want, scheme := range map[int]schemes.Scheme{0: quiet, 6: wasteful{quiet}} {
		b.scheme = scheme
		if got, err := b.Allocs(results.Eval); got != want || err != nil {
			t.Errorf("%d allocations, want %d; error %v", got, want, err)
		}
	}
}

func TestEvalIsTheSumOfItsServers(t *testing.T) {
	lines, err := sample(newBench(t, "shamir", 4).Series(results.Eval, time.Microsecond).Turn)
	if err != nil || len(lines) != 4 {
		t.Fatalf("%d lines, error %v", len(lines), err)
	}
	rest := lines[0].Values[results.NsPerOp]
	for j, line := range lines[1:] {
		if rest -= line.Values[results.NsPerOp]; line.Key.Op != results.EvalOf(j+1) {
			t.Errorf("line %d is %v", j+1, line.Key)
		}
	}
	if math.Abs(rest) > 1e-3 || lines[0].Values[results.AnswerBytes] != 48 {
		t.Errorf("%v ns are unaccounted for in %v", rest, lines[0])
	}
}

func TestSizesLeaveTheKeyOutOfTheShares(t *testing.T) {
	sizes, err := newBench(t, "dced-jl", 3).Sizes(results.Enc)
	if want := 16.0 + 16 + testBits/8; err != nil || sizes[results.ShareBytes] != want || sizes[results.KeyBytes] == 0 {
		t.Errorf("%v, want %v bytes an input and a key; error %v", sizes, want, err)
	}
}

func TestEstimateCountsFixedCostsOnce(t *testing.T) {
	const fixed, each = 20e6, 1.5e6
	b := newBench(t, "dced-jl", 1000)
	for op, work := range map[results.Op][3]float64{
		results.Eval: {1, 55, 500500}, results.Enc: {1, 10, 1000},
	} {
		got := b.Estimate(op, 0, false).scale(fixed+each*work[0], fixed+each*work[1])
		if want := fixed + each*work[2]; math.Abs(got/want-1) > 1e-9 {
			t.Errorf("%s: %v ns, want %v", op, got, want)
		}
	}
}

func TestEstimatesAreMarkedAndLeaveTheWholeAlone(t *testing.T) {
	b := newBench(t, "dced-jl", 1000)
	for _, op := range []results.Op{results.Enc, results.Eval, results.Dec} {
		lines, err := sample(b.Estimate(op, time.Microsecond, false).Turn)
		if err != nil || len(lines) != 1 || lines[0].Key.String() != b.Key(op).String()+"/estimated=true" {
			t.Errorf("%s: %v, error %v", op, lines, err)
		}
	}
	if b.shares != nil || b.timed.fs != nil {
		t.Error("an estimate set up the whole")
	}
	if newBench(t, "dcled", 1000).Estimate(results.Eval, 0, false) != nil || newBench(t, "dced-jl", fewInputs).Estimate(results.Eval, 0, false) != nil {
		t.Error("an estimate of what should be run in full")
	}
}

func TestTermByTermPrepareIsRunInFullAndChecked(t *testing.T) {
	for _, scheme := range []string{"dced-jl", "dced-paillier"} {
		for _, terms := range []int{0, 3} {
			size, _ := cell.SizeOf(catalog.Builtin(), results.Key{N: 200, Terms: terms})
			b := newBench(t, scheme, 1).bench(size)
			if _, err := b.Time(results.Prepare, 1); err != nil || b.shares != nil || b.Estimate(results.Prepare, 0, false) != nil {
				t.Errorf("%v: error %v, or it needs the servers", b.Key(results.Prepare), err)
			}
			b.scheme = faulty{b.scheme, results.Prepare, new(1)}
			if _, err := b.Time(results.Prepare, 1); !errors.Is(err, finding.ErrWrongResult) {
				t.Errorf("%v with a wrong layout: error %v", b.Key(results.Prepare), err)
			}
		}
	}
}

func ExampleBench_Time() {
	bench, err := NewLab(catalog.Builtin(), quiet.New(), 1).Bench(results.Key{Scheme: "dcled", Backend: "u128", N: 10})
	if err != nil {
		panic(err)
	}
	_, err = bench.Time(results.Eval, 100)
	fmt.Println(bench.Key(results.Eval), err)
	// Output: Eval/scheme=dcled/backend=u128/n=10 <nil>
}
