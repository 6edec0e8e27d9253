package paper

import (
	"strings"
	"testing"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/paper/synthetic"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

func answers(f *results.File) (text string) {
	f.Header.Profile = "full" // which leaves out the sweeps; they have no answers, and take most of the time
	for _, section := range Report(f).Sections {
		text += section.Short + " " + section.Text + " " + section.Intro + "\n"
		for _, claim := range section.Claims {
			text += claim.Finding + "\n"
		}
		if section.ID == "schemes" {
			text += section.Tables[0].Markdown()
		}
	}
	return text
}

// edited changes every sample of f.
func edited(f *results.File, change func(*results.Sample)) *results.File {
	for i := range f.Samples {
		change(&f.Samples[i])
	}
	return f
}

// withVoneshare adds a scheme that is 2S-VDCLED with its times multiplied.
func withVoneshare(factor float64) *results.File {
	f := withCopy(asPublished(), vdcled, factor, func(k *results.Key) { k.Scheme = voneshare })
	f.Header.Schemes = append(f.Header.Schemes, results.Scheme{Name: voneshare, Servers: 2, Verifiable: true, Messages: "integers mod p"})
	return f
}

// withRace adds single requests over gRPC, in which fetch takes some times as long as 2S-DCLED.
func withRace(factor func(program, link string) float64) *results.File {
	f := asPublished()
	for _, program := range racePrograms {
		for _, link := range []string{"wan", ""} {
			for scheme, time := range map[string]float64{dcled: 1e6, fetch: 1e6 * factor(program, link)} {
				k := results.Key{Op: results.Wait, Scheme: scheme, Backend: "ifma", N: 1000, Program: program, Requests: 1, Workers: 1, Transport: results.GRPC}
				for i := range 10 {
					values := results.Values{results.NsPerOp: time * (1 + float64(i-5)/1000)}
					f.Samples = append(f.Samples, results.Sample{Key: cell.Link.With(k, link), Iterations: 1, Values: values})
				}
			}
		}
	}
	return f
}

func TestTheOpeningQuotesNoMissingRatio(t *testing.T) {
	f := synthetic.Keep(slowed(3, paillier, results.Eval), func(k results.Key) bool { return k.Scheme != dcled+printed })
	if got := Report(f).Sections[0].Intro; !strings.Contains(got, "against Paillier") || strings.Contains(got, table.Missing) {
		t.Errorf("got %q", got)
	}
}

func TestAnswersFollowTheData(t *testing.T) {
	keep := func(keep func(results.Key) bool) *results.File { return synthetic.Keep(asPublished(), keep) }
	moved := func(f *results.File, scheme, from, to string) *results.File {
		return edited(f, func(s *results.Sample) {
			if (scheme == "" || s.Key.Scheme == scheme) && s.Key.Backend == from {
				s.Key.Backend = to
			}
		})
	}
	reuse := func(k *results.Key) { k.Program = results.ReusedProgram }
	keeping := func(bytes float64) *results.File {
		return edited(asPublished(), func(s *results.Sample) { s.Values[results.KeptBytes] = bytes })
	}
	twiceTheStorage := edited(withVoneshare(0.1), func(s *results.Sample) {
		if s.Key.Scheme == voneshare && s.Key.Op == results.Enc {
			s.Values[results.ShareBytes] *= 2
		}
	})
	for name, c := range map[string]struct {
		file *results.File
		want []string
	}{
		"with degree 3": {withCopy(withHigherDegrees(byElimination, 3, 4, 5), jlBatched, 7, func(k *results.Key) { k.Degree = 3 }), []string{
			"Yes. On 1000 inputs, the servers of the paper's scheme are 2420× as fast",
			"With verification they are 663× as fast, where the paper has 603×.", "by a factor of up to 1.10.", "within a factor of 1.5 of the paper's.",
		}},
		"as published": {asPublished(), []string{
			"7 hold, 1 has no threshold and 2 were not measured", "It saves storage if the program is shorter than the data. It saves no computation.", "a 2S-DCED on Joye-Libert",
			"leads by 2420× as printed, 2420× grouped by rows and 207,000× tuned.",
		}},
		"slow servers":      {slowed(2, dcled, results.Eval), []string{"Its main claim does not.", "Without verification, at n = 1000 the ratio is 1210×", "by a factor of up to 1.82."}},
		"slower servers":    {slowed(1.2, dcled, results.Eval), []string{"Its main claim does.", `but below the paper's "at least 2200"`}},
		"slow verification": {slowed(2, vdcled, results.Eval), []string{"Its main claim does not.", "With verification, at n = 1000 the ratio is 33"}},
		"only small sizes":  {keep(func(k results.Key) bool { return k.N <= 100 }), []string{"has 605×. The run lacks n = 500, 1000."}},
		"slow verification alone": {synthetic.Keep(slowed(3, vdcled, results.Eval), func(k results.Key) bool { return k.Scheme != dcled+printed }),
			[]string{"Its main claim does not. With verification, at n = 1000"}},
		"only Paillier": {synthetic.Keep(slowed(3, paillier, results.Eval), func(k results.Key) bool { return k.Scheme != joyeLibert }),
			[]string{"cannot decide its main claim. That needs Eval of both"}},
		"a slow client":    {slowed(1000, dcled, results.Dec), []string{"Its main claim does.", "Claim 7 did not reproduce: “The client is faster"}},
		"a fast Paillier":  {slowed(0.1, paillier, results.Dec), []string{"Its main claim does.", "Claims 7 and 8 do not hold against Paillier."}},
		"no GMP":           {withoutGMPIn(asPublished()), []string{"cannot decide", "are 2420×", "neither confirms nor refutes", "install libgmp-dev"}},
		"only by rows":     {keep(func(k results.Key) bool { return !isPrinted(k) }), []string{"cannot decide", "grouped by rows, on gmp"}},
		"no 2S-VDCLED":     {keep(func(k results.Key) bool { return family(k.Scheme) != vdcled }), []string{"are 2420× as fast as those of its baseline, where the paper has 2200×. The scheme with verification was not measured.", "has 2200×."}},
		"a slow plaintext": {slowed(3, plain, results.Eval), []string{"data. It saves 63% of the computation."}},
		"a slow plaintext, measured once": {firstSamples(slowed(3, plain, results.Eval)),
			[]string{"data. This run cannot tell whether it saves any computation."}},
		"a first request": {keep(func(k results.Key) bool { return k.N <= 500 && k.Scheme != jlBatched }),
			[]string{"At n = 500 and without a network, 76.6× for a first request and 1250× for a repeated request."}},
		"a first request at another n": {keep(func(k results.Key) bool { return k.Scheme != jlBatched }), []string{"At n = 500 and without a network, 76.6×", "At n = 1000, 2S-DCLED keeps"}},
		"no first request":             {keep(func(k results.Key) bool { return k.Program != results.NewProgram }), []string{"without a network, 75.9× for a repeated request."}},
		"a reused program":             {withCopy(withCopy(asPublished(), dcled, 2, reuse), jlBatched, 1, reuse), []string{"37.9× for a reused program."}},
		"a long program":               {keeping(8e6), []string{"With a program this large it saves no storage.", "a program of 8.00 MB, instead of 16.0 kB of data"}},
		"a short program":              {keeping(100), []string{"It saves storage. It saves no computation."}},

		"a slow fetch":  {withRace(func(string, string) float64 { return 2 }), []string{"Yes, everywhere", "it waits 0.500× (new dense program, no link) as long"}},
		"a fast fetch":  {withRace(func(string, string) float64 { return 0.5 }), []string{"No, nowhere in this run.", "it waits 2.00× ("}},
		"an even fetch": {withRace(func(string, string) float64 { return 1 }), []string{"This run cannot tell. With the scheme fetch"}},
		"one link": {synthetic.Keep(withRace(func(program, _ string) float64 {
			return map[string]float64{results.NewProgram: 0.5, results.ReusedProgram: 2}[program]
		}), func(k results.Key) bool { return k.Requests != 1 || cell.Link.Of(k) != "" }),
			[]string{"For a new dense program, no over wan. For a reused dense program, yes over wan. "}},
		"a fetch that is fast in one place": {withRace(func(program, link string) float64 {
			if program == results.NewProgram && link == "wan" {
				return 0.5
			}
			return 1
		}), []string{"For a new dense program, no over wan. This run cannot tell for a new dense program without a link, nor for a reused dense program. "}},
		"a fetch that is slow in one place": {withRace(func(program, link string) float64 {
			if program == results.ReusedProgram && link == "wan" {
				return 2
			}
			return 0.5
		}), []string{"For a new dense program, no. For a reused dense program, yes over wan, but no without a link. ", "from 0.500× (reused dense program, wan) to 2.00× (new dense program, no link)"}},

		"a fast voneshare": {withVoneshare(0.5), []string{"At n = 10, 50, 100, 500 and 1000, oneshare and voneshare match or beat the paper's schemes in Enc", "voneshare to catch a wrong answer"}},
		"a slow voneshare": {withVoneshare(2),
			[]string{"The paper's schemes beat voneshare's Enc, voneshare's Eval and voneshare's Dec at some n.", "vdcled to catch a wrong answer"}},
		"a tie":                           {withVoneshare(0.99), []string{"| vdcled |\n"}},
		"a tie for want of samples":       {firstSamples(withVoneshare(0.99)), []string{"| vdcled |\n"}},
		"a slow Paillier":                 {slowed(3, paillier, results.Eval), []string{"Claim 1 does not hold against Paillier. Against Paillier, at n = 1000 the ratio is 7"}},
		"a slow voneshare, measured once": {firstSamples(withVoneshare(1.1)), []string{"This run cannot tell whether"}},
		"more storage, measured once":     {firstSamples(twiceTheStorage), []string{"voneshare's storage"}},
		"voneshare in a smaller field": {moved(synthetic.Keep(withVoneshare(0.5), func(k results.Key) bool {
			return k.Scheme != voneshare || k.Backend == "ifma"
		}), voneshare, "ifma", "goldilocks"), []string{"vdcled to catch a wrong answer", "smaller message space"}},
	} {
		got := answers(c.file)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s: no %q in:\n%s", name, want, got)
			}
		}
	}
}

func TestAMatchNeedsTheWholeRangeAtEveryN(t *testing.T) {
	const sentence = "match or beat"
	isDec := func(k results.Key) bool { return k.Scheme == oneshare && k.Op == results.Dec }
	for name, slow := range map[string]func(k results.Key, sample int) bool{
		"never":           func(results.Key, int) bool { return false },
		"in most samples": func(k results.Key, sample int) bool { return isDec(k) && sample%6 != 0 },
		"in two samples":  func(k results.Key, sample int) bool { return isDec(k) && sample%6 < 2 },
		"at one small n":  func(k results.Key, _ int) bool { return isDec(k) && k.N == 50 },
	} {
		f := withVoneshare(0.5)
		for i, s := range f.Samples {
			if slow(s.Key, i) {
				s.Values[results.NsPerOp] *= 3
			}
		}
		if got := answers(f); strings.Contains(got, sentence) != (name == "never") {
			t.Errorf("oneshare's Dec is slow %s:\n%s", name, got)
		}
	}
}

func TestTheEndOfARunFitsOneScreen(t *testing.T) {
	d := Report(withVoneshare(0.5))
	for screen, most := range map[table.Screen]int{80: 42, 100: 36} {
		var b strings.Builder
		if err := d.PrintHeadline(&b, screen); err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(b.String(), "\n")
		if len(lines) > most || !screen.Fits(lines) || !strings.HasPrefix(lines[0], "Does the paper reproduce?") || strings.Count(b.String(), "\npaper ") != 5 {
			t.Errorf("%d lines at %d columns:\n%s", len(lines), screen, &b)
		}
	}
}
