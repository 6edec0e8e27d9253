package paper

import (
	"slices"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// cryptosystemTable is our evidence for which cryptosystem the paper timed. The paper does not claim it.
func cryptosystemTable(r report.Selection) table.Table {
	// decInTerms is how many quadratic terms of Eval cost as much as one Dec.
	decInTerms := func(dec, eval stats.Value, n int) stats.Value {
		return dec.Over(eval.Per(float64(n) * float64(n+1) / 2))
	}
	t := table.Table{
		Title:   "A note: which cryptosystem did the paper time?",
		Columns: append([]table.Column{table.Label("2S-DCED"), table.NumberLabel("n")}, table.Named("Dec / Eval per term", "stored per input")...),
		Notes: []string{`Section 6.1 names "the efficient Paillier cryptosystem, whose ciphertext size is half of" the classic one's, and gives no key size. ` +
			"Joye-Libert's ciphertexts have half the size of classic Paillier's. As further evidence, this table divides the time of one Dec by Eval's time " +
			"for one quadratic term, which depends little on the machine. That the paper timed Joye-Libert is our inference."},
	}
	for i, scheme := range baselineSchemes {
		s := termByTermView(r.Evaluations()).find(scheme)
		n := largestShared(r.Evaluations(), s)
		if ratio := decInTerms(r.Time(s, results.Dec, n), r.Time(s, results.Eval, n), n); ratio.OK() {
			t.Add(table.Plain(baselineTitles[i]), table.Whole(n), report.Figure(ratio, table.Number), r.Show(s.Key(results.Enc, n), results.ShareBytes))
		}
	}
	if top := slices.Max(table1Sizes); len(t.Rows) > 0 {
		paper := decInTerms(published(joyeLibert, results.Dec, top), published(joyeLibert, results.Eval, top), top)
		t.Rows = append(t.Rows, table.Row{Aside: true, Entries: []table.Entry{
			table.Plain("paper"), table.Whole(top), table.Plain(table.Number(paper.Median)), table.Plain(table.Missing),
		}})
	}
	return t
}

// powerTerm gives the time of the reference power, if the run has it.
func powerTerm(r report.Selection) []document.Term {
	ns := r.Median(results.PowerNs)
	if ns == 0 {
		return nil
	}
	return []document.Term{{
		Name: "reference power",
		Meaning: "One power modulo 3072 bits, with an exponent of 128 bits, took " + table.Duration(ns) + " in this run. 2S-DCED spends two on each term. " +
			"Builds of GMP differ in it by some 15% on one processor, and the lead moves with it.",
	}}
}
