package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/input"
	"baberuth/core/matrix"
	"baberuth/core/output"
)

// cellType holds the operations that depend on the type of a buffer's cells. It leads from a type
// code, which is known only at run time, to the generic code for that type.
type cellType interface {
	loadDense(*work.Task, *C.baberuth_dense, input.Reading) *matrix.Data
	loadSparse(*work.Task, *C.baberuth_sparse, input.Reading) *matrix.Data
	loadTable(*work.Task, *C.baberuth_table, input.Reading, []int64, *input.Layout) *matrix.Data
	denseWriter(t *work.Task, target *C.baberuth_dense_output, data *matrix.Data, count int) writer
}

// A writer writes a matrix to an output that holds several, as number position among them. The
// functions that return one first check that the output can hold count matrices.
type writer func(t *work.Task, position int, view *matrix.View)

// typed is the cellType for cells of type T.
type typed[T input.Number] struct{}

var cellTypes = map[C.int32_t]cellType{
	C.BABERUTH_UINT8: typed[uint8]{}, C.BABERUTH_INT16: typed[int16]{}, C.BABERUTH_INT32: typed[int32]{},
	C.BABERUTH_INT64: typed[int64]{}, C.BABERUTH_FLOAT: typed[float32]{}, C.BABERUTH_DOUBLE: typed[float64]{},
}

func typeOf(t *work.Task, code C.int32_t) cellType {
	if cellTypes[code] == nil {
		t.Fail(fault.Argument, "%d is not a type of cell", code)
	}
	return cellTypes[code]
}

func sideOf(t *work.Task, order C.int32_t) matrix.Side {
	if order != C.BABERUTH_BY_ROWS && order != C.BABERUTH_BY_COLUMNS {
		t.Fail(fault.Argument, "%d is not an order of cells", order)
	}
	return matrix.Side(order)
}

func (typed[T]) dense(t *work.Task, d *C.baberuth_dense, reading input.Reading) input.Dense[T] {
	return input.Dense[T]{
		Cells: wholeBuffer[T](t, d.cells, d.length, "cells"), Rows: int(d.rows), Cols: int(d.cols),
		Offset: int(d.offset), RowStride: int(d.row_stride), ColStride: int(d.col_stride), Reading: reading,
	}
}

func (c typed[T]) loadDense(t *work.Task, d *C.baberuth_dense, reading input.Reading) *matrix.Data {
	return c.dense(t, d, reading).Load(t)
}

func (typed[T]) loadSparse(t *work.Task, s *C.baberuth_sparse, reading input.Reading) *matrix.Data {
	input.CheckShape(t, int(s.rows), int(s.cols))
	side := sideOf(t, s.order)
	sparse := input.Sparse[T]{
		Rows: int(s.rows), Cols: int(s.cols), ByColumns: side == matrix.Cols, Reading: reading,
		Starts:  wholeBuffer[int64](t, unsafe.Pointer(s.starts), [2]C.int64_t{s.rows, s.cols}[side]+1, "starts"),
		Indices: wholeBuffer[int32](t, unsafe.Pointer(s.indices), s.length, "indices"),
	}
	if s.values != nil {
		sparse.Values = wholeBuffer[T](t, s.values, s.length, "values")
	}
	return sparse.Load(t)
}

func (c typed[T]) loadTable(
	t *work.Task, source *C.baberuth_table, reading input.Reading, factors []int64, layout *input.Layout,
) *matrix.Data {
	table := input.Table[T]{
		Numbers: c.dense(t, &source.numbers, reading), Text: work.Make[[]string](t, int(source.numbers.cols)),
		NoNames: source.first_header == nil, Factors: factors,
	}
	for j, column := range wholeBuffer[unsafe.Pointer](t, unsafe.Pointer(source.text), source.numbers.cols, "text") {
		table.Text[j] = textsOf(t, column, source.numbers.rows, "text")
	}
	return table.Load(t, layout)
}

func (typed[T]) denseWriter(t *work.Task, target *C.baberuth_dense_output, data *matrix.Data, count int) writer {
	size := len(data.Margins.Rows) * len(data.Margins.Cols)
	all := buffer[T](t, target.cells, target.length, float64(count)*float64(size), "cells")
	adviseHugePages(target.cells, len(all)*int(unsafe.Sizeof(all[0])))
	w := output.NewDenseWriter[T](t, sideOf(t, target.order), data.Missing)
	return func(t *work.Task, position int, view *matrix.View) { w.Write(t, view, all[position*size:][:size]) }
}

func denseWriter(t *work.Task, target *C.baberuth_dense_output, data *matrix.Data, count int) writer {
	if required(t, target, "output")._type == C.BABERUTH_BIT {
		return bitWriter(t, target, data, count)
	}
	return typeOf(t, target._type).denseWriter(t, target, data, count)
}

// marginsUnlessMissing returns the margins, or fails the task if the data has missing cells. It is
// for outputs that could not tell a missing cell from an absence.
func marginsUnlessMissing(t *work.Task, data *matrix.Data) matrix.Margins {
	if data.Missing != nil {
		t.Fail(fault.Argument, "the matrix has %s, which sparse or packed output would show as absences; "+
			"ask for dense output, or set them to 0 and keep them in `fixed_cells`",
			fault.Count(data.Missing.Count(), "missing cell"))
	}
	return data.Margins
}

func bitWriter(t *work.Task, target *C.baberuth_dense_output, data *matrix.Data, count int) writer {
	m := marginsUnlessMissing(t, data)
	side, size := sideOf(t, target.order), (len(m.Rows)*len(m.Cols)+7)/8
	all := buffer[byte](t, target.cells, target.length, float64(count)*float64(size), "cells")
	adviseHugePages(target.cells, len(all))
	return func(t *work.Task, position int, view *matrix.View) {
		output.WriteBits(t, view, side, all[position*size:][:size])
	}
}

func compressedWriter(t *work.Task, target *C.baberuth_compressed_output, data *matrix.Data, count int) writer {
	m := marginsUnlessMissing(t, data)
	side, capacity := sideOf(t, required(t, target, "output").order), int(target.room)
	lines, entries := len(m.Totals(side))+1, float64(count)*float64(capacity)
	starts := buffer[int64](t, unsafe.Pointer(target.starts), target.starts_length, float64(count)*float64(lines),
		"starts")
	indices := buffer[uint32](t, unsafe.Pointer(target.indices), target.length, entries, "indices")
	var values []float64
	if target.values != nil {
		values = buffer[float64](t, unsafe.Pointer(target.values), target.length, entries, "values")
	}
	return func(t *work.Task, position int, view *matrix.View) {
		if presences := view.Presences(); presences > capacity {
			t.Fail(fault.Argument, "`room` is %d, but a matrix has %d presences", capacity, presences)
		}
		output.WriteStarts(view.Totals(t, side), starts[position*lines:][:lines])
		output.WriteIndices(t, view, side, indices[position*capacity:][:capacity])
		if values != nil {
			output.WriteValues(t, view, side, values[position*capacity:][:view.Presences()])
		}
	}
}
