package exact

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
)

// The limits depend on the margins alone, so a matrix is accepted or refused on
// every machine alike.
const (
	maxBytes = 1_000_000_000
	// maxLayerStates refuses hopeless matrices early. A matrix that has one layer this large has
	// many of them.
	maxLayerStates = 1 << 20
	maxWork        = 10_000_000_000 // in rough nanoseconds
)

// remedy ends the message when a matrix is refused.
const remedy = `; the default method, "global", draws nulls of a matrix of any size`

// Budget records the work and memory that the blocks of one matrix have used so far. The zero value
// is ready to use.
type Budget struct{ work, bytes int }

// spend records work on a layer that has grown to the given states and bytes, and fails the task if
// any limit is exceeded.
func (b *Budget) spend(t *work.Task, cost, states, bytes int) {
	t.Spend(cost)
	b.work += cost
	if b.work > maxWork || states > maxLayerStates || b.bytes+bytes > maxBytes {
		t.Fail(fault.TooLarge, "this matrix is too large to count or draw exactly within the budget of %s%s",
			fault.Bytes(maxBytes), remedy)
	}
}

// keep records the memory of something that is finished, such as a layer.
func (b *Budget) keep(bytes int) { b.bytes += bytes }
