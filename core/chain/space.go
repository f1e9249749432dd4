package chain

import (
	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Space is the matrices of a block that have its totals and no presence in its fixed cells.
// Every line of a block has a presence and a free absence.
type Space struct {
	matrix.Margins
	// Symmetric says that the matrices are those of undirected graphs. The diagonal is then fixed.
	Symmetric bool
	fixed     [2]*matrix.Data // the mask, by the lines of each side
	// cramped lists the lines in which at least half the cells are fixed.
	cramped []line
	// freePlaces has the free cells of each line that has very few, or else nil.
	freePlaces [2][][]uint32
}

// line is a row or a column.
type line struct {
	side   matrix.Side
	number int
}

// fewInLine is the share, 1 in so many, below which cells are listed, since random tries would
// seldom hit one. It is part of the random stream.
const fewInLine = 8

// NewSpace returns the space for a block with these totals and fixed cells.
func NewSpace(t *work.Task, m matrix.Margins, fixed *matrix.Data, symmetric bool) *Space {
	s := &Space{Margins: m, Symmetric: symmetric, fixed: [2]*matrix.Data{fixed, fixed.Transposed(t)}}
	for side := range matrix.Side(2) {
		length := len(m.Totals(side.Other()))
		for number, count := range fixed.Margins.Totals(side) {
			if 2*count >= length {
				s.cramped = work.Append(t, s.cramped, line{side, number})
			}
			if fewInLine*(length-count) < length {
				s.listFreePlaces(t, line{side, number}, length-count)
			}
		}
	}
	return s
}

func (s *Space) listFreePlaces(t *work.Task, l line, count int) {
	if s.freePlaces[l.side] == nil {
		s.freePlaces[l.side] = work.Make[[]uint32](t, len(s.Totals(l.side)))
	}
	places := work.Make[uint32](t, count)[:0]
	for place := range s.length(l) {
		if !s.isFixed(l, place) {
			places = append(places, uint32(place))
		}
	}
	t.Spend(3 * s.length(l))
	s.freePlaces[l.side][l.number] = places
}

func (s *Space) length(l line) int { return len(s.Totals(l.side.Other())) }

func (s *Space) isFixed(l line, place int) bool { return s.fixed[l.side].Matrix.Has(l.number, place) }

// candidates returns how many places of a line to search for a free one, and a list of them
// unless they are the whole line.
func (s *Space) candidates(l line) (count int, listed []uint32) {
	if lists := s.freePlaces[l.side]; lists != nil && lists[l.number] != nil {
		return len(lists[l.number]), lists[l.number]
	}
	return s.length(l), nil
}

// Fixed returns the mask.
func (s *Space) Fixed() *matrix.Data { return s.fixed[matrix.Rows] }

// IsCramped reports whether some line has at least half its cells fixed.
func (s *Space) IsCramped() bool { return len(s.cramped) > 0 }

// IsWidelyCramped reports whether at least an eighth of the lines are.
func (s *Space) IsWidelyCramped() bool { return 8*len(s.cramped) >= len(s.Rows)+len(s.Cols) }

// FavoursSwitches reports whether switches should move the matrix, and not trades. A switch moves
// a presence unless it meets another, so switches win where the matrix is sparse even among its
// richest lines. The choice is part of the random stream.
func (s *Space) FavoursSwitches() bool {
	const mostCrowded, fewestPresences = 0.25, 128
	if s.Symmetric || s.Layout() == matrix.IndexLists {
		return true
	}
	// About the chance that one presence's row crosses another's column at a third.
	presences := float64(s.Presences())
	crowding := sumOfSquares(s.Rows) / presences * (sumOfSquares(s.Cols) / presences) / presences
	return crowding < mostCrowded && len(s.Rows)*kernel.Words(len(s.Cols)) > s.Presences() && s.Presences() >= fewestPresences
}

func sumOfSquares(totals []int) (sum float64) {
	for _, total := range totals {
		sum += float64(total * total)
	}
	return sum
}

// Rule returns the default chain for the space.
func (s *Space) Rule(t *work.Task) Rule {
	if s.FavoursSwitches() {
		return s.WithLoops(s.Switches(t))
	}
	return s.WithLoops(s.Trades(t))
}
