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

// An Acceptance lets the cells that match its pattern be slower, larger or gone without failing the check. It
// comes from the flag --accept, or from a Gate-Accept line in a commit message.
type Acceptance struct {
	Source string // the commit or flag that gave it

	text    string
	pattern *regexp.Regexp
	ratio   float64 // the largest accepted ratio of the new time to the old; it may be infinite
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

// trailer matches a Gate-Accept line anywhere in a commit message, and not only at its end. Squashing commits
// moves such lines into the middle, and may indent them.
var trailer = regexp.MustCompile(`(?im)^[ \t]*Gate-Accept:(.*)$`)

// Acceptances lists all the acceptances that apply to one comparison.
type Acceptances []Acceptance

// accepted returns the acceptances from the flags, and those in the messages of the commits between from and
// to.
func (l *Lab) accepted(ctx context.Context, from, to checkout.Commit) (Acceptances, error) {
	all := slices.Clone(l.Accept)
	if l.Messages == nil {
		return all, nil
	}
	messages, err := l.Messages(ctx, from, to)
	for _, m := range messages {
		for _, line := range trailer.FindAllStringSubmatch(m.Text, -1) {
			a, err := ParseAcceptance("Gate-Accept in "+m.Commit.String(), line[1])
			// A malformed line only gets a warning. Once its commit is merged the message cannot be mended, and
			// an error would block every later check.
			if err != nil {
				fmt.Fprintf(l.Progress, "warning: %v\n", err)
				continue
			}
			// A merge commit may repeat a line from its branch. That is no second slowdown, so count it once.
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

// ratio returns the ratio of times that the acceptances allow together. Each slowdown comes on top of the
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

// String lists each acceptance with its source.
func (all Acceptances) String() string {
	var texts []string
	for _, a := range all {
		texts = append(texts, fmt.Sprintf("%q (%s)", a.text, a.Source))
	}
	return strings.Join(texts, ", ")
}
