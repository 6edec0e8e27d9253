package dataset

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/seeded"
)

// read returns the values of the columns, with "|" between columns and a "_" for
// each skipped row.
func read(text, columns string, o Options) (string, error) {
	t, err := Read(iotest.OneByteReader(strings.NewReader(text)), strings.Split(columns, "|"), o)
	if err != nil {
		return "", err
	}
	var out []string
	for _, c := range t.Columns {
		for i := range c.Len() {
			out = append(out, c.At(i).String())
		}
		out = append(out, "|")
	}
	return strings.Join(append(out[:len(out)-1], slices.Repeat([]string{"_"}, len(t.Skipped))...), " "), nil
}

func encode(e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return encoded
}

type example struct {
	name, text, columns string
	options             Options
	want                string
}

var (
	auto     Options
	points   = Options{Mark: decimal.Point}
	commas   = Options{Mark: decimal.Comma}
	longHead = "x\n" + strings.Repeat("1\n", sampleLines+1)
	longWant = strings.Repeat("1 ", sampleLines+1)
)

func TestRead(t *testing.T) {
	for _, c := range []example{
		{"comma", "a,b\n1,2.5\n-3,4e2\n", "b|a", auto, "2.5 400 | 1 -3"},
		{"semicolon", "a;b\n1,5;2,5\n3,25;4,0\n", "a", auto, "1.5 3.25"},
		{"semicolon, no header", "1,5;2,5\n3,25;4,0\n", "1", auto, "1.5 3.25"},
		{"semicolon, some decimal commas", "1;1,5;2\n3;4;5,5\n", "1", auto, "1 3"},
		{"tab", "a b\tc\n\t2\n3\t4\n", "A  B", auto, "3 _"},
		{"blank", "  a   b\n  1 \t 2\n 30  400\n", "b", auto, "2 400"},
		{"blank, like thousands", "1 1\n2 100\n", "1", auto, "1 2"},
		{"blank, decimal commas", "a b\n1,5 2,5\n3,5 4,5\n", "1", auto, "1.5 3.5"},
		{"padded commas", "1, 2, 3\n4, 5, 6\n", "3", auto, "3 6"},
		{"spaces in text", "day,v\n31 Jan 2024,5\n30 Jan 2024,6\n", "2", auto, "5 6"},
		{"semicolons in text", "k,v\na;b,1\nc;d,2\n", "2", auto, "1 2"},
		{"pipe", "a|b\n1|2\n", "b", Options{Separator: Pipe}, "2"},
		{"sep line", "sep=;\na;b\n1;2\n", "2", auto, "2"},
		{"one column", "x\n1\n2\n", "", auto, "1 2"},
		{"one column, two words", "mean temp\n1.5\n2\n", "Mean Temp", auto, "1.5 2"},
		{"one column, decimal commas", "x\n1,5\n2,25\n", "1", auto, "1.5 2.25"},
		{"one column, empty cell", "x\n1\n\"\"\n\n2\n", "x", auto, "1 2 _"},
		{"one value", "7", "1", auto, "7"},
		{"pairs", "1,5\n2,25\n", "2", auto, "5 25"},
		{"pairs as columns", "1,5\n2,25\n", "1", Options{Separator: Comma}, "1 2"},
		{"pairs as numbers", "1,5\n2,25\n", "1", commas, "1.5 2.25"},

		{"line ends", "x\r1\r\n2\n3\r\x1a", "x", auto, "1 2 3"},
		{"empty rows", "\n\na,b\n\n1,2\n  \n,\n3,4\n,,,\n", "b", auto, "2 4"},
		{"quotes", "\"a,\"\"\",b\n \" 1 \" ,\"x\ny\"\n2,5\" disk\n", "a,\"", auto, "1 2"},
		{"header of two lines", "\"a\nz\",b\n1,2\n", "a z", auto, "1"},
		{"trailing separators", "a,b,\n1,2,\n3,4\n5,6,,\n", "b", auto, "2 4 6"},
		{"missing", "a,b\n1,NA\n2,\n3,n/a\n4,NaN\n5,6\n,7\n", "a|b", auto, "5 | 6 _ _ _ _ _"},
		{"own missing", "x\n-999\n?\n1\n", "x", Options{Missing: []string{"?", "-999"}}, "1 _ _"},

		{"title", "Report 2024\n\na,b\n1,2\n", "b", auto, "2"},
		{"title, by number", "Report, 2024, final\na,b\n1,2\n3,4\n", "2", auto, "2 4"},
		{"padded title", "b,,\n,,\na,b,c\nx,1,2\n", "b", auto, "1"},
		{"title, no header", "Report\n1.5,2\n3.5,4\n", "2", auto, "2 4"},
		{"title over one column", "My report\n\nx\n1\n2\n", "1", auto, "1 2"},
		{"group headings", "in,,out,\na,b,c,d\n1,2,3,4\n", "3", auto, "3"},
		{"rule", "Data: Y\n-----\n 1\n 2\n", "1", auto, "1 2"},
		{"comment header", "# a b\n1 2\n", "b", auto, "2"},
		{"skip", "1,1\n2,2\na,b\n3,4\n", "2", Options{Skip: 2}, "4"},
		{"no header, text cells", "7,M,1.5\n8,B,2.5\n", "3", auto, "1.5 2.5"},
		{"no header, starts missing", "M,NA\nB,\nB,2.5\n", "2", auto, "2.5 _ _"},
		{"years as names", "land,2019,2020\nA,1,2\n", "2020", auto, "2"},
		{"years by number", "land,2019,2020\nA,1,2\n", "3", Options{Header: new(true)}, "2"},
		{"exact case wins", "t,T\n1,2\n", "T", auto, "2"},
		{"footer", "a,b\nx,1\nTotal,1\n\nSource: us\n,\n", "b", Options{Footer: new(2)}, "1"},
		{"not a footer", "a,b\nBP,1\nTotal,2\n", "b", Options{Footer: new(0)}, "1 2"},
		{"a number for NA", "x\n-999\n-999.00\n-9.99e2\n999\n", "x", Options{Missing: []string{"-999"}}, "999 _ _ _"},
		{"a fraction for NA", "x\n99,90\n1,5\n", "x", Options{Missing: []string{"99.9"}}, "1.5 _"},
		{"round", "x\n1.26\n", "x", Options{Decimals: new(1)}, "1.3"},

		{"three decimals", "x\n1.234\n2.345\n", "x", auto, "1.234 2.345"},
		{"comma shown later", "a;b\n1,234;1\n2,5;1\n", "a", auto, "1.234 2.5"},
		{"comma shown by a neighbour", "a;b\n1,234;2,5\n", "a", auto, "1.234"},
		{"thousands shown", "a,b\n\"1,234\",1\n\"2,345.5\",1\n", "a", auto, "1234 2345.5"},
		{"thousands points", "a;b\n1.234;1\n2.345,5;1\n1 000,5;1\n", "a", auto, "1234 2345.5 1000.5"},
		{"thousands by flag", "a,b\n\"1,234\",1\n", "a", points, "1234"},
		{"decimals by flag", "a,b\n\"1,234\",1\n", "a", commas, "1.234"},
		{"past the sample", longHead + "2.5\n3\n", "x", Options{Footer: new(1)}, longWant + "2.5"},

		{"mark", "\ufeff\"x\"\n1\n", "x", auto, "1"},
		{"mark, no header", "\ufeff1\n2\n", "1", auto, "1 2"},
		{"UTF-16", encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "é\tb\r\n1\t2\r\n"), "É", auto, "1"},
		{"UTF-16, no mark", encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "x\n1\n"), "x", Options{Encoding: "utf-16be"}, "1"},
		{"separate accents", "e\u0301\n1\n", "é", auto, "1"},
		{"code page", encode(charmap.Windows1252, "Größe;Ort\n1,5;Köln\n"), "GRÖSSE", Options{Encoding: "windows-1252"}, "1.5"},
		{"code page in other columns", encode(charmap.Windows1252, "Preis;Größe;Ort\n1,5;2;Köln\n"), "preis|2", auto, "1.5 | 2"},
		{"a mark beats the flag", "\ufeffGröße\n1\n", "Größe", Options{Encoding: "cp1251"}, "1"},
		{"another code page", encode(japanese.ShiftJIS, "名前,気温\n表,2\n"), "気温", Options{Encoding: "cp932"}, "2"},
		{"named code page", encode(charmap.Windows1251, "x;y\n1\u00a0234;2\n"), "x", Options{Encoding: "cp1251"}, "1234"},
	} {
		if got, err := read(c.text, c.columns, c.options); got != c.want {
			t.Errorf("%s: got %.80q, %v; want %.80q", c.name, got, err, c.want)
		}
	}
}

func TestRefuse(t *testing.T) {
	for _, c := range []example{
		{"empty", " \n\n", "1", auto, "the table is empty"},
		{"header only", "a,b\n", "b", auto, "no rows of data"},
		{"empty column", "a,b\n1,\n2,NA\n", "b", auto, `column 2 ("b") has no values: all 2`},
		{"empty column by number", "a,b\n1,\n2,\n", "2", auto, `column 2 ("b") has no values`},
		{"no complete row", "a,b\n1,\n,2\n", "a|b", auto, "no complete row"},
		{"unknown name", "Title\na;b c\n1,5;2\n", "z", auto, `unknown column "z"; line 2 has "a", "b c"`},
		{"unknown number", "1,2.5\n", "3", auto, "by number, from 1 to 2"},
		{"unknown number among the values", "1.5,4\n2,3\n", "4", auto, "by number, from 1 to 2"},
		{"no choice", "a,b\n1,2\n", "", auto, `--column; line 1 has "a", "b"`},
		{"name twice", "a,a\n1,2\n", "a", auto, "columns 1 and 2 are both called"},
		{"unknown name in a code page", "\x8e\xe9,b\n1,2\n", "z", auto, "--encoding"},
		{"name in a code page", "Gr\xf6\xdfe;b\n1;2\n", "Größe", auto, "--encoding"},
		{"name in a code page, taken for UTF-8", "Gr\xf6\xdfe;b\n1;2\n", "Größe", Options{Encoding: "utf-8"}, "--encoding"},
		{"UTF-16BE without a mark", "\x00x\x00\n\x001\x00\n", "1", auto, "--encoding"},
		{"UTF-16LE without a mark", "1\x00\n\x002\x00\n\x00", "1", auto, "--encoding"},
		{"Chinese in UTF-16LE without a mark", "\x29\x6e\n\x001\x00\n\x00", "温", auto, "--encoding"},
		{"cell in a code page", "a;b\n1\xa0234;2\n", "a", auto, "--encoding"},
		{"text", "a,b\n1,2\n\n3,abc\n", "b", auto, `line 4, column 2 ("b"): "abc" is not a number; mend it, or pass --na`},
		{"text column", "day,v\n31 Jan 2024,5\n", "1", auto, `"31 Jan 2024" is not a number`},
		{"text after a quote", "x\n\"1\"2\n", "x", auto, "is not a number"},
		{"damaged value below the header", "a,b\nm,1O\n1,2\n3,4\n", "2", auto, `line 2, column 2 ("b"): "1O"`},
		{"huge", "x\n1e999999999\n", "x", auto, "past the limit"},

		{"ambiguous", "a,b\n\"1,234\",1\n", "a", auto, `line 2, column 1 ("a"): "1,234" is ambiguous; pass --decimal point if it is 1234, or --decimal comma if it is 1.234`},
		{"ambiguous, one column", "x\n1,234\n5,678\n", "x", auto, `"1,234" is ambiguous`},
		{"ambiguous among points", "a\tb\n2.5\t1\n1,234\t1\n", "a", auto, `"1,234" is ambiguous`},
		{"ambiguous with semicolons", "a;b\n1.234;1\n", "a", auto, `"1.234" is ambiguous`},
		{"ambiguous beside commas", "a\tb\n1.234\t2,5\n", "a", auto, `"1.234" is ambiguous`},
		{"mixed marks", "a;b\n1.5;1\n2,5;1\n", "a", auto, `"2,5" is written with the other decimal mark`},
		{"mixed marks past the sample", longHead + "1.234\n1.234,5\n", "x", auto, "other decimal mark"},
		{"pairs", "1,5\n2,25\n", "1", auto, `"1,5" is ambiguous; pass --separator comma`},

		{"damaged first value", "1O.5\n2\n3\n", "1", auto, `line 1, column 1: "1O.5" is not a number, yet the line may be data`},
		{"error as first value", "a,#DIV/0!\nb,2\n", "2", auto, "--no-header"},
		{"text in the first row", "oops,1.5\n2,3\n4,5\n", "1", auto, `line 1, column 1: "oops"`},
		{"names or data", "id,2019\n1,5.5\n2,6\n", "2", auto, "--header"},
		{"text below the header", "x\noops\n1\n", "1", auto, `line 2, column 1 ("x"): "oops"`},
		{"short first row", "1.5,2\n3,4,5\n6,7,8\n", "2", auto, `line 1: "1.5,2" has 2 cells`},
		{"long row", "a,b\n1,2\n3,4,5\n", "a", auto, "line 3:"},
		{"unquoted thousands", "a,b\nx,1,234\ny,2,345\n", "b", auto, "line 2:"},
		{"gap between blanks", "a b c\n1 2 3\n4   6\n", "b", auto, "line 3:"},
		{"totals of something", "a,b\nx,1\nTotal sales,1\n", "b", auto, "--footer 1"},
		{"open quote", "a,b\n1,2\n3,\"x\n4,y\n", "a", auto, "line 3: a quote opens"},
		{"open quote at the top", "a,b\n3,\"x\n4,y\n", "a", auto, "line 2: a quote opens"},
		{"two open quotes", "a,b\n1,2\n3,\"x\n4,\"y\n", "a", auto, "line 3: a quote opens"},

		{"workbook", "PK\x03\x04\x14\x00", "1", auto, "save it as CSV if it is a workbook"},
		{"archive", "\x1f\x8b\x08\x00", "1", auto, "unpack it"},
		{"NUL for an empty text in line 1", "1,\x00\n3,\x00\n5,x\n", "1", auto, `tr -d '\000'`},
		{"encoding", "1\n", "1", Options{Encoding: "klingon"}, "unknown encoding"},
		{"skip all", "1\n", "1", Options{Skip: 2}, "the file has 1 lines"},
	} {
		if got, err := read(c.text, c.columns, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %.80q, %v; want an error with %q", c.name, got, err, c.want)
		}
	}
	if _, err := Read(strings.NewReader(strings.Repeat("1", MaxLine+1)), []string{"1"}, auto); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("long line: %v", err)
	}
}

// However a table of numbers is written, it is read right or refused as ambiguous.
func TestNeverMisreads(t *testing.T) {
	// By chance, a first row can look like years, or a last one hold the sum of those above it.
	inDoubt := regexp.MustCompile("ambiguous|may name the columns|looks like a row of totals")
	seeded.Check(t, func(t *rapid.T) {
		separator := rapid.SampledFrom([]string{",", ", ", ";", "\t", " ", "   "}).Draw(t, "separator")
		mark := rapid.SampledFrom([]string{".", ","}).Draw(t, "mark")
		width := rapid.IntRange(1, 4).Draw(t, "width")
		column := rapid.IntRange(1, width).Draw(t, "column")
		if separator[0] == ',' {
			mark = "."
		}
		var lines, want []string
		if rapid.Bool().Draw(t, "header") {
			lines = rapid.SampledFrom([][]string{nil, {"Yearly report of our lab", ""}}).Draw(t, "title")
			lines = append(slices.Clip(lines), strings.Join([]string{"a", "b", "c", "d"}[:width], separator))
		}
		for range rapid.IntRange(1, 4).Draw(t, "rows") {
			cells := rapid.SliceOfN(rapid.StringMatching(`-?[1-9][0-9]{0,3}(\.[0-9]{0,3}[1-9])?`), width, width).Draw(t, "cells")
			want = append(want, cells[column-1])
			lines = append(lines, strings.ReplaceAll(strings.Join(cells, separator), ".", mark))
		}
		text := strings.Join(lines, "\n")
		got, err := read(text, fmt.Sprint(column), auto)
		if err != nil && inDoubt.MatchString(err.Error()) {
			return
		}
		if got != strings.Join(want, " ") {
			t.Fatalf("%q: got %q, %v; want %q", text, got, err, want)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add("Title\n# a b\n---\n1 2\n", "b", 0)
	f.Add("sep=;\n\"a\n\";b\n1,5;NA\n", "1", 1)
	f.Add("a,b,c\n1,2\n,\n", "3", 0)
	f.Fuzz(func(t *testing.T, text, column string, footer int) {
		if table, err := Read(strings.NewReader(text), []string{column}, Options{Footer: &footer}); err == nil && table.Rows() == 0 {
			t.Error("neither rows nor an error")
		}
	})
}
