package schemetest

import (
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// reuse checks the optional interfaces with which a program or a batch serves many requests.
func (c *check) reuse() {
	data := c.dataOn("reuse", inputs)
	shares := c.encrypt(data.Labels, data.Messages)
	tabulated := slices.Clone(shares)
	for j, batch := range shares {
		var err error
		tabulated[j], _, err = schemes.Tabulate(c.Scheme, batch)
		need("Tabulate", err)
	}
	if !slices.EqualFunc(marshal(tabulated), marshal(shares), slices.Equal) {
		c.errorf("Tabulate has changed the encoding of the shares")
	}
	sparse := must(poly.NewBuilder(inputs).Add(c.largest, 1, 3).Add(field.Uint64(5), 3).Build())
	for _, f := range []*poly.Polynomial{c.dense, sparse} {
		want := must(data.Want(f))
		c.expect("tabulated shares", c.prepare(f, data.Labels), want, tabulated)

		first := c.prepare(f, c.Labels)
		if _, ok := first.(schemes.Relabeler); !ok {
			continue
		}
		c.expect("a program before it is relabelled", first, must(c.Want(f)), c.shares)
		second, err := schemes.Relabel(first, data.Labels)
		need("Relabel", err)
		if !data.Labels.Equal(second.Labels()) {
			c.errorf("a relabelled program has other labels than it was given")
		}
		c.expect("a relabelled program", second, want, shares)
		c.expect("a program after it was relabelled", first, must(c.Want(f)), c.shares)
		for _, labels := range []*schemes.Labels{nil, must(schemes.ColumnLabels("more", 0, inputs+1))} {
			_, err := schemes.Relabel(first, labels)
			c.refuses("Relabel with another number of labels", err, nil)
		}
	}
}
