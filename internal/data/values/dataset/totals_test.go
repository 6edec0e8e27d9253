package dataset

import (
	"strings"
	"testing"
)

// Each table has the header k,v unless it brings one, and spaces between its rows.
func table(rows string) string {
	if !strings.HasPrefix(rows, "k,") {
		rows = "k,v " + rows
	}
	return strings.NewReplacer(" ", "\n", "_", " ").Replace(rows)
}

func TestCertainTotalsAreLeftOut(t *testing.T) {
	for rows, want := range map[string]string{
		"a,10 b,20 c,35 TOTAL:,65":                                "10 20 35",
		"a,10 b,20 East_Total,30 c,1 West_Total,1 Grand_Total,31": "10 20 1",
		"a,10.1 b,20.2 c,36.4 **Total**,66.8":                     "10.1 20.2 36.4",
		"a,10.1 b,20.2 c,36.4 Sum,67":                             "10.1 20.2 36.4",
		"a,5 b,NA c,7 Итого,12":                                   "5 7 _",
		"a,5 b,7 合計,12 #_source":                                  "5 7",
		"a,5 b,-7 Summe,-2":                                       "5 -7",
		"k,sex,v 2020,m,1 2020,f,2 2020,Total,3":                  "1 2",
	} {
		if got, err := read(table(rows), "v", auto); got != want {
			t.Errorf("%s: got %q, %v; want %q", rows, got, err, want)
		}
	}
	if got, err := read(table("a,0.4 b,0.4 c,0.4 d,0.4 Total,1.6"), "v", Options{Decimals: new(0)}); got != "0 0 0 0" {
		t.Errorf("with --round: got %q, %v", got, err)
	}
}

func TestDoubtfulTotalsStopTheJob(t *testing.T) {
	for rows, advice := range map[string]string{
		"Total,60 a,10 b,20 c,30":                             "--skip 2 --no-header",
		"World,12 a,5 b,7":                                    "--skip 2",
		"Mean,6 a,5 b,7":                                      "--skip 2",
		"Earth,65 a,10 b,20 c,35":                             "--skip 2",
		"a,10 b,20 c,35 Total,65 Count,3":                     "--footer 1 ",
		"a,10 b,20 c,35 Total,65 Target,80":                   "--footer 1 ",
		"a,10 b,20 c,36 Mean,22 SD,13.1":                      "--footer 2 ",
		"a,10 b,20 c,36 Std._dev.,13.1":                       "--footer 1 ",
		"a,10 b,20 c,36 Min,10 Max,36 n,3":                    "--footer 3 ",
		"a,10 b,20 c,36 Median,20":                            "--footer 1 ",
		"a,10 b,20 c,35 ,65":                                  "--footer 1 ",
		"a,10 b,20 c,35 Iomlán,65":                            "--footer 1 ",
		"a,5.1 b,7.2 Iomlán,12.3":                             "--footer 1 ",
		"a,5 b,7 Total,99 #_source Source:_us,":               "--footer 3 ",
		"BP,100 Total,101":                                    "--footer 1 ",
		"a,10 b,20 c,36 Max,36 Range,26":                      "--footer 2 ",
		"a,10 b,20 c,36 Media,22":                             "--footer 1 ",
		"a,10 b,20 c,36 World,22":                             "--footer 1 ",
		"a,5 b,7 All,12":                                      "--footer 1 ",
		"a,5 b,7 ,12 c,1 d,4":                                 "remove such lines",
		"a,5 b,7 Total_East,12 c,1 d,4 Total_West,5":          "remove such lines",
		"Total_East,12 a,5 b,7 Total_West,5 c,1 d,4":          "remove it",
		"k,sex,v 2020,m,1.5 2020,Total,1.7 2020,f,2 2021,m,3": "remove such lines",
	} {
		if got, err := read(table(rows), "v", auto); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("%s: got %q, %v; want an error with %q", rows, got, err, advice)
		}
		if _, err := read(table(rows), "v", Options{Footer: new(0)}); err != nil {
			t.Errorf("%s, with --footer 0: %v", rows, err)
		}
	}
	if _, err := read(table("a,10 b,20 c,36 Mean,22 SD,13.1"), "v", Options{Footer: new(1)}); err == nil || !strings.Contains(err.Error(), "--footer 2 ") {
		t.Errorf("with too short a footer: %v", err)
	}
}

func TestOrdinaryRowsAreNoTotals(t *testing.T) {
	for _, rows := range []string{
		"a,1 b,2 c,3", "a,3 b,2 c,1", "a,100 b,200 c,300", "a,1 b,2 c,3 d,6", "a,10 b,20 c,35 d,65 e,1",
		"1,10 2,20 3,35 4,65", "a,-40 b,50 c,15 d,25", "a,0 b,0 c,0 d,0",
		"BP,5 Shell,9 Total_SA,77", "Total_SA,77 BP,5 Shell,9", "Totalia,12 a,5 b,7", "a,5 b,7 Summer,12",
		"a,5 b,9 Dim_Sum,12", "a,5 All_Saints,7", "all,5 web,2 all,30",
		"Ann,5 Bob,9 Max,9 Zoe,4", "NE,5 NM,9 SD,31", "Good,10 Poor,3 Average,25",
		"k,v,rating a,5,good b,9,good c,7,average", "a,1 ,2 ,9",
		"Print,120 TV,900 Social_Media,480 Radio,75", "Retail,50 Tech,90 Media,72",
	} {
		got, err := Read(strings.NewReader(table(rows)), []string{"v"}, auto)
		if want := strings.Count(table(rows), "\n"); err != nil || got.Rows() != want || got.Notes != nil {
			t.Errorf("%s: got %+v, %v; want %d rows", rows, got, err, want)
		}
	}
}

func TestLabelsRightOfTheNumbers(t *testing.T) {
	if got, err := read("v,k\n10,a\n20,b\n36,c\n22,Mean\n", "v", auto); err == nil || !strings.Contains(err.Error(), "--footer 1 ") {
		t.Errorf("a mean: got %q, %v", got, err)
	}
	if got, err := read("v,k\n9,good\n5,poor\n7,Average\n", "v", auto); got != "9 5 7" {
		t.Errorf("a rating: got %q, %v", got, err)
	}
}
