package paper

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

func TestWhenDelegatingPays(t *testing.T) {
	text := "dcled-format: 1\n"
	add := func(scheme, link string, store, ask int) {
		const conditions = "workers=1/transport=grpc"
		text += strings.Repeat(fmt.Sprintf("BenchmarkStore/scheme=%s/backend=x/n=9/%s/link=%s 1 %d ns/op\n", scheme, conditions, link, store), 6)
		text += strings.Repeat(fmt.Sprintf("BenchmarkWait/scheme=%s/backend=x/n=9/t=1/%s/program=new/link=%s/shape=squares 1 %d ns/op\n", scheme, conditions, link, ask), 6)
	}
	// At k = 5 the first has the same total as fetch, and at k = 3 so has the last.
	for link, waits := range map[string][2]int{"4Gbit@1ms": {1400, 20}, "3Gbit@1ms": {1400, 200}, "2Gbit@1ms": {1400, 100}, "1Gbit@1ms": {700, 200}} {
		add(dcled, link, waits[0], waits[1])
		add(fetch, link, 1000, 100)
	}
	f, err := results.Read(strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	s := networkSection(report.Select(f))
	const want = "If the client stores 9 inputs and asks k times for a new sum of squares, 2S-DCLED beats fetch from k = ~6 over 4Gbit@1ms, " +
		"never beats fetch over 3Gbit@1ms, may or may not beat fetch over 2Gbit@1ms and beats fetch only up to k = ~2 over 1Gbit@1ms."
	if !slices.Equal(s.Findings, []string{want}) {
		t.Errorf("got %q", s.Findings)
	}
	if !strings.Contains(strings.Join(strings.Fields(onTerminal(t, f)), " "), want) {
		t.Error("the report of a run without the paper's cells leaves that out")
	}
	totals := s.Charts[1].Panels[0].Series[0].Points
	if first, last := totals[0], totals[len(totals)-1]; first.Median != 1420 || first.Estimated || last.Median != 21400 || !last.Estimated {
		t.Errorf("the totals go from %+v to %+v", first, last)
	}
}
