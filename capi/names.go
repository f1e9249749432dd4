package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/input/names"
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
