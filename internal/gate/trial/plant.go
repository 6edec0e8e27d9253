// Command trial makes the edits with which trial.sh tests the gate itself: slowdowns that the gate must catch,
// and changes that it must let pass. It edits the checkout in the present folder, by inserting text at fixed
// places:
//
//	go run ./internal/gate/trial kernel|prf|encoding PERCENT
//	go run ./internal/gate/trial harmless 0-9
//	go run ./internal/gate/trial rewrite 0-4
//
// The first form plants a slowdown. That is real work: the function goes over the given share of its input a
// second time. The place "kernel" is in the ifma back end, or in avx2 on a processor without IFMA. A harmless
// edit leaves the code that cells run alone, and a rewrite changes that code at no cost.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"example.com/dcled/field/avx2"
	"example.com/dcled/field/ifma"
)

// An edit inserts text before the anchor, which must occur once in the file. PERCENT in the text stands for the
// percentage. A text that starts with [instead] replaces the anchor. Anchors are code, so that rewording a
// comment breaks none.
type edit struct{ file, anchor, text string }

// atEnd is the anchor of text that goes at the end of its file.
const atEnd = ""

const instead = "instead: "

var plants = map[string][]edit{
	"prf": {{"internal/schemes/prf/prf.go", "	p.macs[0].fill(dst, labels, at, first)", `	if n := dst[0].Len() * PERCENT / 100; n > 0 {
		for len(plantedVectors[n]) < len(dst) {
			plantedVectors[n] = append(plantedVectors[n], p.field.NewVector(n))
		}
		p.macs[0].fill(plantedVectors[n][:len(dst)], labels, at, first)
	}
`}, {"internal/schemes/prf/prf.go", atEnd, "var plantedVectors = map[int][]field.Vector{}\n\n"}},
	// The function keeps its body under another name, so that it compiles to the same code.
	"encoding": {{"internal/schemes/engine/server.go", "	size := sh.scheme.sharesSize(sh.server, sh.count)", `	if sh.count*PERCENT >= 100 {
		again := plantedShares[sh.count]
		if again == nil {
			labels, _ := schemes.ColumnLabels("", 0, sh.count*PERCENT/100)
			again = sh.scheme.newShares(sh.server, labels)
			plantedShares[sh.count] = again
		}
		_, _ = again.marshal()
	}
	return sh.marshal()
}

var plantedShares = map[int]*shares{}

func (sh *shares) marshal() ([]byte, error) {
`}},
}

var (
	inIFMA = inKernel("field/ifma/ifma_amd64.go", "k.Matrices")
	inAVX2 = inKernel("field/avx2/avx2_amd64.go", "k.Matrices.(byWidth).wide")
)

// inKernel slows the tiles.Kernel that the expression names in the file's New.
func inKernel(file, kernel string) []edit {
	return []edit{
		{file, "	return p128.New(", "	" + kernel + ".(*tiles.Kernel).MulPairs = planted\n"},
		{file, atEnd, `var (
	spare tiles.Sum
	owed  int
)

// planted saves up the extra pairs and then repeats a whole call, so that it adds few calls.
func planted(sum *tiles.Sum, a, planes *uint64, stride, pairs int, ahead uintptr, step int) {
	mulPairs(sum, a, planes, stride, pairs, ahead, step)
	if owed += PERCENT * pairs; owed >= 100*pairs {
		owed -= 100 * pairs
		mulPairs(&spare, a, planes, stride, pairs, ahead, step)
	}
}

`},
	}
}

// inFastestKernel picks a kernel that this processor runs. A slowdown in any other would be
// counted as one that the gate missed.
func inFastestKernel() ([]edit, error) {
	if _, err := ifma.New(); err == nil {
		return inIFMA, nil
	}
	if _, err := avx2.New(); err != nil {
		return nil, fmt.Errorf("no vector kernel to slow down: %w", err)
	}
	return inAVX2, nil
}

// harmless holds edits that cost no time. Each moves code, data or the heap in another package.
var harmless = []edit{
	{"cli/cli.go", atEnd, "func init() { _ = os.Getenv(\"DCLED_UNSET\") }\n"},
	{"field/elem.go", atEnd, addedFunction},
	{"internal/schemes/engine/plan.go", atEnd, addedFunction},
	{"catalog/catalog.go", atEnd, addedObjects},
	{"results/header.go", atEnd, addedTable},
	{"schemes/dcled/dcled.go", atEnd, addedFunction + addedObjects},
	{"internal/schemes/prf/prf.go", atEnd, addedTable + addedFunction},
	{"internal/report/report.go", atEnd, addedObjects + addedTable},
	{"internal/cell/key.go", atEnd, "var added = map[int]string{1: \"a\", 2: \"b\"}\n\nfunc init() { added[3] = \"c\" }\n"},
	{"internal/gate/worker/worker.go", atEnd, "var added []byte\n\nfunc init() { added = make([]byte, 40_000) }\n"},
}

const (
	addedFunction = "//go:noinline\nfunc added(x int) int { return x*x + 1 }\n\nvar _ = added(3)\n\n"
	addedObjects  = "var addedObjects [][]byte\n\nfunc init() {\n\tfor size := 8; size < 600; size += 24 {\n\t\taddedObjects = append(addedObjects, make([]byte, size))\n\t}\n}\n\n"
	addedTable    = "var addedTable [1111]byte\n\nfunc init() { addedTable[len(addedTable)-1]++ }\n\n"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal(errUsage)
	}
	number, err := strconv.Atoi(os.Args[2])
	if err != nil {
		log.Fatal(errUsage)
	}
	edits, err := editsOf(os.Args[1], number)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range edits {
		if err := e.apply(number); err != nil {
			log.Fatal(err)
		}
	}
}

var errUsage = errors.New("usage: trial kernel|prf|encoding 0-100, trial harmless 0-9, or trial rewrite 0-4")

func editsOf(name string, number int) ([]edit, error) {
	switch {
	case number < 0 || number > 100:
		return nil, errUsage
	case name == "kernel":
		return inFastestKernel()
	case name == "harmless" && number < len(harmless):
		return harmless[number : number+1], nil
	case name == "rewrite" && number < len(rewrites):
		return rewrites[number : number+1], nil
	case plants[name] != nil:
		return plants[name], nil
	}
	return nil, errUsage
}

func (e edit) apply(percent int) error {
	source, err := os.ReadFile(e.file)
	if err != nil {
		return err
	}
	edited, err := e.insert(string(source), percent)
	if err != nil {
		return err
	}
	return os.WriteFile(e.file, []byte(edited), 0o666)
}

func (e edit) insert(source string, percent int) (string, error) {
	text := strings.ReplaceAll(e.text, "PERCENT", strconv.Itoa(percent))
	if e.anchor == atEnd {
		return source + "\n" + text, nil
	}
	if count := strings.Count(source, e.anchor); count != 1 {
		return "", fmt.Errorf("%s has %q %d times, and the trial needs it once", e.file, e.anchor, count)
	}
	text, replaces := strings.CutPrefix(text, instead)
	if !replaces {
		text += e.anchor
	}
	return strings.Replace(source, e.anchor, text, 1), nil
}
