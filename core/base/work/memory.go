package work

import (
	"math"
	"unsafe"

	"baberuth/core/base/fault"
)

const (
	// uncheckedBytes is how much may be claimed in all before the host is asked for its free
	// memory. Asking is too slow to do for every small claim.
	uncheckedBytes = 16 << 20
	// maxBytes is more than any machine has, and far from overflowing an int.
	maxBytes = 1 << 47
	// largeBytes is the size from which an allocation is reported to Host.AdviseLarge.
	largeBytes = 4 << 20
	// cacheLine is the size of a CPU's cache line, in bytes.
	cacheLine = 64
	// sliceOverhead is added to the claim for each slice. It is a rough allowance for the slice's
	// padding and for the structs that refer to it, which are not claimed. Where slices are many
	// and tiny, those take more memory than their elements.
	sliceOverhead = 256
)

// FreeMemory returns how many more bytes the computation may use. If the result is above the wanted
// bytes, it may be an underestimate.
func (t *Task) FreeMemory(wanted float64) float64 {
	if t.job.host.FreeMemory == nil {
		return maxBytes
	}
	return math.Min(t.job.host.FreeMemory(wanted), maxBytes)
}

// Claim fails the computation unless that many bytes are free. Go cannot recover from a failed
// allocation, so every large one is claimed first.
//
// The error message names what the memory is for, and ends with the remedy, which is either empty
// or starts with its own punctuation, as in "; use a smaller `n`".
func (t *Task) Claim(bytes float64, what, remedy string) {
	j := t.job
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.unchecked += bytes
	if j.unchecked < uncheckedBytes {
		return
	}
	j.unchecked = 0
	if free := t.FreeMemory(bytes); bytes > free {
		t.Fail(fault.TooLarge, "%s would take %s of memory, and only %s is available%s",
			what, fault.Bytes(bytes), fault.Bytes(free), remedy)
	}
}

// CheckFits is Claim for memory that the host or a later call will allocate. Claim may run the
// garbage collector first, and CheckFits skips that wait when the bytes clearly fit without it.
func (t *Task) CheckFits(bytes float64, what, remedy string) {
	if spare := t.job.host.SpareMemory; bytes < uncheckedBytes || spare == nil || bytes > spare() {
		t.Claim(bytes, what, remedy)
	}
}

// Make is make that claims its memory. It pads the allocation, so that the slice shares no cache
// line with the next one in memory, which another thread may be writing.
func Make[T any](t *Task, n int) []T {
	size := int(unsafe.Sizeof(*new(T)))
	t.Claim(float64(float64(n)*float64(size))+sliceOverhead, "the next part of this computation", "")
	made := make([]T, n, n+cacheLine/size+1)[:n:n]
	if advise := t.job.host.AdviseLarge; advise != nil && n*size >= largeBytes {
		advise(unsafe.Pointer(&made[0]), n*size)
	}
	return made
}

// Resize returns a slice of length n that starts with the old one's elements. It reuses the old
// array if that is large enough, and does not clear it. Otherwise the capacity grows by at least
// half, since the next length may be a little larger still.
func Resize[T any](t *Task, old []T, n int) []T {
	if old != nil && n <= cap(old) {
		return old[:n]
	}
	grown := Make[T](t, max(n, cap(old)+cap(old)/2))
	copy(grown, old)
	return grown[:n]
}

// Append is append that claims its memory.
func Append[T any](t *Task, items []T, more ...T) []T {
	had := len(items)
	items = Resize(t, items, had+len(more))
	copy(items[had:], more)
	return items
}

// Pick returns a new slice of the values at the given positions, and claims its memory.
func Pick[T any](t *Task, values []T, positions []uint32) []T {
	picked := Make[T](t, len(positions))
	for n, position := range positions {
		picked[n] = values[position]
	}
	return picked
}

// UpTo returns a new slice of the numbers 0 to count-1, and claims its memory.
func UpTo[T int | int32 | uint32](t *Task, count int) []T {
	numbers := Make[T](t, count)
	for n := range numbers {
		numbers[n] = T(n)
	}
	return numbers
}
