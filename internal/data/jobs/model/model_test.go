package model

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/internal/seeded"
)

// network returns the file of a network with the given widths, from the inputs on.
func network(number func() string, widths ...int) string {
	numbers := func(n int) (list []json.RawMessage) {
		for range n {
			list = append(list, json.RawMessage(number()))
		}
		return list
	}
	names := func(n int) (list []string) {
		for i := range n {
			list = append(list, fmt.Sprint("x", i))
		}
		return list
	}
	f := file{Version: json.RawMessage("1"), Inputs: names(widths[0]), Outputs: names(widths[len(widths)-1])}
	for i, units := range widths[1:] {
		l := fileLayer{Biases: numbers(units)}
		for range units {
			l.Weights = append(l.Weights, numbers(widths[i]))
		}
		f.Layers = append(f.Layers, l)
	}
	text, err := json.Marshal(f)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// These files of format 1 must stay readable for good.
func TestKnownAnswers(t *testing.T) {
	for text, want := range map[string]string{
		// 0.5 - 2*3*3*(-1)
		"\ufeff" + `{"version": 1, "inputs": ["A", "b"], "polynomial": [{"coefficient": "0.5"}, {"coefficient": -2e0, "times": ["a", "a", "b"]}]}`: "37/2",
		// 0.1*(3 + 2*(-1) + 0.5)^2 - 1
		`{"version": 1, "inputs": ["a", "b"], "layers": [{"weights": [[1, 2]], "biases": [0.5]}, {"weights": [[0.1]], "biases": [-1]}]}`: "-31/40",
	} {
		m, err := Read(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		if got := m.Eval([]*big.Rat{big.NewRat(3, 1), big.NewRat(-1, 1)})[0]; got.String() != want {
			t.Errorf("%s gives %v, want %s", text, got, want)
		}
	}
}

func TestExpandAgreesWithEval(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		number := func() string { return rapid.StringMatching(`-?[0-9](\.[0-9]{1,2})?(e2)?`).Draw(t, "number") }
		widths := rapid.SliceOfN(rapid.IntRange(1, 3), 3, 4).Draw(t, "widths")
		m, err := Read(strings.NewReader(network(number, widths...)))
		if err != nil {
			t.Fatal(err)
		}
		var x []*big.Rat
		for range m.Inputs {
			value, _ := new(big.Rat).SetString(number())
			x = append(x, value)
		}
		want := m.Eval(x)
		for k, terms := range m.Expand() {
			expanded := &Model{terms: terms}
			if got := expanded.Eval(x)[0]; got.Cmp(want[k]) != 0 || expanded.Degree() != m.Degree() {
				t.Fatalf("output %d is %v at degree %d, want %v at degree %d", k, got, expanded.Degree(), want[k], m.Degree())
			}
		}
	})
}

func TestRefuse(t *testing.T) {
	one := func() string { return "1" }
	with := func(rest string) string { return `{"version": 1, "inputs": ["a"], ` + rest + `}` }
	term := func(text string) string { return with(`"polynomial": [` + text + `]`) }
	for _, c := range [][2]string{
		{"", "empty"},
		{"{\n\n,}", "line 3: not JSON"},
		{"[]", "where an object belongs"},
		{"{}", `needs "version": 1`},
		{`{"version": 2, "new": 1}`, "has version 2"},
		{`{"version": 1}`, `"inputs" must name`},
		{`{"version": 1, "inputs": ["a", "A"]}`, "repeated"},
		{`{"version": 1, "inputs": [3]}`, "where a string belongs"},
		{with(`"description": "` + "\xe9" + `"`), "UTF-8"},
		{with(`"outputs": ["y"]`), "either"},
		{term(`{"coefficient": 1}`) + "{}", "not JSON"},
		{term(`{"coefficient": 1, "time": ["a"]}`), `unknown key "time"`},
		{term(`{"coefficient": 1, "Coefficient": 2}`), "repeated"},
		{term(`{"times": ["a"]}`), "term 1, coefficient: found nothing"},
		{term(`{"coefficient": null}`), "found null"},
		{term(`{"coefficient": "1,234"}`), `found "1,234"`},
		{term(`{"coefficient": 1e999}`), "past the limit"},
		{term(`{"coefficient": 1, "times": ["b"]}`), `uses "b"`},
		{term(`{"coefficient": 1, "times": [` + strings.Join(slices.Repeat([]string{`"a"`}, 9), ",") + `]}`), "degree 9"},
		{with(`"layers": [{"weights": [[1, 2]], "biases": [0]}, {}]`), "layer 1: unit 1 has 2 weights for 1 inputs"},
		{with(`"layers": [{"weights": [[1]]}, {}]`), `0 "biases"`},
		{with(`"layers": [{"weights": [[1]], "biases": [0]}, {"weights": [[1], [2]], "biases": [0, 0]}]`), `"outputs" has 0 names`},
		{with(`"layers": [{"weights": [[1]], "biases": [1e-99]}, {"weights": [[1]], "biases": [0]}]`), "wider than any field"},
		{network(one, 1, 1), "one or two hidden layers"},
		{network(one, 1, 1, 1, 1, 1), "one or two hidden layers"},
		{network(one, MaxInputs, 1, 1, 1), "limit of 100000 terms"},
		{network(one, 37, 1, 1, 1), "limit of 100000 terms"},
		{network(one, 30, 2, 100, 1), "products"},
	} {
		if _, err := Read(strings.NewReader(c[0])); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.100s: got %v, want an error with %q", c[0], err, c[1])
		}
	}
}
