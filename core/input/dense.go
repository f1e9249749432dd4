package input

import (
	"sync/atomic"

	"baberuth/core/base/fault"
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Number lists the types that a cell may have. NaN marks a missing cell, and so does the smallest
// int32, which is R's integer NA.
type Number interface {
	uint8 | int16 | int32 | int64 | float32 | float64
}

// Reading holds what a loader needs to know besides the cells.
type Reading struct {
	Names Names
	// KeepValues keeps the value of each presence. Without it, values other than 1 are read as
	// presences, with a notice.
	KeepValues bool
	// Mask is the user's `fixed_cells`, or nil. Only the cells that it marks may be missing.
	Mask *Mask
	// Probabilities are the user's, or nil.
	Probabilities *Probabilities
	// OneMode says that the rows and the columns are the same vertices of a graph.
	OneMode bool
}

// Dense is a strided array: cell (i, j) is Cells[Offset + i*RowStride + j*ColStride].
type Dense[T Number] struct {
	Cells                        []T
	Rows, Cols                   int
	Offset, RowStride, ColStride int
	Reading
}

func (d Dense[T]) at(i, j int) T { return d.Cells[d.Offset+i*d.RowStride+j*d.ColStride] }

func (d Dense[T]) transposed() Dense[T] {
	return Dense[T]{
		Cells: d.Cells, Rows: d.Cols, Cols: d.Rows, Offset: d.Offset, RowStride: d.ColStride, ColStride: d.RowStride,
	}
}

// byColumns reports whether the cells of a column lie closer together than those of a row, so that
// it is faster to read the array column by column.
func (d Dense[T]) byColumns() bool {
	return max(d.RowStride, -d.RowStride) < max(d.ColStride, -d.ColStride)
}

// CheckShape fails if no matrix may have that shape.
func CheckShape(t *work.Task, rows, cols int) {
	if rows < 1 || cols < 1 {
		t.Fail(fault.Data, "the matrix must have at least one row and one column, but it is %d x %d", rows, cols)
	}
	if rows > matrix.MaxLines || cols > matrix.MaxLines {
		t.Fail(fault.TooLarge, "the matrix is %d x %d, but a side may be at most %d", rows, cols, matrix.MaxLines)
	}
}

// check fails unless the shape is allowed and every cell lies within the buffer.
func (d Dense[T]) check(t *work.Task) {
	CheckShape(t, d.Rows, d.Cols)
	// The extreme offsets are computed as floats, because huge strides would overflow an int.
	down, across := float64(d.Rows-1)*float64(d.RowStride), float64(d.Cols-1)*float64(d.ColStride)
	first, last := float64(d.Offset)+min(down, 0)+min(across, 0), float64(d.Offset)+max(down, 0)+max(across, 0)
	if first < 0 || last >= float64(len(d.Cells)) || d.Offset < 0 || d.Offset >= len(d.Cells) {
		t.Fail(fault.Argument, "the buffer of %s is too short for the matrix's shape and strides",
			fault.Count(len(d.Cells), "cell"))
	}
}

// Load reads every cell above 0 as a presence.
func (d Dense[T]) Load(t *work.Task) *matrix.Data {
	d.check(t)
	return d.load(t, nil)
}

// load is Load for an array that has been checked. The table is nil unless the array is part of one.
func (d Dense[T]) load(t *work.Task, table *origin) *matrix.Data {
	lines := d
	if d.byColumns() {
		lines = d.transposed()
	}
	packed, binary := lines.pack(t)
	s := survey{shape: [2]int{d.Rows, d.Cols}, Reading: d.Reading, table: table, binary: binary}
	s.cells = func(visit cellVisitor) {
		visit = visit.transposedIf(d.byColumns())
		for i := range lines.Rows {
			for j := range lines.Cols {
				if value := lines.at(i, j); value != 0 {
					visit(i, j, asFloat(value))
				}
			}
			t.Spend(4 * lines.Cols)
		}
	}
	s.report(t)
	if d.byColumns() {
		upright := matrix.NewBits(t, d.Rows, d.Cols)
		packed.TransposeTo(t, upright)
		packed = upright
	}
	data := matrix.NewData(t, packed)
	if d.KeepValues {
		data.Values = d.values(t, data)
	}
	return s.finish(t, data)
}

// values returns the value of each of the data's presences, row after row.
func (d Dense[T]) values(t *work.Task, data *matrix.Data) []float64 {
	values, buffer := work.Make[float64](t, data.Margins.Presences())[:0], work.Make[uint32](t, d.Cols)
	for i, total := range data.Margins.Rows {
		for _, j := range data.Matrix.Row(i, buffer) {
			values = append(values, float64(d.at(i, int(j))))
		}
		t.Spend(data.Matrix.RowCost(0) + 10*total)
	}
	return values
}

// pack returns a bit matrix of the nonzero cells, and reports whether they are all 1.
func (d Dense[T]) pack(t *work.Task) (packed *matrix.Bits, binary bool) {
	packed = matrix.NewBits(t, d.Rows, d.Cols)
	width, words := kernel.Words(d.Cols), packed.Words(0, d.Rows)
	var notBinary atomic.Bool
	const wordsPerChunk = 1 << 12 // a rough choice of enough work to be worth handing to a thread
	t.Each(len(words), wordsPerChunk, func(t *work.Task, _, low, high int) {
		var gathered [64]T
		i, w, notOne := low/width, low%width, uint64(0)
		for at := low; at < high; at++ {
			first, run := d.Offset+i*d.RowStride+64*w*d.ColStride, gathered[:min(64, d.Cols-64*w)]
			if d.ColStride == 1 {
				run = d.Cells[first:][:len(run)]
			} else {
				for j := range run {
					run[j] = d.Cells[first+j*d.ColStride]
				}
			}
			nonzero, one := packRun(run)
			words[at], notOne = nonzero, notOne|(nonzero^one)
			w++
			if w == width {
				i, w = i+1, 0
			}
		}
		if notOne != 0 {
			notBinary.Store(true)
		}
		t.Spend(64 * (high - low))
	})
	return packed, !notBinary.Load()
}

// packRun returns two bit masks for up to 64 cells: those that are nonzero, and those that equal 1.
func packRun[T Number](run []T) (nonzero, one uint64) {
	for j := len(run) - 1; j >= 0; j-- {
		nonzero, one = 2*nonzero+bit(run[j] != 0), 2*one+bit(run[j] == 1)
	}
	return nonzero, one
}

func bit(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
