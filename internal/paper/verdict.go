package paper

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
)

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

// boundsRule says which bounds the rule of each claim is applied to.
const boundsRule = "A case holds if the whole range of its value meets the rule. It does not hold if no part of the range does. " +
	"Otherwise, or without data, it is inconclusive. " +
	"If two times were measured in turns, each turn gives a ratio, and the range comes from those. " +
	"Any other ratio has the widest range that the ranges of its two times allow. " +
	"A value with too few samples (*) has no range. It is judged as if it could lie a factor of 1.25 beyond its least and greatest sample. " +
	"The same factor widens the range of an estimate (~) in a run that does not record the noise. " +
	"If a value without a range is an estimate, or took under 10 s in all, the factor is 3, unless the core is known to have been quiet. " +
	"† marks a value that was measured while other work slowed the core down."

const notMeasured = "not measured"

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

func (t target) judge(f stats.Value) document.Verdict {
	if !f.OK() {
		return document.Inconclusive
	}
	return t.judgeRange(bounds(f))
}

func (t target) judgeRange(lo, hi float64) document.Verdict {
	switch {
	case t.least <= lo && hi <= t.most:
		return document.Holds
	case hi < t.least || t.most < lo:
		return document.DoesNotHold
	}
	return document.Inconclusive
}

// doubt says why a measured ratio is inconclusive, and is empty for any other.
func (t target) doubt(f stats.Value, format func(float64) string) string {
	if !f.OK() || t.judge(f) != document.Inconclusive {
		return ""
	}
	lo, hi := bounds(f)
	limit := t.most
	if lo < t.least {
		limit = t.least
	}
	return fmt.Sprintf("%s could be anywhere from %s to %s, and the limit is %s", table.Marked(f, format), format(lo), format(hi), format(limit))
}

// check presents a ratio with the verdict on it.
func (t target) check(published string, f stats.Value, format func(float64) string) document.Check {
	c := check(published, f, format, t.judge(f))
	c.Reason = cmp.Or(c.Reason, t.doubt(f, format))
	return c
}

// check presents a value with its verdict.
func check(published string, f stats.Value, format func(float64) string, v document.Verdict) document.Check {
	c := document.Check{Published: published, Value: table.Marked(f, format), Spread: table.Figure(f, format).Note, Verdict: v}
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

// unjudged presents a ratio for which the paper gives no threshold.
func unjudged(published string, f stats.Value) document.Check {
	if !f.OK() {
		return check(published, f, table.Times, document.Inconclusive)
	}
	return check(published, f, table.Times, document.NoThreshold)
}

// failures names the cases in which a check does not hold, as in "against Paillier".
func failures(c document.Claim) (scopes []string) {
	for _, row := range c.Cases {
		for i, check := range row.Checks {
			scope := row.Scope
			if c.Subjects == baselineTitles {
				scope = "against " + baselineTitles[i]
			}
			if check.Verdict == document.DoesNotHold && scope != "" && !slices.Contains(scopes, scope) {
				scopes = append(scopes, scope)
			}
		}
	}
	return scopes
}
