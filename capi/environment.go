package main

// #include <stdlib.h>
import "C"

import (
	"os"
	"runtime"
	"unsafe"
)

// environment returns an environment variable as the host sees it now. On Unix it asks C, because
// Go's copy of the environment dates from when the library was loaded. On Windows it asks Go, which
// asks the system, because there it is the C runtime that keeps a copy, and the host may use a
// different C runtime.
func environment(name string) string {
	if runtime.GOOS == "windows" {
		return os.Getenv(name)
	}
	terminated := append([]byte(name), 0)
	return C.GoString(C.getenv((*C.char)(unsafe.Pointer(&terminated[0]))))
}
