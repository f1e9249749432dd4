package nestedness

import (
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// packer orders the rows and the columns so that the presences gather in one corner.
type packer struct {
	lines  [2]*matrix.Lists
	ranks  [2][]uint32 // the rank of each line; rank 1 is nearest to the full corner
	scores []uint64    // the sort key of each line of the side being ranked
	// order holds the lines to be sorted, and sortBuffer is the radix sort's second array.
	order, sortBuffer []uint32
	ties              random.Stream // breaks ties between equal scores
}

// packingIterations is how many times vegan ranks each side by the other.
const packingIterations = 8

// pack sets the ranks. It first ranks the side with fewer lines by their totals. Then the two sides
// take turns: each line is scored by the sum of the ranks of the lines that cross it at its presences,
// and the highest score gets rank 1. vegan scores a line by two sums of squares, but those add up to a
// constant minus a multiple of this sum, so the order is the same.
func (p *packer) pack(t *work.Task, view *matrix.View) {
	shape := view.Shape()
	p.scores = work.Resize(t, p.scores, slices.Max(shape[:]))
	p.order, p.sortBuffer = work.Resize(t, p.order, len(p.scores)), work.Resize(t, p.sortBuffer, len(p.scores))
	for side := range matrix.Side(2) {
		p.lines[side], p.ranks[side] = view.Lists(t, side), work.Resize(t, p.ranks[side], shape[side])
	}
	// Every matrix uses the same random stream, so that the temperature depends on the matrix alone.
	p.ties = 0
	side, turns := matrix.Rows, 2*packingIterations
	if shape[matrix.Cols] < shape[matrix.Rows] {
		side, turns = matrix.Cols, turns+2
	}
	p.rankByTotals(t, side, view.Totals(t, side))
	for range turns {
		side = side.Other()
		p.rankByItems(t, side)
	}
}

// rankByTotals ranks lines by descending total. Tied lines get the mean of their ranks, and all ranks
// are doubled so that those means are integers.
func (p *packer) rankByTotals(t *work.Task, side matrix.Side, totals []int) {
	order := matrix.Descending(t, totals)
	for first, end := 0, 0; first < len(order); first = end {
		for end < len(order) && totals[order[end]] == totals[order[first]] {
			end++
		}
		for _, line := range order[first:end] {
			p.ranks[side][line] = uint32(first + 1 + end)
		}
	}
}

// rankByItems ranks the lines of one side by the current ranks of the other, as pack describes.
func (p *packer) rankByItems(t *work.Task, side matrix.Side) {
	lines, ranks, itemRanks := p.lines[side], p.ranks[side], p.ranks[side.Other()]
	order, anyBits := p.order[:len(ranks)], uint64(0)
	for line := range ranks {
		items := lines.Row(line, nil)
		p.scores[line] = sumAt(itemRanks, items)
		anyBits |= p.scores[line]
		// Shuffle the lines (Fisher-Yates). The sort is stable, so ties end up in this random order.
		position := p.ties.Below(line + 1)
		order[line], order[position] = order[position], uint32(line)
		t.Spend(20 + len(items))
	}
	for position, line := range sortByScore(order, p.sortBuffer[:len(order)], p.scores, anyBits) {
		ranks[line] = uint32(len(ranks) - position)
	}
}

func sumAt(values, indices []uint32) (sum uint64) {
	for _, i := range indices {
		sum += uint64(values[i])
	}
	return sum
}

// sortByScore sorts lines by ascending score, and returns either lines or buffer, whichever holds the
// result. It is a stable radix sort on bytes, which takes a tenth of the time of a comparison sort.
// anyBits is the bitwise OR of all the scores, and lets it skip the high bytes that are always 0.
func sortByScore(lines, buffer []uint32, scores []uint64, anyBits uint64) []uint32 {
	for shift := uint(0); anyBits>>shift != 0; shift += 8 {
		var next [256]uint32
		for _, score := range scores[:len(lines)] {
			next[uint8(score>>shift)]++
		}
		placed := uint32(0)
		for digit, count := range next[:min(255, anyBits>>shift)+1] {
			next[digit], placed = placed, placed+count
		}
		for _, line := range lines {
			digit := uint8(scores[line] >> shift)
			buffer[next[digit]] = line
			next[digit]++
		}
		lines, buffer = buffer, lines
	}
	return lines
}
