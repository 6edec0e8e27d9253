package paper

import (
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func scalingSection(r report.Selection) document.Section {
	evaluations := r.Evaluations()
	var panels []chart.Panel
	for _, v := range []view{termByTermView(evaluations), tunedView(evaluations)} {
		if !v.ok() || len(evaluations.Of(v.schemes...).Sizes()) < 2 {
			continue
		}
		for _, op := range []results.Op{results.Eval, results.Dec} {
			p := chart.Panel{
				Title: v.title + ": " + string(op), Subtitle: v.libraries(),
				X: chart.InputsAxis, Y: chart.Axis{Label: string(op) + " time", Time: true},
			}
			sizes := r.Standard().Op(op).Of(v.schemes...).Sizes()
			for _, s := range v.subjects() {
				p.Series = append(p.Series, chart.Line(r.Look(s.Scheme), r.Title(s.Scheme), sizes,
					func(n int) stats.Value { return r.Time(s, op, n) }))
			}
			panels = append(panels, p)
		}
	}
	return document.Section{
		ID: "scaling", Title: "Eval and Dec as n grows",
		Intro: "2S-DCLED's client evaluates the program once on the masks, so its work grows with the number of terms; " +
			"2S-DCED's client decrypts one ciphertext. The plaintext line is the cost of not delegating at all.",
		Charts: chart.New("scaling", "The servers' and the client's time for one request.", panels...),
	}
}
