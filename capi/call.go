package main

// #include "entry.h"
import "C"

import (
	"errors"
	"slices"
	"unicode/utf8"
	"unsafe"

	"baberuth/capi/machine"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// run is the body of every exported function. It runs compute as a task, reports the notices and
// any error to the caller, and returns the status. No panic gets past it.
func run(call *C.baberuth_call, failure *C.baberuth_error, compute func(*work.Task)) C.baberuth_status {
	options, host, err := hostOf(call)
	var notices []fault.Notice
	if err == nil {
		threads.Enter()
		notices, err = work.Run(host, compute)
		threads.Leave()
	}
	if list := options.notices; list != nil {
		list.count = C.int32_t(min(len(notices), len(list.topics)))
		for i, notice := range notices[:list.count] {
			list.topics[i] = C.int32_t(notice.Topic)
			setText(list.messages[i][:], notice.Message)
		}
	}
	status, message := fault.Code(0), ""
	if err != nil {
		status, message = fault.Internal, err.Error()
		if known := new(fault.Error); errors.As(err, &known) {
			status = known.Code
		}
	}
	if failure != nil {
		failure.status = C.baberuth_status(status)
		setText(failure.message[:], message)
	}
	return C.baberuth_status(status)
}

// hostOf reads the caller's baberuth_call, which may be NULL, and returns it with the work.Host
// that it describes.
func hostOf(call *C.baberuth_call) (options C.baberuth_call, host work.Host, err error) {
	if err = startUp(); err != nil {
		return options, host, err
	}
	_, err = work.Run(work.Host{}, func(t *work.Task) { options = readSized(t, call, "call") })
	if err != nil {
		return options, host, err
	}
	host = work.Host{
		FreeMemory: machine.FreeMemory, SpareMemory: machine.SpareMemory, AdviseLarge: adviseHugePages, Helpers: threads,
	}
	if options.poll != nil {
		host.Poll = func(done, total int64) bool { return C.poll_host(call, C.int64_t(done), C.int64_t(total)) == 0 }
	}
	host.Threads, err = machine.Threads(int(options.threads), environment)
	host.Threads = min(host.Threads, machine.UsefulThreads())
	return options, host, err
}

// adviseHugePages asks the system to back a buffer with huge pages. That saves page faults when it
// is first written, and TLB misses when it is accessed at random.
func adviseHugePages(start unsafe.Pointer, bytes int) {
	C.advise_huge_pages(C.uintptr_t(uintptr(start)), C.size_t(bytes))
}

// Some structs begin with their own size, so that a host and a library that were built from
// different headers can tell which fields they share. A size outside these bounds was probably
// never set, and trusting it could make us read far past the struct.
const (
	sizeFieldBytes                = 4
	smallestStruct, largestStruct = 2 * sizeFieldBytes, 4096
)

// largestBuffer is more bytes than any machine has, and far from overflowing an int.
const largestBuffer = 1 << 47

// sizedBytes splits a struct that begins with its size into the part that we
// know and the part that a later release added.
func sizedBytes[T any](t *work.Task, p *T, name string) (known, later []byte) {
	size := uintptr(*(*C.uint32_t)(unsafe.Pointer(p)))
	if size < smallestStruct || size > largestStruct || size%sizeFieldBytes != 0 {
		t.Fail(fault.Argument, "set %s.size to the size of the struct, not %d", name, size)
	}
	all, ours := unsafe.Slice((*byte)(unsafe.Pointer(p)), size), min(size, unsafe.Sizeof(*p))
	return all[:ours], all[ours:]
}

func bytesOf[T any](p *T) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p)) }

// readSized copies a struct that begins with its size. Fields that the caller's version lacks are
// zero, as is the whole struct if p is nil. It is an error to set a field that we do not know.
func readSized[T any](t *work.Task, p *T, name string) (value T) {
	if p == nil {
		return value
	}
	known, later := sizedBytes(t, p, name)
	copy(bytesOf(&value), known)
	if slices.ContainsFunc(later, func(b byte) bool { return b != 0 }) {
		t.Fail(fault.Argument, "`%s` sets a field that baberuth %s does not know, past its first %d bytes; "+
			"use a later library, or leave such fields zero", name, version, len(known))
	}
	return value
}

// writeSized copies value to a struct that begins with its size. It writes only the fields that the
// caller's version has, and leaves the size alone.
func writeSized[T any](t *work.Task, p *T, value T, name string) {
	known, _ := sizedBytes(t, required(t, p, name), name)
	copy(known[sizeFieldBytes:], bytesOf(&value)[sizeFieldBytes:])
}

// required returns p, or fails the task if it is nil. The name is for the message.
func required[T any](t *work.Task, p *T, name string) *T {
	if p == nil {
		t.Fail(fault.Argument, "`%s` is NULL", name)
	}
	return p
}

// buffer returns a slice of the first needed elements of the caller's array, which has the given
// length. It fails the task if the array is NULL, misaligned or too short. Needed is a float so
// that callers can multiply sizes without overflow.
func buffer[T any](t *work.Task, start unsafe.Pointer, length C.int64_t, needed float64, name string) []T {
	var element T
	switch {
	case needed < 0 || needed*float64(unsafe.Sizeof(element)) > largestBuffer:
		t.Fail(fault.Argument, "`%s` cannot have %.0f elements", name, needed)
	case needed == 0:
		return nil
	case start == nil || uintptr(start)%unsafe.Alignof(element) != 0:
		t.Fail(fault.Argument, "`%s` is NULL or not aligned", name)
	case float64(length) < needed:
		t.Fail(fault.Argument, "`%s` is too short: it has %d elements and needs %.0f", name, length, needed)
	}
	return unsafe.Slice((*T)(start), int(needed))
}

// wholeBuffer is buffer for all the elements of the caller's array.
func wholeBuffer[T any](t *work.Task, start unsafe.Pointer, length C.int64_t, name string) []T {
	return buffer[T](t, start, length, float64(length), name)
}

func textOr(text *C.char, fallback string) string {
	if text == nil {
		return fallback
	}
	return C.GoString(text)
}

// setText copies text to a C string of fixed size. If it does not fit, it is cut between two UTF-8
// characters.
func setText(field []C.char, text string) {
	end := min(len(text), len(field)-1)
	for end > 0 && end < len(text) && !utf8.RuneStart(text[end]) {
		end--
	}
	for i := range end {
		field[i] = C.char(text[i])
	}
	field[end] = 0
}
