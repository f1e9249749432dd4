package main

// #include "entry.h"
import "C"

import (
	"math/rand/v2"
	"sync"
	"unsafe"

	pointer "github.com/mattn/go-pointer"

	"baberuth/core/analysis"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
)

// handle has the layout of baberuth_matrix, baberuth_sampler and baberuth_test. The slot is a key
// from go-pointer, which maps C addresses to Go values. A freed slot can be reused, so the serial
// number is what tells a stale handle from a live one.
type handle struct {
	slot   uintptr
	serial uint64
}

// handleEntry is what go-pointer stores for a handle.
type handleEntry struct {
	slot   unsafe.Pointer
	serial uint64
	value  any
}

// handles guards the making, look-up and freeing of handles.
var handles = struct {
	sync.Mutex
	// serial is the last number given out. It starts at random, so that a forked child, which
	// loads its own copy of the library, does not mistake its parent's handles for its own.
	serial uint64
}{serial: rand.Uint64() >> 1}

// newHandle sets h to a new handle on the value.
func newHandle(h *handle, value any) {
	handles.Lock()
	defer handles.Unlock()
	handles.serial++
	entry := &handleEntry{serial: handles.serial, value: value}
	entry.slot = pointer.Save(entry)
	*h = handle{slot: uintptr(entry.slot), serial: entry.serial}
}

// handleValue returns the value of a handle, and also frees the handle if free is true. It fails
// the task if the handle is null or stale, or its value is not a T. The kind is for the message.
func handleValue[T any](t *work.Task, h *handle, kind string, free bool) T {
	handles.Lock()
	defer handles.Unlock()
	if h == nil || h.slot == 0 {
		t.Fail(fault.Handle, "the %s handle is null", kind)
	}
	entry, live := pointer.Restore(*(*unsafe.Pointer)(unsafe.Pointer(h))).(*handleEntry)
	if !live || entry.serial != h.serial {
		t.Fail(fault.Handle, "the %s handle was freed, or comes from another process", kind)
	}
	value, rightKind := entry.value.(T)
	if !rightKind {
		t.Fail(fault.Handle, "the handle is not a %s", kind)
	}
	if free {
		pointer.Unref(entry.slot)
		*h = handle{}
	}
	return value
}

func fittedOf(t *work.Task, h *C.baberuth_matrix) model.Fitted {
	return handleValue[model.Fitted](t, (*handle)(unsafe.Pointer(h)), "matrix", false)
}

func matrixOf(t *work.Task, h *C.baberuth_matrix) *matrix.Data { return fittedOf(t, h).Data }

func samplerOf(t *work.Task, h *C.baberuth_sampler) *sampler.Sampler {
	return handleValue[*sampler.Sampler](t, (*handle)(unsafe.Pointer(h)), "sampler", false)
}

func testOf(t *work.Task, h *C.baberuth_test) *analysis.Test {
	return handleValue[*analysis.Test](t, (*handle)(unsafe.Pointer(h)), "test", false)
}

// create is run for a function that makes a handle. It sets out to a handle on what build returns,
// or to the null handle if build fails.
func create[H C.baberuth_matrix | C.baberuth_sampler | C.baberuth_test, T any](
	out *H, call *C.baberuth_call, failure *C.baberuth_error, build func(*work.Task) T,
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) {
		h := (*handle)(unsafe.Pointer(required(t, out, "handle")))
		*h = handle{}
		newHandle(h, build(t))
	})
}

//export go_matrix_free
func go_matrix_free(h *C.baberuth_matrix, failure *C.baberuth_error) C.baberuth_status {
	return free[model.Fitted](unsafe.Pointer(h), "matrix", failure)
}

//export go_sampler_free
func go_sampler_free(h *C.baberuth_sampler, failure *C.baberuth_error) C.baberuth_status {
	return free[*sampler.Sampler](unsafe.Pointer(h), "sampler", failure)
}

//export go_test_free
func go_test_free(h *C.baberuth_test, failure *C.baberuth_error) C.baberuth_status {
	return free[*analysis.Test](unsafe.Pointer(h), "test", failure)
}

func free[T any](h unsafe.Pointer, kind string, failure *C.baberuth_error) C.baberuth_status {
	return run(nil, failure, func(t *work.Task) {
		handleValue[T](t, (*handle)(h), kind, true)
	})
}
