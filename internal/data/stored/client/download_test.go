package client_test

import (
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
)

// plainly prints a number without the code under test.
func plainly(mantissa *big.Int, decimals int) string {
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
	x := new(big.Rat).SetFrac(mantissa, scale)
	needed, _ := x.FloatPrec()
	return x.FloatString(needed)
}

func TestDownloadIsExactFromEachServerAlone(t *testing.T) {
	t.Parallel()
	for seed, o := range []client.UploadOptions{{Backend: "u128"}, {Backend: "bn254"}, {Degree: 3}, {Backend: "goldilocks"}} {
		r := newRig(t, max(o.Degree, 2))
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		bits := []int{100, 220, 100, 40}[seed]
		text := "a,b\n"
		for range 120 {
			large := new(big.Int).Lsh(big.NewInt(random.Int64N(2001)-1000), uint(random.IntN(bits-10)))
			small := []string{"", "0", "-0.001", "1200"}[random.IntN(4)]
			text += plainly(large, random.IntN(5)) + "," + small + "\n"
		}
		r.check(r.upload(r.client(), text, o))
		for only := range r.servers {
			backups := map[int][]byte{}
			for j := range r.servers {
				if j != only {
					backups[j] = r.backup(j)
					r.wipe(j)
				}
			}
			if d := r.downloads(text); len(d.Notes) != len(backups) || !strings.Contains(d.Notes[0], "dcled repair") || d.Rejected != nil || d.Vouched {
				t.Errorf("got %+v", d)
			}
			for j, file := range backups {
				r.restore(j, file)
			}
		}
	}
}

func TestDownloadKeepsTheFormOfATable(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	for text, want := range map[string]string{
		"x\n1\nNA\n2\n":                      "x\n1\n\"\"\n2\n",
		"1,2,3\n4,5,6\n":                     "1,2,3\n4,5,6\n",
		"=1+1,@a,\"b,c\",who\n-1,1e3,,ann\n": "\"'=1+1\",'@a,\"b,c\"\n-1,1000,\n",
	} {
		r.check(r.upload(r.client(), text, client.UploadOptions{}))
		r.downloads(want)
		r.check(r.client().Delete(t.Context(), "t"))
	}
}

func TestDownloadNamesALiar(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	text := counting(1, 70)
	r.check(r.upload(r.client(), text, client.UploadOptions{}))
	const shares, element = 64, 16
	for j := range 2 {
		for at := 3*shares + 15; at < 4*shares; at += element {
			r.flip(j, protocol.BlockKey(0, 1), at)
			r.blames(r.downloads(text).Rejected, j)
			r.flip(j, protocol.BlockKey(0, 1), at)
		}
	}

	// Each has a block that the other lacks.
	r.flip(0, protocol.BlockKey(0, 0), 15)
	r.flip(1, protocol.BlockKey(0, 1), 15)
	r.downloads(text)

	r.flip(1, protocol.BlockKey(0, 0), 15)
	_, err := r.client().Download(t.Context(), "t", nil, io.Discard)
	r.refused(err, "no server has a whole copy")
}

func TestDownloadDoesWithoutAServerThatIsDown(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	r.offline(0, func(string) {
		if d := r.downloads(counting(1, 3)); !errors.Is(d.Unasked, client.ErrMayBeOld) || d.Vouched {
			t.Errorf("got %+v", d)
		}
	})
}

func TestDownloadDoesWithoutAServerInTheWrongPlace(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	_, err := r.client(1, 0).Download(t.Context(), "t", nil, io.Discard)
	r.refused(err, "in the order")
	elsewhere := r.backup(1)
	r.wipe(1)
	r.repairs(2)
	r.restore(0, elsewhere)
	r.downloads(counting(1, 3))
}

func TestDownloadDoesWithoutAServerThatFailsAfterTheLogin(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	c := r.client()
	c.Before(func(position int, call *protocol.Call) error {
		if position == 1 && call.GetLogin() == nil {
			return errInterrupted
		}
		return nil
	})
	must(c.Download(t.Context(), "t", nil, io.Discard))
}

func TestADownloadUploadsAsTheSameTable(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	for _, text := range []string{
		"2020,2021\n1,2\n3,4\n", "k,2020\n1,2\n", "1,2\n5,6\n", "NA,None\n1,2\n", "-5\n1\n",
		"a,b\nNA,NA\n1,2\nNA,NA\n3,\n", "a\nNA\n1\n",
		"-dx,''=y,a\u200cb\n1,5,2\n", "y,# of items,\"a;b\",\"two\nlines\",\"\"\"\"\n1,5,2,9,4\n", "\"# of items\",y\n1,5\n",
	} {
		first := must(r.client().Upload(t.Context(), "t", strings.NewReader(text), client.UploadOptions{Format: dataset.Options{Header: new(true), Separator: dataset.Comma}}))
		var csv strings.Builder
		must(r.client().Download(t.Context(), "t", nil, &csv))
		r.check(r.client().Delete(t.Context(), "t"))
		second, err := r.client().Upload(t.Context(), "t", strings.NewReader(csv.String()), client.UploadOptions{Format: dataset.Options{Separator: dataset.Comma}})
		if err != nil || !reflect.DeepEqual(first.Info, second.Info) {
			t.Fatalf("%q gave %q: %+v, then %+v and %v", text, &csv, first, second, err)
		}
		r.downloads(csv.String())
		r.check(r.client().Delete(t.Context(), "t"))
	}
}

func TestValuesThatTheFieldCannotHoldAreRefused(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.refused(r.upload(r.client(), "x\n0.5\n1e-80\n", client.UploadOptions{}), "--round")
	r.refused(r.upload(r.client(), counting(1, 50)+"1234.5\n1.2246467991473532e-20\n", client.UploadOptions{}), "--backend bn254")
	r.holds(0)
}
