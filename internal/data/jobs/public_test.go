package jobs

import (
	"bytes"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/values/dataset"
)

// publicFile returns a file of the public data sets, which are no part of the
// project. They are in the folder that $DCLED_DATA names.
func publicFile(t *testing.T, name string) []byte {
	t.Helper()
	dir := os.Getenv("DCLED_DATA")
	if dir == "" {
		t.Skip("DCLED_DATA is not set")
	}
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func rat[S ~string](t *testing.T, text S) *big.Rat {
	t.Helper()
	x, ok := new(big.Rat).SetString(string(text))
	if !ok {
		t.Fatalf("%q is not a number", text)
	}
	return x
}

// certified checks results to 14 digits against the numbers that follow a label.
func certified(t *testing.T, file []byte, label string, computed ...Number) {
	t.Helper()
	match := regexp.MustCompile(label + strings.Repeat(`\s+(\S+)`, len(computed))).FindStringSubmatch(string(file))
	if match == nil {
		t.Fatalf("the file has no %q", label)
	}
	for i, got := range computed {
		want := rat(t, match[i+1])
		off := quo(sub(rat(t, got), want), want)
		if off.Abs(off).Cmp(big.NewRat(1, 1e14)) > 0 {
			t.Errorf("%s: got %s, certified %s", label, got, match[i+1])
		}
	}
}

func TestPublicDataNIST(t *testing.T) {
	read := func(file []byte, columns ...string) *dataset.Table {
		return must(dataset.Read(bytes.NewReader(file), columns, dataset.Options{Skip: 60}))
	}
	for _, name := range []string{"Lew", "Mavro", "NumAcc1", "NumAcc2", "NumAcc4"} {
		t.Run(name, func(t *testing.T) {
			file := publicFile(t, "nist/"+name+".dat")
			s := must(summarizeTable(t.Context(), read(file, "1"), Options{Catalog: catalog.Builtin()}))
			certified(t, file, `ybar:`, s.Mean)
			certified(t, file, `n-1\)\s+s:`, s.Stddev)
			certified(t, file, `r\(1\):`, s.Autocorrelation)
		})
	}
	t.Run("Longley", func(t *testing.T) {
		file := publicFile(t, "nist/Longley.dat")
		r := must(regressTable(t.Context(), read(file, "2", "3", "4", "5", "6", "7", "1"), Options{Catalog: catalog.Builtin()}))
		for k, c := range r.Coefficients {
			certified(t, file, `\n\s+B`+string(rune('0'+k)), c.Estimate, c.Stderr)
		}
		certified(t, file, `Residual\s+Standard Deviation`, r.ResidualStddev)
		certified(t, file, `R-Squared`, r.RSquared)
	})
}

func TestPublicDataSums(t *testing.T) {
	files := map[string]string{"Sitka": "sitka_weather_2021_full.csv", "wdbc column": "wdbc.data"}
	rows := regexp.MustCompile(`\| (Sitka|wdbc column) (\w+) \| (\S+) \| (\S+) \| (\S+) \|`).
		FindAllStringSubmatch(string(publicFile(t, "README.md")), -1)
	if len(rows) < 5 {
		t.Fatalf("found %d rows of sums in README.md, want 5", len(rows))
	}
	for _, row := range rows {
		table := must(dataset.Read(bytes.NewReader(publicFile(t, files[row[1]])), row[2:3], dataset.Options{}))
		sums, _, err := delegateSums(t.Context(), table, []sum{overAll(table.Rows(), 0), overAll(table.Rows(), 0, 0)}, Options{Catalog: catalog.Builtin()})
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range append([]*big.Rat{whole(table.Rows())}, sums...) {
			if got.Cmp(rat(t, row[3+i])) != 0 {
				t.Errorf("%s: got %s for %s", row[0], number(got), row[3+i])
			}
		}
	}
}
