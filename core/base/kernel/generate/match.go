package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"baberuth/core/base/random"
)

// matchAVX512 is kernel.Match in two passes. The first draws the position of each partner among the
// candidates, eight at a time, and stores it in pairs. The second, which cannot be vectorized,
// replaces each position by the pair of lines.
func matchAVX512() {
	function("matchAVX512", "func(pairs *uint32, count int, candidates *uint32, near uint64, stream uint64)")
	pairs, candidates, count, mix := argument("pairs"), argument("candidates"), argument("count"), newMixer()
	near, size := apply(VPBROADCASTQ, argument("near")), apply(VPBROADCASTQ, count)
	VPADDQ(size, size, size)
	states := apply(VPADDQ, drawOffsets(), apply(VPBROADCASTQ, argument("stream")))
	next := load(wordTable(func(lane uint64) uint64 { return 2*lane + 1 }))
	scaled := func(x, y Register) VecVirtual { return apply(VPSRLQ, U8(32), apply(VPMULUDQ, x, y)) }
	forVectorsOfPairs(8, func(pair Register) {
		draws, left := mix(states), apply(VPSUBQ, next, size)
		u, isNear := apply(VPSRLQ, U8(32), draws), compare(less, apply(VPANDQ, repeated(255), draws), near)
		VPSRLQ(U8(32), apply(VPMULUDQ, scaled(u, u), u), isNear, u)
		VPMINUQ(apply(VPADDQ, repeated(2), next), left, isNear, left)
		VMOVDQU64(apply(VPADDQ, scaled(u, left), next), compare(less, next, size), wordAt(pairs, pair))
		VPADDQ(repeated(8*random.Increment%(1<<64)), states, states)
		VPADDQ(repeated(16), next, next)
	})
	forRange(count, func(n Register) {
		partner, first, second, chosen := copyOf(wordAt(pairs, n)), GP32(), GP32(), GP32()
		MOVL(wordAt(candidates, n), first)
		MOVL(wordAt(candidates, n).Offset(4), second)
		MOVL(itemAt(candidates, partner), chosen)
		MOVL(second, itemAt(candidates, partner))
		MOVL(first, wordAt(pairs, n))
		MOVL(chosen, wordAt(pairs, n).Offset(4))
	})
	finish()
}
