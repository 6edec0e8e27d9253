// Command u64 generates the kernels of package field/u64, which explains their methods.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("!purego")
	mulColumnsIFMA()
	mulColumnsAVX2()
	build.Generate()
}
