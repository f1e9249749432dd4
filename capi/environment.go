package main

// #include <stdlib.h>
import "C"

import "unsafe"

// environment reads a variable as the host sees it now. Go's own copy dates
// from when the library was loaded.
func environment(name string) string {
	terminated := append([]byte(name), 0)
	return C.GoString(C.getenv((*C.char)(unsafe.Pointer(&terminated[0]))))
}
