package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/cells"
	"baberuth/core/exact"
	"baberuth/core/fault"
	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

//export go_matrix_load
func go_matrix_load(input *C.baberuth_input, out *C.baberuth_matrix, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*matrix.Data, error) {
		given := work.Must(readSized(required(t, input, "input"), "input"))(t)
		names := cells.Names{linesOf(t, &given.rows, "rows").Names, linesOf(t, &given.cols, "cols").Names}
		switch forms := [3]bool{given.dense != nil, given.sparse != nil, given.table != nil}; forms {
		case [3]bool{0: true}:
			return loadDense(t, given.dense, names)
		case [3]bool{1: true}:
			return loadSparse(t, given.sparse, names)
		case [3]bool{2: true}:
			return loadTable(t, given.table, names)
		}
		return nil, fault.New(fault.Argument, "`input` must have exactly one of `dense`, `sparse` and `table`")
	})
}

//export go_matrix_from_dense
func go_matrix_from_dense(dense *C.baberuth_dense, out *C.baberuth_matrix, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*matrix.Data, error) { return loadDense(t, dense, cells.Names{}) })
}

//export go_matrix_from_sparse
func go_matrix_from_sparse(sparse *C.baberuth_sparse, out *C.baberuth_matrix, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*matrix.Data, error) { return loadSparse(t, sparse, cells.Names{}) })
}

//export go_matrix_from_table
func go_matrix_from_table(table *C.baberuth_table, out *C.baberuth_matrix, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*matrix.Data, error) { return loadTable(t, table, cells.Names{}) })
}

func loadDense(t *work.Task, dense *C.baberuth_dense, names cells.Names) (*matrix.Data, error) {
	return typeOf(t, required(t, dense, "dense")._type).loadDense(t, dense, names)
}

func loadSparse(t *work.Task, sparse *C.baberuth_sparse, names cells.Names) (*matrix.Data, error) {
	if required(t, sparse, "sparse").values == nil {
		return typed[uint8]{}.loadSparse(t, sparse, names)
	}
	return typeOf(t, sparse._type).loadSparse(t, sparse, names)
}

func loadTable(t *work.Task, table *C.baberuth_table, names cells.Names) (*matrix.Data, error) {
	numbers, layout := required(t, table, "table").numbers, cells.Layout{Names: -1}
	table.names_column = -1
	if err := cells.CheckShape(int(numbers.rows), int(numbers.cols)); err != nil {
		return nil, err
	}
	if names[matrix.Cols] == nil {
		names[matrix.Cols] = []string{C.GoString(table.first_header)}
	}
	rowKept := whole[uint8](t, unsafe.Pointer(table.row_kept), numbers.rows, "row_kept")
	colKept := whole[uint8](t, unsafe.Pointer(table.col_kept), numbers.cols, "col_kept")
	data, err := typeOf(t, numbers._type).loadTable(t, table, names, &layout)
	mark(rowKept, layout.Rows)
	mark(colKept, layout.Cols)
	table.names_column = C.int64_t(layout.Names)
	return data, err
}

func mark(flags []uint8, positions []int) {
	clear(flags)
	for _, position := range positions {
		flags[position] = 1
	}
}

//export go_matrix_from_margins
func go_matrix_from_margins(rowTotals *C.int64_t, rows C.int64_t, colTotals *C.int64_t, cols C.int64_t,
	out *C.baberuth_matrix, call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) (*matrix.Data, error) {
		if err := cells.CheckShape(int(rows), int(cols)); err != nil {
			return nil, err
		}
		m := matrix.Margins{
			Rows: whole[int](t, unsafe.Pointer(rowTotals), rows, "row_totals"),
			Cols: whole[int](t, unsafe.Pointer(colTotals), cols, "col_totals"),
		}
		if err := margins.Check(t, m); err != nil {
			return nil, err
		}
		return matrix.NewData(t, margins.Build(t, m, matrix.Descending(t, m.Rows), nil)), nil
	})
}

//export go_matrix_shape
func go_matrix_shape(h *C.baberuth_matrix, shape *C.baberuth_shape, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) error {
		m := matrixOf(t, h).Margins
		*required(t, shape, "shape") = C.baberuth_shape{
			rows: C.int64_t(len(m.Rows)), cols: C.int64_t(len(m.Cols)), presences: C.int64_t(m.Presences()),
		}
		return nil
	})
}

//export go_matrix_write_dense
func go_matrix_write_dense(h *C.baberuth_matrix, output *C.baberuth_dense_output, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return writeMatrix(h, output, denseWriter, call, failure)
}

//export go_matrix_write_sparse
func go_matrix_write_sparse(h *C.baberuth_matrix, output *C.baberuth_sparse_output, call *C.baberuth_call, failure *C.baberuth_error) C.baberuth_status {
	return writeMatrix(h, output, sparseWriter, call, failure)
}

func writeMatrix[O any](h *C.baberuth_matrix, output *O, newWriter func(*work.Task, *O, matrix.Margins, int) writer,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		data := matrixOf(t, h)
		newWriter(t, output, data.Margins, 1)(t, 0, matrix.NewView(data))
		return nil
	})
}

//export go_matrix_count
func go_matrix_count(h *C.baberuth_matrix, digits *C.char, length C.int64_t, needed *C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		*required(t, needed, "needed") = 0
		count := exact.Count(t, matrixOf(t, h).Margins).String()
		*needed = C.int64_t(len(count) + 1)
		setText(buffer[C.char](t, unsafe.Pointer(digits), length, float64(*needed), "digits"), count)
		return nil
	})
}
