package model

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/schemes/poly"
)

// Version is the newest version of the file format that [Read] understands.
const Version = 1

// file is the JSON of version 1.
type file struct {
	Version     json.RawMessage `json:"version"`
	Description string          `json:"description"`
	Inputs      []string        `json:"inputs"`
	Outputs     []string        `json:"outputs"`
	Polynomial  []fileTerm      `json:"polynomial"`
	Layers      []fileLayer     `json:"layers"`
}

type fileTerm struct {
	Coefficient json.RawMessage `json:"coefficient"`
	Times       []string        `json:"times"`
}

type fileLayer struct {
	Weights [][]json.RawMessage `json:"weights"`
	Biases  []json.RawMessage   `json:"biases"`
}

// Read reads a model file, and refuses a model that is past the limits.
func Read(r io.Reader) (*Model, error) {
	f, err := decode(r)
	if err != nil {
		return nil, err
	}
	if len(f.Inputs) < 1 || len(f.Inputs) > MaxInputs {
		return nil, fmt.Errorf(`"inputs" must name from 1 to %d columns, not %d`, MaxInputs, len(f.Inputs))
	}
	inputs, err := index("inputs", f.Inputs)
	if err != nil {
		return nil, err
	}
	m := &Model{Inputs: f.Inputs, Outputs: f.Outputs}
	switch {
	case (len(f.Polynomial) == 0) == (len(f.Layers) == 0):
		return nil, errors.New(`a model has either the terms of a "polynomial" or the "layers" of a network`)
	case len(f.Layers) == 0:
		err = m.setPolynomial(f.Polynomial, inputs)
	default:
		err = m.setNetwork(f.Layers)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

func key(name string) string { return norm.NFC.String(strings.ToLower(strings.TrimSpace(name))) }

// index returns the position of each name, which must be there once.
func index(field string, names []string) (map[string]int, error) {
	positions := make(map[string]int)
	for i, name := range names {
		if _, seen := positions[key(name)]; seen || key(name) == "" {
			return nil, fmt.Errorf("%q: name %d, %.40q, is empty or repeated", field, i+1, name)
		}
		positions[key(name)] = i
	}
	return positions, nil
}

func (m *Model) setOutputs(count int) error {
	if m.Outputs == nil && count == 1 {
		m.Outputs = []string{"score"}
	}
	if len(m.Outputs) != count {
		return fmt.Errorf(`"outputs" has %d names, but the model has %d outputs`, len(m.Outputs), count)
	}
	_, err := index("outputs", m.Outputs)
	return err
}

func (m *Model) setPolynomial(terms []fileTerm, inputs map[string]int) error {
	if len(terms) > MaxTerms {
		return fmt.Errorf("%d terms are past the limit of %d", len(terms), MaxTerms)
	}
	for k, written := range terms {
		if len(written.Times) > poly.MaxDegree {
			return fmt.Errorf("term %d has degree %d, past the limit of %d", k+1, len(written.Times), poly.MaxDegree)
		}
		c, err := number(written.Coefficient)
		if err != nil {
			return fmt.Errorf("term %d, coefficient: %w", k+1, err)
		}
		t := Term{Coefficient: c}
		for _, name := range written.Times {
			i, ok := inputs[key(name)]
			if !ok {
				return fmt.Errorf(`term %d uses %.40q, which is not among the "inputs" %.40q`, k+1, name, m.Inputs)
			}
			t.Inputs = append(t.Inputs, i)
		}
		m.terms = append(m.terms, t)
	}
	return m.setOutputs(1)
}

func (m *Model) setNetwork(layers []fileLayer) error {
	if len(layers) < 2 || len(layers) > 3 {
		return fmt.Errorf(`"layers" must be one or two hidden layers and then the output layer, not %d in all`, len(layers))
	}
	width := len(m.Inputs)
	for depth, written := range layers {
		l, err := written.parse(width)
		if err != nil {
			return fmt.Errorf("layer %d: %w", depth+1, err)
		}
		m.layers = append(m.layers, l)
		width = len(l)
	}
	if err := m.setOutputs(width); err != nil {
		return err
	}
	return m.checkNetwork()
}

func (f fileLayer) parse(inputs int) (layer, error) {
	if len(f.Weights) == 0 || len(f.Weights) != len(f.Biases) {
		return nil, fmt.Errorf(`%d rows of "weights" and %d "biases": each unit needs one of each`, len(f.Weights), len(f.Biases))
	}
	l := make(layer, len(f.Weights))
	for u, weights := range f.Weights {
		if len(weights) != inputs {
			return nil, fmt.Errorf("unit %d has %d weights for %d inputs", u+1, len(weights), inputs)
		}
		for _, raw := range append(slices.Clip(weights), f.Biases[u]) {
			n, err := number(raw)
			if err != nil {
				return nil, fmt.Errorf("unit %d: %w", u+1, err)
			}
			l[u] = append(l[u], n)
		}
	}
	return l, nil
}

// number reads a JSON number, which may be in quotes.
func number(raw json.RawMessage) (decimal.Number, error) {
	var text json.Number
	if err := json.Unmarshal(raw, &text); err != nil || text == "" {
		return decimal.Number{}, fmt.Errorf("found %.40s where a number like -1.25 belongs", cmp.Or(strings.Join(strings.Fields(string(raw)), " "), "nothing"))
	}
	n, _, err := decimal.Parse([]byte(text), decimal.Point)
	if err != nil {
		return n, fmt.Errorf("%.40s is %w", text, err)
	}
	return n, nil
}
