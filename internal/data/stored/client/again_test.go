package client_test

import (
	"errors"
	"strings"
	"testing"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/values/dataset"
)

var again = client.UploadOptions{Append: true, Again: true}

// unheard appends rows, but fails to tell the user so.
func (r *rig) unheard(text string, o client.UploadOptions) {
	r.Helper()
	o.Announce = func(*client.Upload) error { return errInterrupted }
	r.refused(r.upload(r.client(), text, o), "interrupted")
}

func TestRowsThatWereGivenBeforeNeedAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 8), client.UploadOptions{}))
	r.check(r.upload(r.client(), "x\n9\n10\n", appending))
	r.repairs()
	for _, text := range []string{counting(1, 8), "x\n9\n10\n", "X\r\n10.0\r\n9\r\n", counting(1, 10), counting(1, 11)} {
		r.refused(r.upload(r.client(), text, appending), "--again")
	}
	otherRows := client.UploadOptions{Append: true, Format: dataset.Options{Footer: new(1)}}
	r.refused(r.upload(r.client(), "x\n9\n10\n", otherRows), "--again")
	r.holds(10)

	r.check(r.upload(r.client(), "x\n9\n10\n", again))
	r.check(r.upload(r.client(), "x\n9\n10\n11\n", appending)) // so few rows can be the same by chance
	r.downloads(counting(1, 10) + "9\n10\n9\n10\n11\n")
}

func TestOnlyATrueRetryAddsNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "x\n1\n", client.UploadOptions{}))
	r.check(r.upload(r.client(), "x\r\n1\r\n", client.UploadOptions{Format: dataset.Options{Header: new(true)}}))

	r.unheard("x\n2\n", appending)
	r.wipe(0)
	r.repairs(1)
	r.check(r.upload(r.client(), "x\n2\n", client.UploadOptions{Append: true, Format: dataset.Options{Header: new(true)}}))
	r.refused(r.upload(r.client(), "x\n2\n", appending), "--again")
	r.holds(2)
	if got := r.segments(0); got != 1 {
		t.Errorf("the retry has left %d segments", got)
	}

	r.unheard("x\n3\n", appending)
	r.check(r.upload(r.client(), "x\n4\n", appending))
	r.refused(r.upload(r.client(), "x\n3\n", appending), "--again")

	r.unheard("x\n5\n", appending)
	r.unheard("x\n5\n", again)
	r.check(r.upload(r.client(), "x\n5\n", again))
	r.downloads(counting(1, 5) + "5\n")
}

// The files were written by a dcled that kept no receipts, and must never be written again.
func TestTablesWithoutReceipts(t *testing.T) {
	t.Parallel()
	for _, repaired := range []bool{false, true} {
		r := newRig(t, 2)
		r.load("receiptless")
		ctx := t.Context()
		add := func(name, text string, format dataset.Options) error {
			_, err := r.client().Upload(ctx, name, strings.NewReader(text), client.UploadOptions{Append: true, Format: format})
			return err
		}
		if repaired {
			r.wipe(0)
			must(r.client().Repair(ctx))
		}
		const whole = "x,y,later\n1,5,\n,6,\n3,,\n4.5,7,\n,8,\n"
		r.downloads(whole)
		if s := must(r.summary()); s.Sum != "8.5" || s.Skipped != 2 {
			t.Errorf("got %+v", s)
		}
		r.check(r.upload(r.client(), whole, client.UploadOptions{}))
		r.refused(r.upload(r.client(), "x,y\n4.5,7\n", appending), "--again")
		r.refused(r.upload(r.client(), "x,y\n,8\n", appending), "--again") // which that dcled had not announced
		r.refused(r.upload(r.client(), "x\n9\n", appending), `unknown column "y"`)
		r.check(r.upload(r.client(), "x,y\n9,9\n", appending))
		r.downloads(whole + "9,9,\n")

		r.refused(add("commas", "v,w\n2.125,1\n", dataset.Options{}), "ambiguous")
		r.refused(add("lost", "x,y\n3,1e90\n4,1\n", dataset.Options{}), "too many for the table's field")
		var text strings.Builder
		_, err := r.client().Download(ctx, "lost", nil, &text)
		r.refused(err, `"y" had too many digits`)
		must(r.client().Download(ctx, "lost", []string{"x"}, &text))
		if text.String() != "x\n1\n2\n" {
			t.Errorf("got %q", &text)
		}

		named := dataset.Options{Encoding: "windows-1252"}
		r.refused(add("code page", "h\xf6he,gr\xf6\xdfe,x\n0,0,9\n", named), `its column 1 is "höhe"`)
		r.refused(add("code page", "größe,höhe,x\n0,0,9\n", dataset.Options{}), "first file, or pass --no-header --skip 1")
		r.check(add("code page", "gr\xf6\xdfe,h\xf6he,x\n0,0,2\n", named))
		r.check(add("code page", "gr\xf6\xdfe,h\xf6he,x\n0,0,3\n", dataset.Options{}))
		if err := add("gone", "x\n1\n", dataset.Options{}); !errors.Is(err, client.ErrNoTable) {
			t.Errorf("got %v", err)
		}
	}
}
