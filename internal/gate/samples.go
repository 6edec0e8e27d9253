package gate

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/measure/record"
	"example.com/dcled/results"
)

// sampleFolders names the folder for each side's samples.
var sampleFolders = [2]string{"base", "new"}

func samplePath(dir string, side int) string {
	return filepath.Join(dir, sampleFolders[side], benchlog.FileName)
}

// Save writes a result file for each side, with a line for each round of each cell.
func (r *Report) Save(dir string, baseHeader, newHeader results.Header) error {
	var files []atomicfile.File
	for side, header := range [2]results.Header{baseHeader, newHeader} {
		var text bytes.Buffer
		err := record.Header(&text, header)
		for _, row := range r.Rows {
			for _, round := range row.rounds {
				values := results.Values{results.NsPerOp: round.times[side], results.QuietSlices: float64(round.quiet[side])}
				maps.Copy(values, round.exact[side])
				err = cmp.Or(err, record.Sample(&text, results.Sample{Key: row.Cell.Asked, Iterations: round.iterations, Values: values}))
			}
		}
		if err != nil {
			return err
		}
		files = append(files, atomicfile.File{Path: samplePath(dir, side), Content: text.Bytes()})
	}
	return atomicfile.WriteAll(files...) // the new side's file is written last, so if it exists, both do
}

// loadRatios returns the change of each cell, from the files that [Report.Save] wrote.
func loadRatios(dir string) (map[results.Key]Interval, error) {
	var times [2]map[results.Key][]float64
	for side := range times {
		file, err := results.ReadFile(samplePath(dir, side))
		if err != nil {
			return nil, err
		}
		times[side] = map[results.Key][]float64{}
		for _, s := range file.Samples {
			times[side][s.Key] = append(times[side][s.Key], s.Values[results.NsPerOp])
		}
	}
	ratios := map[results.Key]Interval{}
	for key, after := range times[changed] {
		before := times[base][key]
		if len(before) != len(after) || len(after) > looks[len(looks)-1] || slices.Contains(before, 0) || slices.Contains(after, 0) {
			return nil, fmt.Errorf("%s: the two files do not hold the same rounds of %s; delete the folder to measure it again", dir, key)
		}
		rounds := make([]round, len(after))
		for i := range rounds {
			rounds[i].times = [2]float64{before[i], after[i]}
		}
		ratios[key] = estimate(rounds)
	}
	same, err := loadList(dir, sameKey)
	for _, name := range same {
		key, invalid := results.ParseKey(name)
		err = cmp.Or(err, invalid)
		ratios[key] = Interval{1, 1, 1}
	}
	return ratios, err
}

// loadList returns the names of the cells under a key of the header that [Lab.Save] wrote.
func loadList(dir, key string) ([]string, error) {
	file, err := results.ReadFile(samplePath(dir, changed))
	if err != nil {
		return nil, err
	}
	for _, line := range file.Header.Lines() {
		if line.Key == key {
			return strings.Fields(line.Value), nil
		}
	}
	return nil, nil
}
