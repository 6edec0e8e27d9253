package report

import "testing"

func TestShortAnswersSayOnlyWhatWasMeasured(t *testing.T) {
	const wait = "Wait/scheme=a/backend=x/n=1/t=10/workers=1"
	for _, c := range []struct {
		id, title, short string
		lines            []string
	}{
		{"backends", "Which back end is the fastest?", "The fastest is y.", []string{eval("a", "x", 1, " 200"), eval("a", "y", 1, " 100")}},
		{"backends", "Which back end is the fastest?", "The fastest is y or x.", []string{eval("a", "x", 1, " 101"), eval("a", "y", 1, " 100"), eval("a", "z", 1, " 200")}},
		{"backends", "Which back end is the fastest?", "", []string{eval("a", "x", 1, " 200"), eval("a", "y", 2, " 100")}},
		{
			"servers", "What do real servers add?", "Over gRPC and without a link, the mean wait is up to 3.00× as long as in one process.",
			[]string{wait + " 100", wait + "/transport=grpc 300"},
		},
		{
			"servers", "What do real servers and a rising load add?", "Under load, the most requests served in a second are 70.0 (a on x).",
			[]string{
				"Load/scheme=a/backend=x/n=1/t=10/workers=1/rate=50 50 req/s 100",
				"Load/scheme=a/backend=x/n=1/t=10/workers=1/rate=90 70 req/s 100",
			},
		},
	} {
		var title, short string
		for _, s := range general(runOf(t, "", c.lines...)).Sections {
			if s.ID == c.id {
				title = s.Title
				short = s.Short
			}
		}
		if title != c.title || short != c.short {
			t.Errorf("got  %q, %q\nwant %q, %q", title, short, c.title, c.short)
		}
	}
}
