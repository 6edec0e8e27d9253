package schemetest

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// sizes tries every small number of inputs, and those just past the blocks of vector kernels.
func (c *check) sizes() {
	for _, n := range []int{1, 2, 3, 5, 6, 7, 8, 9, 17, 33} {
		data := c.dataOn(fmt.Sprint("size", n), n)
		f := must(data.Program(2, 0))
		c.expect(fmt.Sprint("dense, ", n, " inputs"), c.prepare(f, data.Labels), must(data.Want(f)), c.encrypt(data.Labels, data.Messages))
	}
}

// dataOn returns messages of their own under labels of their own.
func (x *fixture) dataOn(column string, n int) *workload.Data {
	seed := uint64(0)
	for _, letter := range []byte(column) {
		seed = 31*seed + uint64(letter)
	}
	data := must(workload.New(x.info.Modulus, n, seed))
	data.Labels = must(schemes.ColumnLabels(column, 0, n))
	return data
}

func marshal(shares []schemes.Shares) (encodings [][]byte) {
	for _, sh := range shares {
		data, err := sh.MarshalBinary()
		need("MarshalBinary", err)
		encodings = append(encodings, bytes.Clone(data))
	}
	return encodings
}

// facts checks what shares, programs and the scheme say of themselves.
func (c *check) facts() {
	if !c.Labels.Equal(c.program.Labels()) {
		c.errorf("a program has other labels than those that it was prepared with")
	}
	encodings := marshal(c.shares)
	for j, sh := range c.shares {
		decoded, err := c.DecodeShares(j+1, c.Labels, encodings[j])
		need("DecodeShares", err)
		if !c.Labels.Equal(sh.Labels()) || !c.Labels.Equal(decoded.Labels()) {
			c.errorf("the shares of server %d have other labels than their messages", j+1)
		}
		if size := sh.KeySize(); size < 0 || size > len(encodings[j]) || size != decoded.KeySize() {
			c.errorf("the shares of server %d have %d bytes, and a KeySize of %d, or %d after decoding", j+1, len(encodings[j]), size, decoded.KeySize())
		}
	}
	if c.Info() != c.info {
		c.errorf("the Info has changed from %+v to %+v", c.info, c.Info())
	}
	// A client with the same key should show as that, and not by refusing the labels.
	again, err := c.keyGen().Encrypt(schemes.UnsafeAllowReuse(c.Labels), c.Messages)
	need("Encrypt under a second key", err)
	sameBody := func(a, b []byte) bool { return bytes.Equal(c.body(a), c.body(b)) }
	if !c.holdsMessages(encodings) && slices.EqualFunc(marshal(again), encodings, sameBody) {
		c.errorf("two clients give the same shares, so KeyGen made no fresh key")
	}
}

// holdsMessages reports whether a scheme hides nothing, by its own word or because a server gets the
// messages as they are. Such a control needs no key.
func (c *check) holdsMessages(encodings [][]byte) bool {
	assumption := strings.ToLower(c.info.Assumption)
	if assumption == "" || strings.HasPrefix(assumption, "no") {
		return true
	}
	number := c.Messages[len(c.Messages)-1].Big().Bytes()
	reversed := slices.Clone(number)
	slices.Reverse(reversed)
	all := slices.Concat(encodings...)
	return bytes.Contains(all, number) || bytes.Contains(all, reversed)
}

// ownership checks that no call changes its arguments, or what an earlier call has returned.
func (c *check) ownership() {
	data := c.dataOn("own", inputs)
	messages := slices.Clone(data.Messages)
	shares := c.encrypt(data.Labels, messages)
	if !slices.Equal(messages, data.Messages) {
		c.errorf("Encrypt changed its messages")
	}
	clear(messages)
	encodings := marshal(shares)
	program := c.prepare(c.dense, data.Labels)
	answers := c.answers(program, shares)
	kept := make([]schemes.Answer, len(answers))
	for j, answer := range answers {
		kept[j] = bytes.Clone(answer)
	}

	// Further calls of every kind, which could reuse the memory of the first ones.
	other := c.dataOn("later", inputs)
	f := must(other.Program(c.info.Degree, 3))
	c.expect("a later program", c.prepare(f, other.Labels), must(other.Want(f)), c.encrypt(other.Labels, other.Messages))
	want := must(data.Want(c.dense))
	for range 2 {
		got, err := c.client.Decrypt(program, answers)
		c.compare("answers that are decrypted after other calls, or again", got, err, want)
	}
	if !reflect.DeepEqual(answers, kept) {
		c.errorf("answers have changed since Eval returned them")
	}
	c.expect("a program and shares that are used again", program, want, shares)

	for j, sh := range shares {
		encoded, err := sh.MarshalBinary()
		need("MarshalBinary", err)
		_, err = c.DecodeShares(j+1, data.Labels, encoded)
		need("DecodeShares", err)
		_, _ = c.shares[j].MarshalBinary()
		if !bytes.Equal(encoded, encodings[j]) {
			c.errorf("the shares of server %d, or their encoding, have changed since Encrypt", j+1)
		}
	}
}

// unusedLabels checks the rule on which labels a server must hold.
func (c *check) unusedLabels() {
	labels := must(schemes.NewLabels(c.Labels.At(1), "nowhere"))
	f := must(poly.NewBuilder(2).Add(field.Uint64(3), 0, 0).Build())
	want := must(f.Eval(c.info.Modulus, []field.Elem{c.Messages[1], {}}))
	c.expect("a label that occurs in no term", c.prepare(f, labels), want, c.shares)

	timesZero := c.prepare(must(poly.NewBuilder(2).Add(field.Elem{}, 0, 1).Build()), labels)
	c.refuses("Eval with a missing label in a term with coefficient 0", second(c.Eval(timesZero, c.shares[0])), schemes.ErrMissingShare)
}

// concurrent has several goroutines make every call at once, on data of their own and on shared data.
func (c *check) concurrent() {
	const goroutines, rounds = 4, 8
	// With fewer cores, the system then switches between the goroutines in the middle of a call.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), goroutines)))
	sharedWant := must(c.Want(c.dense))
	var started, done sync.WaitGroup
	started.Add(goroutines)
	for g := range goroutines {
		done.Go(func() {
			started.Done()
			started.Wait()
			c.guard(func() {
				for round := range rounds {
					data := c.dataOn(fmt.Sprint("g", g, "-", round), inputs)
					f := must(data.Program(2, 0))
					c.hammer(c.prepare(f, data.Labels), must(data.Want(f)), c.encrypt(data.Labels, data.Messages))
					c.hammer(c.program, sharedWant, c.shares)
				}
			})
		})
	}
	done.Wait()
}

// hammer repeats a request for a few milliseconds, so that calls of a microsecond overlap too.
func (c *check) hammer(p schemes.Program, want field.Elem, shares []schemes.Shares) {
	for start := time.Now(); ; {
		got, err := c.client.Decrypt(p, c.answers(p, shares))
		if err != nil || got != want {
			need("a request beside others", cmp.Or(err, errors.New("the result is wrong")))
		}
		if time.Since(start) > 3*time.Millisecond {
			return
		}
	}
}
