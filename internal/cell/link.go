package cell

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"time"

	"example.com/dcled/results"
)

// A Line is the client's connection to the world, which the traffic with all its servers shares. It has
// the same rate in each direction. The zero value is no line: nothing is held back.
type Line struct {
	BitsPerSecond float64
	RoundTrip     time.Duration
}

// Transfer returns how long some bytes keep one direction of the line busy.
func (l Line) Transfer(bytes float64) time.Duration {
	if l.BitsPerSecond == 0 {
		return 0
	}
	return time.Duration(8 * bytes / l.BitsPerSecond * float64(time.Second))
}

// LineOf returns the line of a cell's [Link].
func LineOf(k results.Key) Line {
	line, _ := parseLink(Link.Of(k)) // it has passed Parse
	return line
}

var (
	namedLinks = map[string]string{"lan": "1Gbit@1ms", "wan": "100Mbit@40ms"}
	linkSyntax = regexp.MustCompile(`^(\d+(?:\.\d+)?)([kMG])bit@(\d+(?:\.\d+)?(?:us|ms|s))$`)
)

const minRate, maxRate, maxRoundTrip = 1e3, 1e12, time.Minute

func checkLink(value string) error {
	if value == "" {
		return errLinkSyntax(value)
	}
	_, err := parseLink(value)
	return err
}

func errLinkSyntax(value string) error {
	return fmt.Errorf("unknown link %.80q; give none, lan, wan, or a rate in kbit, Mbit or Gbit and a round trip in us, ms or s, as in 10Mbit@80ms", value)
}

func parseLink(value string) (Line, error) {
	if value == "" || value == "none" {
		return Line{}, nil
	}
	parts := linkSyntax.FindStringSubmatch(cmp.Or(namedLinks[value], value))
	if parts == nil || len(value) > 40 {
		return Line{}, errLinkSyntax(value)
	}
	rate, _ := strconv.ParseFloat(parts[1], 64) // the syntax has been checked
	rate *= map[string]float64{"k": 1e3, "M": 1e6, "G": 1e9}[parts[2]]
	roundTrip, err := time.ParseDuration(parts[3])
	if err != nil || rate < minRate || rate > maxRate || roundTrip > maxRoundTrip {
		return Line{}, fmt.Errorf("the link %s: its rate must be from 1kbit to 1000Gbit, and its round trip at most 60s", value)
	}
	return Line{rate, roundTrip}, nil
}
