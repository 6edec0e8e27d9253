//go:build !purego

package tiles

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
)

const (
	// edgePairs is how many pairs are padded with zeros at a time.
	edgePairs = 8

	pairSize = 2 * p128.Size // in one encoded row

	// minPrefetched is the number of encoded entries from which prefetching pays. Fewer take under
	// 256 KiB, and so are still in the L2 cache when they have just arrived.
	minPrefetched = 1 << 14
)

// block returns how many pairs to convert at a time. A short block stays in the L1 cache while
// it is multiplied. A very wide row takes blocks of Run pairs instead, since it would otherwise
// need more calls of MulPairs than a Sum has room for.
func (k *Kernel) block(columns int) int {
	const short = 64
	if pairs(columns) > short*maxCalls {
		return k.Run
	}
	return short
}

// A source is the encoded rows of one tile.
type source struct {
	columns int
	starts  []int
	rows    [][]byte
}

// source returns the rows of a tile. LayOut knows only the default prime, so for any other it checks the
// entries here, and reports whether they are in range. It also brings short ones to 16 bytes.
func (k *Kernel) source(w *workspace, shape field.Shape, rows [][]byte, tile int) (_ source, ok bool) {
	lo, hi := tile*k.Lanes, min((tile+1)*k.Lanes, len(shape.Starts))
	src := source{shape.Columns, shape.Starts[lo:hi], rows[lo:hi]}
	size := k.Prime.EncodedSize()
	for lane, row := range src.rows {
		count := shape.Columns - src.starts[lane]
		if len(row) != count*size { // assembly checks no bounds
			panic("field: encoded row of the wrong length")
		}
		if k.Prime.IsDefault {
			continue
		}
		w.entries = slices.Grow(w.entries[:0], count)[:count]
		if !k.Prime.Decode(w.entries, row) {
			return src, false
		}
		if size < p128.Size {
			wide := w.widened[lane][:0]
			for _, e := range w.entries {
				wide = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(wide, e.Hi), e.Lo)
			}
			w.widened[lane] = wide
		}
	}
	if size < p128.Size {
		src.rows = w.widened[:hi-lo]
	}
	return src, true
}

// read lays out count pairs from pair number at on, and reports whether their
// entries were in range. Lanes without a row repeat the last one.
func (k *Kernel) read(w *workspace, dst []uint64, src source, at, count int) bool {
	last := len(src.rows) - 1
	lo, hi := pairs(src.starts[last]), src.columns/2 // from lo to hi-1, every row has both entries of a pair
	for end := at + count; at < end; at += count {
		inside := lo <= at && at < hi
		switch {
		case inside:
			count = min(end, hi) - at
		case at < lo:
			count = min(end, lo, at+edgePairs) - at
		default:
			count = 1 // the last column, on its own
		}
		for lane := range k.Lanes {
			row, offset := src.rows[min(lane, last)], at*pairSize-src.starts[min(lane, last)]*p128.Size
			if inside {
				w.rows[lane] = &row[offset]
				continue
			}
			edge := w.edge[lane][:count*pairSize]
			clear(edge)
			copy(edge[min(max(-offset, 0), len(edge)):], row[max(offset, 0):])
			w.rows[lane] = &edge[0]
		}
		ok := k.LayOut(&dst[0], &w.rows, count)
		if w.rows = [MaxLanes]*byte{}; !ok { // the pool must not keep a program alive
			return false
		}
		dst = dst[count*k.PairWords:]
	}
	return true
}

// MulEncoded implements [field.Decoder]. It lays out one block at a time, and
// multiplies it by every vector before it goes on.
func (k *Kernel) MulEncoded(shape field.Shape, rows [][]byte, ys, xs []field.Vector) error {
	w := workspaces.Get().(*workspace)
	ops := w.load(k, &shape, k.tiles(shape), ys, xs)
	size := k.block(shape.Columns)
	if len(w.block) < size*k.PairWords {
		w.block = aligned(size * k.PairWords)
	}
	step := 0
	if shape.Entries() >= minPrefetched {
		step = k.prefetchStep(len(ops) + 1)
	}
	for i := range k.tiles(shape) {
		src, ok := k.source(w, shape, rows, i)
		if !ok {
			return field.ErrEntry
		}
		// In a program's encoding the rows of the next tile follow one another.
		ahead := uintptr(unsafe.Pointer(&rows[min((i+1)*k.Lanes, len(shape.Starts)-1)][0]))
		for at, end := src.starts[0]/2, pairs(shape.Columns); at < end; at += size {
			count := min(size, end-at)
			if !k.read(w, w.block, src, at, count) {
				return field.ErrEntry // w is dropped, since its sums are not 0
			}
			k.MulPairs(&w.own, &w.block[0], &noPlanes[0], 0, count, ahead, step)
			for j := range ops {
				op := &ops[j]
				k.MulPairs(op.sum, &w.block[0], &op.planes[at*k.PlaneWords], op.stride, count, ahead+uintptr((j+1)*step*count), step)
			}
			ahead += uintptr(count * k.Lanes * pairSize)
		}
		k.fixRows(w, &w.rowFix)
		for j := range ops {
			ops[j].finish(k, i, &w.rowFix)
		}
	}
	w.release()
	return nil
}
