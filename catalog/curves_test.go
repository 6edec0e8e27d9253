package catalog_test

import (
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"math/bits"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/schemetest"
)

func against(scheme string, degree, collusion int) (schemes.Scheme, error) {
	return catalog.Builtin().NewScheme(catalog.Config{Scheme: scheme, Degree: degree, Settings: catalog.Settings(fmt.Sprint("/collusion=", collusion))})
}

func TestConformanceUnderCollusion(t *testing.T) {
	for _, c := range []struct {
		scheme                     string
		degree, collusion, servers int
	}{
		{"shamir", 2, 2, 5}, {"shamir", 3, 5, 16}, {"shamir", 2, 7, 15},
		{"vshamir", 2, 3, 10}, {"vshamir", 4, 3, 16},
		{"gradient", 2, 2, 3}, {"gradient", 3, 3, 5}, {"gradient", 3, 8, 13},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			s := must(against(c.scheme, c.degree, c.collusion))
			if s.Info().Servers != c.servers {
				t.Errorf("%d servers", s.Info().Servers)
			}
			schemetest.Run(t, s)
		})
	}
}

func TestRefusedCollusions(t *testing.T) {
	for collusion, want := range map[int]string{0: "from 1 to 8", 6: "needs 19 servers", 999999999: "from 1 to 8"} {
		if _, err := against("vshamir", 2, collusion); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("collusion %d: got %v, want %q", collusion, err, want)
		}
	}
}

func elements(text string) (values []field.Elem) {
	for data := range slices.Chunk(must(hex.DecodeString(text)), 16) {
		values = append(values, must(field.P128().Decode(data)))
	}
	return values
}

// modelClient has the model's key for the masks, the bytes 0 to 15. It comes last in a key's encoding, before the checksum.
func modelClient(s schemes.Scheme) schemes.Client {
	key := must(schemes.EncodeKey(must(s.KeyGen())))
	key = key[:len(key)-16-crc32.Size]
	for i := range byte(16) {
		key = append(key, i)
	}
	return must(schemes.DecodeKey(s, binary.BigEndian.AppendUint32(key, crc32.ChecksumIEEE(key))))
}

func TestKnownAnswersOnCurves(t *testing.T) {
	var cases []struct {
		Scheme, Coefficients, Messages, Value string
		Degree, Collusion                     int
		Shares, Answers                       []string
	}
	if err := json.Unmarshal(must(os.ReadFile("testdata/curves.json")), &cases); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	labels := must(schemes.NewLabels("a", "b", "c"))
	for _, c := range cases {
		name := fmt.Sprint(c.Scheme, " at degree ", c.Degree, " against ", c.Collusion)
		s := must(against(c.Scheme, c.Degree, c.Collusion))
		client := modelClient(s)
		coefficients := elements(c.Coefficients)
		program := must(s.Prepare(must(poly.Dense(3, c.Degree, func(k int) field.Elem { return coefficients[k] })), labels))
		own := must(client.Encrypt(schemes.UnsafeAllowReuse(labels), elements(c.Messages)))
		var answers []schemes.Answer
		for j, shares := range c.Shares {
			// Shamir's curves are random, so only the others can have the model's shares.
			if got := hex.EncodeToString(body(must(own[j].MarshalBinary()))); c.Scheme == "gradient" && got != shares {
				t.Errorf("%s: server %d holds %s, want %s", name, j+1, got, shares)
			}
			answer := must(s.Eval(program, must(s.DecodeShares(j+1, labels, must(hex.DecodeString(shares))))))
			if got := hex.EncodeToString(body(answer)); got != c.Answers[j] {
				t.Errorf("%s: server %d answers %s, want %s", name, j+1, got, c.Answers[j])
			}
			answers = append(answers, answer)
		}
		if got, err := client.Decrypt(program, answers); err != nil || got != elements(c.Value)[0] {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

// The liars add the polynomial with a root at as many honest servers as its degree allows. That is the
// forgery that fewer spare servers would miss.
func TestVshamirCatchesEveryCoalition(t *testing.T) {
	const degree = 2
	f := must(catalog.Builtin().NewField(catalog.Auto))
	data := must(workload.New(f.Modulus(), 3, 1))
	for collusion := 1; collusion <= 3; collusion++ {
		s := must(against("vshamir", degree, collusion))
		client := must(s.KeyGen())
		program := must(s.Prepare(must(data.Program(degree, 0)), data.Labels))
		var honest []schemes.Answer
		for _, shares := range must(client.Encrypt(data.Labels, data.Messages)) {
			honest = append(honest, must(s.Eval(program, shares)))
		}
		for liars := uint(1); liars < 1<<len(honest); liars++ {
			if bits.OnesCount(liars) > collusion {
				continue
			}
			var roots []field.Elem
			for j := 0; len(roots) < degree*collusion; j++ {
				if liars>>j&1 == 0 {
					roots = append(roots, field.Uint64(uint64(j)))
				}
			}
			answers := slices.Clone(honest)
			for j := range answers {
				shift := field.Uint64(uint64(liars >> j & 1))
				for _, root := range roots {
					shift = f.Mul(shift, f.Sub(field.Uint64(uint64(j)), root))
				}
				forged := f.Modulus().Append(nil, f.Add(must(f.Modulus().Decode(body(honest[j]))), shift))
				answers[j] = append(forged, honest[j][len(forged):]...)
			}
			if _, err := client.Decrypt(program, answers); !errors.Is(err, schemes.ErrRejected) || !finding.Is(err) {
				t.Errorf("against %d, the liars %b: got %v", collusion, liars, err)
			}
		}
	}
}
