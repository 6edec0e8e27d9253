package report

import (
	"strconv"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// CellsFile is the name of the file that has a row for each cell.
const CellsFile = "cells.csv"

// csvUnits lists the columns that follow those for the time.
var csvUnits = []struct {
	name string
	unit results.Unit
}{
	{"p50_ns", results.P50}, {"p99_ns", results.P99}, {"requests_per_s", results.Throughput}, {"wire_bytes", results.WireBytes},
	{"share_bytes_per_input", results.ShareBytes}, {"key_bytes", results.KeyBytes}, {"answer_bytes", results.AnswerBytes},
	{"program_bytes", results.ProgramBytes}, {"allocs_per_op", results.AllocsPerOp},
	{"request_bytes", results.RequestBytes}, {"kept_bytes", results.KeptBytes}, {"table_bytes", results.TableBytes},
	{"products", results.Products}, {"step_bytes", results.StepBytes}, {"read_ns", results.ReadNs},
}

// cellRecords lists every cell with all its dimensions, defaults included. What a cell lacks is empty.
func (r Selection) cellRecords() [][]string {
	heads := []string{"op"}
	for _, d := range r.dimensions {
		heads = append(heads, d.Name)
	}
	heads = append(heads, "time_ns", "low_ns", "high_ns", "samples", "estimated", "quiet", "as_ran_ns")
	for _, column := range csvUnits {
		heads = append(heads, column.name)
	}

	records := [][]string{heads}
	for _, k := range r.Keys {
		record := []string{string(k.Op)}
		for _, d := range r.dimensions {
			record = append(record, r.valueOf(d, k))
		}
		time := r.Value(k, results.NsPerOp)
		record = append(record,
			csvNumber(time.Median, time.OK()), csvNumber(time.Lo, time.Ranged), csvNumber(time.Hi, time.Ranged),
			strconv.Itoa(time.Count), strconv.FormatBool(time.Estimated), QuietField(time), csvNumber(time.AsRan().Median, time.OK()))
		for _, column := range csvUnits {
			v := r.Value(k, column.unit)
			record = append(record, csvNumber(v.Median, v.OK()))
		}
		records = append(records, record)
	}
	return records
}

// csvNumber keeps every digit of a size, and far more of a time than its range supports.
func csvNumber(x float64, known bool) string {
	if !known {
		return ""
	}
	return strconv.FormatFloat(table.Round(x, 10), 'f', -1, 64)
}

// QuietField says in a CSV file whether a time is quiet. It is empty if the result file does not say.
func QuietField(time stats.Value) string {
	if time.Noise == stats.Unknown {
		return ""
	}
	return strconv.FormatBool(time.Noise == stats.Quiet)
}
