//go:build !purego

package mont52

// Radix is the number of bits in a limb.
const Radix = 52

// A Multiply sets t to x y / R mod n, or to that plus n, in limbs that have not
// been carried. R is 2^(Radix limbs), and inv is -1/n mod 2^Radix.
type Multiply func(t, x, y, n *uint, inv uint, limbs int)

// For returns the multiplication for the given number of limbs, and the number of words that its
// operands must be padded to. It returns nil and 0 if there are too many limbs.
func For(limbs int) (Multiply, int) {
	switch {
	case limbs <= 8*4:
		return multiply4, 8 * 4
	case limbs <= 8*8:
		return multiply8, 8 * 8
	case limbs <= 8*15:
		return multiply15, 8 * 15
	}
	return nil, 0
}

//go:noescape
func multiply4(t, x, y, n *uint, inv uint, limbs int)

//go:noescape
func multiply8(t, x, y, n *uint, inv uint, limbs int)

//go:noescape
func multiply15(t, x, y, n *uint, inv uint, limbs int)
