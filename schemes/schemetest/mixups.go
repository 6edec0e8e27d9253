package schemetest

import (
	"fmt"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// mixUps makes the mistakes that a careless program could make. Each must end in an error or, where
// it does no harm, in the right value.
func (c *check) mixUps() { c.unlessByChance((*check).mistakes) }

func (c *check) mistakes() {
	c.mixUpShares()
	c.mixUpKeys()
	c.mixUpPrograms()

	answers := c.answers(c.program, c.shares)
	for j := 1; j < len(answers); j++ {
		swapped := slices.Clone(answers)
		swapped[0], swapped[j] = swapped[j], swapped[0]
		c.notWrong(fmt.Sprint("the answers of servers 1 and ", j+1, " swapped"), c.client, swapped)
		c.notWrong(fmt.Sprint("the answer of server 1 also for server ", j+1), c.client, replaced(answers, j, answers[0]))
	}
}

// notWrong decrypts answers as those of the fixture's program.
func (c *check) notWrong(mistake string, client schemes.Client, answers []schemes.Answer) {
	want := must(c.Want(c.dense))
	if got, err := client.Decrypt(c.program, answers); err == nil && got != want {
		c.errorf("%s: Decrypt returned %v and no error, but the program's value is %v", mistake, got, want)
	}
	encoded := must(schemes.EncodeProgram(c.info.Modulus, c.dense, c.Labels))
	if got, err := schemes.DecryptEncoded(c.Scheme, client, encoded, answers); err == nil && got != want {
		c.errorf("%s: DecryptEncoded returned %v and no error, but the program's value is %v", mistake, got, want)
	}
}

// An upload is encoded shares, with the labels that a server is told they have.
type upload struct {
	labels *schemes.Labels
	shares schemes.Shares
}

// serve has server j+1 decode uploads(j) and evaluate the fixture's program, and then decrypts. An
// error on the way is as good as one at the end.
func (c *check) serve(mistake string, uploads func(j int) []upload) {
	answers := make([]schemes.Answer, c.info.Servers)
	for j := range answers {
		var batches []schemes.Shares
		for _, u := range uploads(j) {
			batch, err := c.DecodeShares(j+1, u.labels, must(u.shares.MarshalBinary()))
			if err != nil {
				return
			}
			batches = append(batches, batch)
		}
		var err error
		if answers[j], err = c.Eval(c.program, batches...); err != nil {
			return
		}
	}
	c.notWrong(mistake, c.client, answers)
}

func (c *check) mixUpShares() {
	c.serve("shares decoded for the wrong server", func(j int) []upload {
		return []upload{{c.Labels, c.shares[len(c.shares)-1-j]}}
	})
	swapped := must(schemes.NewLabels(c.Labels.At(1), c.Labels.At(0), c.Labels.At(2), c.Labels.At(3)))
	c.serve("shares decoded with their labels in another order", func(j int) []upload {
		return []upload{{swapped, c.shares[j]}}
	})
	for _, n := range []int{inputs - 1, inputs} { // a fingerprint must not pass for the shares of one more input
		other := c.dataOn(fmt.Sprint("mistaken", n), n)
		shares := c.encrypt(other.Labels, other.Messages)
		c.serve(fmt.Sprint("the shares of ", n, " other labels"), func(j int) []upload { return []upload{{c.Labels, shares[j]}} })
	}
}

func (c *check) mixUpKeys() {
	stranger := c.keyGen()
	c.notWrong("another client", stranger, c.answers(c.program, c.shares))
	messages := c.dataOn("stranger", inputs).Messages
	c.notWrong("another client's shares of the same labels", c.client, c.answers(c.program, must(c.keyGen().Encrypt(c.Labels, messages))))

	var halves [2]*schemes.Labels
	var theirs, ours [2][]schemes.Shares
	second := *c.fixture
	second.client = c.keyGen()
	for k := range halves {
		halves[k] = must(schemes.ColumnLabels("", 2*k, 2))
		theirs[k] = must(stranger.Encrypt(halves[k], messages[2*k:][:2]))
		ours[k] = second.encrypt(halves[k], c.Messages[2*k:][:2])
	}
	own := &check{fixture: &second}
	for k := range halves {
		mixed := func(j int) []upload { return []upload{{halves[k], theirs[k][j]}, {halves[1-k], ours[1-k][j]}} }
		own.serve("batches under two keys", mixed)
		own.serve("one batch under another key at server 1", func(j int) []upload {
			if j == 0 {
				return mixed(j)
			}
			return []upload{{halves[0], ours[0][j]}, {halves[1], ours[1][j]}}
		})
	}
	c.failures = append(c.failures, own.failures...)
}

// mixUpPrograms has all servers answer for a program that is nearly the right one.
func (c *check) mixUpPrograms() {
	last := c.dense.Len() - 1
	for name, from := range map[string]func(k int) field.Elem{
		"its first coefficient changed": c.changed(0),
		"its last coefficient changed":  c.changed(last),
		"its coefficients in reverse":   func(k int) field.Elem { return c.dense.Coefficient(last - k) },
	} {
		f := must(poly.Dense(inputs, c.info.Degree, from))
		c.notWrong("answers for a program with "+name, c.client, c.answers(c.prepare(f, c.Labels), c.shares))

		encoded := must(schemes.EncodeProgram(c.info.Modulus, f, c.Labels))
		var answers []schemes.Answer
		for _, sh := range c.shares {
			answers = append(answers, must(schemes.EvalEncoded(c.Scheme, encoded, sh)))
		}
		c.notWrong("answers for an encoded program with "+name, c.client, answers)
	}
	other := c.dataOn("elsewhere", inputs)
	shares := c.encrypt(other.Labels, other.Messages)
	c.notWrong("answers for the program on other labels", c.client, c.answers(c.prepare(c.dense, other.Labels), shares))
	if relabelled, err := schemes.Relabel(c.program, other.Labels); err == nil {
		c.notWrong("answers for the program after it was relabelled", c.client, c.answers(relabelled, shares))
	}
}

// changed returns the coefficients of the fixture's program, with 1 in the place of one of them.
func (c *check) changed(term int) func(k int) field.Elem {
	return func(k int) field.Elem {
		if k == term {
			return field.Uint64(1)
		}
		return c.dense.Coefficient(k)
	}
}
