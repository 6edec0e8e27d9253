//go:build 386 || arm || mips || mipsle

package main

import (
	"fmt"
	"os"
	"runtime"
)

// Lattigo, which the catalogue imports, does not compile for 32 bits. This main replaces
// the real one, so that the user is told the cause.
func main() {
	fmt.Fprintf(os.Stderr, "dcled: this command needs a 64-bit processor, and was built for %s; build it with GOARCH=amd64 or arm64\n", runtime.GOARCH)
	os.Exit(2)
}
