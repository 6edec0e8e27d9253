package plan

import (
	"fmt"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/experiments/catalog"
	"example.com/dcled/internal/results"
)

// facts describes the plan's schemes at degree 2, in the catalogue's order.
func (b *builder) facts() ([]results.Scheme, error) {
	var facts []results.Scheme
	for _, entry := range catalog.Schemes() {
		c, used := b.configs[entry.Name]
		if !used {
			continue
		}
		c.Degree = 2
		scheme, err := catalog.New(c)
		if err != nil {
			return nil, err
		}
		info := scheme.Info()
		facts = append(facts, results.Scheme{
			Name: entry.Name, Servers: info.Servers, Verifiable: info.Verifiable, MaxDegree: entry.MaxDegree,
			Assumption: info.Assumption, Messages: messageSpace(info.Modulus),
		})
	}
	return facts, nil
}

func messageSpace(m field.Modulus) string {
	if m.Big().Cmp(new(big.Int).Lsh(big.NewInt(1), uint(m.Bits()-1))) == 0 {
		return fmt.Sprintf("mod 2^%d", m.Bits()-1)
	}
	return fmt.Sprintf("%d-bit prime", m.Bits())
}
