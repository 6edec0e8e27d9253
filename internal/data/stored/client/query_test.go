package client_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/data/jobs/model"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
)

// randomRows returns rows of a, a text, b and c. Later ones have more decimals, and some
// stretches of a are empty for longer than a block or a segment.
func randomRows(random *rand.Rand, n int) (rows []string) {
	gap, length := 1+random.IntN(n), []int{0, 20, 110}[random.IntN(3)]
	for i := range n {
		cell := func(empty bool) string {
			if empty || i > 8 && random.IntN(8) == 0 {
				return []string{"", "NA"}[random.IntN(2)]
			}
			return strconv.FormatFloat(random.NormFloat64()*50, 'f', 4*i/n, 64)
		}
		rows = append(rows, fmt.Sprintf("%s,name,%s,%s\n", cell(i > 8 && i >= gap && i < gap+length), cell(false), cell(false)))
	}
	return rows
}

// answers returns the JSON of an application's result, without its cost.
func answers[R any](result *R, err error) string {
	fields := map[string]json.RawMessage{}
	if err := json.Unmarshal(must(json.Marshal(must(result, err))), &fields); err != nil {
		panic(err)
	}
	delete(fields, "cost")
	return string(must(json.Marshal(fields)))
}

func TestAnswersEqualThoseOnTheWholeFile(t *testing.T) {
	t.Parallel()
	const header = "a,who,b,c\n"
	m := must(model.Read(strings.NewReader(`{"version": 1, "inputs": ["c", "a"], "outputs": ["y"],
		"polynomial": [{"coefficient": -6.5}, {"coefficient": 0.25, "times": ["a"]}, {"coefficient": 3, "times": ["a", "c"]}]}`)))
	ctx := t.Context()
	questions := []struct {
		degree  int
		columns []string
		ask     func(jobs.Source) string
	}{
		{2, []string{"a"}, func(s jobs.Source) string { return answers(s.Summarize(ctx)) }},
		{2, []string{"C", "1", "b"}, func(s jobs.Source) string { return answers(s.Regress(ctx, jobs.Shape{})) }},
		{4, []string{"a", "b"}, func(s jobs.Source) string {
			return answers(s.Regress(ctx, jobs.Shape{NoIntercept: true, Powers: 2}))
		}},
		{2, m.Inputs, func(s jobs.Source) string { return answers(s.Predict(ctx, m, false)) }},
		{3, m.Inputs, func(s jobs.Source) string { return answers(s.Predict(ctx, m, true)) }},
		{4, []string{"b"}, func(s jobs.Source) string { return answers(s.CentralMoments(ctx, 4)) }},
	}
	r := newRig(t, 4)
	for seed := range 6 { // each degree on each back end
		random, c := rand.New(rand.NewPCG(uint64(seed), 1)), r.client()
		rows := randomRows(random, 20+random.IntN(300))
		o := client.UploadOptions{Degree: 2 + seed%3, Backend: []string{"", "bn254"}[seed%2]}
		for rest, first := rows, true; len(rest) > 0; first = false {
			n := min(len(rest), []int{9, 50, 130}[random.IntN(3)])
			r.check(r.upload(c, header+strings.Join(rest[:n], ""), map[bool]client.UploadOptions{true: o, false: appending}[first]))
			rest = rest[n:]
		}
		for k, q := range questions {
			if q.degree > o.Degree {
				continue
			}
			whole := must(dataset.Read(strings.NewReader(header+strings.Join(rows, "")), q.columns, dataset.Options{}))
			selection := must(c.Select(ctx, "t", q.columns))
			if got, want := q.ask(jobs.Stored(selection)), q.ask(jobs.InMemory(whole, jobs.Options{Catalog: catalog.Builtin()})); got != want {
				t.Errorf("seed %d, question %d:\n got %s\nwant %s", seed, k, got, want)
			}
			selection.Close()
		}
		r.check(c.Delete(ctx, "t"))
	}
}

func TestNothingWrapsAround(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	text := "x\n" + strings.Repeat("123456789012.123456789\n-1\n", 5)
	r.check(r.upload(r.client(), text, client.UploadOptions{Backend: "u128"}))
	_, err := r.summary()
	r.refused(err, `uploaded with --backend bn254, or with --round 7, which changes the data: "x" keeps at most 19 of its 21 digits`)
	for _, o := range []client.UploadOptions{{}, {Backend: "bn254"}, {Backend: "u128", Format: dataset.Options{Decimals: new(7)}}} {
		r.check(r.client().Delete(t.Context(), "t"))
		r.check(r.upload(r.client(), text, o))
		if s := must(r.summary()); !strings.HasPrefix(string(s.Stddev), "65067440982.05") {
			t.Errorf("with %+v: %+v", o, s)
		}
	}

	// The squares of a block fit the field, and those of a segment do not.
	r.check(r.client().Delete(t.Context(), "t"))
	r.check(r.upload(r.client(), "x\n"+strings.Repeat("3000000000000000001\n", 50), client.UploadOptions{}))
	if s := must(r.summary()); s.Variance != "0" {
		t.Errorf("the variance of a constant is %s", s.Variance)
	}
}

func TestChangedShareIsRejected(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 40), client.UploadOptions{}))
	const shares, element = 64, 16
	for j := range 2 {
		for at := 3*shares + 15; at < 4*shares; at += element {
			r.flip(j, protocol.BlockKey(0, 1), at)
			_, err := r.summary()
			r.blames(err, j)
			r.flip(j, protocol.BlockKey(0, 1), at)
		}
	}
	r.holds(40)
	r.flip(0, []byte("n\x00\x00\x00\x00"), 14)
	_, err := r.summary()
	r.blames(err, 0)
}

func TestOlderCopyIsRejected(t *testing.T) {
	t.Parallel()
	for j := range 2 {
		for name, change := range map[string]func(*rig){
			"append": func(r *rig) { r.check(r.upload(r.client(), counting(11, 20), appending)) },
			"delete": func(r *rig) { r.check(r.client().Delete(r.Context(), "t")) },
			"replace": func(r *rig) {
				r.check(r.client().Delete(r.Context(), "t"))
				r.check(r.upload(r.client(), counting(1, 10), client.UploadOptions{}))
			},
		} {
			t.Run(fmt.Sprint(name, j), func(t *testing.T) {
				r := newRig(t, 2)
				var empty, old []byte
				r.offline(j, func(path string) { empty = must(os.ReadFile(path)) })
				r.check(r.upload(r.client(), counting(1, 10), client.UploadOptions{}))
				r.offline(j, func(path string) { old = must(os.ReadFile(path)) })
				change(r)
				for _, file := range [][]byte{empty, old} {
					r.offline(j, func(path string) { r.check(os.WriteFile(path, file, 0o600)) })
					_, err := r.summary()
					r.blames(err, j)
					_, err = r.client().List(t.Context())
					r.blames(err, j)
					r.blames(r.upload(r.client(), counting(21, 30), appending), j)
				}
				r.blames(r.client().Delete(t.Context(), "t"), j)
				r.check(r.client().ForceDelete(t.Context(), "t"))
				r.holds(0)
			})
		}
	}
}

func TestDamagedRecordLosesNoOtherTable(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	must(r.client().Upload(t.Context(), "other", strings.NewReader(counting(1, 5)), client.UploadOptions{}))
	r.edit(1, func(table *bolt.Bucket) { r.check(table.Put([]byte("record"), []byte("scribble"))) })
	r.check(r.upload(r.client(), counting(1, 10), client.UploadOptions{}))
	tables, err := r.client().List(t.Context())
	if r.blames(err, 1); len(tables) != 1 {
		t.Errorf("got %v", tables)
	}
	r.check(r.client().ForceDelete(t.Context(), "other"))
	must(r.client().List(t.Context()))
	r.holds(10)
}

// The files were written by dcled keygen and dcled upload, and must never be written again.
func TestFormat1(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.load("format1")
	// x is 1, empty, 3 and, appended, 4.5. A second table has been deleted.
	if s := must(r.summary()); s.Counts != (jobs.Counts{Count: 3, Skipped: 1}) || s.Sum != "8.5" {
		t.Errorf("got %+v", s)
	}
	r.check(r.upload(r.client(), "y,x\n0,1.5\n", appending))
	r.wipe(0)
	must(r.client().Repair(t.Context()))
	if s, tables := must(r.summary()), must(r.client().List(t.Context())); s.Variance != "2.5" || len(tables) != 1 {
		t.Errorf("got %+v and %+v", s, tables)
	}
}
