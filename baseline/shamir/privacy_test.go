package shamir_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"example.com/dcled/baseline/shamir"
	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

const p = 11

// tiny is as much of the field of order p as encrypting needs.
type tiny struct{ field.Field }

func (tiny) Name() string                   { return "tiny" }
func (tiny) Modulus() field.Modulus         { return field.Modulus{p} }
func (tiny) NewVector(n int) field.Vector   { return vector{e: make([]uint64, n)} }
func (tiny) Mul(x, y field.Elem) field.Elem { return field.Elem{x[0] * y[0] % p} }

type vector struct {
	field.Vector
	e []uint64
}

func (v vector) Len() int                      { return len(v.e) }
func (v vector) At(i int) field.Elem           { return field.Elem{v.e[i]} }
func (v vector) Set(i int, e field.Elem)       { v.e[i] = e[0] }
func (v vector) Slice(lo, hi int) field.Vector { return vector{e: v.e[lo:hi]} }

func (v vector) Add(x, y field.Vector) {
	for i := range v.e {
		v.e[i] = (x.At(i)[0] + y.At(i)[0]) % p
	}
}

func (v vector) Scale(x field.Vector, c field.Elem) {
	for i := range v.e {
		v.e[i] = x.At(i)[0] * c[0] % p
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// isUniform reports whether the given servers together see each of their possible views about equally
// often. The allowance is 8 standard deviations, so chance fails the whole test less than once in 10^7 runs.
func isUniform(shares [][]byte, servers uint) bool {
	counts := make([]float64, int(math.Pow(p, float64(bits.OnesCount(servers)))))
	for i := range shares[0] {
		view := 0
		for j, held := range shares {
			if servers>>j&1 == 1 {
				view = p*view + int(held[i])
			}
		}
		counts[view]++
	}
	mean := float64(len(shares[0]) / len(counts))
	return mean-slices.Min(counts) < 8*math.Sqrt(mean) && slices.Max(counts)-mean < 8*math.Sqrt(mean)
}

func TestAnyTServersSeeTheSameForEveryMessage(t *testing.T) {
	most := 3
	if testing.Short() { // each further server needs eleven times the samples
		most = 2
	}
	for name, newScheme := range map[string]func(field.Field, int, int) (schemes.Scheme, error){"shamir": shamir.NewAgainst, "vshamir": shamir.NewVerifiable} {
		for collusion := 1; collusion <= most; collusion++ {
			n := 150 * int(math.Pow(p, float64(collusion)))
			client := must(must(newScheme(tiny{}, 2, collusion)).KeyGen())
			for _, message := range []field.Elem{{0}, {7}} {
				var shares [][]byte
				for _, sh := range must(client.Encrypt(must(schemes.ColumnLabels(message.String(), 0, n)), slices.Repeat([]field.Elem{message}, n))) {
					shares = append(shares, must(sh.MarshalBinary())[:n]) // without the fingerprint
				}
				for servers := uint(1); servers < 1<<len(shares); servers++ {
					if bits.OnesCount(servers) == collusion && !isUniform(shares, servers) {
						t.Errorf("%s against %d: the servers %b can tell the message %v", name, collusion, servers, message)
					}
				}
				if isUniform(shares, 1<<(collusion+1)-1) {
					t.Errorf("%s against %d: one server more learns nothing either, so this test sees nothing", name, collusion)
				}
			}
		}
	}
}
