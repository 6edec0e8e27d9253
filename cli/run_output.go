package cli

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/render/table"
)

// A resultWriter collects named numbers, and prints them in aligned columns. It never shortens one.
type resultWriter struct {
	blocks []block // the finished ones
	rows   block
}

// A block is rows that share their columns.
type block [][]string

func (w *resultWriter) row(name string, values ...jobs.Number) {
	row := []string{name}
	for _, v := range values {
		row = append(row, cmp.Or(string(v), "undefined"))
	}
	w.rows = append(w.rows, row)
}

func (w *resultWriter) endBlock() {
	w.blocks = append(w.blocks, w.rows)
	w.rows = nil
}

func (w *resultWriter) print(to io.Writer) error {
	w.endBlock()
	var texts []string
	for _, rows := range w.blocks {
		texts = append(texts, screenOf(to).Align(rows))
	}
	_, err := io.WriteString(to, strings.Join(texts, "\n"))
	return err
}

func (w *resultWriter) rowf(name, format string, args ...any) {
	w.row(name, jobs.Number(fmt.Sprintf(format, args...)))
}

func (w *resultWriter) counts(c jobs.Counts) {
	w.rowf("count", "%d", c.Count)
	w.rowf("skipped", "%d", c.Skipped)
}

func (w *resultWriter) summary(columns []string, s *jobs.Summary) {
	w.rowf("column", "%s", columns[0])
	w.counts(s.Counts)
	w.row("sum", s.Sum)
	w.row("mean", s.Mean)
	w.row("variance", s.Variance)
	w.row("stddev", s.Stddev)
	w.row("autocorrelation", s.Autocorrelation)
	w.cost(s.Cost)
}

func (w *resultWriter) moments(columns []string, m *jobs.Moments) {
	order := len(m.Central) + 1
	w.rowf("column", "%s", columns[0])
	w.counts(m.Counts)
	w.row("mean", m.Mean)
	for k := 2; k <= order; k++ {
		w.row(fmt.Sprint("central moment ", k), m.Central[k])
	}
	if order >= 3 {
		w.row("skewness", m.Skewness)
	}
	if order >= 4 {
		w.row("kurtosis", m.Kurtosis)
		w.row("excess kurtosis", m.ExcessKurtosis)
	}
	w.cost(m.Cost)
}

func (w *resultWriter) regression(columns []string, r *jobs.Regression) {
	w.row("term", "estimate", "standard error")
	for _, c := range r.Coefficients {
		w.row(c.Name, c.Estimate, c.Stderr)
	}
	w.endBlock()
	w.rowf("y", "%s", columns[len(columns)-1])
	w.counts(r.Counts)
	w.row("residual stddev", r.ResidualStddev)
	w.row("R squared", r.RSquared)
	w.cost(r.Cost)
}

func (w *resultWriter) predictions(_ []string, p *jobs.Predictions) {
	var names []jobs.Number
	for _, name := range p.Outputs {
		names = append(names, jobs.Number(name))
	}
	w.row("line", names...)
	for _, row := range p.Rows {
		w.row(strconv.Itoa(int(row.Line)), row.Values...)
	}
	w.endBlock()
	w.counts(p.Counts)
	w.cost(p.Cost)
}

func (w *resultWriter) cost(c jobs.Cost) {
	verified := map[bool]string{true: "verified", false: "not verified"}[c.Verified]
	took := func(d time.Duration) string { return table.Duration(float64(d)) }
	w.endBlock()
	w.rowf("scheme", "%s on %s, %s", c.Scheme, c.Backend, verified)
	w.rowf("servers", "%d, %s", c.Servers, c.Transport)
	w.rowf("values", "%d", c.Values)
	w.rowf("programs", "%d", c.Programs)
	if c.Enc > 0 { // a stored table was encrypted at its upload
		w.rowf("KeyGen", "%s", took(c.KeyGen))
		w.rowf("Enc", "%s", took(c.Enc))
		w.rowf("Upload", "%s", took(c.Upload))
		w.rowf("Prepare", "%s", took(c.Prepare))
	}
	if c.Programs == 0 { // a query downloads columns that have empty cells, to hide those from the servers
		w.rowf("Eval", "none: the client computed the result by itself")
	} else {
		w.rowf("Eval", "%s, all servers added up", took(c.Eval))
		w.rowf("Dec", "%s", took(c.Dec))
	}
	w.rowf("bytes", "%s of shares, %s of answers", table.Bytes(float64(c.ShareBytes)), table.Bytes(float64(c.AnswerBytes)))
	if c.WireBytes > 0 {
		w.rowf("network", "%s", table.Bytes(float64(c.WireBytes)))
	}
}
