package schemes_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

// The sum of x*y over a table of three rows, as a request that brings its program.
func ExampleEvalEncoded() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	scheme := vdcled.New(u128.New())
	client, err := scheme.KeyGen()
	check(err)
	labels, err := schemes.ColumnLabels("cell", 0, 6)
	check(err)
	shares, err := client.Encrypt(labels, []field.Elem{{1}, {2}, {3}, {10}, {20}, {30}}) // column x, then column y
	check(err)

	product, err := poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build()
	check(err)
	f, err := poly.SumOverRows(6, poly.Rows{Each: product, First: []int{0, 3}, Count: 3})
	check(err)
	program, err := schemes.EncodeProgram(scheme.Info().Modulus, f, labels)
	check(err)

	answers := make([]schemes.Answer, len(shares))
	for j := range answers { // each server gets the program's bytes
		answers[j], err = schemes.EvalEncoded(scheme, program, shares[j])
		check(err)
	}
	fmt.Println(schemes.DecryptEncoded(scheme, client, program, answers))
	// Output: 140 <nil>
}

var small = field.Modulus{251} // one byte a coefficient, and not every byte is one

// knownPrograms are in format 1, and are written from docs/formats.md. Stored programs rely on them.
var knownPrograms = func() map[string][]byte {
	start := "01" + strings.Repeat("00", 31) + "fb"
	listed, numbered := "000000000000000e 00 00000002 00000001 61 00000000", "000000000000000e 01 00000003 0000000000000009 78"
	programs := map[string][]byte{}
	for name, text := range map[string]string{
		"dense":  listed + "00 01 00000002 00000003  01 02 fa",
		"sparse": listed + "01 02 00000002 00000002  07 02 00000000 00000001  09 00",
		"rows":   numbered + "02 02 00000003 00000002  00000002 00000001 00000000  01 02 00000002 00000002  07 02 00000000 00000001  09 00",
	} {
		programs[name] = must(hex.DecodeString(strings.ReplaceAll(start+text, " ", "")))
	}
	return programs
}()

func TestKnownEncodings(t *testing.T) {
	listed, numbered := must(schemes.NewLabels("a", "")), rangeOf("x", 9, 3)
	sparse := must(poly.NewBuilder(2).Add(field.Uint64(7), 1, 0).Add(field.Uint64(9)).Build())
	for name, c := range map[string]struct {
		f           *poly.Polynomial
		labels      *schemes.Labels
		want        uint64 // at 2, 3, 5
		fingerprint string
	}{
		"dense":  {must(poly.Dense(2, 1, func(k int) field.Elem { return field.Uint64([]uint64{1, 2, 250}[k]) })), listed, 1 + 2*2 - 3, "4390ffddc53c05a0"},
		"sparse": {sparse, listed, 7*2*3 + 9, "3ec9be7d70bcc1e0"},
		"rows":   {must(poly.SumOverRows(3, poly.Rows{Each: sparse, First: []int{1, 0}, Count: 2})), numbered, 7*2*3 + 7*3*5 + 2*9, "c57459090bae0cba"},
	} {
		old := knownPrograms[name]
		known := slices.Concat([]byte{2}, old[1:33], must(hex.DecodeString(c.fingerprint)), old[33:])
		if got := must(schemes.EncodeProgram(small, c.f, c.labels)); !bytes.Equal(got, known) {
			t.Errorf("%s: got %x, want %x", name, got, known)
		}
		for _, program := range [][]byte{old, known} {
			f, labels, err := schemes.DecodeProgram(small, program)
			if err != nil || !labels.Equal(c.labels) || must(f.Eval(small, []field.Elem{{2}, {3}, {5}}[:f.Inputs()])) != field.Uint64(c.want) {
				t.Errorf("%s in format %d: decoded as another program, or with error %v", name, program[0], err)
			}
		}
		for n := range known {
			if _, _, err := schemes.DecodeProgram(small, known[:n]); !errors.Is(err, field.ErrEncoding) {
				t.Errorf("%s, cut to %d bytes: %v", name, n, err)
			}
		}
	}
}

func TestRefusedPrograms(t *testing.T) {
	const polynomial = 1 + 32 + 8 + 14
	for want, c := range map[string]struct {
		name  string
		at    int
		value byte
	}{
		"format 3, and this version reads formats 1 to 2": {"dense", 0, 3},
		"for the modulus 241, not 251":                    {"dense", 32, 241},
		"one label for each of its 2 inputs":              {"dense", 45, 3},
		"of an unknown kind":                              {"dense", 41, 2},
		"numbers past":                                    {"rows", 46, 0x80},
		"unknown kind 3":                                  {"dense", polynomial, 3},
		"has 6 terms in 6 bytes, not 3 in 3":              {"dense", polynomial + 1, 2},
		"term 2 is not less than the modulus":             {"dense", polynomial + 12, 251},
		"unsupported degree 9":                            {"sparse", polynomial + 1, 9},
		"too few for 65538 terms":                         {"sparse", polynomial + 7, 1},
		"not ascending":                                   {"sparse", polynomial + 15, 2},
		"3 rows from input 1 on":                          {"rows", polynomial + 9, 3},
		"does not match its row":                          {"rows", polynomial + 9, 0},
	} {
		program := slices.Clone(knownPrograms[c.name])
		program[c.at] = c.value
		if _, _, err := schemes.DecodeProgram(small, program); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// What is accepted encodes to the same bytes again, apart from the format and the fingerprint.
func FuzzDecodeProgram(f *testing.F) {
	for _, program := range knownPrograms {
		f.Add(program)
	}
	f.Fuzz(func(t *testing.T, program []byte) {
		f, labels, err := schemes.DecodeProgram(small, program)
		if err != nil {
			return
		}
		if again, err := schemes.EncodeProgram(small, f, labels); err != nil || !bytes.HasSuffix(program, again[41:]) || len(again)-len(program) != 8*int(2-program[0]) {
			t.Errorf("read %x, wrote %x with error %v", program, again, err)
		}
	})
}
