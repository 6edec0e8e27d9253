package main

import (
	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
)

// tags is a setting of the scheme: --set tags=off,on measures it both ways.
var tags = catalog.Setting{Name: "tags", Summary: "whether the client checks the answers", Default: "off", Values: []string{"off", "on"}}

// newMirror returns a scheme for degree 2 in which two servers hold m - r and m - 2r:
//
//	f(m) = 2 f(m-r) - f(m-2r) + 2 Q(r)
func newMirror(f field.Field, c catalog.Config) (schemes.Scheme, error) {
	build := masked.New
	if c.Settings.Text(tags.Name) == "on" {
		build = masked.NewVerifiable
	}
	m, r := masked.Message(), masked.Mask(0)
	return build("mirror", f, masked.Spec{
		Degree: 2,
		Masks:  1,
		Servers: []masked.Server{
			masked.Evaluates(m.Minus(r), 2),
			masked.Evaluates(m.Minus(r.Times(2)), -1),
		},
		Client: masked.Q(r).Times(2),
	})
}
