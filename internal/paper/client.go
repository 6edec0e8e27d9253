package paper

import (
	"fmt"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func clientSection(r report.Selection) document.Section {
	a := document.Section{ID: "client", Title: "What does delegation save the client?", Charts: clientChart(r), Tables: []table.Table{crossoverTable(r)}}
	evals := r.Evaluations()
	v := fastestView(evals)
	n := largestShared(evals, v.find(plain), v.find(dcled))
	// Dec is timed on the back end of the plaintext evaluation, or the ratio would compare back ends.
	dec := func(scheme string) stats.Value {
		return r.Time(report.Subject{Scheme: scheme, Backend: v.find(plain).Backend}, results.Dec, n)
	}
	inClear := r.Time(v.find(plain), results.Eval, n)
	ratio := dec(dcled).Over(inClear)
	if !ratio.OK() {
		return a
	}
	storage, keeps := storageSaved(r, v.find(dcled), n)
	switch saves := atMost(1).judge(ratio); {
	case saves == document.Holds:
		a.Short = fmt.Sprintf("%s. It saves %.0f%% of the computation.", storage, min(100*(1-ratio.Median), 99))
	case saves == document.Inconclusive && ratio.Median < 1 && !ratio.Ranged:
		a.Short = storage + ". This run cannot tell whether it saves any computation."
	case saves == document.Inconclusive:
		a.Short = storage + ". It saves no computation that this run can measure."
	default:
		a.Short = storage + ". It saves no computation."
	}
	a.Text = fmt.Sprintf("%s At n = %d, 2S-DCLED's Dec takes %s, which is %s as long as evaluating the program in the clear",
		keeps, n, table.Marked(dec(dcled), table.Duration), table.Marked(ratio, table.Times))
	if verified := dec(vdcled).Over(inClear); verified.OK() {
		a.Text += "; 2S-VDCLED's takes " + table.Marked(verified, table.Times) + " as long"
	}
	a.Text += "."
	return a
}

// storageSaved holds what the client of s must keep against the data that it gives away. It returns a
// short answer without its full stop, and a sentence with the sizes.
func storageSaved(r report.Selection, s report.Subject, n int) (short, text string) {
	kept := r.Value(s.Key(results.Eval, n), results.KeptBytes)
	bits, _ := r.MessageSpace(s.Key(results.Eval, n))
	if !kept.OK() || bits == 0 {
		return "It saves storage if the program is shorter than the data", "The client keeps a key and the program instead of its data."
	}
	data := float64(n * ((bits + 7) / 8))
	text = fmt.Sprintf("To decrypt, the client keeps a key and a program of %s, instead of %s of data.", table.Bytes(kept.Median), table.Bytes(data))
	if kept.Median >= data {
		return "With a program this large it saves no storage", text
	}
	return "It saves storage", text
}

// clientChart draws Dec over n, as close to the paper as the run comes and with both sides tuned.
func clientChart(r report.Selection) []*chart.Chart {
	evals := r.Evaluations()
	var panels []chart.Panel
	for _, v := range []view{termByTermView(evals), tunedView(evals)} {
		sizes := decryptions(r).Of(v.schemes...).Sizes()
		if !v.ok() || len(sizes) < 2 {
			continue
		}
		p := chart.Panel{Title: v.title, Subtitle: v.libraries(), X: chart.InputsAxis, Y: chart.Axis{Label: "the client's time", Time: true}}
		for _, s := range v.subjects() {
			op := results.Dec
			name := r.Title(s.Scheme)
			if s.Scheme == plain {
				op = results.Eval
				name = "evaluating in the clear"
			}
			p.Series = append(p.Series, chart.Line(s.Scheme, name, sizes, func(n int) stats.Value { return r.Time(s, op, n) }))
		}
		panels = append(panels, p)
	}
	return chart.New("client", "The client's time (Dec) for one request. 2S-DCED's client decrypts one ciphertext at any n.", panels...)
}
