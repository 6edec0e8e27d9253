package dataset

import (
	"strings"
	"testing"
)

const (
	strayQuotes = "part\tv\n\"Long bolt\t5\nwasher\t7\npipe 12\"\t1\nnut\t2\n"
	escaped     = "part,v\n\"a \\\", b\",5\nc,7\n"
	years       = "shop,2021,2022\nNorth,10,20\nSouth,5,6\n"
	aligned     = "host name  cpu  mem\nweb        5    100 MB\ndb         7    200 MB\n"
	thousands   = "k\tv\tshare\na\t1.250\t29,6%\nb\t980\t23,2%\n"
	hashed      = "id,v\n1,5\n#2,7\n3,1\n"
)

// A file gives the right values without a word, or an error whose flag settles it.
func TestDoubtsAreErrors(t *testing.T) {
	for _, c := range []struct {
		name, text, columns string
		options             Options
		values              string // "" for a refusal
		said                string // in the error
	}{
		{"stray quotes", strayQuotes, "v", auto, "", "line 2: a quote makes one row of 3 lines, yet 3 of them look like rows; pass --quotes none"},
		{"stray quotes, settled", strayQuotes, "v", Options{Quoting: Unquoted}, "5 7 1 2", ""},
		{"meant quotes", strayQuotes, "v", Options{Quoting: Doubled}, "1 2", ""},
		{"stray quotes among proper ones", "a,b,v\n\"x,y\",\"z,5\n\"p,q\",7\",3\n", "v", auto, "", "a quote"},
		{"stray quotes round a remark", "k,v\n\"a,5\nsee below\nb\",7\nc,1\n", "v", auto, "", "2 of them look like rows"},
		{"stray quotes round a missing value", "k,v\n\"a,5\nb\",NA\nc,1\n", "v", auto, "", "2 of them look like rows"},
		{"an address", "to,v\n\"5 High St, Leeds\nUK\",5\nx,7\n", "v", auto, "5 7", ""},
		{"a line that ends in a comma", "comment,v\n\"Thanks,\nBob\",5\nok,7\n", "v", auto, "5 7", ""},
		{"escaped quote", escaped, "v", auto, "", "line 2: `\"a \\\", b\",5` has 3 cells but the table has 2 columns (separator: comma); pass --quotes backslash"},
		{"escaped quote, settled", escaped + "\"\\\\\",1\n\"\\\"\",2\n", "v", Options{Quoting: Escaped}, "5 7 1 2", ""},

		{"header of numbers", years, "3", auto, "", "may name the columns; pass --header"},
		{"header of numbers, settled", years, "3", Options{Header: new(true)}, "20 6", ""},
		{"no header, settled", years, "3", Options{Header: new(false)}, "2022 20 6", ""},
		{"number or name", "0,1,2\n5,6,7\n", "1", Options{Header: new(true)}, "", `write "column 1" for that with the number, or "column 2"`},
		{"number, settled", "0,1,2\n5,6,7\n", "column 1", Options{Header: new(true)}, "5", ""},
		{"a name like a number", "a,column 1\n5,6\n", "column 1", auto, "6", ""},
		{"one year", "shop,2021\nNorth,10\nSouth,5\n", "2", auto, "", "--header"},
		{"nothing but years", "2021,2022\n1,2\n3,4\n", "2", auto, "", "--header"},
		{"months", "k,202101,202102\na,1,2\n", "2", auto, "", "--header"},
		{"years below a title", "Sales,,\n" + years, "3", auto, "", "line 2"},
		{"years in quotes", "\"2021\",\"2022\"\n1,2\n", "2", auto, "2", ""},
		{"numbered columns", ",0,1\n0,5,7\n1,6,2\n", "3", auto, "", "--header"},
		{"numbered days", "who,1,2,3\na,5,7,2\n", "4", auto, "", "--header"},
		{"years as data", "2021,5\n2022,7\n", "1", Options{Separator: Comma}, "2021 2022", ""},
		{"a price like a year", "k,v\na,2000\nb,150\n", "v", auto, "2000 150", ""},
		{"counting", "1,2,3\n7,5,9\n", "3", auto, "3 9", ""},
		{"a number in quotes for its comma", "a,\"1,234.5\"\nb,7\n", "2", auto, "1234.5 7", ""},
		{"a blank name past the last column", "a,b,\n1,2\n", " ", auto, "", "unknown column"},
		{"placeholder in another column", "1,?,5\n2,3,7\n3,4,1\n", "3", auto, "5 7 1", ""},
		{"word for missing in another column", "1,none known,5\n2,3,7\n3,4,1\n4,none known,2\n5,5,9\n", "3", auto, "5 7 1 2 9", ""},
		{"placeholder in this column", "1,?,5\n2,3,7\n3,4,1\n", "2", auto, "", `"?" is not a number`},
		{"units", "time,temp\nUTC,degC\n2020-01-01,5.5\n2020-01-02,6.5\n", "temp", auto, "5.5 6.5", ""},
		{"two rows of units", "t,v\nTS,kg\n,Avg\n9:00,5\n9:10,6\n", "v", auto, "5 6", ""},
		{"units by number", "a,b\nm,kg\n1,2\n", "2", auto, "2", ""},
		{"units with powers", "a,v\nm2,m s-1\n1,5\n2,7\n", "v", auto, "5 7", ""},
		{"no units beside a date", "day,v\n2024-01-02,pending\n2024-01-03,5\n2024-01-04,7\n", "v", auto, "", "--na"},
		{"no units with a number inside", "k,v\na,about 5\nb,5\nc,7\n", "v", auto, "", "--na"},
		{"no units beside a name", "name,v\nAl,<LOD\nBob,7\nCy,9\n", "v", auto, "", "--na"},
		{"no units, settled", "a,b\nlow,high\n1,2\n3,4\n", "b", Options{Missing: []string{"high"}}, "2 4 _", ""},
		{"no units", "k,v\na,n.d.\nb,5\nc,6\nd,n.d.\ne,7\n", "v", auto, "", "--na"},
		{"header again", years + years, "2022", auto, "20 6 20 6", ""},

		{"row names", "\"a\" \"b\"\n\"1\" 10 100\n\"2\" 20 200\n", "a", auto, "10 20", ""},
		{"row names by number", "\"a\" \"b\"\n\"1\" 10 100\n\"2\" 20 200\n", "2", auto, "10 20", ""},
		{"row names with tabs", "a\tb\ngene1\t10\t100\ngene2\t20\t200\n", "b", auto, "100 200", ""},
		{"row numbers", "    a    b\n0  10  100\n1  20  200\n", "a", auto, "10 20", ""},
		{"row names with commas", "\"a\",\"b\"\n\"Mazda\",10,1\n\"Fiat\",20,2\n", "a", auto, "10 20", ""},
		{"some row numbers", "    a    b\n3  10  100\n7  20  200\n", "a", auto, "10 20", ""},
		{"no row names", "a,b\n1,1,234\n2,2,345\n", "b", auto, "", "has 3 cells"},
		{"no row names between blanks", "cpu mem\n1 100 MB\n2 200 MB\n", "cpu", auto, "", "has 3 cells"},

		{"aligned", aligned, "cpu", auto, "", `"cpu" is word 3 of the header, but does not stand above word 3`},
		{"aligned, settled", aligned, "2", Options{Skip: 1, Header: new(false)}, "5 7", ""},
		{"aligned to the right", "host name  cpu     mem\nweb          5  100 MB\ndb          17  200 MB\n", "cpu", auto, "", "does not stand above"},
		{"aligned but for one row", "host name  cpu  mem\nweb        5    100 MB\nlong-hostname 7  200 MB\n", "cpu", auto, "", "does not stand above"},
		{"aligned numbers", "Job id  procs  limit\n1       4      2 000\n", "procs", auto, "", "does not stand above"},
		{"two spaces, not aligned", "id  x  y  z\nalpha  1  2  3\ngamma  4  5  6\n", "y", auto, "2 5", ""},
		{"aligned well", "host  cpu  mem\nweb   5    100\ndb    7    200\n", "cpu", auto, "5 7", ""},
		{"numbers below a plain header", "x y z\n1   2   3\n", "z", auto, "3", ""},
		{"blank or thousands", "1 100\n2 200\n", "1", Options{Header: new(false)}, "", "--separator none if"},
		{"pipe", "id|v\n1|5\n2|7\n", "v", auto, "5 7", ""},
		{"pipes in text", "id,tags\n1,a|b\n2,c|d\n", "id", auto, "1 2", ""},

		{"comma shown by a percentage", thousands, "v", auto, "", `"1.250" is ambiguous`},
		{"comma shown by a price", "v\tp\n1.250\t3,50 €\n", "v", auto, "", `"1.250" is ambiguous`},
		{"thousands, settled", thousands, "v", commas, "1250 980", ""},
		{"nothing shows the mark", "v\n980\n1.250\n", "v", auto, "", "--decimal comma if it is 1250"},
		{"nothing shows it, past the sample", longHead + "1.250\n", "x", auto, "", "line 1003"},
		{"only a date shows a point", "d\tv\n01.02\t1.250\n03.02\t980\n", "v", auto, "", "--decimal comma if it is 1250"},
		{"only another column shows a comma", "d\tv\n2,5\t1,250\n", "v", auto, "1.25", ""},
		{"tabs", "k\tv\na\t1.234\nb\t12.500\n", "v", auto, "", "--decimal comma if it is 1234"},
		{"tabs beside decimal points", "k\tv\n0.5\t1.234\n1.5\t12.500\n", "v", auto, "1.234 12.5", ""},
		{"three decimals in a CSV", "k,v\na,12.500\nb,980\n", "v", auto, "12.5 980", ""},
		{"the point is shown past the sample", longHead + "1.250\n0.5\n", "x", auto, longWant + "1.25 0.5", ""},
		{"the point is shown", "v\n1.250\n0.125\n", "v", auto, "1.25 0.125", ""},

		{"comments", "id,v\n1,5\n# swapped\n2,7\n# again, sorry\n", "v", auto, "5 7", ""},
		{"comment or data", hashed, "v", auto, "", `line 3, "#2,7", may be a comment or data; pass --comments`},
		{"more comments than data", "a b v\n# run 5\n# seed 7\n1 2 3\n", "v", auto, "", "line 2"},
		{"a comment shows no mark", "k\tv\n#a\t2.5\nb\t1.250\n", "v", Options{Comments: new(true)}, "", "--decimal comma if it is 1250"},
		{"nor does a detected one", "k v\na 980\nb 1.250\nc 7\n# 2.5 mm probe\n", "v", auto, "", "--decimal comma if it is 1250"},
		{"slashes", "id,v\n1,5\n//2,7\n", "v", auto, "", "--comments"},
		{"dashes", "id,v\n-- 1,5\n2,7\n", "v", auto, "", "--comments"},
		{"other marks, settled", "id,v\n1,5\n% 2,7\n;3,9\n-4,1\n--,2\n", "v", Options{Comments: new(true)}, "5 1 2", ""},
		{"an empty first cell", "id;v\n1;5\n;7\n", "v", auto, "5 7", ""},
		{"comment, settled", hashed, "v", Options{Comments: new(true)}, "5 1", ""},
		{"data, settled", hashed, "v", Options{Comments: new(false)}, "5 7 1", ""},
		{"quotes in comments", "a v\n1 5\n# \"new\n2 7\n# end\"\n3 1\n4 1\n", "v", auto, "", "--comments"},
		{"quotes in comments, settled", "a v\n1 5\n# \"new\n2 7\n# end\"\n3 1\n# bye", "v", Options{Comments: new(true)}, "5 7 1", ""},
		{"comments past the sample", longHead + "# a\n2\n# b\n", "x", Options{Comments: new(true)}, longWant + "2", ""},
		{"a damaged order", "id,v\n#1001,5\n#1002,$7\n#1003,1\n", "v", auto, "", "is not a number"},
		{"colours", "c,v\n#f00,5\n#0f0,7\n", "v", auto, "5 7", ""},
		{"a spreadsheet's error", "v\n5\n#DIV/0!\n7\n", "v", auto, "", "is not a number"},
	} {
		values, err := read(c.text, c.columns, c.options)
		said := ""
		if err != nil {
			said = err.Error()
		} else if table, err := Read(strings.NewReader(c.text), []string{c.columns}, c.options); err == nil {
			said = strings.Join(table.Notes, "\n")
		}
		if values != c.values || !strings.Contains(said, c.said) || c.said == "" && said != "" {
			t.Errorf("%s: got %.80q and %q; want %.80q and %q", c.name, values, said, c.values, c.said)
		}
	}
}

// An empty list is what --columns "" gives. Only nil means all columns.
func TestOpenRefusesAnEmptyListOfColumns(t *testing.T) {
	if _, err := Open(strings.NewReader(years), []string{}, auto); err == nil {
		t.Error("no error")
	}
}
