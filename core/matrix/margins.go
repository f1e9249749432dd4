package matrix

import (
	"slices"

	"baberuth/core/work"
)

// Margins are the row and column totals of a matrix.
type Margins struct{ Rows, Cols []int }

// Transposed returns the margins of the transpose.
func (m Margins) Transposed() Margins { return Margins{m.Cols, m.Rows} }

// Presences returns the grand total.
func (m Margins) Presences() int { return sum(m.Rows) }

func sum(totals []int) (all int) {
	for _, total := range totals {
		all += total
	}
	return all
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

// New returns an unwritten matrix for these margins.
func (m Margins) New(t *work.Task, layout Layout) Matrix { return New(t, layout, m.Rows, len(m.Cols)) }

// Data is a matrix with its margins, stored in their best layout. It is never
// changed, so goroutines may share it.
type Data struct {
	Matrix  Matrix
	Margins Margins
	// Values has that of each presence, row after row, or is nil if only presences were kept.
	Values []float64
}

// MaxValue is above every value. Below it, a float64 holds each whole number.
const MaxValue = 1 << 53

// WithoutValues returns the presences alone.
func (d *Data) WithoutValues() *Data { return &Data{Matrix: d.Matrix, Margins: d.Margins} }

// NewData takes over m, which has at least one row and one column.
func NewData(t *work.Task, m Matrix) *Data {
	rows, cols := m.Dims()
	margins := Margins{work.Make[int](t, rows), work.Make[int](t, cols)}
	buffer := work.Make[uint32](t, cols)
	packed, isPacked := m.(*Bits)
	if isPacked {
		packed.count(t, margins)
	} else {
		for i := range rows {
			row := m.Row(i, buffer)
			margins.Rows[i] = len(row)
			for _, j := range row {
				margins.Cols[j]++
			}
			t.Spend(5 + 2*len(row))
		}
	}
	if layout := margins.Layout(); isPacked != (layout == PackedBits) {
		converted := margins.New(t, layout)
		for i := range rows {
			converted.SetRow(i, m.Row(i, buffer))
			t.Spend(m.RowCost(margins.Rows[i]) + converted.RowCost(margins.Rows[i]))
		}
		m = converted
	}
	return &Data{Matrix: m, Margins: margins}
}

// SamePresences reports whether two matrices have one shape and the same cells present.
func (d *Data) SamePresences(t *work.Task, other *Data) bool {
	return d.Matrix == other.Matrix || slices.Equal(d.Margins.Rows, other.Margins.Rows) &&
		slices.Equal(d.Margins.Cols, other.Margins.Cols) && Overlap(t, d.Matrix, other.Matrix) == d.Margins.Presences()
}

// Transposed returns the transpose of the data.
func (d *Data) Transposed(t *work.Task) *Data {
	margins := d.Margins.Transposed()
	flipped := margins.New(t, margins.Layout())
	d.Matrix.TransposeTo(t, flipped)
	if lists, ok := flipped.(*Lists); ok {
		lists.incoming = nil // it is never written again
	}
	return &Data{flipped, margins, NewView(d).Values(t, Cols)}
}

// Descending returns the positions of totals from the largest to the smallest,
// ties in order.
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
	return Margins{sorted(m.Rows), sorted(m.Cols)}
}
