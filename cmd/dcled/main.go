//go:build !(386 || arm || mips || mipsle)

// Command dcled measures schemes for delegating computation on label-encrypted
// data, and regenerates the table and the plot of Chen and Zhang's paper.
//
// Data goes to standard output, progress and warnings to standard error. The
// exit status is 0 if all is well, 1 for a finding (a regression, a wrong result
// or a rejected answer), and 2 if the job could not be done.
package main

import (
	"example.com/dcled/catalog"
	"example.com/dcled/cli"
)

func main() { cli.Main(catalog.Builtin()) }
