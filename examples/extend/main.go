// Command extend is dcled with more back ends, one more scheme and one more shape.
package main

import (
	"example.com/dcled/catalog"
	"example.com/dcled/cli"
)

var backends = []catalog.Backend{{Name: "uint256", Summary: "holiman/uint256, order 2^255 - 19", New: newUint256}}

func main() {
	c := catalog.Builtin()
	c.Backends = append(c.Backends, backends...)
	c.Schemes = append(c.Schemes, catalog.Scheme{Name: "mirror", Summary: "shares m - r and m - 2r", New: newMirror, Settings: []catalog.Setting{tags}})
	c.Shapes = append(c.Shapes, catalog.Shape{Name: "lags", Summary: "a series' autocorrelation at 8 lags", New: lags})
	cli.Main(c)
}
