package report

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/results"
)

// runOf makes a run with six equal samples for each line, which is a cell's name, any other figures, and its time.
func runOf(t *testing.T, header string, lines ...string) *results.File {
	t.Helper()
	text := "dcled-format: 1\n" + header + "\n"
	for _, line := range lines {
		name, values, _ := strings.Cut(line, " ")
		ns := line[strings.LastIndex(line, " ")+1:]
		text += strings.Repeat("Benchmark"+name+" 1 "+values+" ns/op "+ns+" ran-ns 1 quiet-slices\n", 6)
	}
	f, err := results.Read(strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func eval(scheme, backend string, n int, rest string) string {
	return fmt.Sprintf("Eval/scheme=%s/backend=%s/n=%d%s", scheme, backend, n, rest)
}

func TestOneSentenceSaysWhoWins(t *testing.T) {
	for want, lines := range map[string][]string{
		"In Eval, a is the fastest throughout, ahead of b by 2.00× at n = 1 and by 5.00× at n = 3.": {
			eval("a", "x", 1, " 10"), eval("a", "x", 2, " 10"), eval("a", "x", 3, " 10"), eval("b", "y", 1, " 20"), eval("b", "y", 2, " 30"), eval("b", "y", 3, " 50"),
		},
		"In Eval, a is the fastest at n = 1, ahead of b by 2.00×; a and b are the fastest at n = 2, and too close to tell apart; b is the fastest at n = 3, ahead of a by 4.00×.": {
			eval("a", "x", 1, " 10"), eval("a", "x", 2, " 100"), eval("a", "x", 3, " 800"), eval("b", "x", 1, " 20"), eval("b", "x", 2, " 101"), eval("b", "x", 3, " 200"),
		},
		"In Eval of a (n = 1), y is the fastest, ahead of x by 3.00×.": {eval("a", "x", 1, " 30"), eval("a", "y", 1, " 10")},
		"In Eval of a (n = 1), prepared program is the fastest, ahead of new program by 3.00×.": {
			eval("a", "x", 1, "/program=new 30"), eval("a", "x", 1, " 10"),
		},
		// A setting that only b has, a winner on one of several back ends, a key size that needs another
		// back end, a setting before n, and a reference that comes last.
		"In Eval (n = 1, 1024 bits), a is the fastest, ahead of b by 2.00×.": {eval("a", "x", 1, " 10"), eval("b", "x", 1, "/bits=1024 20")},
		"In Eval on x, b is the fastest from n = 1 to n = 2, ahead of c by 2.00×.": {
			eval("a", "x", 3, " 1"), eval("a", "y", 3, " 1"), eval("a", "y", 1, " 1"),
			eval("b", "x", 1, " 10"), eval("c", "x", 1, " 20"), eval("b", "x", 2, " 10"), eval("c", "x", 2, " 20"),
		},
		"In Eval of b (n = 1), 1024 bits is the fastest, ahead of 4096 bits by 4.00×.": {eval("b", "x", 1, "/bits=1024 10"), eval("b", "y", 1, "/bits=4096 40")},
		"In Eval of a, new program is the fastest throughout, ahead of prepared program by 3.00× at n = 1 and by 2.00× at n = 2.": {
			eval("a", "x", 1, "/program=new 10"), eval("a", "x", 1, " 30"), eval("a", "x", 2, "/program=new 20"), eval("a", "x", 2, " 40"),
		},
		"In Eval (n = 9), b is the fastest at 5 terms, ahead of a by 2.00×; a is the fastest on the dense program, ahead of b by 3.00×.": {
			eval("a", "x", 9, " 100"), eval("b", "x", 9, " 300"), eval("a", "x", 9, "/terms=5 20"), eval("b", "x", 9, "/terms=5 10"),
		},
		"In Eval of a (n = 1), z is the fastest, ahead of x by 9.00×.": {eval("a", "x", 1, " 90"), eval("a", "y", 1, " 20"), eval("a", "z", 1, " 10")},
		"In Eval (n = 1), a is the fastest, ahead of b by 2.00×.":      {eval("a", "x", 1, " 10"), eval("b", "x", 1, " 20"), eval("plain", "x", 1, " 1")},
	} {
		var got []string
		for _, section := range general(runOf(t, "", lines...)).Sections {
			got = append(got, section.Findings...)
		}
		if !slices.Contains(got, want) {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

const withKeys = `scheme-a: servers=2 verifiable=false max-degree=2 assumption="" messages="31-bit prime" title="A" plaintext=false summary="" settings="" own-message-bits=0
scheme-b: servers=2 verifiable=false max-degree=2 assumption="" messages="mod 2^64" title="B" plaintext=false summary="" settings="/bits=3072" own-message-bits=64
backend-x: modulus=65537
`

func keySizes(t *testing.T, header string) *document.Document {
	return general(runOf(t, withKeys+header, eval("a", "x", 1, " 10"), eval("b", "x", 1, "/bits=1024 100"), eval("b", "x", 1, " 300"), eval("b", "x", 1, "/bits=4096 400")))
}

func TestRatiosReferToWhatIsNamedOrListedFirst(t *testing.T) {
	for header, want := range map[string]string{
		"":                                     "| b | x | 10.0× ±5% | 30.0× ±5% | 40.0× ±5% |",
		"first-cell: " + eval("b", "x", 1, ""): "| a | x | 0.100× ±5% | 0.0333× ±5% | 0.0250× ±5% |",
		"against: b":                           "| a | x | 0.100× ±5% | 0.0333× ±5% | 0.0250× ±5% |",
		"against: bits=3072":                   "| b | x | 0.333× ±5% | 300 ns ±2% | 1.33× ±5% |",
	} {
		if got := keySizes(t, header).Sections[0].Tables[0].Markdown(); !strings.Contains(got, want) {
			t.Errorf("with %q, no %q in\n%s", header, want, got)
		}
	}
}

func TestASchemeWithoutASettingIsDrawnAtEveryValue(t *testing.T) {
	lines := keySizes(t, "").Sections[0].Charts[0].Panels[0].Series
	if len(lines) != 2 || len(lines[0].Points) != 3 || len(lines[1].Points) != 3 || lines[0].Points[1].X != 3072 {
		t.Errorf("got %+v", lines)
	}
}

// With the back end auto, a baseline moves to another one where a key is too long for the first.
func TestASchemeThatChangesItsBackEndStaysInThePanel(t *testing.T) {
	d := general(runOf(t, withKeys, eval("a", "x", 1, " 10"), eval("b", "x", 1, " 300"), eval("b", "y", 1, "/bits=4096 400")))
	const want = "In Eval (n = 1), a is the fastest throughout, ahead of b by 30.0× at 3072 bits and by 40.0× at 4096 bits. " +
		"The messages differ in size: 17 bits (a), 64 bits (b)."
	if got := d.Sections[0].Findings[0]; got != want {
		t.Errorf("got %q", got)
	}
}

func TestEachRowHasItsOwnMessageSpace(t *testing.T) {
	text := keySizes(t, "").Outputs()[0].Content
	if !strings.Contains(text, "17-bit prime") || !strings.Contains(text, "mod 2^64") || strings.Contains(text, "31-bit") {
		t.Errorf("got\n%s", text)
	}
}

func TestCellsFile(t *testing.T) {
	records, err := csv.NewReader(strings.NewReader(keySizes(t, "").Files[0].Content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, record := range records[1:] {
		for _, name := range []string{"scheme", "bits", "degree", "transport", "time_ns", "high_ns", "samples", "estimated", "quiet"} {
			got = append(got, record[slices.Index(records[0], name)])
		}
	}
	const want = "a,,2,,10,10.2,6,false,true,b,1024,2,,100,102,6,false,true,b,3072,2,,300,306,6,false,true,b,4096,2,,400,408,6,false,true"
	if strings.Join(got, ",") != want {
		t.Errorf("got %s", strings.Join(got, ","))
	}
}
