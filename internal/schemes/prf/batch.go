package prf

import (
	"strconv"
	"sync"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// The byte i is always in a message's last block, so everything before that block is computed once per
// label. What remains is independent AES blocks, which the processor can overlap.

// batchSize is the number of labels whose last blocks are encrypted together. They stay in the first cache.
const batchSize = 512

type batch struct {
	last, tags [batchSize][16]byte
	at         [batchSize]uint8 // where in its last block a message has the byte i
}

var batches = sync.Pool{New: func() any { return new(batch) }}

// fill sets dst to one block of each mask, for the labels from position at on.
func (c *cmac) fill(dst []field.Vector, labels *schemes.Labels, at, first int) {
	b := batches.Get().(*batch)
	defer batches.Put(b)
	prefix, number, isRange := labels.Range()
	for start, n := 0, dst[0].Len(); start < n; {
		count := min(batchSize, n-start)
		if isRange {
			start += c.fillRun(dst, start, count, b, prefix, number+at+start, first)
			continue
		}
		for j := range count {
			label := labels.At(at + start + j)
			c.lastBlock(b.last[j:j+1], label, 1)
			b.at[j] = uint8(len(label) % 16)
		}
		for k, v := range dst {
			tags := b.tags[:count]
			copy(tags, b.last[:])
			for j := range tags {
				tags[j][b.at[j]%16] ^= byte(first + k)
			}
			c.aes.encrypt(tags, tags, [16]byte{})
			v.SetBlocks(start, tags)
		}
		start += count
	}
}

// fillRun does up to most numbered labels from the given one on, and returns how many. It takes those that
// differ only in their last three digits, as far as these lie in one block. Their blocks are one common
// offset XOR the entries of a table, so no label has to be written out.
func (c *cmac) fillRun(dst []field.Vector, start, most int, b *batch, prefix string, number, first int) (count int) {
	var buffer [64]byte
	label := strconv.AppendInt(append(buffer[:0], prefix...), int64(number), 10)
	end := len(label) % 16 // where the byte i is
	lastDigit := (end + 15) % 16
	period := [...]int{10, 100, 1000}[min(len(label)-len(prefix), lastDigit+1, 3)-1]
	count = min(most, period-number%period)
	blocks := digitTables[lastDigit]()[number%period:][:count]

	var offset [16]byte
	if end > 0 {
		c.lastBlock(b.last[:1], string(label), 1)
		offset = xor(&b.last[0], &blocks[0])
	} else { // the digits end the block before the last, so each label needs that encrypted too
		c.lastBlock(b.last[:1], string(label), 0)
		offset = xor(&b.last[0], &c.ending[16])
		c.aes.encrypt(b.last[:count], blocks, xor(&offset, &blocks[0]))
		blocks = b.last[:count]
		offset = c.ending[1]
	}
	for k, v := range dst {
		own := offset
		own[end] ^= byte(first + k)
		c.aes.encrypt(b.tags[:count], blocks, own)
		v.SetBlocks(start, b.tags[:count])
	}
	return count
}

// digitTables has a table for each byte of a block. Its entry x is 0 but for the values of x's decimal
// digits, the last of them in that byte. Digits that would lie before the block are left out.
var digitTables = func() (tables [16]func() *[1000][16]byte) {
	for lastDigit := range tables {
		tables[lastDigit] = sync.OnceValue(func() *[1000][16]byte {
			table := new([1000][16]byte)
			for x := range table {
				for at, rest := lastDigit, x; at >= 0; at, rest = at-1, rest/10 {
					table[x][at] = byte(rest % 10)
				}
			}
			return table
		})
	}
	return tables
}()
