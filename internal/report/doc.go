// Package report turns a result file into a report: sections with sentences, tables and plots. The packages
// under internal/render then write that out as HTML, Markdown, LaTeX or text. This package knows nothing of the
// paper; package paper hands it the sections on that, in a [Focus].
//
//  1. [Select] reads the file's samples into a [Selection]: a set of cells that can be filtered and grouped,
//     and that gives each cell's figures with their ranges (selection.go).
//  2. The report finds each dimension that the run varied, such as n, and makes a "sweep" along it: a plot, a
//     table of ratios, and a sentence on who wins. sweep.go explains how, and defines the words for it.
//  3. Further sections each answer a fixed question, such as which back end to take, from whichever cells suit
//     it (questions.go, backends.go). A section without such cells is dropped.
//  4. [New] puts the sections in order, and ends with the method and a glossary (method.go).
//
// [SideBySide] compares several runs instead, and [PrintSummary] gives a short form for a terminal.
//
// Three words recur. A [Subject] is a scheme on a back end. A cell's "conditions" are its other dimensions,
// such as n. A cell has a "quiet" time, from the moments when no other work slowed the core, and a time "as it
// ran", over all moments; a ratio always divides two times of the same kind.
//
// A report's text must be the same on every processor. So the arithmetic here uses no logarithm or power, and
// rounds a product with float64() before it enters a sum, which forbids a fused multiply-add.
package report
