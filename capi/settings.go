// These functions make and describe samplers through fixed structs instead of records. They only
// adapt those structs to the same core, and the structs never change.

package main

// #include "entry.h"
import "C"

import (
	"unsafe"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/sampler"
)

func recordOfSettings(t *work.Task, settings *C.baberuth_setting, count C.int64_t) (options record.Record) {
	for _, s := range wholeBuffer[C.baberuth_setting](t, unsafe.Pointer(settings), count, "settings") {
		if name := C.GoString(s.name); s.text != nil && s.length == 0 {
			options = append(options, record.Of(name, C.GoString(s.text)))
		} else {
			options = append(options, record.Of(name, wholeBuffer[int64](t, unsafe.Pointer(s.numbers), s.length, name)...))
		}
	}
	return options
}

//export go_sampler_new
func go_sampler_new(h *C.baberuth_matrix, options *C.baberuth_options, out *C.baberuth_sampler,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) *sampler.Sampler {
		given := readSized(t, options, "options")
		parsed := sampler.Options{
			Seed: uint64(given.seed), Steps: int(given.steps), Method: C.GoString(given.method),
		}
		if given.strata != nil {
			parsed.Strata = append([]int32{}, wholeBuffer[int32](t, unsafe.Pointer(given.strata), given.strata_length, "strata")...)
		}
		return sampler.New(t, matrixOf(t, h), parsed)
	})
}

//export go_sampler_open
func go_sampler_open(h *C.baberuth_matrix, settings *C.baberuth_setting, count C.int64_t, out *C.baberuth_sampler,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return create(out, call, failure, func(t *work.Task) *sampler.Sampler {
		return sampler.Open(t, matrixOf(t, h), recordOfSettings(t, settings, count))
	})
}

//export go_sampler_confirm
func go_sampler_confirm(h *C.baberuth_sampler, settings *C.baberuth_setting, count C.int64_t,
	call *C.baberuth_call, failure *C.baberuth_error,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		samplerOf(t, h).CheckOptions(t, recordOfSettings(t, settings, count))
	})
}

//export go_sampler_versions
func go_sampler_versions(h *C.baberuth_sampler, versions *C.baberuth_versions, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) {
		s := samplerOf(t, h)
		*required(t, versions, "versions") = C.baberuth_versions{format_version: C.int32_t(s.Format()), stream_version: C.int32_t(s.Options().StreamVersion)}
	})
}

//export go_sampler_describe
func go_sampler_describe(h *C.baberuth_sampler, info *C.baberuth_sampler_info, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) {
		options := samplerOf(t, h).Options()
		described := C.baberuth_sampler_info{seed: C.uint64_t(options.Seed), steps: C.int64_t(options.Steps)}
		setText(described.method[:], options.Method)
		writeSized(t, info, described, "info")
	})
}
