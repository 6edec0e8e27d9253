package selftest

import (
	"bytes"
	_ "embed"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"strings"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/internal/textfile"
)

// builtIn is the output of a separate model of the schemes in plain integers.
//
//go:embed schemes.json
var builtIn []byte

const maxFileSize = 64 << 20

// Vectors is a file of known answers. Numbers are decimal strings.
type Vectors struct {
	P     *number
	Cases []testCase
}

type testCase struct {
	Name     string
	K1, K2   *key
	S        []number
	Labels   []string
	Messages []number
	Terms    []struct {
		Coefficient number
		Inputs      []int
	}
	Result        *number
	DCLED, VDCLED *transcript
}

type transcript struct {
	Shares  struct{ Server1, Server2 flat }
	Answers []flat
}

// BuiltIn returns the vectors that are compiled in.
func BuiltIn() (*Vectors, error) { return parse(builtIn) }

// ReadFile reads vectors in UTF-8, or in UTF-16 with a byte-order mark.
func ReadFile(path string) (*Vectors, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := textfile.ReadAll(f, maxFileSize)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	v, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return v, nil
}

// parse insists on every part, so that a file cannot pass by leaving things out.
func parse(data []byte) (*Vectors, error) {
	var v Vectors
	if err := json.Unmarshal(data, &v); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, fmt.Errorf("line %d: not JSON: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return nil, fmt.Errorf("not a file of vectors: %w", err)
	}
	if v.P == nil || len(v.Cases) == 0 {
		return nil, errors.New(`not a file of vectors: it needs "p" and at least one of "cases"`)
	}
	for i, c := range v.Cases {
		if c.K1 == nil || c.K2 == nil || c.Result == nil || c.DCLED == nil || c.VDCLED == nil {
			return nil, fmt.Errorf(`case %d, %q: it needs "k1", "k2", "result", "dcled" and "vdcled"`, i+1, c.Name)
		}
	}
	return &v, nil
}

type number field.Elem

func (n *number) UnmarshalJSON(data []byte) error {
	text := strings.Trim(string(data), `"`)
	if len(text) <= 100 { // parsing takes quadratic time
		if x, ok := new(big.Int).SetString(text, 10); ok {
			if e, err := field.FromBig(x); err == nil {
				*n = number(e)
				return nil
			}
		}
	}
	return fmt.Errorf("%.80q is not a decimal integer from 0 to 2^256-1", text)
}

func elems(numbers []number) []field.Elem {
	out := make([]field.Elem, len(numbers))
	for i, n := range numbers {
		out[i] = field.Elem(n)
	}
	return out
}

// A flat holds the numbers of nested JSON lists in reading order, which is also the order in which
// a scheme encodes them.
type flat []number

func (f *flat) UnmarshalJSON(data []byte) error {
	for text := range strings.FieldsFuncSeq(string(data), func(r rune) bool { return strings.ContainsRune("[], \t\r\n", r) }) {
		var n number
		if err := n.UnmarshalJSON([]byte(text)); err != nil {
			return err
		}
		*f = append(*f, n)
	}
	return nil
}

type key prf.Key

func (k *key) UnmarshalText(text []byte) error {
	b, err := hex.DecodeString(string(text))
	if err != nil || len(b) != len(k) {
		return errors.New("a key is not 32 hexadecimal digits")
	}
	*k = key(b)
	return nil
}
