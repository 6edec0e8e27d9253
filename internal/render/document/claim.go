package document

import "slices"

// A Verdict is what a run says about a claim.
type Verdict string

// The verdicts.
const (
	Holds        Verdict = "holds"
	DoesNotHold  Verdict = "does not hold"
	Inconclusive Verdict = "inconclusive"
	NoThreshold  Verdict = "no threshold" // the paper's words give nothing to judge the ratio by
)

// Verdicts lists them all.
var Verdicts = []Verdict{Holds, DoesNotHold, Inconclusive, NoThreshold}

// A Claim is a statement of the paper, checked for two subjects in some cases.
type Claim struct {
	Number   string
	Title    string // in our words
	Quotes   []Quote
	Subjects [2]string
	// FirstDecides means that the second subject is only shown for comparison.
	FirstDecides bool
	Cases        []Case
	Finding      string // what follows from the checks, if that needs saying
	Rule         string
	// Cells names those that the checks rest on, and Command measures them again.
	Cells, Command string
}

// A Quote is the paper's own words.
type Quote struct{ Section, Text string }

func (q Quote) String() string { return "“" + q.Text + "” (section " + q.Section + ")" }

// Verdict is the worse verdict of the two checks in the first case, unless the first subject decides.
func (c Claim) Verdict() Verdict {
	first := c.Cases[0].Checks
	if c.FirstDecides {
		return first[0].Verdict
	}
	for _, v := range []Verdict{DoesNotHold, Inconclusive, NoThreshold} {
		if first[0].Verdict == v || first[1].Verdict == v {
			return v
		}
	}
	return Holds
}

// A Case is one row of a claim, with a check for each subject.
type Case struct {
	Label  string
	Detail string // what ran
	Scope  string // how a sentence names the case if it fails; empty if none should
	Checks [2]Check
}

// A Check sets a measured value beside the paper's.
type Check struct {
	Published string
	Value     string
	Interval  string // or why there is none
	Spread    string // the interval in short
	Verdict   Verdict
	Reason    string // for a verdict that the value alone does not explain
}

// WithVerdict returns the claims whose verdict is v.
func WithVerdict(claims []Claim, v Verdict) []Claim {
	return slices.DeleteFunc(slices.Clone(claims), func(c Claim) bool { return c.Verdict() != v })
}

// Checks lists the checks of all its cases.
func (c Claim) Checks() []Check {
	var checks []Check
	for _, row := range c.Cases {
		checks = append(checks, row.Checks[:]...)
	}
	return checks
}
