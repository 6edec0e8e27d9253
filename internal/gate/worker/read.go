package worker

import (
	"bytes"
	"fmt"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/timing"
)

// A reading is the step Read, which reads one column of a CSV file that is in memory.
type reading struct {
	lab  *timing.Lab
	rows int
	text []byte
}

func hundredthsAt(row int) int64 { return int64(row) * 7919 % 200_000 }

func newReading(lab *timing.Lab, rows int) reading {
	text := []byte("id,x\n")
	for row := range rows {
		text = fmt.Appendf(text, "%d,%d.%02d\n", row, hundredthsAt(row)/100, hundredthsAt(row)%100)
	}
	return reading{lab, rows, text}
}

func (r reading) read() (*dataset.Table, error) {
	return dataset.Read(bytes.NewReader(r.text), []string{"x"}, dataset.Options{})
}

func (r reading) isRight(t *dataset.Table) bool {
	right := t.Rows() == r.rows
	for row := 0; right && row < r.rows; row++ {
		x, ok := t.Columns[0].SmallAt(row, -2)
		right = ok && x == hundredthsAt(row)
	}
	return right
}

func (r reading) time(iterations int) (quiet.Slice, error) {
	return r.lab.TimeCalls(func() timing.Call { return timing.Making(r.read, r.isRight) }, iterations)
}

func (reading) close() {}
