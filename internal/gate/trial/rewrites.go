package main

// rewrites holds edits that change the machine code which cells run, and cost no time. The last two
// are in the set-up of nearly every cell.
var rewrites = []edit{
	// Reordered statements in a portable kernel.
	{"field/internal/p128/default.go", "		s, t := lazyAddAtDefault(a[i-1], x[i]), lazyAddAtDefault(a[i], x[i-1])", instead + "		t := lazyAddAtDefault(a[i], x[i-1])\n		s := lazyAddAtDefault(a[i-1], x[i])"},
	// A function that is renamed and split.
	{"internal/schemes/engine/server.go", "	size := sh.scheme.sharesSize(sh.server, sh.count)", "	return sh.encode()\n}\n\nfunc (sh *shares) encode() ([]byte, error) {\n"},
	// The same in the vector back ends' product.
	{"field/internal/tiles/matrix_amd64.go", "	ops := w.load(m.Kernel, &m.shape, len(m.tiles), ys, xs)\n	step := 0",
		"	m.mulIn(w, ys, xs)\n}\n\nfunc (m *matrix) mulIn(w *workspace, ys, xs []field.Vector) {\n"},
	// The same in the PRF.
	{"internal/schemes/prf/prf.go", "	p.macs[0].fill(dst, labels, at, first)",
		"	p.fillSome(dst, labels, at, first)\n}\n\nfunc (p *PRF) fillSome(dst []field.Vector, labels *schemes.Labels, at, first int) {\n"},
	// Reordered statements in Enc.
	{"internal/schemes/engine/client.go", "	field.SetAll(vectors[0], messages)\n	c.drawMasks(vectors[1:], out[0].Labels(), at)\n",
		instead + "	c.drawMasks(vectors[1:], out[0].Labels(), at)\n	field.SetAll(vectors[0], messages)\n"},
}
