package cells

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// DenseWriter writes matrices as contiguous lines of 0 and 1. Goroutines may share it.
type DenseWriter[T Number] struct {
	side  matrix.Side
	bytes [256][8]T // the cells of each byte
}

// NewDenseWriter returns a writer that keeps the lines of that side contiguous.
func NewDenseWriter[T Number](side matrix.Side) *DenseWriter[T] {
	w := &DenseWriter[T]{side: side}
	for value := range w.bytes {
		for place := range 8 {
			w.bytes[value][place] = T(value >> place & 1)
		}
	}
	return w
}

// pageCells is the most that a thread writes at a time: a huge page or more, so
// that two threads seldom wait on one page fault.
const pageCells = 1 << 21

// Write fills cells, which has room for exactly the matrix.
func (w *DenseWriter[T]) Write(t *work.Task, view *matrix.View, cells []T) {
	lines := view.Lines(t, w.side)
	count, length := lines.Dims()
	if len(cells) <= pageCells {
		w.writeLines(t, lines, 0, count, cells)
		return
	}
	t.Each(count, max(1, pageCells/length), func(t *work.Task, _, low, high int) { w.writeLines(t, lines, low, high, cells) })
}

func (w *DenseWriter[T]) writeLines(t *work.Task, lines matrix.Matrix, low, high int, cells []T) {
	_, length := lines.Dims()
	packed, isPacked := lines.(*matrix.Bits)
	for i := low; i < high; i++ {
		line := cells[i*length:][:length]
		if isPacked {
			w.unpack(line, packed.Words(i, i+1))
		} else {
			clear(line)
			for _, j := range lines.Row(i, nil) {
				line[j] = 1
			}
		}
		t.Spend(length)
	}
}

func (w *DenseWriter[T]) unpack(line []T, words []uint64) {
	for _, word := range words {
		for range 8 {
			if len(line) < 8 {
				for j := range line {
					line[j] = T(word >> j & 1)
				}
				return
			}
			// Through a local, since the compiler calls memmove for copies that may overlap.
			eight := w.bytes[uint8(word)]
			*(*[8]T)(line) = eight
			line, word = line[8:], word>>8
		}
	}
}

// WriteStarts writes where each line of a side starts among the presences, and the end.
func WriteStarts(m matrix.Margins, side matrix.Side, starts []int64) {
	starts[0] = 0
	for i, total := range m.Totals(side) {
		starts[i+1] = starts[i] + int64(total)
	}
}

// WriteIndices writes the presences of each line of a side in turn, ascending.
func WriteIndices(t *work.Task, view *matrix.View, side matrix.Side, indices []uint32) {
	lines := view.Lines(t, side)
	for i, total := range view.Margins.Totals(side) {
		indices = indices[copy(indices, lines.Row(i, indices)):]
		t.Spend(lines.RowCost(0) + 2*total)
	}
}
