package report

import (
	"strings"
	"testing"

	"example.com/dcled/internal/report/synthetic"
	"example.com/dcled/results"
)

func answers(f *results.File) (text string) {
	for _, a := range New(f).Sections[0].Answers {
		text += a.Short + " " + a.Text + "\n"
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

func TestAnswersFollowTheData(t *testing.T) {
	keep := func(keep func(results.Key) bool) *results.File { return synthetic.Keep(asPublished(), keep) }
	moved := func(f *results.File, scheme, from, to string) *results.File {
		return edited(f, func(s *results.Sample) {
			if (scheme == "" || s.Key.Scheme == scheme) && s.Key.Backend == from {
				s.Key.Backend = to
			}
		})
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
		"with degree 3": {withCopy(asPublished(), jlBatched, 7, func(k *results.Key) { k.Degree = 3 }),
			[]string{"Yes. At n = 1000 with gmp arithmetic, the servers of 2S-DCLED are 2420× and those of 2S-VDCLED 663×"}},
		"as published": {asPublished(), []string{
			"7 hold, 1 is inconclusive and 1 has no threshold", "Storage, and no computation.", "a 2S-DCED on Joye-Libert",
		}},
		"slow servers":     {slowed(2, dcled, results.Eval), []string{"Its main claim does not."}},
		"a slow client":    {slowed(1000, dcled, results.Dec), []string{"Its main claim does.", "Not reproduced: The client is faster"}},
		"no GMP":           {moved(keep(func(k results.Key) bool { return k.Backend != "big" }), "", "gmp", "big"), []string{"with big arithmetic (the paper used GMP), the servers"}},
		"no 2S-VDCLED":     {keep(func(k results.Key) bool { return k.Scheme != vdcled }), []string{"the servers of 2S-DCLED are 2420× as fast", "says 2200×."}},
		"a slow plaintext": {slowed(3, plain, results.Eval), []string{"Storage, and 63% of the computation."}},
		"a slow plaintext, measured once": {firstSamples(slowed(3, plain, results.Eval)),
			[]string{"Storage; this run cannot tell whether it saves any computation."}},
		"a first request": {keep(func(k results.Key) bool { return k.N <= 500 && k.Scheme != jlBatched }),
			[]string{"At n = 500, 76.6× for a first request and 1250× for a repeated one."}},
		"a first request at another n": {keep(func(k results.Key) bool { return k.Scheme != jlBatched }), []string{"At n = 500, it is 76.6× for a first request."}},
		"no first request":             {keep(func(k results.Key) bool { return !isNew(k) }), []string{"This run has no first request"}},

		"a fast voneshare": {withVoneshare(0.5), []string{"match or beat the paper's schemes in Enc", "To catch a wrong answer: voneshare"}},
		"a slow voneshare": {withVoneshare(2),
			[]string{"except in voneshare's Enc, voneshare's Eval and voneshare's Dec.", "To catch a wrong answer: vdcled"}},
		"a tie":                           {withVoneshare(0.99), []string{"; tied with 1 other)"}},
		"a slow voneshare, measured once": {firstSamples(withVoneshare(1.1)), []string{"too few samples to tell"}},
		"more storage, measured once":     {firstSamples(twiceTheStorage), []string{"voneshare's storage"}},
		"voneshare in a smaller field": {moved(synthetic.Keep(withVoneshare(0.5), func(k results.Key) bool {
			return k.Scheme != voneshare || k.Backend == "ifma"
		}), voneshare, "ifma", "goldilocks"), []string{"It depends", "To catch a wrong answer: vdcled", "smaller message space"}},
	} {
		got := answers(c.file)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s: no %q in:\n%s", name, want, got)
			}
		}
	}
}
