package matrix

import (
	"slices"

	"baberuth/core/base/work"
)

// Margins are the row and column totals of a matrix.
type Margins struct{ Rows, Cols []int }

// Transposed returns the margins of the transpose.
func (m Margins) Transposed() Margins { return Margins{Rows: m.Cols, Cols: m.Rows} }

// Presences returns the grand total.
func (m Margins) Presences() int { return sum(m.Rows) }

func sum(totals []int) (all int) {
	for _, total := range totals {
		all += total
	}
	return all
}

// Occupied counts the totals that are not 0.
func Occupied(totals []int) (lines int) {
	for _, total := range totals {
		lines += min(total, 1)
	}
	return lines
}

// Totals returns the totals of one side.
func (m Margins) Totals(side Side) []int {
	if side == Rows {
		return m.Rows
	}
	return m.Cols
}

// Largest returns the largest total on either side.
func (m Margins) Largest() int { return max(slices.Max(m.Rows), slices.Max(m.Cols)) }

// Layout returns the best layout for matrices with these margins.
func (m Margins) Layout() Layout { return BestLayout(len(m.Rows), len(m.Cols), m.Presences()) }

// New returns a matrix for these margins. Its contents are undefined until every row is set.
func (m Margins) New(t *work.Task, layout Layout) Matrix { return New(t, layout, m.Rows, len(m.Cols)) }

// Descending returns the indices of totals, ordered from the largest total to the smallest. Ties
// keep their order. It is a counting sort.
func Descending(t *work.Task, totals []int) []uint32 {
	next := work.Make[uint32](t, slices.Max(totals)+1)
	for _, total := range totals {
		next[total]++
	}
	placed := uint32(0)
	for total := len(next) - 1; total >= 0; total-- {
		placed, next[total] = placed+next[total], placed
	}
	order := work.Make[uint32](t, len(totals))
	for i, total := range totals {
		order[next[total]] = uint32(i)
		next[total]++
		t.Spend(4)
	}
	return order
}

// Sorted returns the margins with both sides in descending order.
func (m Margins) Sorted(t *work.Task) Margins {
	sorted := func(totals []int) []int {
		result := work.Make[int](t, len(totals))
		for rank, i := range Descending(t, totals) {
			result[rank] = totals[i]
		}
		return result
	}
	return Margins{Rows: sorted(m.Rows), Cols: sorted(m.Cols)}
}
