package matrix

import (
	"slices"

	"baberuth/core/base/work"
)

// Data is a matrix with its margins, stored in their best layout. It is never
// changed, so goroutines may share it.
type Data struct {
	Matrix  Matrix
	Margins Margins
	// Values holds the value of each presence, row after row. It is nil if only presences were
	// kept.
	Values []float64
	// Fixed is the mask of the cells that keep their value in every null. Missing is the mask of
	// those fixed cells whose value is unknown, which are stored as absences. Each is nil if it
	// would be empty.
	Fixed, Missing *Data
	// Probabilities holds the user's chance of a presence in each cell, row after row, or is nil. A chance of 0 or
	// 1 fixes its cell, and it is 0 in all those that are Fixed.
	Probabilities []float64
	Graph         Graph
}

// Graph is the kind of graph that a matrix stands for.
type Graph int

// The kinds.
const (
	NoGraph Graph = iota
	Directed
	Undirected
	Bipartite
)

// GraphNames has the name of each kind.
var GraphNames = []string{NoGraph: "none", Directed: "directed", Undirected: "undirected", Bipartite: "bipartite"}

// IsOneMode reports whether the data is a graph whose rows and columns are the same vertices.
func (d *Data) IsOneMode() bool { return d.Graph == Directed || d.Graph == Undirected }

// Shape returns the numbers of rows and of columns.
func (d *Data) Shape() [2]int { return [2]int{len(d.Margins.Rows), len(d.Margins.Cols)} }

// Count returns the number of presences, which is 0 for nil.
func (d *Data) Count() int {
	if d == nil {
		return 0
	}
	return d.Margins.Presences()
}

// MaxValue is an exclusive upper bound on values. A float64 holds every whole number below it
// exactly.
const MaxValue = 1 << 53

// WithoutValues returns the same data with no values. It shares the matrix.
func (d *Data) WithoutValues() *Data {
	bare := *d
	bare.Values = nil
	return &bare
}

// NewData counts the margins of m, and converts it to their best layout if necessary. The matrix
// must have at least one row and one column, and the caller must not change it afterwards.
func NewData(t *work.Task, m Matrix) *Data {
	rows, cols := m.Dims()
	margins := Margins{Rows: work.Make[int](t, rows), Cols: work.Make[int](t, cols)}
	buffer := work.Make[uint32](t, cols)
	packed, isPacked := m.(*Bits)
	if isPacked {
		packed.countMargins(t, margins)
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

// SamePresences reports whether two matrices have the same shape and the same presences.
func (d *Data) SamePresences(t *work.Task, other *Data) bool {
	return d.Matrix == other.Matrix || slices.Equal(d.Margins.Rows, other.Margins.Rows) &&
		slices.Equal(d.Margins.Cols, other.Margins.Cols) && Overlap(t, d.Matrix, other.Matrix) == d.Margins.Presences()
}

// Transposed returns the transpose of the presences and their values, without the masks or the kind
// of graph.
func (d *Data) Transposed(t *work.Task) *Data {
	margins := d.Margins.Transposed()
	flipped := margins.New(t, margins.Layout())
	d.Matrix.TransposeTo(t, flipped)
	if lists, ok := flipped.(*Lists); ok {
		lists.incoming = nil // free its buffers, since the matrix is never written again
	}
	return &Data{Matrix: flipped, Margins: margins, Values: NewView(d).Values(t, Cols)}
}

// Sums returns the sum of the values in each row and in each column. The data must have values.
func (d *Data) Sums(t *work.Task) [2][]float64 {
	sums := [2][]float64{work.Make[float64](t, len(d.Margins.Rows)), work.Make[float64](t, len(d.Margins.Cols))}
	d.EachPresence(t, func(i, j, n int) {
		sums[Rows][i] += d.Values[n]
		sums[Cols][j] += d.Values[n]
	})
	return sums
}
