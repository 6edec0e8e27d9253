// Command aes generates AES-128 on AES-NI for package internal/schemes/prf. crypto/aes
// has no call for many independent blocks, and a call for each costs more than
// the encryption.
package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	expandKey()
	encryptBlocks()
	Generate()
}

// expandKey is the key expansion of FIPS 197, section 5.2, one round key at a time.
func expandKey() {
	TEXT("expandKey", NOSPLIT, "func(keys *[11][16]byte)")
	keys := Mem{Base: Load(Param("keys"), GP64())}
	key, assist, shifted := XMM(), XMM(), XMM()
	MOVOU(keys, key)
	for round, rcon := range []U8{0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0x1b, 0x36} {
		AESKEYGENASSIST(rcon, key, assist)
		PSHUFD(U8(0xff), assist, assist)
		for _, bytes := range []U8{4, 8} { // each word becomes the XOR of those up to it
			MOVO(key, shifted)
			PSLLDQ(bytes, shifted)
			PXOR(shifted, key)
		}
		PXOR(assist, key)
		MOVOU(key, keys.Offset(16*(round+1)))
	}
	RET()
}

// encryptBlocks needs no unrolling: iterations are independent, so the processor
// overlaps them.
func encryptBlocks() {
	TEXT("encryptBlocks", NOSPLIT, "func(keys *[11][16]byte, blocks *[16]byte, n int)")
	table := Mem{Base: Load(Param("keys"), GP64())}
	blocks, n := Mem{Base: Load(Param("blocks"), GP64())}, Load(Param("n"), GP64())
	var keys [11]VecVirtual
	for i := range keys {
		keys[i] = XMM()
		MOVOU(table.Offset(16*i), keys[i])
	}
	Label("block")
	state := XMM()
	MOVOU(blocks, state)
	PXOR(keys[0], state)
	for _, key := range keys[1:10] {
		AESENC(key, state)
	}
	AESENCLAST(keys[10], state)
	MOVOU(state, blocks)
	ADDQ(U8(16), blocks.Base)
	DECQ(n)
	JNZ(LabelRef("block"))
	RET()
}
