package main

// rewrites holds edits that change the machine code which cells run, and cost no time. The last two
// are in the set-up of nearly every cell.
var rewrites = []edit{
	// Reordered statements in a portable kernel.
	{"field/internal/p128/portable.go", "		s, t := m.lazyAdd(a[i-1], x[i]), m.lazyAdd(a[i], x[i-1])", instead + "		t := m.lazyAdd(a[i], x[i-1])\n		s := m.lazyAdd(a[i-1], x[i])"},
	// A function that is renamed and split.
	{"internal/schemes/engine/server.go", "	data := make([]byte, 0, sh.scheme.sharesSize(", "	return sh.encode()\n}\n\nfunc (sh *shares) encode() ([]byte, error) {\n"},
	// The same in the vector back ends' product.
	{"field/internal/tiles/matrix_amd64.go", "	ops := w.load(m.Kernel, &m.shape, len(m.tiles), ys, xs)\n	step := 0",
		"	m.mulIn(w, ys, xs)\n}\n\nfunc (m *matrix) mulIn(w *workspace, ys, xs []field.Vector) {\n"},
	// The same in the PRF.
	{"internal/schemes/prf/prf.go", "	p.macs[0].fill(dst, labels, first)",
		"	p.fillSome(dst, labels, first)\n}\n\nfunc (p *PRF) fillSome(dst []field.Vector, labels *schemes.Labels, first int) {\n"},
	// Reordered statements in Enc.
	{"internal/schemes/engine/client.go", "	for i, m := range messages {\n		vectors[0].Set(i, m)\n	}\n	c.drawMasks(vectors[1:], labels)\n",
		instead + "	c.drawMasks(vectors[1:], labels)\n	for i, m := range messages {\n		vectors[0].Set(i, m)\n	}\n"},
}
