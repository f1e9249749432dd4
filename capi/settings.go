package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/fault"
	"baberuth/core/sampler"
	"baberuth/core/work"
)

var settingNames = []string{"seed", "method", "steps", "strata", "column_strata"}

// withSettings returns the options as the settings change them.
func withSettings(t *work.Task, options sampler.Options, settings *C.baberuth_setting, count C.int64_t) sampler.Options {
	for _, s := range whole[C.baberuth_setting](t, unsafe.Pointer(settings), count, "settings") {
		switch name := settingNames[must(fault.Choose("name", C.GoString(s.name), settingNames))(t)]; name {
		case "seed":
			options.Seed = uint64(oneNumber(t, s, name))
		case "method":
			options.Method = must(sampler.ParseMethod(C.GoString(s.text)))(t)
		case "steps":
			options.Steps = int(oneNumber(t, s, name))
		case "strata":
			options.Strata = labelsOf(t, s, name)
		case "column_strata":
			options.ColumnStrata = labelsOf(t, s, name)
		}
	}
	return options
}

func oneNumber(t *work.Task, s C.baberuth_setting, name string) int64 {
	if s.length != 1 {
		t.Fail(fault.New(fault.Argument, "`%s` must be one number, not %d", name, s.length))
	}
	return whole[int64](t, unsafe.Pointer(s.numbers), 1, name)[0]
}

func labelsOf(t *work.Task, s C.baberuth_setting, name string) []int32 {
	numbers := whole[int64](t, unsafe.Pointer(s.numbers), s.length, name)
	labels := work.Make[int32](t, len(numbers))
	for i, number := range numbers {
		if labels[i] = int32(number); int64(labels[i]) != number {
			t.Fail(fault.New(fault.Argument, "the labels in `%s` must fit 32 bits, and %d does not", name, number))
		}
	}
	return labels
}
