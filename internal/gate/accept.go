package gate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/gate/checkout"
)

// An Acceptance lets the cells that match be slower, larger or gone.
type Acceptance struct {
	Source string // the commit or flag that gave it

	text    string
	pattern *regexp.Regexp
	ratio   float64 // the most by which a time may grow; it may be infinite
}

var endsInPercent = regexp.MustCompile(`^(.*\S)\s+(\d+(?:\.\d+)?)%$`)

// ParseAcceptance reads "REGEXP [PERCENT%]".
func ParseAcceptance(source, text string) (a Acceptance, err error) {
	pattern := strings.TrimSpace(text)
	a = Acceptance{Source: source, text: pattern, ratio: math.Inf(1)}
	if parts := endsInPercent.FindStringSubmatch(pattern); parts != nil {
		pattern = parts[1]
		a.ratio, err = strconv.ParseFloat(parts[2], 64)
		a.ratio = 1 + a.ratio/100
	}
	// No cell's name has a space or a percent sign, so those are a mistyped percentage.
	if pattern == "" || strings.ContainsAny(pattern, " \t%") {
		err = errors.New("write REGEXP or REGEXP PERCENT%, as in Eval/dcled 10%")
	}
	if err == nil {
		a.pattern, err = regexp.Compile(pattern)
	}
	if err != nil {
		return a, fmt.Errorf("%s: cannot accept %.80q: %w", source, a.text, err)
	}
	return a, nil
}

// A squash moves trailers into the middle of a message, and may indent them. So any line counts.
var trailer = regexp.MustCompile(`(?im)^[ \t]*Gate-Accept:(.*)$`)

// Acceptances are all that apply to a comparison.
type Acceptances []Acceptance

// accepted returns what the flags accept, and the trailers between two commits.
func (l *Lab) accepted(ctx context.Context, from, to checkout.Commit) (Acceptances, error) {
	all := slices.Clone(l.Accept)
	if l.Messages == nil {
		return all, nil
	}
	messages, err := l.Messages(ctx, from, to)
	for _, m := range messages {
		for _, line := range trailer.FindAllStringSubmatch(m.Text, -1) {
			a, err := ParseAcceptance("Gate-Accept in "+m.Commit.String(), line[1])
			// Once it is merged it cannot be mended, so it must not block every later check.
			if err != nil {
				fmt.Fprintf(l.Progress, "warning: %v\n", err)
				continue
			}
			// A merge that quotes its branch adds no slowdown of its own.
			if !m.Merge || !slices.ContainsFunc(all, func(earlier Acceptance) bool { return earlier.text == a.text }) {
				all = append(all, a)
			}
		}
	}
	return all, err
}

func (all Acceptances) of(name string) Acceptances {
	return slices.DeleteFunc(slices.Clone(all), func(a Acceptance) bool { return !a.pattern.MatchString(name) })
}

// ratio returns the slowdown that they accept together. Each slowdown comes on top of the
// earlier ones, so they multiply.
func (all Acceptances) ratio() float64 {
	product := 1.0
	for _, a := range all {
		product *= a.ratio
	}
	return product
}

// limit returns the greatest ratio of times at which a cell passes.
func (all Acceptances) limit(c Cell) float64 {
	return max(1+c.Threshold/100, all.of(c.Name()).ratio())
}

// String lists each with its source.
func (all Acceptances) String() string {
	var texts []string
	for _, a := range all {
		texts = append(texts, fmt.Sprintf("%q (%s)", a.text, a.Source))
	}
	return strings.Join(texts, ", ")
}
