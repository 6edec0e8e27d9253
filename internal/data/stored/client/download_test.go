package client_test

import (
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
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
			if d := r.downloads(text); len(d.Notes) != len(backups) || !strings.Contains(d.Notes[0], "dcled repair") || d.Rejected != nil {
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
		"=1+1,@a,\"b,c\",who\n-1,1e3,,ann\n": "'=1+1,'@a,\"b,c\"\n-1,1000,\n",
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
		if d := r.downloads(counting(1, 3)); len(d.Notes) != 1 || !strings.Contains(d.Notes[0], "may have newer") {
			t.Errorf("got %+v", d)
		}
	})
}

func TestValuesThatWrappedAreNeverGivenBack(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	u := must(r.client().Upload(t.Context(), "t", strings.NewReader("x,y\n1,1e90\n2,1\n"), client.UploadOptions{}))
	if !strings.Contains(fmt.Sprint(u.Notes), "will not give them back") {
		t.Errorf("got %q", u.Notes)
	}
	r.wipe(1)
	r.repairs(2)
	_, err := r.client().Download(t.Context(), "t", nil, io.Discard)
	r.refused(err, `"y" had too many digits`)
	var text strings.Builder
	must(r.client().Download(t.Context(), "t", []string{"x"}, &text))
	if text.String() != "x\n1\n2\n" {
		t.Errorf("got %q", &text)
	}
}

func TestDownloadDoesWithoutAServerInTheWrongPlace(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	_, err := r.client(1, 0).Download(t.Context(), "t", nil, io.Discard)
	r.refused(err, "in the order")
	r.restore(1, r.backup(0))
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
