package main

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/base/random"
)

// The predicates of VPCMP.
const less, lessOrEqual, notEqual, greater = U8(1), U8(2), U8(4), U8(6)

// VPTERNLOG computes any logical function of three operands, given its truth table. These are the
// tables of the operands themselves, so an expression in them is the table of that expression.
// The target is the last operand, which also receives the result.
const target, middle, leading = U8(0xf0), U8(0xcc), U8(0xaa)

// These orders make a shuffle of four elements swap the two halves, or each two neighbours.
const swapHalves, swapNeighbours = U8(0x4e), U8(0xb1)

// apply emits an instruction whose destination is a new 512-bit register, and returns that.
func apply(instruction func(...Op), operands ...Op) VecVirtual {
	result := ZMM()
	instruction(append(operands, result)...)
	return result
}

// compare returns the mask of the lanes where x stands in that relation to y, as unsigned words.
func compare(predicate U8, x, y Op) OpmaskVirtual {
	lanes := K()
	VPCMPUQ(predicate, y, x, lanes)
	return lanes
}

// immediate returns a new register that holds the value.
func immediate(value uint64) GPVirtual {
	r := GP64()
	MOVQ(U64(value), r)
	return r
}

// maskOf returns a new mask register with the given bits.
func maskOf(lanes uint64) OpmaskVirtual {
	mask := K()
	KMOVQ(immediate(lanes), mask)
	return mask
}

// declared holds the constant vectors so far, so that equal ones are stored once.
var declared = map[[64]byte]Mem{}

// byteTable returns a constant vector in memory, given each of its bytes.
func byteTable(value func(i int) int) Mem {
	var all [64]byte
	for i := range all {
		all[i] = byte(value(i))
	}
	if _, known := declared[all]; !known {
		words := make([]uint64, 8)
		for w := range words {
			words[w] = binary.LittleEndian.Uint64(all[8*w:])
		}
		declared[all] = constants(fmt.Sprint("vector", len(declared)), words...)
	}
	return declared[all]
}

// wordTable returns a constant vector in memory, given each of its words.
func wordTable(value func(lane uint64) uint64) Mem {
	return byteTable(func(i int) int { return int(value(uint64(i/8)) >> (i % 8 * 8) & 255) })
}

func load(source Op) VecVirtual { return apply(VMOVDQU64, source) }

// repeated returns a constant vector in memory with the value in every word.
func repeated(value uint64) Mem { return wordTable(func(uint64) uint64 { return value }) }

func zeroVector() VecVirtual { return load(repeated(0)) }

// sumLanes returns the sum of a vector's eight words. It overwrites the vector.
func sumLanes(total VecVirtual) GPVirtual {
	y, result := ZMM(), GP64()
	VEXTRACTI64X4(U8(1), total, y.AsY())
	VPADDQ(y.AsY(), total.AsY(), total.AsY())
	VEXTRACTI64X2(U8(1), total.AsY(), y.AsX())
	VPADDQ(y.AsX(), total.AsX(), total.AsX())
	VPSHUFD(swapHalves, total.AsX(), y.AsX())
	VPADDQ(y.AsX(), total.AsX(), total.AsX())
	VMOVQ(total.AsX(), result)
	return result
}

// drawOffsets returns what to add to a stream's state to get the states of its next eight draws.
func drawOffsets() Mem {
	return wordTable(func(lane uint64) uint64 { return (lane + 1) * random.Increment })
}

// newMixer returns an emitter of SplitMix64's output function, which turns eight states into the
// random words that Stream.Uint64 would give. The shifts are those of SplitMix64.
func newMixer() func(states Register) VecVirtual {
	first, second := load(repeated(random.Multiplier1)), load(repeated(random.Multiplier2))
	fold := func(z Register, shift U8) VecVirtual { return apply(VPXORQ, apply(VPSRLQ, shift, z), z) }
	return func(states Register) VecVirtual {
		return fold(apply(VPMULLQ, second, fold(apply(VPMULLQ, first, fold(states, 30)), 27)), 31)
	}
}

// nibbleDeposit returns an entry of a table that deposits four bits at a time. The low nibble of
// the index is the source, and the high nibble is the mask. The result is repeated in both nibbles.
//
// A vector look-up takes only 7 bits of index, so the mask's top bit is assumed to be set. That
// cannot affect the lower bits, and the caller clears the extra bit by applying the real mask.
func nibbleDeposit(index int) (result int) {
	for source, mask := index&15, index>>4|8; mask != 0; source, mask = source>>1, mask&(mask-1) {
		result |= mask & -mask * (source & 1)
	}
	return 0x11 * result
}

// newDepositor returns an emitter that does what deposit does, for eight words of mask at once, and
// ORs the kept bits into the result. It reads up to nine words of the bit string. It advances at
// only if more is true.
//
// There is no vector PDEP. Instead, prefix sums of the mask's ones tell where the bits for each
// word start in the string, and then those for each nibble. A table deposits each nibble.
func newDepositor() func(words, at, mask, kept Register, more bool) VecVirtual {
	// Permuting bytes by counts under the mask earlier gives word i the low bytes of words 0 to
	// i-1.
	counts, earlier := load(byteTable(func(i int) int { return i % 8 * 8 })), maskOf(0x7f3f1f0f07030100)
	// Multiplying a word by prefix gives each byte the sum of the bytes below it.
	none, prefix, highHalves := zeroVector(), load(repeated(0x0101010101010100)), load(repeated(0xf0f0f0f0f0f0f0f0))
	lowOnes := load(byteTable(func(i int) int { return bits.OnesCount(uint(i & 15)) }))
	deposits := [2]Register{load(byteTable(nibbleDeposit)), load(byteTable(func(i int) int {
		return nibbleDeposit(64 + i)
	}))}
	// withHigh replaces the high nibble of each byte of low with that of high.
	withHigh := func(low, high Register) Register {
		VPTERNLOGQ(leading&middle|^leading&target, highHalves, high, low)
		return low
	}
	carry, nibbleShift := Mem{Base: alignedLocal(64)}, load(repeated(0x01020408))
	return func(words, at, mask, kept Register, more bool) VecVirtual {
		index, shift := copyOf(at), copyOf(at)
		SHRQ(U8(6), index)
		ANDQ(U8(63), shift)
		// Count the ones in each word of the mask, and in all the words before it.
		own, before := apply(VPOPCNTQ, mask), ZMM()
		VPERMB_Z(own, counts, earlier, before)
		VPSADBW(none, before, before)
		if more {
			VMOVDQU64(apply(VPADDQ, own, before), carry)
			ADDQ(carry.Offset(56), at)
		}
		VPADDQ(apply(VPBROADCASTQ, shift), before, before)

		// Give each lane the 64 bits of the string that start at its own position.
		which := apply(VPSRLQ, U8(6), before)
		source := apply(VPERMQ, wordAt(words, index), which)
		VPSHRDVQ(before, apply(VPERMQ, wordAt(words, index).Offset(8), which), source)

		// Find where the bits for the low and the high nibble of each byte start among those 64.
		lowStarts := apply(VPMULLQ, prefix, apply(VPOPCNTB, mask))
		highStarts := apply(VPADDB, apply(VPERMB, lowOnes, mask), lowStarts)
		half := func(starts, places Register) VecVirtual {
			found := apply(VPMULTISHIFTQB, source, starts)
			VPERMI2B(deposits[1], deposits[0], withHigh(found, places))
			return found
		}
		// This affine transform shifts each byte left by four bits. It runs on execution units that
		// are less busy here than those that shift.
		result := half(lowStarts, apply(VGF2P8AFFINEQB, U8(0), nibbleShift, mask))
		VPTERNLOGQ(target&middle|leading, kept, mask, withHigh(result, half(highStarts, mask)))
		return result
	}
}
