package modularity

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// mostLinks keeps the square of the number of links, which scores reach, within an int.
const mostLinks = math.MaxInt32

// weighing turns values into the whole numbers of links that the search works with. Counts are taken as they
// are, if they are few enough. Other values are scaled to a large sum and rounded.
type weighing struct {
	readsValues, isRounded bool
	total                  float64 // of the values
}

// roundedLinks is what values are scaled to sum to. Rounding adds at most one link for each presence.
const roundedLinks = mostLinks / 2

func weighingOf(t *work.Task, view *matrix.View, isWeighted bool) (w weighing) {
	w.readsValues = isWeighted && view.HasValues()
	for _, value := range w.values(t, view, matrix.Rows) {
		w.total, w.isRounded = w.total+value, w.isRounded || value != math.Trunc(value)
	}
	w.isRounded = w.isRounded || w.total > mostLinks
	most := mostLinks
	if w.isRounded {
		most -= roundedLinks
	}
	if view.Presences() > most {
		t.Fail(fault.TooLarge, "modularity takes at most %d presences, not %d", most, view.Presences())
	}
	return w
}

// values returns those of the matrix in the order of a side, or nil if each presence is one link.
func (w weighing) values(t *work.Task, view *matrix.View, side matrix.Side) []float64 {
	if !w.readsValues {
		return nil
	}
	return view.Values(t, side)
}

func (w weighing) links(value float64) uint32 {
	if !w.isRounded {
		return uint32(value)
	}
	return max(1, uint32(math.Round(value/w.total*roundedLinks)))
}

// modularityOfValues returns that of the best partition for the values themselves, so that rounding them can
// only affect which partition is found.
func (s *Search) modularityOfValues(t *work.Task, view *matrix.View, total float64) (modularity float64) {
	for side := range s.shares {
		s.shares[side] = work.Resize(t, s.shares[side], len(s.best))
		clear(s.shares[side])
	}
	rows, lists, values := view.Shape()[matrix.Rows], view.Lists(t, matrix.Rows), view.Values(t, matrix.Rows)
	for i := range rows {
		columns := lists.Row(i, nil)
		for n, j := range columns {
			share, ofRow, ofColumn := values[n]/total, s.moduleOf(i), s.moduleOf(rows+int(j))
			s.shares[matrix.Rows][ofRow] += share
			s.shares[matrix.Cols][ofColumn] += share
			if ofRow == ofColumn {
				modularity += share
			}
		}
		values = values[len(columns):]
		t.Spend(10 + 5*len(columns))
	}
	for module, ofRows := range s.shares[matrix.Rows] {
		modularity -= float64(ofRows * s.shares[matrix.Cols][module])
	}
	const rounding = 1e-12
	if modularity < rounding { // a single module has 0
		return 0
	}
	return modularity
}
