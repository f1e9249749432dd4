package main

// #include "entry.h"
import "C"

import (
	"math/rand/v2"
	"sync"
	"unsafe"

	pointer "github.com/mattn/go-pointer"

	"baberuth/core/analysis"
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/work"
)

// handle is the layout of every kind of handle. go-pointer
// reuses freed slots, so a serial number tells a stale handle from a live one.
type handle struct {
	slot   uintptr
	serial uint64
}

type held struct {
	slot   unsafe.Pointer
	serial uint64
	value  any
}

var handles = struct {
	sync.Mutex
	serial uint64 // starts at random, so that a parent's handles are stale in its child
}{serial: rand.Uint64() >> 1}

func hold(h *handle, value any) {
	handles.Lock()
	defer handles.Unlock()
	handles.serial++
	entry := &held{serial: handles.serial, value: value}
	entry.slot = pointer.Save(entry)
	*h = handle{uintptr(entry.slot), entry.serial}
}

// find returns what a handle holds, and frees the handle if asked.
func find[T any](t *work.Task, h *handle, kind string, free bool) T {
	handles.Lock()
	defer handles.Unlock()
	if h == nil || h.slot == 0 {
		t.Fail(fault.New(fault.Handle, "the %s handle is null", kind))
	}
	entry, live := pointer.Restore(*(*unsafe.Pointer)(unsafe.Pointer(h))).(*held)
	if !live || entry.serial != h.serial {
		t.Fail(fault.New(fault.Handle, "the %s handle was freed, or comes from another process", kind))
	}
	value, rightKind := entry.value.(T)
	if !rightKind {
		t.Fail(fault.New(fault.Handle, "the handle is not a %s", kind))
	}
	if free {
		pointer.Unref(entry.slot)
		*h = handle{}
	}
	return value
}

func matrixOf(t *work.Task, h *C.baberuth_matrix) *matrix.Data {
	return find[*matrix.Data](t, (*handle)(unsafe.Pointer(h)), "matrix", false)
}

func samplerOf(t *work.Task, h *C.baberuth_sampler) *sampler.Sampler {
	return find[*sampler.Sampler](t, (*handle)(unsafe.Pointer(h)), "sampler", false)
}

func testOf(t *work.Task, h *C.baberuth_test) *analysis.Test {
	return find[*analysis.Test](t, (*handle)(unsafe.Pointer(h)), "test", false)
}

// create runs a function that makes something, and gives the caller a handle on it.
func create[H C.baberuth_matrix | C.baberuth_sampler | C.baberuth_test, T any](
	out *H, call *C.baberuth_call, failure *C.baberuth_error, build func(*work.Task) (T, error),
) C.baberuth_status {
	return run(call, failure, func(t *work.Task) error {
		h := (*handle)(unsafe.Pointer(required(t, out, "handle")))
		*h = handle{}
		hold(h, work.Must(build(t))(t))
		return nil
	})
}

//export go_matrix_free
func go_matrix_free(h *C.baberuth_matrix, failure *C.baberuth_error) C.baberuth_status {
	return free[*matrix.Data](unsafe.Pointer(h), "matrix", failure)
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
	return run(nil, failure, func(t *work.Task) error {
		find[T](t, (*handle)(h), kind, true)
		return nil
	})
}
