package main

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/random"
)

// Predicates of VPCMP, and the truth tables of VPTERNLOG's operands from last to first.
const (
	less, lessOrEqual, notEqual, greater = U8(1), U8(2), U8(4), U8(6)
	target, middle, leading              = U8(0xf0), U8(0xcc), U8(0xaa)
)

// apply returns a new vector with the result of an instruction.
func apply(instruction func(...Op), operands ...Op) VecVirtual {
	result := ZMM()
	instruction(append(operands, result)...)
	return result
}

func compare(predicate U8, x, y Op) OpmaskVirtual {
	lanes := K()
	VPCMPUQ(predicate, y, x, lanes)
	return lanes
}

func immediate(value uint64) GPVirtual {
	r := GP64()
	MOVQ(U64(value), r)
	return r
}

func maskOf(lanes uint64) OpmaskVirtual {
	mask := K()
	KMOVQ(immediate(lanes), mask)
	return mask
}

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

func repeated(value uint64) Mem { return wordTable(func(uint64) uint64 { return value }) }

func zeroVector() VecVirtual { return load(repeated(0)) }

// sumLanes overwrites the vector.
func sumLanes(total VecVirtual) GPVirtual {
	y, result := ZMM(), GP64()
	VEXTRACTI64X4(U8(1), total, y.AsY())
	VPADDQ(y.AsY(), total.AsY(), total.AsY())
	VEXTRACTI64X2(U8(1), total.AsY(), y.AsX())
	VPADDQ(y.AsX(), total.AsX(), total.AsX())
	VPSHUFD(U8(0x4e), total.AsX(), y.AsX())
	VPADDQ(y.AsX(), total.AsX(), total.AsX())
	VMOVQ(total.AsX(), result)
	return result
}

// firstSteps are what a stream has added to its state at each of its next eight draws.
func firstSteps() Mem {
	return wordTable(func(lane uint64) uint64 { return (lane + 1) * random.Increment })
}

// newMixer loads its constants, and returns code for what Stream.Uint64 makes of eight states.
func newMixer() func(states Register) VecVirtual {
	first, second := load(repeated(random.Multiplier1)), load(repeated(random.Multiplier2))
	fold := func(z Register, shift U8) VecVirtual { return apply(VPXORQ, apply(VPSRLQ, shift, z), z) }
	return func(states Register) VecVirtual {
		return fold(apply(VPMULLQ, second, fold(apply(VPMULLQ, first, fold(states, 30)), 27)), 31)
	}
}

// nibbleDeposit deposits the low half of a byte on the high half, taken to have its
// top bit set. The result stands in both halves.
func nibbleDeposit(index int) (result int) {
	for source, mask := index&15, index>>4|8; mask != 0; source, mask = source>>1, mask&(mask-1) {
		result |= mask & -mask * (source & 1)
	}
	return 0x11 * result
}

// newDepositor loads its constants, and returns code that is deposit on eight
// words of mask, and adds the kept bits. It reads up to nine words of the string, and
// moves at on only if there is more to come.
//
// There is no vector PDEP. Prefix sums of the mask's ones give each word, then
// each half byte, its own bits of the string, and a table deposits those.
func newDepositor() func(words, at, mask, kept Register, more bool) VecVirtual {
	counts, earlier := load(byteTable(func(i int) int { return i % 8 * 8 })), maskOf(0x7f3f1f0f07030100)
	none, prefix, highHalves := zeroVector(), load(repeated(0x0101010101010100)), load(repeated(0xf0f0f0f0f0f0f0f0))
	lowOnes := load(byteTable(func(i int) int { return bits.OnesCount(uint(i & 15)) }))
	deposits := [2]Register{load(byteTable(nibbleDeposit)), load(byteTable(func(i int) int { return nibbleDeposit(64 + i) }))}
	withHigh := func(low, high Register) Register {
		VPTERNLOGQ(leading&middle|^leading&target, highHalves, high, low)
		return low
	}
	carry := AllocLocal(64)
	return func(words, at, mask, kept Register, more bool) VecVirtual {
		index, shift := copyOf(at), copyOf(at)
		SHRQ(U8(6), index)
		ANDQ(U8(63), shift)
		own, before := apply(VPOPCNTQ, mask), ZMM()
		VPERMB_Z(own, counts, earlier, before)
		VPSADBW(none, before, before)
		if more {
			VMOVDQU64(apply(VPADDQ, own, before), carry)
			ADDQ(carry.Offset(56), at)
		}
		VPADDQ(apply(VPBROADCASTQ, shift), before, before)

		which := apply(VPSRLQ, U8(6), before)
		source := apply(VPERMQ, wordAt(words, index), which)
		VPSHRDVQ(before, apply(VPERMQ, wordAt(words, index).Offset(8), which), source)

		lowStarts := apply(VPMULLQ, prefix, apply(VPOPCNTB, mask))
		highStarts := apply(VPADDB, apply(VPERMB, lowOnes, mask), lowStarts)
		half := func(starts, places Register) VecVirtual {
			found := apply(VPMULTISHIFTQB, source, starts)
			VPERMI2B(deposits[1], deposits[0], withHigh(found, places))
			return found
		}
		// An affine transform shifts each byte by four, on units that are less busy than the shifters.
		result := half(lowStarts, apply(VGF2P8AFFINEQB, U8(0), repeated(0x01020408), mask))
		VPTERNLOGQ(target&middle|leading, kept, mask, withHigh(result, half(highStarts, mask)))
		return result
	}
}
