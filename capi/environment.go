package main

// #include <stdlib.h>
import "C"

import (
	"os"
	"runtime"
	"unsafe"
)

// environment reads a variable as the host sees it now. On Unix, Go's own copy
// dates from when the library was loaded. On Windows it is the C runtime that
// keeps a copy, which may not be the host's, and Go asks the system.
func environment(name string) string {
	if runtime.GOOS == "windows" {
		return os.Getenv(name)
	}
	terminated := append([]byte(name), 0)
	return C.GoString(C.getenv((*C.char)(unsafe.Pointer(&terminated[0]))))
}
