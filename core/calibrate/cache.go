package calibrate

import (
	"crypto/sha256"
	"encoding/binary"
	"sync"

	"baberuth/core/matrix"
)

const mostRemembered = 1 << 12

var cache = struct {
	sync.Mutex
	lengths map[[sha256.Size]byte]Length
}{lengths: map[[sha256.Size]byte]Length{}}

// Remember returns what measure gives for the named chain on sorted margins,
// from memory if it can, since people draw one null at a time in loops.
func Remember(name string, m matrix.Margins, measure func() Length) Length {
	text := []byte(name)
	for _, totals := range [][]int{m.Rows, m.Cols} {
		text = append(text, 0) // no total in a block is 0
		for _, total := range totals {
			text = binary.AppendUvarint(text, uint64(total))
		}
	}
	key := sha256.Sum256(text)
	cache.Lock()
	length, known := cache.lengths[key]
	cache.Unlock()
	if known {
		return length
	}
	length = measure()
	cache.Lock()
	defer cache.Unlock()
	if len(cache.lengths) >= mostRemembered {
		clear(cache.lengths)
	}
	cache.lengths[key] = length
	return length
}
