package paper

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/dcled/internal/paper/synthetic"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

// allClaims includes those that a report leaves out as not measured.
func allClaims(f *results.File) []document.Claim { return judgeClaims(report.Select(f)) }

// verdicts spells a report's verdicts as + (holds), - (does not), ? and = (no threshold), by claim.
func verdicts(f *results.File) string {
	var b strings.Builder
	for _, claim := range allClaims(f) {
		for _, c := range claim.Checks() {
			b.WriteString(map[document.Verdict]string{document.Holds: "+", document.DoesNotHold: "-", document.Inconclusive: "?", document.NoThreshold: "="}[c.Verdict])
		}
		b.WriteString(" ")
	}
	return strings.TrimSpace(b.String())
}

// asPublished is a file in which the paper is right: the synthetic one, with the paper's own times
// on gmp, and a plaintext evaluation that takes half of 2S-DCLED's Dec.
func asPublished() *results.File {
	f := *publishedOnce()
	f.Header.Schemes = slices.Clone(f.Header.Schemes)
	f.Samples = slices.Clone(f.Samples)
	for i, s := range f.Samples {
		f.Samples[i].Values = maps.Clone(s.Values)
	}
	return &f
}

// publishedOnce is shared by many tests, each of which changes only its own copy.
var publishedOnce = sync.OnceValue(buildAsPublished)

func buildAsPublished() *results.File {
	f := paperGrid()
	model := report.Select(paperGrid())
	for _, s := range f.Samples {
		k := s.Key
		want := published(k.Scheme, k.Op, k.N)
		if k.Scheme == plain && k.Op == results.Eval {
			want = published(dcled, results.Dec, k.N).Per(2)
		}
		if k.Backend != "gmp" || !want.OK() || k.Scheme == jlBatched {
			continue
		}
		if k.Op == results.Eval && strings.HasPrefix(k.Scheme, "dced") {
			want = want.Per(1 / 1.1) // since the published ratios lie right at the claimed ones
		}
		if k.Op == results.Dec && family(k.Scheme) == vdcled {
			want = want.Per(1.1) // and so does the gap of 0.04 s
		}
		s.Values[results.NsPerOp] *= want.Median / model.Exactly(k, results.NsPerOp).Median
	}
	// The synthetic file only estimates the slowest cells.
	for i := range f.Samples {
		if k := &f.Samples[i].Key; k.Op == results.Eval {
			k.Estimated = false
		}
	}
	return f
}

// slowed multiplies the times of some cells of that file.
func slowed(factor float64, scheme string, op results.Op, sizes ...int) *results.File {
	f := asPublished()
	for _, s := range f.Samples {
		if family(s.Key.Scheme) == scheme && s.Key.Op == op && (sizes == nil || slices.Contains(sizes, s.Key.N)) {
			s.Values[results.NsPerOp] *= factor
		}
	}
	return f
}

// withoutGMPIn moves every cell of f from gmp to big.
func withoutGMPIn(f *results.File) *results.File {
	return edited(synthetic.Keep(f, func(k results.Key) bool { return k.Backend != "big" }), func(s *results.Sample) {
		s.Key.Backend = strings.Replace(s.Key.Backend, "gmp", "big", 1)
	})
}

func isPrinted(k results.Key) bool { return strings.HasSuffix(k.Scheme, printed) }

func TestVerdictsFollowTheData(t *testing.T) {
	keep := func(keep func(results.Key) bool) *results.File { return synthetic.Keep(asPublished(), keep) }
	oneSlowBurst := edited(asPublished(), func(s *results.Sample) {
		if family(s.Key.Scheme) == dcled && s.Key.Requests == 100 {
			s.Values[results.NsPerOp] *= 5000
		}
	})
	for _, c := range []struct {
		name string
		file *results.File
		want string
	}{
		{"as published", asPublished(), "++++++ ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},

		// The main claim allows a factor of 1.5 each way, at every n. Its literal reading does not.
		{"a lead of 2000", slowed(1.2, dcled, results.Eval), "++++-+ ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},
		{"a lead of 550", slowed(1.2, vdcled, results.Eval), "+++++- ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},
		{"a lead of 1200", slowed(2, dcled, results.Eval), "-+-+-+ ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},
		{"a lead of 3700", slowed(0.65, dcled, results.Eval), "-+-+++ ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},
		{"a lead of 3300", slowed(0.73, dcled, results.Eval), "?+?+++ ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},
		{"a lead of 330 at one n", slowed(2, vdcled, results.Eval, 50), "+-+-++ ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},

		// Each other rule has a file that fails it.
		{"one slow burst", oneSlowBurst, "++++++ -+++ ====== ?? ++ ++ ++++ ++ ++++ ??"},
		{"the baseline's Dec grows", slowed(1.7, paillier, results.Dec, 1000), "++++++ ++++ ====== ?? +- ++ ++++ ++ ++++ ??"},
		{"a constant client", slowed(0.001, dcled, results.Dec, 1000), "++++++ ++++ ====== ?? ++ -+ ++++ ++ -+-+ ??"},
		{"a client 1000 times slower", slowed(1000, dcled, results.Dec), "++++++ ++++ ====== ?? ++ ++ -+-+ ++ ++++ ??"},
		{"a client that loses at one n", slowed(15, dcled, results.Dec, 500), "++++++ ++++ ====== ?? ++ ++ -+-+ ++ ++++ ??"},
		{"a gap of 0.06 s", slowed(1.3, vdcled, results.Dec, 1000), "++++++ ++++ ====== ?? ++ ++ ++++ -- ++++ ??"},
		{"a slow plaintext", slowed(3, plain, results.Eval), "++++++ ++++ ====== ?? ++ ++ ++++ ++ -+-+ ??"},

		// A client that beats the paper's own table does not contradict the paper.
		{"a client that wins at every n", slowed(0.5, vdcled, results.Dec, 1000), "++++++ ++++ ====== ?? ++ ++ ++++ ++ ++++ ??"},

		// Other arithmetic than the paper's says nothing about its comparisons with the baseline.
		{"only tuned", keep(func(k results.Key) bool { return k.Backend == "ifma" || strings.HasPrefix(k.Scheme, "dced") }), ""},
		{"only by rows", keep(func(k results.Key) bool { return !isPrinted(k) }), "?????? ++++ ==== ?? ++ ++ ++++ ++ ++++ ??"},
		{"no GMP", withoutGMPIn(asPublished()), "?????? ???? ====== ?? ++ ++ ???? ?? ++++ ??"},

		{"small n only", keep(func(k results.Key) bool { return k.N <= 50 }), "????++ ???? ====== ?? ++ ++ ???? ?? ++++ ??"},
		{"one n", keep(func(k results.Key) bool { return k.N == 1000 }), "????++ ???? ====== ?? ?? ?? ???? ++ ++++ ??"},
		{"one t", keep(func(k results.Key) bool { return k.Requests <= 10 }), "++++++ ???? ====== ?? ++ ++ ++++ ++ ++++ ??"},
		{"no Joye-Libert", keep(func(k results.Key) bool { return k.Scheme != joyeLibert }), "??++?? ??++ ====== ?? ?+ ++ ??++ ?+ ++++ ??"},
		{"no baseline", keep(func(k results.Key) bool { return !strings.HasPrefix(k.Scheme, "dced") }), ""},
	} {
		if got := verdicts(c.file); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
		for _, claim := range allClaims(c.file) {
			if slices.ContainsFunc(claim.Checks(), func(c document.Check) bool { return c.Verdict == document.Inconclusive && c.Reason == "" }) {
				t.Errorf("%s: claim %s is inconclusive without a reason", c.name, claim.Number)
			}
		}
	}
}

// withCopy adds the cells of one scheme under another name or degree, with their times multiplied.
func withCopy(f *results.File, from string, factor float64, change func(*results.Key)) *results.File {
	for _, s := range f.Samples {
		if s.Key.Scheme == from {
			s.Values = maps.Clone(s.Values)
			s.Values[results.NsPerOp] *= factor
			change(&s.Key)
			f.Samples = append(f.Samples, s)
		}
	}
	return f
}

func TestRatiosWithoutAThreshold(t *testing.T) {
	claims := allClaims(withCopy(asPublished(), jlBatched, 7, func(k *results.Key) { k.Degree = 3 }))
	if got := claims[2].Cases[0].Checks; got[0].Value != "3.64×" || got[0].Published != "3.64×" || got[1].Value != "4.53×" || got[1].Published != "4.98×" {
		t.Errorf("verification: %+v", got)
	}
	if got := claims[3]; got.Cases[0].Checks[0].Value != "7.00×" || got.Verdict() != document.NoThreshold {
		t.Errorf("degree 3: %+v", got)
	}
}

func TestDegreeThreeIsJudgedWhereBothDegreesWereMeasured(t *testing.T) {
	f := withCopy(asPublished(), jlBatched, 7, func(k *results.Key) { k.Degree = 3 })
	f = synthetic.Keep(f, func(k results.Key) bool { return k.Scheme != jlBatched || k.Degree == 3 || k.N <= 100 })
	if got := allClaims(f)[3]; got.Cases[0].Label != "tuned 2S-DCED, n = 100" || got.Cases[0].Checks[0].Value != "7.00×" || !strings.Contains(got.Title, "tuned") {
		t.Errorf("got %+v", got)
	}
}

func TestOneSizeShowsNoGrowth(t *testing.T) {
	claim := allClaims(synthetic.Keep(asPublished(), func(k results.Key) bool { return k.N == 10 }))[4]
	if row := claim.Cases[0]; row.Checks[0].Value != table.Missing || strings.Contains(row.Label, "10 to 10") {
		t.Errorf("got %+v", row)
	}
}

func TestWinnersFromFewSamplesAreMarked(t *testing.T) {
	if got := allClaims(firstSamples(asPublished()))[6].Cases[0].Checks[0].Value; got != "n ≤ 1000*" {
		t.Errorf("got %q", got)
	}
}

func TestANameCannotDriveTheTerminal(t *testing.T) {
	f := edited(asPublished(), func(s *results.Sample) { s.Key.Backend = strings.Replace(s.Key.Backend, "ifma", "\x1b[2J", 1) })
	f.Header.Auto = "\x1b[2J"
	if strings.Contains(onTerminal(t, f), "\x1b") {
		t.Error("an escape reached the terminal")
	}
}

func TestVerdictsSideBySide(t *testing.T) {
	small := synthetic.Keep(asPublished(), func(k results.Key) bool { return k.N <= 50 })
	text := report.SideBySide([]report.Source{{Name: "a", File: asPublished(), Claims: Claims(asPublished())}, {Name: "b", File: small, Claims: Claims(small)}}).Outputs()[0].Content
	for _, want := range []string{"**2. Clients wait longer for 2S-DCED**", "| the claim as a whole |  | holds | inconclusive |"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q", want)
		}
	}
	other := synthetic.Keep(asPublished(), func(k results.Key) bool { return k.Scheme == oneshare })
	if text := report.SideBySide([]report.Source{{Name: "a", File: other, Claims: Claims(other)}, {Name: "b", File: other, Claims: Claims(other)}}).Outputs()[0].Content; strings.Contains(text, "The paper's claims") {
		t.Error("runs that are not about the paper have verdicts on it")
	}
}

func TestAReportHasOnlyTheClaimsThatWereMeasured(t *testing.T) {
	var numbers []string
	d := Report(synthetic.Keep(asPublished(), func(k results.Key) bool { return k.N == 1000 }))
	for _, claim := range d.Sections[len(d.Sections)-2].Claims {
		numbers = append(numbers, claim.Number)
	}
	if got := strings.Join(numbers, " "); got != "1 3 7 8 9" || len(d.Sections[0].Findings) == 0 {
		t.Errorf("it opens with %q, and has the claims %s", d.Sections[0].Title, got)
	}
}

func TestOnlyAReproductionOpensWithThePaper(t *testing.T) {
	for profile, want := range map[string]bool{"quick": true, "survey": false, "experiment.toml": true} {
		f := asPublished()
		if profile == "quick" {
			f = synthetic.Keep(f, func(k results.Key) bool { return k.N == 10 })
		}
		f.Header.Profile = profile
		if got := Report(f).Sections[0].ID == "verdict"; got != want {
			t.Errorf("%s: got %t", profile, got)
		}
	}
}
