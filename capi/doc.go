// Command capi is the library's C ABI, and is built with -buildmode=c-shared. The header baberuth.h
// is its specification. The code here only converts arguments and results: the rules and the
// computations are in the packages under core.
//
// # The path of a call
//
// The host is the program that has loaded the library, such as R or Python. When it calls
// baberuth_x:
//
//   - The C function of that name, in entry.c, refuses the call in a forked child, blocks the
//     host's signals (signals.c), and calls the Go function go_x.
//   - go_x passes its body to run, in call.go. That turns the baberuth_call into a work.Host, runs
//     the body as a work.Task, and writes any error and notices to the caller's structs.
//   - The body checks each pointer as it uses it, through required and buffer, which fail the task
//     on a bad one. Large inputs and outputs are used in place, as slices of the caller's memory.
//
// # Handles and records
//
// C may not keep pointers to Go's objects, so the host refers to a matrix, sampler or test through
// a handle (handles.go). Options and results are records, which are lists of named arrays
// (records.go), so that new ones need no change to the ABI. The functions in legacy.go take fixed
// structs instead, and gain no new features.
package main

import "C" // go tool cgo needs this in every file that it is given
