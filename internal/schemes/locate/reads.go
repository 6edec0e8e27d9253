package locate

import (
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A server that only hands out data must learn which inputs a program reads, and nothing else of it. It is
// told by a stand-in: the sum of those inputs, which travels like any program and is short.

// Starts lists, in ascending order, where the columns begin that a sum over rows reads.
func Starts(rows poly.Rows) (starts []int) {
	for t := range rows.Each.Terms() {
		for _, v := range t.Inputs {
			starts = append(starts, rows.First[v])
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// Packed returns where each run would begin in the result of [Cover], and the length of that.
func Packed(starts []int, length int) (places []int, count int) {
	end := 0
	for _, start := range starts {
		places = append(places, count-max(end-start, 0))
		count += start + length - max(start, end)
		end = start + length
	}
	return places, count
}

// columnsOf returns the columns that some polynomials read, if all are sums over equally many rows.
func columnsOf(fs []*poly.Polynomial) (starts []int, count int, ok bool) {
	for i, f := range fs {
		rows, isSum := f.Rows()
		if !isSum || i > 0 && rows.Count != count {
			return nil, 0, false
		}
		starts = append(starts, Starts(rows)...)
		count = rows.Count
	}
	slices.Sort(starts)
	return slices.Compact(starts), count, true
}

// Read returns the ascending positions of the inputs that occur in a term of some polynomials, or nil if all
// do. The polynomials have the same inputs.
func Read(fs ...*poly.Polynomial) (positions []int32) {
	inputs := fs[0].Inputs()
	positions = []int32{}
	if starts, rows, ok := columnsOf(fs); ok {
		if _, count := Packed(starts, rows); count == inputs {
			return nil
		}
		return append(positions, Cover(starts, rows)...)
	}
	if slices.ContainsFunc(fs, func(f *poly.Polynomial) bool { return f.IsDense() && f.Degree() > 0 }) {
		return nil
	}
	read := make([]bool, inputs)
	for _, f := range fs {
		for t := range f.Terms() {
			for _, input := range t.Inputs {
				read[input] = true
			}
		}
	}
	for input, isRead := range read {
		if isRead {
			positions = append(positions, int32(input))
		}
	}
	if len(positions) == inputs {
		return nil
	}
	return positions
}

// StandIn returns the sum of the inputs that some polynomials read.
func StandIn(fs ...*poly.Polynomial) (*poly.Polynomial, error) {
	inputs := fs[0].Inputs()
	starts, rows, ok := columnsOf(fs)
	if !ok || len(starts) == 0 {
		if read := Read(fs...); read != nil {
			return sumOf(inputs, read)
		}
		starts, rows = []int{0}, inputs
	}
	each, err := sumOf(len(starts), Cover([]int{0}, len(starts)))
	if err != nil {
		return nil, err
	}
	return poly.SumOverRows(inputs, poly.Rows{Each: each, First: starts, Count: rows})
}

func sumOf(inputs int, read []int32) (*poly.Polynomial, error) {
	b := poly.NewBuilder(inputs)
	for _, input := range read {
		b.Add(field.Uint64(1), int(input))
	}
	return b.Build()
}

// Asked returns what the servers are asked, so that a client gets the values of some programs on the same inputs. That is
// those programs, unless the client evaluates them itself and together. Then it is one stand-in, so that it
// downloads the data once.
func Asked(atClient bool, client schemes.Client, fs []*poly.Polynomial) ([]*poly.Polynomial, error) {
	if _, together := client.(schemes.JointDecrypter); !atClient || !together || len(fs) < 2 {
		return fs, nil
	}
	standIn, err := StandIn(fs...)
	return []*poly.Polynomial{standIn}, err
}

// ForEach takes the answers to what was [Asked], and returns those for each of so many programs.
func ForEach(answers [][]schemes.Answer, programs int) [][]schemes.Answer {
	if len(answers) == programs {
		return answers
	}
	return slices.Repeat(answers, programs)
}

// EncodedStandIn is [StandIn] for an encoded program. It reads no coefficient of a dense one.
func EncodedStandIn(info *schemes.Info, program []byte) ([]byte, error) {
	f, labels, err := check.Decode(info, program)
	if err != nil {
		return nil, err
	}
	standIn, err := StandIn(f.Polynomial)
	if err != nil {
		return nil, err
	}
	return schemes.EncodeProgram(info.Modulus, standIn, labels)
}
