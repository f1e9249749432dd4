package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/random"
)

// A function that uses these helpers must keep under 16 live vectors. avo would otherwise
// take registers that only AVX-512 has, which TestAVX2KernelsNeedNoLaterInstruction catches.

// apply256 is apply for a vector of four words. avo's instructions have one of three signatures.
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

// sumLanes256 overwrites the vector.
func sumLanes256(total VecVirtual) GPVirtual {
	half, result := XMM(), GP64()
	VEXTRACTI128(U8(1), total, half)
	VPADDQ(half, total.AsX(), total.AsX())
	VPSHUFD(U8(0x4e), total.AsX(), half)
	VPADDQ(half, total.AsX(), total.AsX())
	VMOVQ(total.AsX(), result)
	return result
}

// newByteCounter loads its constants, and returns code that counts the ones of each byte.
func newByteCounter() func(words Register) VecVirtual {
	table, halves := load256(byteTable(func(i int) int { return bits.OnesCount(uint(i & 15)) })), load256(repeated(0x0f0f0f0f0f0f0f0f))
	return func(words Register) VecVirtual {
		low, high := apply256(VPAND, halves, words), apply256(VPAND, halves, apply256(VPSRLQ, U8(4), words))
		return apply256(VPADDB, apply256(VPSHUFB, low, table), apply256(VPSHUFB, high, table))
	}
}

// newMixer256 is newMixer for four states. AVX2 multiplies only the 32-bit halves of words.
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

// surelyLoaded is how many bits of a string there are in a word that is loaded from the byte of the next bit.
const surelyLoaded = 57

// newBitLoader returns code that reads the next bits of a string, in half the instructions of
// deposit. It also returns a register that it has finished with.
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
