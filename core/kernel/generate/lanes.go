package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// halvesOf returns the two vectors of the kernel.Lanes whose number is at that place.
func halvesOf(rows Register, number Mem) [2]Mem {
	offset := GP64()
	MOVL(number, offset.As32())
	SHLQ(U8(6), offset)
	row := Mem{Base: rows, Index: offset, Scale: 1}
	return [2]Mem{row, row.Offset(32)}
}

func shortenAVX2() {
	function("shortenAVX2", "func(rows *float64, steps *uint32, count int)")
	rows, step := argument("rows"), argument("steps")
	forWords(argument("count"), func(Register) {
		from, to := halvesOf(rows, Mem{Base: step}), halvesOf(rows, Mem{Base: step, Disp: 4})
		length := apply256(VBROADCASTSD, Mem{Base: step, Disp: 8})
		for half := range to {
			VMOVUPD(apply256(VMINPD, to[half], apply256(VADDPD, from[half], length)), to[half])
		}
		ADDQ(U8(16), step)
	})
	finish()
}

func weightedSumAVX2() {
	function("weightedSumAVX2", "func(sum, rows *float64, chosen *uint32, weights *float64, count int)")
	rows, chosen, weights := argument("rows"), argument("chosen"), argument("weights")
	sums := [2]VecVirtual{load256(repeated(0)), load256(repeated(0))}
	forWords(argument("count"), func(n Register) {
		weight := apply256(VBROADCASTSD, wordAt(weights, n))
		for half, values := range halvesOf(rows, itemAt(chosen, n)) {
			VADDPD(apply256(VMULPD, values, weight), sums[half], sums[half])
		}
	})
	out := argument("sum")
	for half, sum := range sums {
		VMOVUPD(sum, Mem{Base: out, Disp: 32 * half})
	}
	finish()
}
