package direct

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// coverer takes the first step of "vazquez", which gives every line a link. A line is bare until it has one, and
// is then covered.
type coverer struct {
	sides    [2]coveredSide
	covering []link
	numbers  []uint32 // 0, 1, 2 and so on
}

type coveredSide struct {
	bare      *urn // has the individuals of the bare lines
	bareLines int
	covered   []uint32
	ends      []int // for each covered line, the sum of its individuals and those of the ones before
	inCovered int   // the individuals in them all
}

func newCoverer(t *work.Task, shape [2]int) *coverer {
	c := &coverer{numbers: work.UpTo[uint32](t, max(shape[matrix.Rows], shape[matrix.Cols]))}
	for side, lines := range shape {
		c.sides[side] = coveredSide{
			bare: newUrn(t, lines), covered: work.Make[uint32](t, lines), ends: work.Make[int](t, lines),
		}
	}
	return c
}

// cover fills c.covering, and reports whether that took no more links than the web has.
func (c *coverer) cover(t *work.Task, stream *random.Stream, w *web) bool {
	for side := range c.sides {
		s, sums := &c.sides[side], w.sides[side].sums
		s.bare.refill(t, c.numbers[:len(sums)], sums)
		s.bareLines, s.covered, s.ends, s.inCovered = len(sums), s.covered[:0], s.ends[:0], 0
	}
	rows, cols := &c.sides[matrix.Rows], &c.sides[matrix.Cols]
	c.covering = work.Resize(t, c.covering, w.links)[:0]
	for rows.bareLines+cols.bareLines > 0 {
		if len(c.covering)+max(rows.bareLines, cols.bareLines) > w.links { // each link covers at most one of a side
			return false
		}
		// The cells that may be chosen form three rectangles, whose weights are products of the two sides' sums.
		bareRows, bareCols := float64(w.individuals-rows.inCovered), float64(w.individuals-cols.inCovered)
		both := float64(bareRows * bareCols)
		rowAlone, colAlone := float64(bareRows*float64(cols.inCovered)), float64(float64(rows.inCovered)*bareCols)
		pick := float64(stream.Float64() * (both + rowAlone + colAlone))
		isRowBare, isColBare := pick < both+rowAlone, pick < both
		row := rows.pick(stream, isRowBare, &w.sides[matrix.Rows])
		column := cols.pick(stream, isColBare || !isRowBare, &w.sides[matrix.Cols])
		c.covering = append(c.covering, linkOf(row, column))
		t.Spend(80)
	}
	return true
}

// pick draws one of the covered lines, or else one of the bare ones, which it covers.
func (s *coveredSide) pick(stream *random.Stream, isBare bool, of *webSide) uint32 {
	if !isBare {
		return s.covered[countAtMost(s.ends, stream.Below(s.inCovered))]
	}
	line := s.bare.takeOne(stream, root)
	sum := int(of.sums[line])
	s.bare.add(line, 1-sum)
	s.bareLines, s.inCovered = s.bareLines-1, s.inCovered+sum
	s.covered, s.ends = append(s.covered, line), append(s.ends, s.inCovered)
	return line
}

// oftenSucceeds reports whether cover does so often enough for nulls to be drawn in a reasonable time. On a web
// that is mostly isolated links it practically never would. The answer does not depend on the seed, and may
// not become stricter in a later release, since a saved sampler must open.
func (c *coverer) oftenSucceeds(t *work.Task, w *web) bool {
	const wanted, leastTries, linesInAllTries = 5, 100, 1_000_000
	lines := len(w.sides[matrix.Rows].lines) + len(w.sides[matrix.Cols].lines)
	if w.links >= lines-1 { // the first link covers two lines, and every other at least one
		return true
	}
	stream, successes := random.Stream(0), 0
	for tries := max(leastTries, linesInAllTries/lines); tries > 0 && successes < wanted; tries-- {
		if c.cover(t, &stream, w) {
			successes++
		}
	}
	return successes == wanted
}

// countAtMost returns how many of some ascending numbers are not above the limit. The last must be above it.
func countAtMost(ascending []int, limit int) (count int) {
	for span := len(ascending); span > 1; {
		half := span / 2
		count += half & ((ascending[count+half-1] - limit - 1) >> 63) // with no branch to mispredict
		span -= half
	}
	return count
}
