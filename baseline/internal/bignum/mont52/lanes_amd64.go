//go:build !purego

package mont52

import "unsafe"

// Lanes is the number of products that run side by side.
const Lanes = 8

// Block divides the number of limbs of every modulus.
const Block = 10

// Operands has a number for each lane, padded as [Words] says.
type Operands [Lanes]*uint

// A Workspace holds numbers with their limbs spread over the lanes. The zero value is ready to use.
type Workspace struct {
	words [(5*MaxLimbs + 1) * Lanes]uint // x, y, z, and t with twice the limbs; the rest is for alignment
}

// Multiply sets each z to x y / R mod n, carried and less than n. It reads all operands before it stores any.
func (w *Workspace) Multiply(z, x, y *Operands, n *uint, inv uint, limbs int) {
	const size = MaxLimbs * Lanes
	const square = Lanes * Lanes * 8 // in bytes
	aligned := w.words[-uintptr(unsafe.Pointer(&w.words))%64/8:]
	var spread [3]Operands
	for k := range spread {
		for i := range Lanes {
			spread[k][i] = &aligned[k*size+i*Lanes]
		}
	}
	squares := (limbs + Lanes - 1) / Lanes
	transpose(&spread[0], square, x, square/Lanes, squares)
	transpose(&spread[1], square, y, square/Lanes, squares)
	clear(aligned[2*size:][limbs*Lanes : squares*Lanes*Lanes]) // the padding of z
	multiplyLanes(spread[2][0], spread[0][0], spread[1][0], &aligned[3*size], n, inv, limbs)
	transpose(z, square/Lanes, &spread[2], square, squares)
}

//go:noescape
func multiplyLanes(z, x, y, t, n *uint, inv uint, limbs int)

//go:noescape
func transpose(to *Operands, toStep int, from *Operands, fromStep int, squares int)
