//go:build !noasm

package kernel

import (
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"

	"baberuth/core/base/random"
)

// Best returns the highest tier that the CPU and the build support.
func Best() Tier {
	x := cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return Portable
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL &&
		x.HasAVX512VBMI && x.HasAVX512VBMI2 && x.HasAVX512BITALG && x.HasAVX512VPOPCNTDQ && x.HasAVX512GFNI:
		return AVX512
	}
	return AVX2
}

// vectorWidth is the width, in words, from which AVX-512 is faster on a line than scalar code.
const vectorWidth = 4

// The functions below choose the version of each routine for the active tier. Routines whose names
// end in BMI2 are scalar assembly, which both the AVX2 and the AVX512 tier can run.

func trade(lines []uint64, width int, pairs []Pair, stream random.Stream, scratch []uint64) {
	switch {
	case active == Portable:
		tradePortable(lines, width, pairs, stream, scratch)
	case width == 1:
		tradeWordsBMI2(&lines[0], &pairs[0][0], len(pairs), uint64(stream), &table.ranges[0][0].count)
	case active == AVX2 || width < vectorWidth:
		tradeBMI2(&lines[0], width, &pairs[0][0], len(pairs), uint64(stream), &table.ranges[0][0].count, &scratch[0])
	default:
		tradeAVX512(&lines[0], width, &pairs[0][0], len(pairs), uint64(stream), &table.ranges[0][0].count, &scratch[0])
	}
}

func transposeBlock(target []uint64, targetWidth, targetLines int, source []uint64, sourceWidth, sourceLines int) {
	switch active {
	case AVX512:
		transposeAVX512(&target[0], targetWidth, targetLines, &source[0], sourceWidth, sourceLines)
	case AVX2:
		transposeAVX2(&target[0], targetWidth, targetLines, &source[0], sourceWidth, sourceLines)
	default:
		transposePortable(target, targetWidth, targetLines, source, sourceWidth, sourceLines)
	}
}

func transposeWords(target, source []uint64) {
	switch {
	case active == Portable:
		transposeWordsPortable(target, source)
	case active == AVX512 && len(target) <= smallLines && len(source) <= smallLines:
		transposeSmallAVX512(&target[0], len(target), &source[0], len(source))
	default:
		transposeBlock(target, 1, len(target), source, 1, len(source))
	}
}

func scatterAhead(lists, next, keys, values []uint32) {
	if active == Portable {
		scatterPortable(lists, next, keys, values)
	} else {
		scatterBMI2(&lists[0], &next[0], &keys[0], &values[0], len(keys))
	}
}

func match(pairs []Pair, candidates []uint32, near uint64, stream random.Stream) {
	if active == AVX512 {
		matchAVX512(&pairs[0][0], len(pairs), &candidates[0], near, uint64(stream))
	} else {
		matchPortable(pairs, candidates, near, stream)
	}
}

func overlaps(shared []uint32, line, others []uint64) {
	switch {
	case active == Portable:
		overlapsPortable(shared, line, others)
	case active == AVX512 && len(line) >= vectorWidth:
		overlapsAVX512(&shared[0], len(shared), &line[0], len(line), &others[0])
	default:
		overlapsBMI2(&shared[0], len(shared), &line[0], len(line), &others[0])
	}
}

func unionOnes(lines []uint64, width int, chosen []uint32, firstWords int) int {
	if active == Portable {
		return unionOnesPortable(lines, width, chosen, firstWords)
	}
	return unionOnesAVX2(&lines[0], width, &chosen[0], len(chosen), firstWords)
}

func squaredCounts(lines []uint64, width int, chosen []uint32, firstWords int) int {
	const mostDigits = 16 // the assembly keeps the digits in a stack frame of fixed size
	digits := bits.Len(uint(len(chosen)))
	if active == Portable || digits > mostDigits {
		return squaredCountsPortable(lines, width, chosen, firstWords)
	}
	return squaredCountsAVX2(&lines[0], width, &chosen[0], len(chosen), firstWords, digits)
}

func positions(buffer []uint32, line []uint64) int {
	if active == Portable || len(line) == 0 {
		return positionsPortable(buffer, line)
	}
	return positionsBMI2(unsafe.SliceData(buffer), len(buffer), &line[0], len(line))
}

func spread(target, mask, source []uint64) {
	if active == Portable || len(source) == 0 {
		spreadPortable(target, mask, source)
	} else {
		spreadBMI2(&target[0], &mask[0], len(mask), &source[0], len(source)-1)
	}
}

func relaxBranches(rows []Lanes, branches []Branch) {
	if active == Portable {
		relaxBranchesPortable(rows, branches)
	} else {
		relaxBranchesAVX2(&rows[0][0], &branches[0].From, len(branches))
	}
}

func sumUpward(sums, weights []Lanes, branches []Branch) {
	if active == Portable {
		sumUpwardPortable(sums, weights, branches)
	} else {
		sumUpwardAVX2(&sums[0][0], &weights[0][0], &branches[0].From, len(branches))
	}
}

func sumDownward(sums, weights []Lanes, branches []Branch, total *Lanes) {
	if active == Portable {
		sumDownwardPortable(sums, weights, branches, total)
	} else {
		sumDownwardAVX2(&sums[0][0], &weights[0][0], &branches[0].From, len(branches), &total[0])
	}
}

func addRows(sum *Lanes, rows []Lanes, first uint32, chosen []uint32, weights []float64) int {
	if active == Portable {
		return addRowsPortable(sum, rows, first, chosen, weights)
	}
	return addRowsAVX2(&sum[0], &rows[0][0], len(rows), int(first), &chosen[0], &weights[0], len(chosen))
}

func addSmaller(sum *Lanes, rows []Lanes, first uint32, chosen []uint32, limits []float64) int {
	if active == Portable {
		return addSmallerPortable(sum, rows, first, chosen, limits)
	}
	return addSmallerAVX2(&sum[0], &rows[0][0], len(rows), int(first), &chosen[0], &limits[0], len(chosen))
}

func tradeLists(items []uint32, starts []int, pairs []Pair, stream random.Stream, pool []uint32, scratch []uint64) {
	subsets := &table.ranges[0][0].count
	switch active {
	case AVX512:
		tradeListsAVX512(&items[0], &starts[0], &pairs[0][0], len(pairs), uint64(stream), subsets, &pool[0], &scratch[0])
	case AVX2:
		tradeListsBMI2(&items[0], &starts[0], &pairs[0][0], len(pairs), uint64(stream), subsets, &pool[0], &scratch[0])
	default:
		tradeListsPortable(items, starts, pairs, stream, pool, scratch)
	}
}
