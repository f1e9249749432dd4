package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// vectorLists merges and distributes 16 items at a time, with AVX-512. Its pool keeps both copies
// of a shared item, next to each other. The pool is made of blocks, each with a vector of 16 items
// and then a 32-bit mask of those that are second copies.
type vectorLists struct{}

// The offset of the mask in a block of the pool, and the size of a block, in bytes.
const poolMask, poolStride = 64, 68

// These registers hold constants, which prepare loads.
var (
	allLargest = Z16 // largestItem in every lane
	reversal   = Z17 // the permutation that reverses the lanes
	// upperHalves has, for each stage of sortBitonic, the lanes that get the larger of two items.
	upperHalves = []Register{K1, K2, K3, K4}
)

func (vectorLists) prepare() {
	VMOVDQU32(wordTable(func(w uint64) uint64 { return 15 - 2*w | (14-2*w)<<32 }), reversal)
	VPBROADCASTD(largestItem, allLargest)
	for stage, lanes := range []U32{0xff00, 0xf0f0, 0xcccc, 0xaaaa} {
		bits := GP32()
		MOVL(lanes, bits)
		KMOVW(bits, upperHalves[stage])
	}
}

// upTo16 returns the smaller of 16 and end - at.
func upTo16(at Register, end Op) GPVirtual {
	left, most := copyOf(end), GP64()
	MOVL(U32(16), most.As32())
	SUBQ(at, left)
	CMPQ(left, most)
	CMOVQGT(most, left)
	return left
}

// loadItems reads up to 16 items into a vector, pads it with largestItem, and returns how many it
// read.
func loadItems(items, at, end, into Register) GPVirtual {
	count := upTo16(at, end)
	KMOVW(lowBits(count).As32(), K5)
	VPBLENDMD(itemAt(items, at), allLargest, K5, into)
	return count
}

// sortBitonic sorts a vector whose items rise and then fall, or fall and then rise. Its stages
// compare lanes that are 8, 4, 2 and 1 apart. The first stage is 0 for a vector of 16 items, and 1
// for a vector of 8. It overwrites partners and sorted.
func sortBitonic(v, partners, sorted Register, first int) {
	for stage := first; stage < len(upperHalves); stage++ {
		switch order := []U8{swapHalves, swapNeighbours}[stage%2]; {
		case stage >= 2:
			VPSHUFD(order, v, partners)
		case first == 0:
			VSHUFI64X2(order, v, v, partners)
		default:
			VSHUFI64X2(U8(1), v, v, partners)
		}
		VPMINUD(partners, v, sorted)
		VPMAXUD(partners, v, upperHalves[stage], sorted)
		VMOVDQA32(sorted, v)
	}
}

// merge is a bitonic merge. Each step combines two sorted vectors, writes the 16 smallest items to
// the pool, and holds back the 16 largest. The next vector comes from the line whose next item is
// smaller.
func (vectorLists) merge(items, a, endA, b, endB Register, pool Mem) (end, shared GPVirtual) {
	held, next, low, previous := Z0, Z1, Z2, Z3
	left := bothTotals(a, endA, b, endB)
	end, shared = copyOf(pool), zero()
	ADDQ(loadItems(items, a, endA, held), a)
	ADDQ(loadItems(items, b, endB, next), b)
	VMOVDQA32(allLargest, previous)
	loop, done := placeLabel(newLabel("merge")), newLabel("merged")
	VPERMD(next, reversal, next)
	VPMINUD(next, held, low)
	sortBitonic(low, Z4, Z5, 0)
	// An item that equals the one before it, and is not padding, is a second copy.
	VALIGND(U8(15), previous, low, previous)
	VPCMPUD(notEqual, allLargest, low, K5)
	VPCMPEQD(previous, low, K5, K5)
	seconds := GP64()
	KMOVW(K5, seconds.As32())
	VMOVDQU32(low, Mem{Base: end})
	MOVL(seconds.As32(), Mem{Base: end, Disp: poolMask})
	ADDQ(popCount(seconds), shared)
	ADDQ(U8(poolStride), end)
	SUBQ(U8(16), left)
	JLE(done)

	VMOVDQA32(low, previous)
	VPMAXUD(next, held, held)
	sortBitonic(held, Z4, Z5, 0)
	x, y := nextItems(items, a, endA, b, endB)
	at, stop, fromA := copyOf(b), copyOf(endB), GP64()
	CMPL(x, y)
	CMOVQCS(a, at)
	CMOVQCS(endA, stop)
	SBBQ(fromA, fromA)
	count := loadItems(items, at, stop, next)
	ANDQ(count, fromA)
	ADDQ(fromA, a)
	SUBQ(fromA, count)
	ADDQ(count, b)
	JMP(loop)

	placeLabel(done)
	MOVL(U32(0), Mem{Base: end, Disp: poolMask}) // distribute reads the mask of the next block too
	return end, shared
}

func (vectorLists) distribute(items, a, b, pool, deal Register, end Mem) {
	dealt := zero()
	loop := placeLabel(newLabel("distribute"))
	VMOVDQU32(Mem{Base: pool}, Z0)
	VPCMPUD(notEqual, allLargest, Z0, K5)
	valid, seconds, toA := GP64(), GP64(), GP64()
	KMOVW(K5, valid.As32())
	MOVL(Mem{Base: pool, Disp: poolMask}, seconds.As32())
	Comment("The first copy of a shared item goes to a, and the second to b.")
	MOVL(Mem{Base: pool, Disp: poolStride + poolMask}, toA.As32())
	SHLQ(U8(16), toA)
	ORQ(seconds, toA)
	SHRQ(U8(1), toA)
	ANDQ(valid, toA)
	ORQ(toA, seconds)
	ANDNQ(valid, seconds, seconds)
	ORQ(deposit(deal, dealt, seconds), toA)
	XORQ(toA, valid)
	for _, to := range [][2]Register{{a, toA}, {b, valid}} {
		line, lanes := to[0], to[1].(GPVirtual)
		count := popCount(lanes)
		KMOVW(lanes.As32(), K5)
		KMOVW(lowBits(count).As32(), K6)
		VMOVDQA32(Z0, Z1)
		VPCOMPRESSD(Z0, K5, Z1)
		VMOVDQU32(Z1, K6, itemAt(items, line))
		ADDQ(count, line)
	}
	ADDQ(U8(poolStride), pool)
	CMPQ(pool, end)
	JCS(loop)
}
