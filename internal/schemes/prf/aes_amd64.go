//go:build !purego

package prf

import "golang.org/x/sys/cpu"

// expandKey derives round keys 1 to 10 from round key 0.
//
//go:noescape
func expandKey(keys *[11][16]byte)

// These encrypt n >= 1 groups of one, two and four blocks, as an [encrypter] does.

//go:noescape
func encryptOnes(keys *[11][16]byte, dst, src, offset *[16]byte, n int)

//go:noescape
func encryptTwos(keys *[11][16]byte, dst, src, offset *[16]byte, n int)

//go:noescape
func encryptFours(keys *[11][16]byte, dst, src, offset *[16]byte, n int)

// hasVAES reports a bit of CPUID that package cpu reports only together with AVX-512.
func hasVAES() bool

type aesni struct {
	keys  [11][16]byte
	group int // the blocks that one instruction takes
}

// widestGroup is that of this processor. The test for AVX2 makes sure that CPUID has the leaf of hasVAES.
var widestGroup = func() int {
	switch {
	case cpu.X86.HasAVX512VAES && cpu.X86.HasAVX512DQ:
		return 4
	case cpu.X86.HasAVX2 && hasVAES():
		return 2
	}
	return 1
}()

func newEncrypter(key Key) encrypter {
	if !cpu.X86.HasAES {
		return newStdAES(key)
	}
	a := &aesni{keys: [11][16]byte{key}, group: widestGroup}
	expandKey(&a.keys)
	return a
}

func (a *aesni) encrypt(dst, src [][16]byte, offset [16]byte) {
	const fewestWide = 16 // blocks that are worth loading wide keys for
	src = src[:len(dst)]
	done := 0
	switch {
	case len(dst) < fewestWide:
	case a.group == 4:
		encryptFours(&a.keys, &dst[0], &src[0], &offset, len(dst)/4)
		done = len(dst) &^ 3
	case a.group == 2:
		encryptTwos(&a.keys, &dst[0], &src[0], &offset, len(dst)/2)
		done = len(dst) &^ 1
	}
	if done < len(dst) {
		encryptOnes(&a.keys, &dst[done], &src[done], &offset, len(dst)-done)
	}
}
