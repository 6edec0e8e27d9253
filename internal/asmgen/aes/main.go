// Command aes generates AES-128 on AES-NI and VAES for package internal/schemes/prf. crypto/aes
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
	hasVAES()
	expandKey()
	encrypt("encryptOnes", 1, XMM, MOVOU, MOVOU)
	encrypt("encryptTwos", 2, YMM, VMOVDQU, VBROADCASTI128)
	encrypt("encryptFours", 4, ZMM, func(from, to Op) { VMOVDQU64(from, to) }, func(from, to Op) { VBROADCASTI32X4(from, to) })
	Generate()
}

func hasVAES() {
	TEXT("hasVAES", NOSPLIT, "func() bool")
	const leaf, bit = 7, 9
	MOVL(U32(leaf), EAX)
	XORL(ECX, ECX)
	CPUID()
	BTL(U8(bit), ECX)
	has := GP8()
	SETCS(has)
	Store(has, ReturnIndex(0))
	RET()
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

// encrypt emits a function that encrypts n >= 1 groups of blocks, each of which fills a register. The offset is
// XORed into every block first, at no cost, since that is what the first round key is there for.
//
// The loop needs no unrolling: iterations are independent, so the processor overlaps them.
func encrypt(name string, group int, register func() VecVirtual, move, broadcast func(from, to Op)) {
	TEXT(name, NOSPLIT, "func(keys *[11][16]byte, dst *[16]byte, src *[16]byte, offset *[16]byte, n int)")
	pointer := func(param string) Mem { return Mem{Base: Load(Param(param), GP64())} }
	table, dst, src, n := pointer("keys"), pointer("dst"), pointer("src"), Load(Param("n"), GP64())
	xor, round, lastRound := PXOR, AESENC, AESENCLAST
	if group > 1 {
		xor = func(key, state Op) { VXORPS(key, state, state) }
		round = func(key, state Op) { VAESENC(key, state, state) }
		lastRound = func(key, state Op) { VAESENCLAST(key, state, state) }
	}
	var keys [11]VecVirtual
	for i := range keys {
		keys[i] = register()
		broadcast(table.Offset(16*i), keys[i])
	}
	state := register()
	broadcast(pointer("offset"), state)
	xor(state, keys[0])

	Label("group")
	move(src, state)
	xor(keys[0], state)
	for _, key := range keys[1:10] {
		round(key, state)
	}
	lastRound(keys[10], state)
	move(state, dst)
	ADDQ(U8(16*group), src.Base)
	ADDQ(U8(16*group), dst.Base)
	DECQ(n)
	JNZ(LabelRef("group"))
	if group > 1 {
		VZEROUPPER()
	}
	RET()
}
