package client_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
)

func TestAppendFillsNoWrongColumn(t *testing.T) {
	t.Parallel()
	r, headed := newRig(t, 2), dataset.Options{Header: new(true)}
	for _, c := range []struct{ first, later, want string }{
		{",a,b\n0,1,2\n", "b,a,\n50,5,2\n", `its column 1 is "b"`},
		{"id,1,2\n7,10,20\n", "id,2,1\n9,60,50\n", "its column 2 is"},
		{"x,x,y\n1,2,3\n", "y,x,x\n3,1,2\n", `its column 1 is "y"`},
		{"höhe,x\n1,2\n", "h\xf6he,x\n1,2\n", "--encoding"},
		{"höhe,x\n,2\n", "h\xf6he,x\n1,2\n", "--encoding"},
		{"Age,age\n1,2\n", "age\n300\n", "would fill both"},
		{"1,2\n3,4\n", "1,2\n5,6\n", "--no-header if"},
		{"x,y\n3,4\n", "5,6\n", "--no-header if"},
	} {
		r.check(r.upload(r.client(), c.first, client.UploadOptions{Format: headed}))
		r.refused(r.upload(r.client(), c.later, appending), c.want)
		r.check(r.client().Delete(t.Context(), "t"))
	}
}

func TestAppendFindsColumnsWithoutUsableNames(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	for _, c := range []struct {
		first, later string
		columns      []string
	}{
		{",x\n0,1\n", "id,x\n0,2\n", nil},
		{"w,w,x\n0,0,1\n", "w,w,x\n0,0,2\n", []string{"1", "3"}},
		{"5,x\n0,1\n", "5,x\n0,2\n", nil},
	} {
		r.check(r.upload(r.client(), c.first, client.UploadOptions{Columns: c.columns, Format: dataset.Options{Header: new(true)}}))
		r.check(r.upload(r.client(), c.later, appending))
		r.holds(2)
		r.check(r.client().Delete(t.Context(), "t"))
	}
}

func TestAppendWithoutHeaderDropsNoRow(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "1\n2\n", client.UploadOptions{}))
	r.refused(r.upload(r.client(), "lost\n3\n", appending), `"lost" is not a number`)
}

func TestAppendKeepsTheFirstUploadsSettings(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "w,x\n0,1.04\n0,-999\n", client.UploadOptions{Columns: []string{"x"}, Format: dataset.Options{Missing: []string{"-999"}, Decimals: new(1)}}))
	r.check(r.upload(r.client(), "x\n-999\n2.04\n", client.UploadOptions{Append: true, Columns: []string{"x"}}))
	r.check(r.upload(r.client(), "9,3\n", client.UploadOptions{Append: true, Format: dataset.Options{Header: new(false)}}))
	r.holds(3)
}

// Each case is a first file and an appended one, with the table that results or else the refusal.
func TestAppendKeepsTheMeaningOfTheTable(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	type options = client.UploadOptions
	comma := options{Format: dataset.Options{Mark: decimal.Comma}}
	headed := options{Format: dataset.Options{Header: new(true)}}
	for _, c := range []struct {
		first, later       string
		atFirst, atLater   options
		want, says, refuse string
	}{
		{first: "v;w\n1.234,5;1\n", later: "v;w\n3,125;2\n", want: "v,w\n1234.5,1\n3.125,2\n"},
		{first: "v;w\n1.234,5;1\n", later: "v;w\n3.000;2\n1.000,5;1\n", want: "v,w\n1234.5,1\n3000,2\n1000.5,1\n"},
		{first: "v;w\n1.234,5;1\n", later: "v;w\n3.125;2\n", refuse: "ambiguous"},
		{first: "v;w\n1.234,5;1\n", later: "v,w\n3.125,2\n", refuse: "ambiguous"},
		{first: "v;w\n1.234,5;1\n", later: "v\tw\n3,125\t2\n", refuse: "ambiguous"},
		{first: "v\n1.234,5\n", later: "v\n3.125\n", refuse: "ambiguous"},
		{first: "v\tw\n1,234.5\t1\n", later: "v\tw\n3,000\t2\n", refuse: "ambiguous"},
		{first: "v,w\n1.5,1\n", later: "v;w\n3.125;2\n", refuse: "ambiguous"},
		{first: "v,w\n1.5,1\n", later: "v,w\n3.125,2\n", want: "v,w\n1.5,1\n3.125,2\n"},
		{first: "v\tw\n1,5\t1\n", later: "v\tw\n3.000\t2\n", refuse: "ambiguous"},
		{first: "v\tw\n1,5\t1\n", later: "v\tw\n1\t3.000\n", refuse: "ambiguous"},
		{first: "v\tw\n1,5\t1\n", later: "v\tw\n2.5\t2\n", want: "v,w\n1.5,1\n2.5,2\n"},
		{first: "v\tw\n1\t1\n", atFirst: comma, later: "v,w\n1.125,2.5\n", refuse: "ambiguous"},
		{first: "v\tw\n1\t1\n", atFirst: comma, later: "v,w\n1.125,2\n", atLater: options{Format: dataset.Options{Mark: decimal.Point}}, want: "v,w\n1,1\n1.125,2\n"},

		{first: "v\n10\n", later: "v\n0.30000000000000004\n1500\n", refuse: "pass --round 15"},
		{first: "v\n10\n", later: "v\n1e40\n1\n", refuse: "--backend bn254"},
		{first: "v\n1e20\n1\n", atFirst: options{Backend: "u128"}, later: "v\n2e20\n1\n", want: "v\n100000000000000000000\n1\n200000000000000000000\n1\n"},

		{first: "v,remark\n1,\n", later: "v,remark\n2,late\n", want: "v,remark\n1,\n2,\n", says: `text are left out: "remark"`},
		{first: "remark,v\n,1\n", later: "v\n2\n", want: "remark,v\n,1\n,2\n"},
		{first: "v,remark\n1,\n", later: "v,remark\n2,5\n", atLater: options{Columns: []string{"v"}}, want: "v,remark\n1,\n2,\n"},
		{first: "v,remark\n1,\n", later: "remark,v\n5,2\n", want: "v,remark\n1,\n2,5\n"},
		{first: "v,remark\n1,5\n", later: "v\n2\n", refuse: `unknown column "remark"`},

		{first: "v\n1\n", later: "v,w\n2,7\n", refuse: `"7" would be lost`},
		{first: "v\n1\n", later: "v,w\n2,7\n", atLater: options{Columns: []string{"v"}}, want: "v\n1\n2\n"},
		{first: "v,w\n1,7\n", atFirst: options{Columns: []string{"v"}}, later: "w,v\n8,2\n", want: "v\n1\n2\n"},
		{first: "v,dose\n1,\n", later: "v,dose\n2,low\n4,7\n9,low\n", refuse: `"7" would be lost`},
		{first: "v,dose\n1,\n", later: "v,dose\n" + strings.Repeat("2,low\n", 1100) + "4,7 mg\n", refuse: "line 1102"},
		{first: "v,dose\n1,\n", later: "v,dose_mg\n2,8\n", refuse: `"8" would be lost`},
		{first: "v\n1\n", later: "v\n", want: "v\n1\n"},
		{first: "1\n", later: "", want: "1\n"},
		{first: "v,w\n1,2\n", later: "\ufeffv,w\n3,4\n\ufeffv,w\n5,6\n", want: "v,w\n1,2\n3,4\n5,6\n"},
		{first: "town,2019,2020\nA,1,2\n", atFirst: headed, later: "town,2020,2021\nC,6,5\n", refuse: "lacks the names"},
		{first: "town,2019,2020\nA,1,2\n", atFirst: headed, later: "town,2019,2021\nC,6,5\n", refuse: "lacks the names"},
		{first: "town,2019\nA,1\n", atFirst: headed, later: "town,2020\nC,6\n", atLater: options{Format: dataset.Options{Header: new(false)}}, refuse: "no row of data"},
	} {
		r.check(r.upload(r.client(), c.first, c.atFirst))
		c.atLater.Append = true
		u, err := r.client().Upload(t.Context(), "t", strings.NewReader(c.later), c.atLater)
		switch {
		case c.refuse != "":
			r.refused(err, c.refuse)
		case err != nil || !strings.Contains(fmt.Sprint(u.Notes), c.says):
			t.Errorf("%q after %q: got %+v and %v", c.later, c.first, u, err)
		default:
			r.downloads(c.want)
		}
		r.check(r.client().Delete(t.Context(), "t"))
	}
}

func TestAColumnsFirstNumbersSetItsMark(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "v\tw\n1\t\n", client.UploadOptions{}))
	r.check(r.upload(r.client(), "v\tw\n2\t1.000,5\n", appending))
	r.check(r.upload(r.client(), "v;w\n3;2,125\n", appending))
	r.refused(r.upload(r.client(), "v\n4\n", appending), `unknown column "w"`)
	r.downloads("v,w\n1,\n2,1000.5\n3,2.125\n")
}

func TestBothSpellingsOfAnAccentNameOneTable(t *testing.T) {
	t.Parallel()
	for _, names := range [][2]string{{"caf\u00e9", "cafe\u0301"}, {"cafe\u0301", "caf\u00e9"}} {
		c := newRig(t, 2).client()
		must(c.Upload(t.Context(), names[0], strings.NewReader("x\n1\n"), client.UploadOptions{}))
		if _, err := c.Upload(t.Context(), names[1], strings.NewReader("x\n2\n"), client.UploadOptions{}); !errors.Is(err, client.ErrExists) {
			t.Errorf("got %v", err)
		}
		must(c.Upload(t.Context(), names[1], strings.NewReader("x\n2\n"), appending))
		if tables := must(c.List(t.Context())); len(tables) != 1 || tables[0].Rows != 2 || tables[0].Name != names[0] {
			t.Errorf("got %+v", tables)
		}
	}
}

func TestANameThatCannotBeReadIsNotStored(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	for _, columns := range [][]string{nil, {"1"}} {
		r.refused(r.upload(r.client(), "h\xf6he,x\n0,1\n", client.UploadOptions{Columns: columns}), "--encoding")
	}
	r.check(r.upload(r.client(), "h\xf6he,x\n0,1\n", client.UploadOptions{Columns: []string{"x"}}))
}

func TestAColumnsNumberIsNotTakenForAnothersName(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "id,1,2\n100,5,7\n", client.UploadOptions{Format: dataset.Options{Header: new(true)}}))
	_, err := r.client().Select(t.Context(), "t", []string{"1"})
	r.refused(err, `write "column 1"`)
	s := must(r.client().Select(t.Context(), "t", []string{"column 1", "column 2", "3"}))
	defer s.Close()
	if got := fmt.Sprint(s.Names); got != "[id 1 2]" {
		t.Errorf("got %s", got)
	}
}
