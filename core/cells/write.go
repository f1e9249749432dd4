package cells

import (
	"math"
	"unsafe"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// DenseWriter writes matrices as contiguous lines. Goroutines may share it.
type DenseWriter[T Number] struct {
	side    matrix.Side
	bytes   [256][8]T // the cells of each byte
	missing []int64   // where the missing cells go
}

// NewDenseWriter returns a writer that keeps the lines of that side contiguous. The mask of missing cells may be nil.
func NewDenseWriter[T Number](t *work.Task, side matrix.Side, missing *matrix.Data) *DenseWriter[T] {
	w := &DenseWriter[T]{side: side, missing: Numbers(t, missing, side)}
	for value := range w.bytes {
		for place := range 8 {
			w.bytes[value][place] = T(value >> place & 1)
		}
	}
	return w
}

// hugePage is the unit in which threads share the writing. Two that first touch
// one page at the same time would each have the system clear it.
const hugePage = 1 << 21

// Write fills cells, which has room for exactly the matrix.
func (w *DenseWriter[T]) Write(t *work.Task, view *matrix.View, cells []T) {
	w.writeKnown(t, view, cells)
	missing := missingValue[T]()
	for _, cell := range w.missing {
		cells[cell] = missing
	}
	t.Spend(len(w.missing))
}

// missingValue returns 0 for the types that have no such value.
func missingValue[T Number]() (missing T) {
	const naOfR = 0x7ff80000000007a2 // a NaN that R prints as NA
	switch own := any(&missing).(type) {
	case *int32:
		*own = math.MinInt32
	case *float32:
		*own = float32(math.NaN())
	case *float64:
		*own = math.Float64frombits(naOfR)
	}
	return missing
}

// Numbers returns the cells of a mask, which may be nil, numbered along the lines of a side.
func Numbers(t *work.Task, mask *matrix.Data, side matrix.Side) []int64 {
	if mask == nil {
		return nil
	}
	numbers, length := work.Make[int64](t, mask.Count()), mask.Shape()[side.Other()]
	mask.EachPresence(t, func(i, j, n int) {
		cell := [2]int{i, j}
		numbers[n] = int64(cell[side]*length + cell[side.Other()])
	})
	return numbers
}

func (w *DenseWriter[T]) writeKnown(t *work.Task, view *matrix.View, cells []T) {
	lines := view.Lines(t, w.side)
	count, length := lines.Dims()
	if view.HasValues() {
		w.writeValues(t, lines, view.Values(t, w.side), cells)
		return
	}
	size := int(unsafe.Sizeof(cells[0]))
	if len(cells)*size <= hugePage {
		w.writeLines(t, lines, 0, count, cells)
		return
	}
	before, stride := int(uintptr(unsafe.Pointer(&cells[0]))%hugePage), length*size
	firstLine := func(page int) int { return min((max(page*hugePage-before, 0)+stride-1)/stride, count) }
	t.Each((before+len(cells)*size)/hugePage+1, 1, func(t *work.Task, _, page, _ int) {
		w.writeLines(t, lines, firstLine(page), firstLine(page+1), cells)
	})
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

func (w *DenseWriter[T]) writeValues(t *work.Task, lines matrix.Matrix, values []float64, cells []T) {
	count, length := lines.Dims()
	buffer := work.Make[uint32](t, min(length, len(values)))
	half := 0.5
	isFloat := T(half) != 0 // floats may round a value, though not to 0; integers must hold it exactly
	for i := range count {
		line, places := cells[i*length:][:length], lines.Row(i, buffer)
		clear(line)
		for n, j := range places {
			if line[j] = T(values[n]); float64(line[j]) != values[n] && (!isFloat || line[j] == 0) {
				t.Fail(fault.New(fault.Argument, "the output's type of cell cannot hold the value %g", values[n]))
			}
		}
		values = values[len(places):]
		t.Spend(length)
	}
}

func (w *DenseWriter[T]) unpack(line []T, words []uint64) {
	whole := len(line) / 64
	for n, word := range words[:whole] {
		cells := (*[64]T)(line[64*n:])
		w.put(cells[:], word)
		w.put(cells[8:], word>>8)
		w.put(cells[16:], word>>16)
		w.put(cells[24:], word>>24)
		w.put(cells[32:], word>>32)
		w.put(cells[40:], word>>40)
		w.put(cells[48:], word>>48)
		w.put(cells[56:], word>>56)
	}
	line, word := line[64*whole:], words[len(words)-1]
	for ; len(line) >= 8; line, word = line[8:], word>>8 {
		w.put(line, word)
	}
	for j := range line {
		line[j] = T(word >> j & 1)
	}
}

// put writes the eight cells of the lowest byte.
func (w *DenseWriter[T]) put(cells []T, word uint64) {
	// Through a local, since the compiler calls memmove for copies that may overlap.
	eight := w.bytes[uint8(word)]
	*(*[8]T)(cells) = eight
}

// WriteStarts writes where each line starts among the presences, and the end.
func WriteStarts(totals []int, starts []int64) {
	starts[0] = 0
	for i, total := range totals {
		starts[i+1] = starts[i] + int64(total)
	}
}

// WriteIndices writes the presences of each line of a side in turn, ascending.
func WriteIndices(t *work.Task, view *matrix.View, side matrix.Side, indices []uint32) {
	lines := view.Lines(t, side)
	for i, total := range view.Totals(t, side) {
		indices = indices[copy(indices, lines.Row(i, indices)):]
		t.Spend(lines.RowCost(0) + 2*total)
	}
}

// WriteValues writes those of the presences in the same order, or 1 for each if there are none.
func WriteValues(t *work.Task, view *matrix.View, side matrix.Side, values []float64) {
	for n := copy(values, view.Values(t, side)); n < len(values); n++ {
		values[n] = 1
	}
	t.Spend(len(values))
}
