package webs

// entry is an item that waits its turn. The highest priority goes first.
type entry struct {
	priority float64
	item     int
}

// heap is a binary heap whose first entry is the next to go. That of container/heap calls through an
// interface, which would take most of the time of the greedy searches here.
type heap []entry

// arrange makes a heap of entries in any order.
func (h heap) arrange() {
	for parent := len(h)/2 - 1; parent >= 0; parent-- {
		h.sink(parent)
	}
}

// lowerFirst gives the first entry a lower priority.
func (h heap) lowerFirst(priority float64) {
	h[0].priority = priority
	h.sink(0)
}

func (h heap) sink(at int) {
	sinking := h[at]
	for child := 2*at + 1; child < len(h); at, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].priority > h[child].priority {
			child++
		}
		if h[child].priority <= sinking.priority {
			break
		}
		h[at] = h[child]
	}
	h[at] = sinking
}
