//go:build !purego

package mont52

// Radix is the number of bits in a limb.
const Radix = 52

// MaxLimbs bounds the limbs of a modulus.
const MaxLimbs = 8 * 15

// Words returns the number of words that numbers of so many limbs must be padded to, or 0 if there are
// too many limbs.
func Words(limbs int) int {
	for _, words := range []int{8 * 4, 8 * 8, MaxLimbs} {
		if limbs <= words {
			return words
		}
	}
	return 0
}

// Multiply sets t to x y / R mod n, or to that plus n, in limbs that have not
// been carried. R is 2^(Radix limbs), and inv is -1/n mod 2^Radix.
func Multiply(t, x, y, n *uint, inv uint, limbs int) {
	switch Words(limbs) {
	case 8 * 4:
		multiply4(t, x, y, n, inv, limbs)
	case 8 * 8:
		multiply8(t, x, y, n, inv, limbs)
	default:
		multiply15(t, x, y, n, inv, limbs)
	}
}

//go:noescape
func multiply4(t, x, y, n *uint, inv uint, limbs int)

//go:noescape
func multiply8(t, x, y, n *uint, inv uint, limbs int)

//go:noescape
func multiply15(t, x, y, n *uint, inv uint, limbs int)
