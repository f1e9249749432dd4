package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/base/random"
)

// An AVX2 function must keep fewer than 16 vectors live at a time. Otherwise avo would assign
// registers that only AVX-512 has. TestAVX2KernelsNeedNoLaterInstruction checks for that.

// apply256 is apply for a vector of four words. The instruction has type any because avo's
// functions for these instructions have three different signatures.
func apply256(instruction any, operands ...Op) VecVirtual {
	result := YMM()
	switch emit := instruction.(type) {
	case func(Op, Op, Op):
		emit(operands[0], operands[1], result)
	case func(Op, Op, Op, Op):
		emit(operands[0], operands[1], operands[2], result)
	default:
		instruction.(func(...Op))(append(operands, result)...)
	}
	return result
}

func load256(source Op) VecVirtual {
	v := YMM()
	VMOVDQU(source, v)
	return v
}

func broadcast256(word Register) VecVirtual {
	v := YMM()
	VMOVQ(word, v.AsX())
	VPBROADCASTQ(v.AsX(), v)
	return v
}

// sumLanes256 returns the sum of a vector's four words. It overwrites the vector.
func sumLanes256(total VecVirtual) GPVirtual {
	half, result := XMM(), GP64()
	VEXTRACTI128(U8(1), total, half)
	VPADDQ(half, total.AsX(), total.AsX())
	VPSHUFD(swapHalves, total.AsX(), half)
	VPADDQ(half, total.AsX(), total.AsX())
	VMOVQ(total.AsX(), result)
	return result
}

// newByteCounter returns an emitter that counts the ones in each byte of a vector, by looking up
// each nibble in a table. VPSADBW against zero then gives the count for each word.
func newByteCounter() func(words Register) VecVirtual {
	table := load256(byteTable(func(i int) int { return bits.OnesCount(uint(i & 15)) }))
	halves := load256(repeated(0x0f0f0f0f0f0f0f0f))
	return func(words Register) VecVirtual {
		low, high := apply256(VPAND, halves, words), apply256(VPAND, halves, apply256(VPSRLQ, U8(4), words))
		return apply256(VPADDB, apply256(VPSHUFB, low, table), apply256(VPSHUFB, high, table))
	}
}

// newMixer256 is newMixer for four states. AVX2 multiplies only 32-bit numbers, so each 64-bit
// product is put together from three of those.
func newMixer256() func(states Register) VecVirtual {
	times := func(factor uint64) func(z Register) VecVirtual {
		low, high := load256(repeated(factor)), load256(repeated(factor>>32))
		return func(z Register) VecVirtual {
			cross := apply256(VPADDQ, apply256(VPMULUDQ, high, z), apply256(VPMULUDQ, low, apply256(VPSRLQ, U8(32), z)))
			return apply256(VPADDQ, apply256(VPMULUDQ, low, z), apply256(VPSLLQ, U8(32), cross))
		}
	}
	first, second := times(random.Multiplier1), times(random.Multiplier2)
	fold := func(z Register, shift U8) VecVirtual { return apply256(VPXOR, apply256(VPSRLQ, shift, z), z) }
	return func(states Register) VecVirtual { return fold(second(fold(first(fold(states, 30)), 27)), 31) }
}

// loadedBits is how many bits newBitLoader is sure to deliver: 64, less a shift of up to 7.
const loadedBits = 57

// newBitLoader returns an emitter that reads at least loadedBits bits of a string, from bit number
// at. It loads one unaligned word from the byte that holds that bit, which takes half as many
// instructions as deposit needs to join two words. It does not advance at. Its second result is a
// register that the caller may reuse.
func newBitLoader() func(words, at Register) (next, spare GPVirtual) {
	three, notSeven := immediate(3), immediate(1<<64-8)
	return func(words, at Register) (next, shift GPVirtual) {
		next, shift = GP64(), GP64()
		SHRXQ(three, at, next)
		ANDNQ(at, notSeven, shift)
		SHRXQ(shift, Mem{Base: words, Index: next, Scale: 1}, next)
		return next, shift
	}
}
