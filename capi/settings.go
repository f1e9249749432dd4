package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/record"
	"baberuth/core/sampler"
	"baberuth/core/work"
)

// recordOfSettings reads the older form of options.
func recordOfSettings(t *work.Task, settings *C.baberuth_setting, count C.int64_t) (options record.Record) {
	for _, s := range whole[C.baberuth_setting](t, unsafe.Pointer(settings), count, "settings") {
		if name := C.GoString(s.name); s.text != nil && s.length == 0 {
			options = append(options, record.Of(name, C.GoString(s.text)))
		} else {
			options = append(options, record.Of(name, whole[int64](t, unsafe.Pointer(s.numbers), s.length, name)...))
		}
	}
	options.Allow(t, sampler.OptionNames...)
	return options
}
