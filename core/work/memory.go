package work

import (
	"math"
	"unsafe"

	"baberuth/core/fault"
)

const (
	// uncheckedBytes may be claimed before the host is asked, which is slow.
	uncheckedBytes = 16 << 20
	// maxBytes is more than any machine has, and far from overflowing an int.
	maxBytes   = 1 << 47
	largeBytes = 4 << 20
	cacheLine  = 64
	// besideSlice stands for a slice's padding and the unclaimed structs that hold
	// it, which outweigh the slices where those are many and tiny.
	besideSlice = 256
)

// FreeMemory returns how many more bytes the computation may use. A number
// above those wanted may fall short of the truth.
func (t *Task) FreeMemory(wanted float64) float64 {
	if t.job.host.FreeMemory == nil {
		return maxBytes
	}
	return math.Min(t.job.host.FreeMemory(wanted), maxBytes)
}

// Claim fails the computation unless that many bytes are free. Go cannot
// recover from a failed allocation, so every large one is claimed first.
func (t *Task) Claim(bytes float64, what, remedy string) {
	j := t.job
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.unchecked += bytes; j.unchecked < uncheckedBytes {
		return
	}
	j.unchecked = 0
	if free := t.FreeMemory(bytes); bytes > free {
		t.Fail(fault.New(fault.TooLarge, "%s would take %s of memory, and only %s is available%s",
			what, fault.Bytes(bytes), fault.Bytes(free), remedy))
	}
}

// Foresee is Claim for memory that the host or a later call will take. It spares the wait
// for the garbage collector wherever there is plainly room.
func (t *Task) Foresee(bytes float64, what, remedy string) {
	if spare := t.job.host.SpareMemory; bytes < uncheckedBytes || spare == nil || bytes > spare() {
		t.Claim(bytes, what, remedy)
	}
}

// Make claims and allocates a slice that shares no cache line with a later one.
func Make[T any](t *Task, n int) []T {
	size := int(unsafe.Sizeof(*new(T)))
	t.Claim(float64(float64(n)*float64(size))+besideSlice, "the next part of this computation", "")
	made := make([]T, n, n+cacheLine/size+1)[:n:n]
	if advise := t.job.host.AdviseLarge; advise != nil && n*size >= largeBytes {
		advise(unsafe.Pointer(&made[0]), n*size)
	}
	return made
}

// Resize returns a slice of that length, in the old one's memory if it fits. Otherwise it copies
// the old one, and leaves some room since the next length may be a little larger still.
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

// Pick claims a slice of the values at those positions.
func Pick[T any](t *Task, values []T, positions []uint32) []T {
	picked := Make[T](t, len(positions))
	for n, position := range positions {
		picked[n] = values[position]
	}
	return picked
}

// UpTo claims a slice of 0, 1, 2 and so on, of that length.
func UpTo[T int | uint32](t *Task, count int) []T {
	numbers := Make[T](t, count)
	for n := range numbers {
		numbers[n] = T(n)
	}
	return numbers
}
