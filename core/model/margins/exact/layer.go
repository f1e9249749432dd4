package exact

import (
	"math/big"
	"math/bits"
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// layer is a hash table from states to the number of ways to reach them. Keys and counts have fixed
// widths and are stored in flat arrays, so that millions of them take little memory beyond their
// own bits.
type layer struct {
	keyWords, limbs int // the words in each key, and in each count
	keys            []uint64
	counts          []big.Word
	slots           []uint32 // open addressing: 1 + a state's number, or 0
	size            int      // the number of states
}

func newLayer(t *work.Task, keyWords, limbs, capacity int) *layer {
	l := &layer{keyWords: keyWords, limbs: limbs}
	l.resize(t, capacity)
	return l
}

func (l *layer) key(state int) []uint64 { return l.keys[state*l.keyWords:][:l.keyWords] }

func (l *layer) count(state int) []big.Word { return l.counts[state*l.limbs:][:l.limbs:l.limbs] }

// bytes returns the memory that the layer needs once it is trimmed.
func (l *layer) bytes() int {
	const (
		overheadBytes = 400 // a rough allowance for the struct and its allocations
		slotBytes     = 6   // 1.5 slots of 4 bytes for each state
	)
	return overheadBytes + l.size*(8*(l.keyWords+l.limbs)+slotBytes)
}

// resize reallocates the layer to hold exactly that many states.
func (l *layer) resize(t *work.Task, capacity int) {
	keys, counts := work.Make[uint64](t, capacity*l.keyWords), work.Make[big.Word](t, capacity*l.limbs)
	copy(keys, l.keys)
	copy(counts, l.counts)
	l.keys, l.counts, l.slots = keys, counts, work.Make[uint32](t, capacity+capacity/2+1)
	for state := range l.size {
		*l.slot(l.key(state)) = uint32(state + 1)
		t.Spend(30)
	}
}

// slot returns the slot that holds the key, or the empty one where it would go. The hash borrows
// SplitMix64's multipliers.
func (l *layer) slot(key []uint64) *uint32 {
	hash := uint64(0)
	for _, word := range key {
		hash = (hash ^ word) * random.Increment
		hash ^= hash >> 32
	}
	for at := int(hash * random.Multiplier1 >> 32 * uint64(len(l.slots)) >> 32); ; at++ {
		if at == len(l.slots) {
			at = 0
		}
		if state := l.slots[at]; state == 0 || slices.Equal(l.key(int(state-1)), key) {
			return &l.slots[at]
		}
	}
}

// find returns the count of a state, or nil.
func (l *layer) find(key []uint64) []big.Word {
	if state := *l.slot(key); state > 0 {
		return l.count(int(state - 1))
	}
	return nil
}

// insert returns the count of a state for the caller to add to. A new state starts at zero.
func (l *layer) insert(t *work.Task, key []uint64) []big.Word {
	if l.size*l.keyWords == len(l.keys) {
		l.resize(t, 2*l.size)
	}
	slot := l.slot(key)
	if *slot == 0 {
		copy(l.key(l.size), key)
		l.size++
		*slot = uint32(l.size)
	}
	return l.count(int(*slot - 1))
}

// longest returns the bit length of the largest count.
func (l *layer) longest() int {
	for limb := l.limbs - 1; limb >= 0; limb-- {
		var union big.Word
		for at := limb; at < len(l.counts); at += l.limbs {
			union |= l.counts[at]
		}
		if union != 0 {
			return limb*bits.UintSize + bits.Len(uint(union))
		}
	}
	return 0
}
