package report

import "testing"

func TestShortAnswersSayOnlyWhatWasMeasured(t *testing.T) {
	const wait = "Wait/scheme=a/backend=x/n=1/t=10/workers=1"
	for _, c := range []struct {
		id, title, short string
		lines            []string
	}{
		{
			"waiting", "How long do clients wait when many ask at once?", "At t = 10 (n = 1, 1 worker), the mean wait is 100 ns (a on x).",
			[]string{wait + " 100", wait + "/transport=grpc 300"},
		},
		{
			"waiting", "How long do clients wait when many ask at once?", "At t = 10 (n = 1, 1 worker, grpc), the mean wait is 300 ns (a on x).",
			[]string{wait + "/transport=grpc 300"},
		},
		{
			"degree", "What does a higher degree cost?", "At degree 3 (n = 1), Eval takes from 30.0 ns (b on x) to 50.0 ns (a on x).",
			[]string{eval("a", "x", 1, " 10"), eval("a", "x", 1, "/degree=3 50"), eval("b", "x", 1, "/degree=3 30"), eval("plain", "x", 1, "/degree=4 1")},
		},
		{
			"first", "What does a new program cost?", "An operation takes up to 4.00× as long with a new program as with a prepared program.",
			[]string{eval("a", "x", 1, " 10"), eval("a", "x", 1, "/program=new 40"), eval("a", "x", 1, "/program=reused 20")},
		},
		{
			"servers", "What do real servers add?", "Without a link, the mean wait is up to 3.00× as long over gRPC as in one process.",
			[]string{wait + " 100", wait + "/transport=grpc 300"},
		},
		{
			"load", "What does a rising load do?", "The peak rate, in requests a second, is 70.0 (a on x).",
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
