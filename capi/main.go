// Command capi is the C ABI, built with -buildmode=c-shared. baberuth.h is its
// specification. Each exported go_x is called by baberuth_x in entry.c.
package main

/*
#include "entry.h"
*/
import "C"

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"baberuth/capi/machine"
	"baberuth/core/fault"
	"baberuth/core/kernel"
	"baberuth/core/sampler"
	"baberuth/core/work"
)

const version = "1.0.0"

func main() {}

// startUp runs before the first call. Its error is that of every call.
var startUp = sync.OnceValue(func() error {
	if name := environment("BABERUTH_KERNEL"); name != "" {
		return kernel.Limit(name)
	}
	return nil
})

var threads = machine.NewPool(func() { C.shield_thread() })

//export go_library_describe
func go_library_describe(info *C.baberuth_library_info, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) error {
		described := C.baberuth_library_info{
			threads: C.int32_t(t.Threads()), format_version: sampler.FormatVersion, stream_version: sampler.StreamVersion,
		}
		setText(described.version[:], version)
		setText(described.kernel[:], kernel.Active().String())
		writeSized(t, info, described, "info")
		return nil
	})
}

//export go_check_memory
func go_check_memory(what *C.char, count, bytesEach C.double, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) error {
		kind, err := fault.Choose("what", C.GoString(what), []string{"nulls", "statistics", "pairs"})
		bytes := float64(count * bytesEach)
		if err != nil || math.IsNaN(bytes) || count < 0 || bytesEach < 0 {
			return cmp.Or(err, fault.New(fault.Argument, "sizes must not be negative or NaN"))
		}
		if bytes >= work.UncheckedBytes && bytes <= machine.SpareMemory() {
			return nil
		}
		subject := []string{"%.0f nulls", "the statistics of %.0f nulls", "%.0f pairs of species"}[kind]
		remedy := []string{
			"; null_test() computes statistics without keeping the nulls, and a sampler draws them a few at a time",
			"; use a smaller `n`", "; check `species`, or leave out the rarest species",
		}[kind]
		t.Claim(bytes, fmt.Sprintf(subject, count), remedy)
		return nil
	})
}
