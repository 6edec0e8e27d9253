package report

import (
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// methodSection returns the last section of a report. The tables and terms of own, which come from the caller,
// go first.
func (r Selection) methodSection(own document.Section) document.Section {
	return document.Section{
		ID: "method", Title: "Method and machine",
		Intro: "Every timed result was checked against a separate evaluation in the clear, outside the timer. " + r.HowToRead() +
			" " + CellsFile + " has a row for everything that was measured.",
		Tables: append(slices.Clone(own.Tables), r.estimateTable()),
		Terms:  slices.Concat(own.Terms, r.terms()),
	}
}

func always(results.Key) bool { return true }

func isOp(op results.Op) func(results.Key) bool {
	return func(k results.Key) bool { return k.Op == op }
}

// glossary lists the terms that a report may define. A term appears if needed is true for any of the run's
// cells.
var glossary = []struct {
	name, meaning string
	needed        func(results.Key) bool
}{
	{"program, n", "The polynomial that the servers evaluate, and its number of inputs. It has degree 2 and is dense, that is, it has every possible term, unless the report says otherwise.", always},
	{"KeyGen", "The client makes a key.", isOp(results.KeyGen)},
	{"Enc", "The client encrypts all n inputs into shares, which the servers store.", isOp(results.Enc)},
	{"Prepare", "A party lays a program out in memory, once; its time includes drawing the random coefficients. " +
		"Eval and Dec leave this out. For a new program they include reading its bytes instead, which is less work.", always},
	{"Tabulate", "A server makes tables for the shares that it stores, once. Eval leaves this out.", isOp(results.Tabulate)},
	{"Eval", "The servers evaluate the program on their shares, and answer. Its time is the sum over all servers.", always},
	{"Dec", "The client turns the answers into the result. In a verifiable scheme it also catches a wrong answer.", always},
	{"back end", "An implementation of the arithmetic modulo a prime p, by default 2^128 - 159. Examples are gmp (the GMP library), and avx2 and ifma (our vector code). " +
		"auto is the fastest at that prime, and dcled list describes them all.", always},
	{"first, repeated, reused", "A first request brings a new program. A repeated one finds it prepared for the same data, and is meant unless the report says otherwise. " +
		"A reused program is prepared too, and is bound to new data inside the timed call.", always},
	{"burst, t, wait", "In a burst, t requests arrive at once. Each server takes them first come, first served, as many at a time as it has workers. " +
		"A request waits until the client holds its result. Waits include the moments when other work slowed the cores down.", isWaiting},
	{"p50, p99, req/s", "The median and the 99th percentile of the waits, and the requests served per second.", isWaiting},
	{"link", "A simulated line that carries the client's traffic with all servers. lan has 1 Gbit/s and a round trip of 1 ms, and wan 100 Mbit/s and 40 ms.",
		func(k results.Key) bool { return cell.Link.Of(k) != "" }},
}

// terms defines the words and the schemes that a report on these cells uses.
func (r Selection) terms() (terms []document.Term) {
	for _, g := range glossary {
		if slices.ContainsFunc(r.Keys, g.needed) {
			terms = append(terms, document.Term{Name: g.name, Meaning: g.meaning})
		}
	}
	if slices.ContainsFunc(r.Keys, r.RecordsNoise) {
		terms = append(terms, document.Term{Name: "quiet, as it ran", Meaning: "A core is quiet while no other work slows it down. A time as it ran is the mean over all moments, quiet or not. " +
			"If one of two times was too seldom quiet, their ratio divides the times as they ran, and the table shows those. " +
			"Where two cells took turns on one core, their ratio is the median over those pairs, so it can differ a little from the quotient of their times."})
	}
	for _, name := range r.Schemes() {
		s := r.Scheme(name)
		if s.Title != name {
			name += " " + table.Parenthesized(s.Title)
		}
		if s.Summary != "" {
			terms = append(terms, document.Term{Name: name, Meaning: s.Summary + "."})
		}
	}
	return terms
}
