package dcled

import (
	"example.com/dcled/internal/schemes/engine"
	. "example.com/dcled/internal/schemes/formula" //nolint:revive,staticcheck // the formulas should read as printed
)

// TwoServers is 2S-DCLED (section 3):
//
//	f(m) = C1 + C2 + f(b)
func TwoServers() engine.Spec {
	m, a, b := engine.Message(), engine.Mask(0), engine.Mask(1)
	return engine.Spec{
		Degree: 2,
		Masks:  2,
		Servers: []engine.Server{
			{Holds: []Value{m.Minus(a), a.Minus(b)}, Answer: c1, Weight: 1},
			{Holds: []Value{m.Minus(b), a}, Answer: c2, Weight: 1},
		},
		Client: F(b),
	}
}

func c1(held []Value) Formula {
	u, v := held[0], held[1]
	return Q(u).Minus(Q(v))
}

func c2(held []Value) Formula {
	w, a := held[0], held[1]
	return Cross(w, a).Plus(L(w))
}
