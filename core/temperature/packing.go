package temperature

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
)

// packer orders the rows and the columns so that the presences gather in one corner.
type packer struct {
	lines  [2]*matrix.Lists
	ranks  [2][]uint32 // from 1, which is nearest to the full corner
	scores []uint64
	// order holds the lines while they are sorted, and sorted is the room for that.
	order, sorted []uint32
	ties          random.Stream
}

// packingRounds is how often vegan ranks each side by the other.
const packingRounds = 8

// pack sets the ranks. Starting from the totals of the shorter side, each side in turn is ranked by
// the sum of its items' ranks, the largest first. vegan scores a line by two sums of squares, but
// those add up to a constant less a multiple of this one.
func (p *packer) pack(t *work.Task, view *matrix.View) {
	shape := view.Shape()
	p.scores = work.Resize(t, p.scores, slices.Max(shape[:]))
	p.order, p.sorted = work.Resize(t, p.order, len(p.scores)), work.Resize(t, p.sorted, len(p.scores))
	for side := range matrix.Side(2) {
		p.lines[side], p.ranks[side] = view.Lists(t, side), work.Resize(t, p.ranks[side], shape[side])
	}
	p.ties = 0 // the same for every matrix, so that the temperature is a function of the matrix alone
	side, turns := matrix.Rows, 2*packingRounds
	if shape[matrix.Cols] < shape[matrix.Rows] {
		side, turns = matrix.Cols, turns+2
	}
	p.rankByTotals(t, side, view.Totals(t, side))
	for range turns {
		side = side.Other()
		p.rankByItems(t, side)
	}
}

// rankByTotals gives equal totals the mean of their ranks, and doubles all ranks to keep them whole.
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

func (p *packer) rankByItems(t *work.Task, side matrix.Side) {
	lines, ranks, itemRanks := p.lines[side], p.ranks[side], p.ranks[side.Other()]
	order, anyBits := p.order[:len(ranks)], uint64(0)
	for line := range ranks {
		items := lines.Row(line, nil)
		p.scores[line] = sumAt(itemRanks, items)
		anyBits |= p.scores[line]
		// The sort keeps this random order among ties.
		place := p.ties.Below(line + 1)
		order[line], order[place] = order[place], uint32(line)
		t.Spend(20 + len(items))
	}
	for place, line := range sortByScore(order, p.sorted[:len(order)], p.scores, anyBits) {
		ranks[line] = uint32(len(ranks) - place)
	}
}

func sumAt(values, places []uint32) (sum uint64) {
	for _, place := range places {
		sum += uint64(values[place])
	}
	return sum
}

// sortByScore is a stable, ascending radix sort, which takes a tenth of the time of comparing.
// No score has a bit that anyBits lacks.
func sortByScore(lines, room []uint32, scores []uint64, anyBits uint64) []uint32 {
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
			room[next[digit]] = line
			next[digit]++
		}
		lines, room = room, lines
	}
	return lines
}
