package fetch

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"

	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/labelrun"
	"example.com/dcled/schemes"
)

const (
	// blockSize keeps the cost of sealing near 5% of the bytes, and a download near what was needed.
	blockSize = 64

	sealSize = 12 + 16 // a nonce and a tag
	format   = 1
)

// shares is one batch. Its encoding is the format, in one byte, and then each block's nonce, ciphertext and tag.
type shares struct {
	info   schemes.Info
	labels *schemes.Labels
	keyID  fingerprint.Key // of the client that made it; unknown after decoding

	// Each block is as an answer has it: the length of its encoded labels, those, and its sealed messages.
	blocks [][]byte
}

func (sh *shares) Server() int             { return 1 }
func (sh *shares) Labels() *schemes.Labels { return sh.labels }
func (sh *shares) KeySize() int            { return 0 }

func (sh *shares) MarshalBinary() ([]byte, error) {
	data := []byte{format}
	for _, block := range sh.blocks {
		data = append(data, block[4+binary.BigEndian.Uint32(block):]...)
	}
	return data, nil
}

// newShares calls seal for each block in turn, which appends the sealed messages lo to hi-1.
func (s *scheme) newShares(labels *schemes.Labels, seal func(block, encodedLabels []byte, lo, hi int) []byte) (*shares, error) {
	sh := &shares{info: s.info, labels: labels}
	for lo := 0; lo < labels.Len(); lo += blockSize {
		hi := min(lo+blockSize, labels.Len())
		encoded, err := encodePart(labels, lo, hi)
		if err != nil {
			return nil, err
		}
		block := make([]byte, 0, 4+len(encoded)+s.sealedSize(hi-lo))
		block = binary.BigEndian.AppendUint32(block, uint32(len(encoded)))
		block = append(block, encoded...)
		sh.blocks = append(sh.blocks, seal(block, encoded, lo, hi))
	}
	return sh, nil
}

func (s *scheme) sealedSize(messages int) int { return messages*s.info.Modulus.Size() + sealSize }

func (s *scheme) DecodeShares(server int, labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	if err := check.Encoding(&s.info, server, labels); err != nil {
		return nil, err
	}
	n := int64(labels.Len())
	blocks := (n + blockSize - 1) / blockSize
	if err := check.Length(data, 1+n*int64(s.info.Modulus.Size())+blocks*sealSize); err != nil {
		return nil, fmt.Errorf("shares of server 1: %w", err)
	}
	if data[0] != format {
		return nil, codec.Malformed("the shares have the unknown format %d", data[0])
	}
	r := codec.Reader{Data: data[1:]}
	sh, err := s.newShares(labels, func(block, _ []byte, lo, hi int) []byte {
		return append(block, r.Bytes(uint64(s.sealedSize(hi-lo)))...)
	})
	if err != nil {
		return nil, err
	}
	return sh, nil
}

// encodePart returns the encoding of labels lo to hi-1. A seal covers it, and a server may be given the same
// labels as a range or as a list. So the result is a range whenever they count up after their last character
// that is no digit, however they came.
func encodePart(labels *schemes.Labels, lo, hi int) ([]byte, error) {
	if whole, ok := labelrun.Whole(labels); ok {
		return codec.EncodeRange(whole.Head, int(whole.First)+lo, hi-lo), nil
	}
	names := make([]string, hi-lo)
	for i := range names {
		names[i] = labels.At(lo + i)
	}
	list, err := schemes.NewLabels(names...)
	if err != nil {
		return nil, err
	}
	prefix := strings.TrimRight(names[0], "0123456789")
	if first, err := strconv.Atoi(names[0][len(prefix):]); err == nil {
		encoded := codec.EncodeRange(prefix, first, len(names))
		if numbered, err := schemes.DecodeLabels(encoded); err == nil && numbered.Equal(list) {
			return encoded, nil
		}
	}
	return list.MarshalBinary()
}
