package matrix

import "baberuth/core/work"

// Side is the rows or the columns of a matrix.
type Side int

// The sides.
const (
	Rows Side = iota
	Cols
)

// String returns what messages call a line of the side.
func (s Side) String() string { return [2]string{"row", "column"}[s] }

// Other returns the opposite side.
func (s Side) Other() Side { return 1 - s }

// Totals returns the totals of one side.
func (m Margins) Totals(side Side) []int {
	if side == Rows {
		return m.Rows
	}
	return m.Cols
}

// View shows one matrix after another by either side, transposing each at most once.
type View struct {
	Margins    Margins
	sides      [2]Matrix
	transposed bool
}

// NewView returns a view that shows the data.
func NewView(data *Data) *View { return &View{Margins: data.Margins, sides: [2]Matrix{data.Matrix}} }

// Show replaces the matrix by one of the same margins and layout.
func (v *View) Show(m Matrix) { v.sides[Rows], v.transposed = m, false }

// Lines returns a matrix whose rows are the lines of the given side.
func (v *View) Lines(t *work.Task, side Side) Matrix {
	if side == Cols && !v.transposed {
		if v.sides[Cols] == nil {
			v.sides[Cols] = v.Margins.Transposed().New(t, v.Margins.Layout())
		}
		v.sides[Rows].TransposeTo(t, v.sides[Cols])
		v.transposed = true
	}
	return v.sides[side]
}
