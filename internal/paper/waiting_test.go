package paper

import (
	"strings"
	"testing"

	"example.com/dcled/internal/paper/synthetic"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

func TestTheWaitingFigureGivesTheErrorOfEachEstimatedCurve(t *testing.T) {
	f := synthetic.Keep(asPublished(), func(k results.Key) bool { return k.Op != results.Wait })
	add := func(scheme string, n, requests int, estimated bool, ns float64) {
		k := results.Key{Op: results.Wait, Scheme: scheme, Backend: "gmp", N: n, Requests: requests, Workers: 1, Estimated: estimated}
		f.Samples = append(f.Samples, results.Sample{Key: k, Iterations: 1, Values: results.Values{results.NsPerOp: ns}})
	}
	for _, scheme := range []string{dcled + printed, joyeLibert, paillier} {
		add(scheme, 500, 10, true, 150)
		add(scheme, 500, 100, true, 1040)
		add(scheme, 500, 1000, true, 10000)
	}
	add(dcled+printed, 500, 10, false, 100)
	add(dcled+printed, 500, 100, false, 1000)
	add(vdcled+printed, 500, 10, false, 400)
	add(joyeLibert, 24, 4, true, 90)
	add(joyeLibert, 24, 4, false, 100)
	r := report.Select(f)
	note := waitingFigure(r)[0].Note
	for _, want := range []string{
		r.Title(dcled+printed) + " +4.0% at t = 100;", r.Title(joyeLibert) + " -10.0% at t = 4, n = 24", r.Title(paillier) + " not checked", "A smaller n",
	} {
		if !strings.Contains(note, want) || strings.Contains(note, r.Title(vdcled+printed)) {
			t.Errorf("want %q, and no curve without an estimate, in %q", want, note)
		}
	}
}

func TestThrottledWaitsAreMarked(t *testing.T) {
	for _, throttles := range []float64{0, 3} {
		f := edited(asPublished(), func(s *results.Sample) {
			if s.Key.Requests == 10 {
				s.Values[results.Throttles] = throttles
			}
		})
		r := report.Select(f)
		for _, k := range r.Op(results.Wait).Keys {
			if text := r.Show(k, results.NsPerOp).Text; strings.Contains(text, "†") != (throttles > 0 && k.Requests == 10) {
				t.Errorf("%v throttles: %v is %s", throttles, k, text)
			}
		}
		for _, text := range []string{Report(f).Intro, waitingFigure(r)[0].Note} {
			if strings.Contains(text, "CPU quota") != (throttles > 0) {
				t.Errorf("%v throttles: %s", throttles, text)
			}
		}
	}
}
