package output

import (
	"math"
	"unsafe"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/input"
	"baberuth/core/matrix"
)

// DenseWriter writes matrices as dense arrays, line after line. Goroutines may share it.
type DenseWriter[T input.Number] struct {
	side    matrix.Side
	bytes   [256][8]T // the eight cells that each byte of packed bits expands to
	missing []int64   // the indices of the missing cells in the output
}

// NewDenseWriter returns a writer that keeps the lines of the given side contiguous: matrix.Rows for
// row-major output, and matrix.Cols for column-major. The mask of missing cells may be nil.
func NewDenseWriter[T input.Number](t *work.Task, side matrix.Side, missing *matrix.Data) *DenseWriter[T] {
	w := &DenseWriter[T]{side: side, missing: CellNumbers(t, missing, side)}
	for value := range w.bytes {
		for place := range 8 {
			w.bytes[value][place] = T(value >> place & 1)
		}
	}
	return w
}

// hugePage is the size of a huge page of memory, in bytes. Threads divide a large output at page
// boundaries, because if two of them first touched a page at the same time, the system would clear
// it for each.
const hugePage = 1 << 21

// Write fills cells, whose length must be exactly the size of the matrix.
func (w *DenseWriter[T]) Write(t *work.Task, view *matrix.View, cells []T) {
	w.writeKnown(t, view, cells)
	missing := missingValue[T]()
	for _, cell := range w.missing {
		cells[cell] = missing
	}
	t.Spend(len(w.missing))
}

// missingValue returns the value that marks a missing cell, or 0 for the types that have none.
func missingValue[T input.Number]() (missing T) {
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

// CellNumbers returns the index of each marked cell of a mask, in a dense array that keeps the lines of
// the given side contiguous. It returns nil for a nil mask.
func CellNumbers(t *work.Task, mask *matrix.Data, side matrix.Side) []int64 {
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

// writeKnown writes every cell, and leaves the missing ones as absences.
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
	// The output starts pageOffset bytes into its first page. Each page's task writes the lines that
	// start in that page.
	pageOffset, stride := int(uintptr(unsafe.Pointer(&cells[0]))%hugePage), length*size
	firstLine := func(page int) int { return min((max(page*hugePage-pageOffset, 0)+stride-1)/stride, count) }
	t.Each((pageOffset+len(cells)*size)/hugePage+1, 1, func(t *work.Task, _, page, _ int) {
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
	// An integer type truncates a half to 0. Integers must hold each value exactly, whereas floats
	// may round one, though not to 0.
	half := 0.5
	isFloat := T(half) != 0
	for i := range count {
		line, places := cells[i*length:][:length], lines.Row(i, buffer)
		clear(line)
		for n, j := range places {
			line[j] = T(values[n])
			if float64(line[j]) != values[n] && (!isFloat || line[j] == 0) {
				t.Fail(fault.Argument, "the output's type of cell cannot hold the value %g", values[n])
			}
		}
		values = values[len(places):]
		t.Spend(length)
	}
}

// unpack expands packed bits into the cells of a line.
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

// put writes the eight cells that the word's lowest byte stands for.
func (w *DenseWriter[T]) put(cells []T, word uint64) {
	// The copy goes through a local variable, since the compiler calls memmove for a copy that may
	// overlap.
	eight := w.bytes[uint8(word)]
	*(*[8]T)(cells) = eight
}
