// Package samecode finds out, without timing anything, whether two builds do the same work for a cell.
//
// It joins two things that Go's own tools give. A build with coverage counters tells which functions a cell
// ran, and how often. The compiler's output for the real build has each function's machine code, with names in
// the place of addresses. So a comment, a moved line or a new function changes nothing.
//
// [Load] reads a build's compiled packages into a [Program], and [Program.ReadCounts] reads the counters of one
// run. [Compare] then compares what two builds run at start-up, and [Comparison.Differences] what they run for
// one cell.
//
// Two builds do the same work if all of this is the same in both:
//
//   - the machine code of every function that the cell ran. That covers constants, inlining and generics;
//   - all that such code refers to and that has no counters: assembly, tables, embedded files, the first values
//     of variables, the sizes of types, and a package's C;
//   - how often each block of statements ran, unless that also varies between two runs of one build;
//   - all that ran before the cell, apart from new code that keeps to its own variables;
//   - every package from outside the repository, the standard library among them.
//
// Each rule errs towards finding a difference, since that only means that the cell is timed.
package samecode
