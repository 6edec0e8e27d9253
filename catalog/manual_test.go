package catalog_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
)

var update = flag.Bool("update", false, "rewrite the manual's table of schemes")

// A request is what one run of a scheme shows of it.
type request struct {
	answerBytes            int
	needsKey, needsProgram bool
}

func ask(s schemes.Scheme, client, stranger schemes.Client, n int) request {
	data := must(workload.New(s.Info().Modulus, n, 1))
	f := must(data.Program(2, 0))
	program := must(s.Prepare(f, data.Labels))
	other := must(s.Prepare(must(data.Program(2, 1)), data.Labels))
	extra := s.Info().Fingerprint
	var answers, disguised []schemes.Answer // the latter have the fingerprints of the other program
	for _, shares := range must(client.Encrypt(schemes.UnsafeAllowReuse(data.Labels), data.Messages)) {
		own, donor := must(s.Eval(program, shares)), must(s.Eval(other, shares))
		answers = append(answers, own)
		disguised = append(disguised, slices.Concat(own[:len(own)-extra], donor[len(donor)-extra:]))
	}
	fails := func(c schemes.Client, p schemes.Program, answers []schemes.Answer) bool {
		got, err := c.Decrypt(p, answers)
		return err != nil || got != must(data.Want(f))
	}
	return request{len(slices.Concat(answers...)) - extra*len(answers), fails(stranger, program, answers), fails(client, other, disguised)}
}

func manualRow(entry catalog.Scheme) []string {
	s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: entry.Name, Bits: testBits}))
	info := s.Info()
	client := must(s.KeyGen())
	stranger := must(s.KeyGen())
	r := ask(s, client, stranger, 2)

	collusion := "1"
	if slices.ContainsFunc(entry.Settings, func(s catalog.Setting) bool { return s.Name == "collusion" }) {
		collusion = "t"
	} else if entry.Plaintext {
		collusion = "0"
	}
	checks := "no"
	if info.CannotBlame {
		checks = "yes"
	} else if info.Verifiable {
		checks = "yes, and names the server"
	}
	keeps := "nothing"
	if r.needsProgram {
		keeps = "key and program"
	} else if r.needsKey {
		keeps = "key"
	}
	up := "the program"
	if entry.AtClient {
		up = "which inputs"
	}
	down := fmt.Sprint(r.answerBytes, " B")
	if perInput := ask(s, client, stranger, 3).answerBytes - r.answerBytes; perInput > 0 {
		down = fmt.Sprint("about ", perInput, " B an input")
	} else if entry.PublicKey { // its size depends on the key's
		down = "a ciphertext"
	}
	return []string{"`" + entry.Name + "`", fmt.Sprint(info.Servers), collusion, info.Assumption, checks, clientWork(entry, r), keeps, up, down}
}

func clientWork(entry catalog.Scheme, r request) string {
	switch {
	case entry.Plaintext:
		return "nothing"
	case entry.AtClient:
		return "the program"
	case entry.Gradients:
		return "dot products"
	case r.needsProgram && entry.PublicKey:
		return "the program on masks, and a decryption"
	case r.needsProgram:
		return "the program on masks"
	case r.needsKey:
		return "a decryption"
	}
	return "a sum of the answers"
}

func TestTheManualsTableOfSchemesIsCurrent(t *testing.T) {
	t.Parallel()
	const path = "../docs/schemes.md"
	const header = "| scheme | servers | private against | assumes | verifies | the client computes | it keeps | it sends | it receives |\n"
	table := header + strings.Repeat("|---", strings.Count(header, "|")-1) + "|\n"
	for _, entry := range catalog.Builtin().Schemes {
		table += "| " + strings.Join(manualRow(entry), " | ") + " |\n"
	}
	manual := must(os.ReadFile(path))
	if *update {
		manual = regexp.MustCompile(regexp.QuoteMeta(header)+`(\|.*\n)*`).ReplaceAllLiteral(manual, []byte(table))
		if err := os.WriteFile(path, manual, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Contains(manual, []byte(table+"\n")) {
		t.Errorf("run with -update, since the catalogue gives\n%s", table)
	}
}
