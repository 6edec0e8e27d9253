package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
)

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
	Cases    []Case
	Finding  string // what follows from the checks, if that needs saying
	Rule     string
}

// A Quote is the paper's own words.
type Quote struct{ Section, Text string }

func (q Quote) String() string { return "“" + q.Text + "” (section " + q.Section + ")" }

// Verdict is the worse verdict of the two checks in the first case. If those checks are for
// the two cryptosystems, it is the verdict for Joye-Libert, which the paper seems to have used.
func (c Claim) Verdict() Verdict {
	first := c.Cases[0].Checks
	if c.Subjects == baselineTitles {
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

// tolerance is the factor within which two numbers count as the same. The paper gives none, and no
// other processor will give its numbers to the digit.
const tolerance = 1.5

// The factors that widen the bounds of a ratio that has no range, or is an estimate whose range
// does not allow for noise. The first exceeds the error that such an estimate should have at most; the
// second allows for a busy machine, which can triple a short sample.
const (
	allowance      = 1.25
	briefAllowance = 3
)

// BoundsRule says which bounds the rule of each claim is applied to.
const BoundsRule = "A check holds if the whole range of its value meets the rule, and does not hold if none of it does. Otherwise, or without data, " +
	"it is inconclusive. The range of a ratio spans the extremes that the ranges of its two times allow. " +
	"A value with too few samples for a range (*) has the extremes of its samples instead. Those, like the range of an estimate (~) in a run that does not record the noise, " +
	"are widened by a factor of 1.25 each way before they are judged. The factor is 3 for the least reliable values: those without a range that are estimates " +
	"or took under 10 s in all, unless the run shows that no other work slowed the core down. † marks a value that includes moments when other work did."

const (
	fewSamplesMark = "*"
	notMeasured    = "not measured"
)

// bounds returns the range of a ratio that a rule is applied to.
func bounds(f stats.Value) (lo, hi float64) {
	if f.Brief {
		return f.Lo / briefAllowance, f.Hi * briefAllowance
	}
	if !f.Ranged || f.Estimated && f.Noise == stats.Unknown {
		return f.Lo / allowance, f.Hi * allowance
	}
	return f.Lo, f.Hi
}

// A target is the range in which a claim needs a ratio to lie.
type target struct{ least, most float64 }

func atLeast(least float64) target { return target{least, math.Inf(1)} }

func atMost(most float64) target { return target{math.Inf(-1), most} }

// around is the target within a factor of x, either way.
func around(x, factor float64) target { return target{x / factor, x * factor} }

func (t target) judge(f stats.Value) Verdict {
	if !f.OK() {
		return Inconclusive
	}
	return t.judgeRange(bounds(f))
}

func (t target) judgeRange(lo, hi float64) Verdict {
	switch {
	case t.least <= lo && hi <= t.most:
		return Holds
	case hi < t.least || t.most < lo:
		return DoesNotHold
	}
	return Inconclusive
}

// doubt says why a measured ratio is inconclusive, and is empty for any other.
func (t target) doubt(f stats.Value, format func(float64) string) string {
	if !f.OK() || t.judge(f) != Inconclusive {
		return ""
	}
	lo, hi := bounds(f)
	limit := t.most
	if lo < t.least {
		limit = t.least
	}
	return fmt.Sprintf("%s could be anywhere from %s to %s, and the limit is %s", entry(f, format).Text, format(lo), format(hi), format(limit))
}

// check presents a ratio with the verdict on it.
func (t target) check(published string, f stats.Value, format func(float64) string) Check {
	c := check(published, f, format, t.judge(f))
	c.Reason = cmp.Or(c.Reason, t.doubt(f, format))
	return c
}

// check presents a value with its verdict.
func check(published string, f stats.Value, format func(float64) string, v Verdict) Check {
	c := Check{Published: published, Value: marked(f, format), Spread: entry(f, format).Note, Verdict: v}
	switch {
	case !f.OK():
		c.Reason = notMeasured
	case f.Ranged:
		c.Interval = format(f.Lo) + " to " + format(f.Hi)
	default:
		c.Interval = "too few samples for a range"
	}
	return c
}

// marked writes a value with all its marks, for places that do not show its interval beside it.
func marked(f stats.Value, format func(float64) string) string {
	if f.OK() && !f.Ranged {
		return entry(f, format).Text + fewSamplesMark
	}
	return entry(f, format).Text
}

// unjudged presents a ratio for which the paper gives no threshold.
func unjudged(published string, f stats.Value) Check {
	if !f.OK() {
		return check(published, f, table.Times, Inconclusive)
	}
	return check(published, f, table.Times, NoThreshold)
}

// Tally counts the claims of the section whose verdict is v.
func (s Section) Tally(v Verdict) int { return len(withVerdict(s.Claims, v)) }

func withVerdict(claims []Claim, v Verdict) []Claim {
	return slices.DeleteFunc(slices.Clone(claims), func(c Claim) bool { return c.Verdict() != v })
}

// failures names the cases in which a check does not hold, as in "against Paillier".
func (c Claim) failures() (scopes []string) {
	for _, row := range c.Cases {
		for i, check := range row.Checks {
			scope := row.Scope
			if c.Subjects == baselineTitles {
				scope = "against " + baselineTitles[i]
			}
			if check.Verdict == DoesNotHold && scope != "" && !slices.Contains(scopes, scope) {
				scopes = append(scopes, scope)
			}
		}
	}
	return scopes
}

func (c Claim) checks() []Check {
	var checks []Check
	for _, row := range c.Cases {
		checks = append(checks, row.Checks[:]...)
	}
	return checks
}
