package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
)

// textsOf copies an array of C strings, or returns nil if the array is NULL. A NULL string is
// empty.
func textsOf(t *work.Task, array unsafe.Pointer, count C.int64_t, name string) []string {
	if array == nil {
		return nil
	}
	given := wholeBuffer[*C.char](t, array, count, name)
	texts := work.Make[string](t, len(given))
	for i, text := range given {
		texts[i] = C.GoString(text)
		t.Spend(50)
	}
	return texts
}

// linesOf converts a baberuth_names, which gives a count of lines and perhaps their names.
func linesOf(t *work.Task, given *C.baberuth_names, name string) names.Lines {
	if required(t, given, name).count < 0 {
		t.Fail(fault.Argument, "the count of `%s` is negative", name)
	}
	return names.Lines{Count: int(given.count), Names: textsOf(t, unsafe.Pointer(given.names), given.count, name)}
}

//export go_match_strata
func go_match_strata(given *C.baberuth_labels, rows, cols *C.baberuth_names, strata *C.int64_t, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		side := sideOf(t, required(t, given, "labels").side)
		labels := names.Labels{
			Codes: wholeBuffer[int32](t, unsafe.Pointer(given.codes), given.names.count, "codes"),
			Names: linesOf(t, &given.names, "names").Names,
		}
		if given.kept != nil {
			labels.Kept = wholeBuffer[uint8](t, unsafe.Pointer(given.kept), given.kept_length, "kept")
		}
		lines := [2]names.Lines{matrix.Rows: linesOf(t, rows, "rows"), matrix.Cols: linesOf(t, cols, "cols")}
		names.Strata(t, labels, side, lines, buffer[int64](t, unsafe.Pointer(strata), length, float64(lines[side].Count), "strata"))
	})
}

//export go_match_values
func go_match_values(observed, returned *C.baberuth_names, where *C.char, positions *C.int64_t, length C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		wanted := linesOf(t, observed, "observed")
		names.Values(t, wanted, linesOf(t, returned, "returned"), textOr(where, "a null"),
			buffer[int64](t, unsafe.Pointer(positions), length, float64(wanted.Count), "positions"))
	})
}
