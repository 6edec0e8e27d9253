package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
)

// A Verdict is what a run says about a claim.
type Verdict string

// The verdicts.
const (
	Holds        Verdict = "holds"
	DoesNotHold  Verdict = "does not hold"
	Inconclusive Verdict = "inconclusive"
)

// A Claim is a statement of the paper, checked for two subjects in some cases.
type Claim struct {
	Number   string
	Title    string
	Subjects [2]string
	Cases    []Case
	Finding  string // what follows from the checks, if that needs saying
	Rule     string
}

// A Case is one row of a claim, with a check for each subject.
type Case struct {
	Label  string
	Detail string // what ran
	Checks [2]Check
}

// A Check sets one of our values beside the paper's.
type Check struct {
	Published string
	Value     string
	Interval  string // or why there is none
	Spread    string // the interval in short
	Verdict   Verdict
	Reason    string // for a verdict that the value alone does not explain
}

// The factors that widen the bounds of a ratio that is estimated or has no
// interval. The first is wider than the error that estimates are held to; the
// second allows for a busy machine, which can triple a short sample.
const (
	allowance      = 1.25
	briefAllowance = 3
)

// BoundsRule says which bounds the rule of each claim is applied to.
const BoundsRule = "A ratio divides quiet times if it has them on both sides, and otherwise both times as they ran (†). " +
	"Its interval spans the extremes that the 95% intervals of its two sides allow. " +
	"A check holds if that whole interval meets the rule, does not hold if none of it does, and is inconclusive " +
	"otherwise or without data. A median of fewer than 6 samples (*) has no interval, and the range of its samples " +
	"stands in. Such ratios, and estimates (~), are widened by a factor of 1.25 each way before they are judged, " +
	"or by 3 if the few samples were not quiet, and are estimates or took under 10 s in all. So only a wide margin decides them."

const fewSamplesMark = "*"

// bounds returns the range of a ratio that a rule is applied to.
func bounds(f Value) (lo, hi float64) {
	if f.Brief {
		return f.Lo / briefAllowance, f.Hi * briefAllowance
	}
	if f.Estimated || !f.HasInterval() {
		return f.Lo / allowance, f.Hi * allowance
	}
	return f.Lo, f.Hi
}

// A target is the range in which a claim needs a ratio to lie.
type target struct{ least, most float64 }

func atLeast(least float64) target { return target{least, math.Inf(1)} }

// around is the target within a factor of x, either way.
func around(x, factor float64) target { return target{x / factor, x * factor} }

func (t target) judge(f Value) Verdict {
	switch lo, hi := bounds(f); {
	case !f.OK():
		return Inconclusive
	case t.least <= lo && hi <= t.most:
		return Holds
	case hi < t.least || t.most < lo:
		return DoesNotHold
	}
	return Inconclusive
}

// doubt says why a measured ratio is inconclusive, and is empty for any other.
func (t target) doubt(f Value, format func(float64) string) string {
	if !f.OK() || t.judge(f) != Inconclusive {
		return ""
	}
	lo, hi := bounds(f)
	limit := t.most
	if lo < t.least {
		limit = t.least
	}
	return fmt.Sprintf("%s is judged as %s to %s, which crosses the limit of %s", entry(f, format).Text, format(lo), format(hi), format(limit))
}

// check presents a ratio with the verdict on it.
func (t target) check(published string, f Value, format func(float64) string) Check {
	c := check(published, f, format, t.judge(f))
	c.Reason = cmp.Or(c.Reason, t.doubt(f, format))
	return c
}

// check presents a figure with its verdict.
func check(published string, f Value, format func(float64) string, v Verdict) Check {
	shown := entry(f, format)
	c := Check{Published: published, Value: shown.Text, Spread: shown.Note, Verdict: v}
	switch {
	case !f.OK():
		c.Reason = "not measured"
	case f.HasInterval():
		c.Interval = format(f.Lo) + " to " + format(f.Hi)
	default:
		c.Value += fewSamplesMark
		c.Interval = "too few samples for an interval"
	}
	return c
}

// onlyAtSmallSize withdraws a pass that a larger n may overturn.
func (c *Check) onlyAtSmallSize() {
	if c.Verdict == Holds {
		c.Verdict, c.Reason = Inconclusive, "the best-against-best lead shrinks as n grows, and the run stops short of the paper's n"
	}
}

// Tally counts the checks of the section that have a verdict.
func (s Section) Tally(v Verdict) int {
	count := 0
	for _, claim := range s.Claims {
		for _, c := range claim.checks() {
			if c.Verdict == v {
				count++
			}
		}
	}
	return count
}

func (c Claim) checks() []Check {
	var checks []Check
	for _, row := range c.Cases {
		checks = append(checks, row.Checks[:]...)
	}
	return checks
}

// claimTables sets the claims in full, for Markdown.
func claimTables(claims []Claim) []table.Table {
	var tables []table.Table
	for _, claim := range claims {
		t := table.Table{
			Title: claim.Number + ". " + claim.Title,
			Columns: []table.Column{
				table.Label("case"), table.Label("of"), {Name: "paper"}, {Name: "ours"}, {Name: "interval"}, {Name: "verdict", Left: true},
			},
			Notes: []string{strings.TrimSpace(claim.Finding + " Rule: " + claim.Rule)},
		}
		for _, row := range claim.Cases {
			var rows [][]table.Entry
			for i, c := range row.Checks {
				rows = append(rows, []table.Entry{
					table.Plain(claim.Subjects[i]), table.Plain(c.Published), table.Plain(c.Value), table.Plain(c.Interval),
					{Text: string(c.Verdict), Note: parenthesized(c.Reason)},
				})
			}
			addGroup(&t, strings.TrimSpace(row.Label+" "+parenthesized(row.Detail)), rows)
		}
		tables = append(tables, t)
	}
	return tables
}

func parenthesized(s string) string {
	if s == "" {
		return ""
	}
	return "(" + s + ")"
}

// claimsText sets the claims in a few lines, for a terminal.
func claimsText(screen table.Screen, claims []Claim) string {
	lines := []string{"The paper's claims"}
	var checks []Check
	for _, claim := range claims {
		lines = append(lines, screen.Wrap(claim.Number+". "+claim.Title, claimIndent)...)
		lines = append(lines, claim.caseLines(screen)...)
		notes := []string{claim.Finding}
		for _, c := range claim.checks() {
			if note := parenthesized(c.Reason); !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
		for _, note := range slices.DeleteFunc(notes, func(s string) bool { return s == "" }) {
			lines = append(lines, claimIndent+note)
		}
		checks = append(checks, claim.checks()...)
	}
	if slices.ContainsFunc(checks, func(c Check) bool { return strings.ContainsAny(c.Value, estimateMark+fewSamplesMark) }) {
		lines = append(lines, "~ estimate; * under 6 samples. Only a wide margin decides these. The report states each rule.")
	}
	if slices.ContainsFunc(checks, func(c Check) bool { return strings.Contains(c.Value, busyMark) }) {
		lines = append(lines, busyMark+" one side had no quiet time, so both are taken as they ran.")
	}
	return screen.Fold(strings.Join(lines, "\n")) + "\n"
}

const claimIndent = "    "

// caseLines sets the two subjects side by side or, if the screen is too narrow
// for that, one under the other.
func (c Claim) caseLines(screen table.Screen) []string {
	line := func(label, first, second string) string {
		return strings.TrimRight(claimIndent+padded(label, 33)+padded(first, 32)+second, " ")
	}
	wide, narrow := []string{line("", c.Subjects[0], c.Subjects[1])}, []string{}
	subjectWidth := max(len(c.Subjects[0]), len(c.Subjects[1])) + 2
	for _, row := range c.Cases {
		wide = append(wide, line(row.Label, row.Checks[0].text(), row.Checks[1].text()))
		narrow = append(narrow, claimIndent+row.Label)
		for i, check := range row.Checks {
			narrow = append(narrow, strings.TrimRight(claimIndent+"  "+padded(c.Subjects[i], subjectWidth)+check.text(), " "))
		}
	}
	if screen.Fits(wide) {
		return wide
	}
	return narrow
}

func (c Check) text() string {
	return padded(string(c.Verdict), 14) + table.Entry{Text: c.Value, Note: c.Spread}.String()
}

func padded(s string, width int) string { return fmt.Sprintf("%-*s ", width-1, s) }
