package schemes_test

import (
	"math/big"
	"math/bits"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/dsdcled"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

// The errata are numbered as in docs/schemes.md.

var (
	f   = u128.New()
	one = field.Uint64(1)
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// masks returns F_key(label i, k) as [k][i].
func masks(key prf.Key, labels *schemes.Labels, count int) []field.Vector {
	a := make([]field.Vector, count)
	for k := range a {
		a[k] = f.NewVector(labels.Len())
	}
	prf.New(f, key).Fill(a, labels, 0)
	return a
}

// answers runs a scheme under a known key.
func answers(s schemes.Scheme, key prf.Key, p *poly.Polynomial, labels *schemes.Labels, m []field.Elem) (out []field.Elem) {
	program := must(s.Prepare(p, labels))
	for _, sh := range must(must(s.(*engine.Scheme).WithKey(engine.Key{Masks: key})).Encrypt(labels, m)) {
		out = append(out, must(f.Modulus().Decode(must(s.Eval(program, sh))[:16])))
	}
	return out
}

func TestErratum1PointsAreNotZero(t *testing.T) {
	s := vdcled.New(f).(*engine.Scheme)
	for points, valid := range map[[2]field.Elem]bool{{{}, one}: false, {one, {}}: false, {one, one}: true} {
		if _, err := s.WithKey(engine.Key{Points: points[:]}); (err == nil) != valid {
			t.Errorf("s = %v: %v", points, err)
		}
	}
}

func TestErratum2Theorem5AsPrinted(t *testing.T) {
	m, a := [3]int{2, 3, 5}, [3][3]int{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}
	held := func(i, j int) int { return m[i] - a[i][j] }
	got := held(0, 0)*held(1, 0)*held(2, 0) + a[0][0]*a[1][0]*a[2][0]
	for _, order := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		i, j, k := order[0], order[1], order[2]
		c2 := a[i][0]
		c3 := c2 * (a[j][1] - a[j][0])
		if j < k {
			got += c2 * held(j, 1) * held(k, 1) // S_2
		}
		if i < j {
			got += c3 * held(k, 2) // S_3
		}
		got -= c2*a[j][1]*a[k][1] - c3*a[k][2] // the client's correction
	}
	if got != -197 {
		t.Errorf("the printed formula gives %d for 2 * 3 * 5; the docs say -197", got)
	}
}

// Elimination works on whole evaluations of the program. Its answers must still
// be the S_j of the corrected theorem, here computed subset by subset.
func TestErratum2Corrected(t *testing.T) {
	for d := 2; d <= 6; d++ {
		labels, key := must(schemes.ColumnLabels("x", 0, d)), prf.Key{byte(d)}
		a, m, positions := masks(key, labels, d), make([]field.Elem, d), make([]int, d)
		for i := range m {
			m[i], positions[i] = field.Uint64(uint64(10+i)), i
		}
		product := func(x field.Elem, set uint, factor func(i int) field.Elem) field.Elem {
			for ; set != 0; set &= set - 1 {
				x = f.Mul(x, factor(bits.TrailingZeros(set)))
			}
			return x
		}
		all := uint(1)<<d - 1
		c, want := map[uint]field.Elem{0: one}, make([]field.Elem, d)
		for set := range all {
			for sub := range set {
				if sub&^set == 0 {
					minusMask := func(i int) field.Elem { return f.Sub(field.Elem{}, a[bits.OnesCount(sub)].At(i)) }
					c[set] = f.Sub(c[set], product(c[sub], set&^sub, minusMask))
				}
			}
			j := bits.OnesCount(set)
			want[j] = f.Add(want[j], product(c[set], all&^set, func(i int) field.Elem { return f.Sub(m[i], a[j].At(i)) }))
		}
		for j, got := range answers(must(dsdcled.NewElimination(f, d)), key, must(poly.NewBuilder(d).Add(one, positions...).Build()), labels, m) {
			if got != want[j] {
				t.Errorf("d = %d: S_%d = %v, want %v", d, j+1, got, want[j])
			}
		}
	}
}

func TestErratum3TheKeyHolderLearnsTheInput(t *testing.T) {
	labels, key := must(schemes.NewLabels("x")), prf.Key{3}
	a := masks(key, labels, 2)
	for _, m := range []field.Elem{field.Uint64(5), f.Modulus().Reduce(big.NewInt(-5))} { // the same square
		c2 := answers(dcled.New(f), key, must(poly.NewBuilder(1).Add(one, 0, 0).Build()), labels, []field.Elem{m})[1]
		if got := f.Add(f.Mul(c2, field.Inv(f, f.Add(a[0].At(0), a[0].At(0)))), a[1].At(0)); got != m {
			t.Errorf("C2/(2a) + b = %v, want %v", got, m)
		}
	}
}

func TestErratum4EachPairCountsOnce(t *testing.T) {
	ones := must(poly.Dense(3, 2, func(int) field.Elem { return one }))
	if got := must(ones.Eval(f.Modulus(), []field.Elem{one, one, one})); got != field.Uint64(3*4/2+3+1) {
		t.Errorf("a dense program in 3 inputs has %v terms", got)
	}
}

func TestErratum5DecEvaluatesTheProgram(t *testing.T) {
	counter := &countingField{Field: f}
	if got := counter.inDecrypt(dcled.New(counter)); got != 1 {
		t.Errorf("the client evaluates the quadratic part %v times", got)
	}
	for d := 2; d <= poly.MaxDegree; d++ {
		if got := counter.inDecrypt(must(dsdcled.New(counter, d))); got != 1 {
			t.Errorf("d = %d: the client makes %v evaluations", d, got)
		}
	}
}

// A countingField counts the vectors that its matrices are multiplied by.
type countingField struct {
	field.Field
	vectors int
}

type countingMatrix struct {
	field.Matrix
	vectors *int
}

func (c *countingField) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	return countingMatrix{c.Field.NewMatrix(shape, fill), &c.vectors}
}

func (m countingMatrix) Mul(ys, xs []field.Vector) {
	*m.vectors += len(xs)
	m.Matrix.Mul(ys, xs)
}

// inDecrypt returns how often Decrypt evaluates each part of degree 2 or more.
func (c *countingField) inDecrypt(s schemes.Scheme) float64 {
	info := s.Info()
	dense := must(poly.Dense(1, info.Degree, func(int) field.Elem { return one }))
	program := must(s.Prepare(dense, must(schemes.NewLabels("x"))))
	client := must(s.KeyGen())
	var answers []schemes.Answer
	for _, sh := range must(client.Encrypt(program.Labels(), []field.Elem{one})) {
		answers = append(answers, must(s.Eval(program, sh)))
	}
	c.vectors = 0
	must(client.Decrypt(program, answers))
	return float64(c.vectors) / float64(info.Degree-1)
}
