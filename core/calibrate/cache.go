package calibrate

import (
	"crypto/sha256"
	"encoding/binary"
	"sync"

	"baberuth/core/matrix"
	"baberuth/core/work"
)

const mostRemembered = 1 << 12

var cache = struct {
	sync.Mutex
	lengths map[[sha256.Size]byte]Length
}{lengths: map[[sha256.Size]byte]Length{}}

// Remember returns what measure gives for the named chain on sorted margins and any fixed
// cells, from memory if it can, since people draw one null at a time in loops.
func Remember(t *work.Task, name string, m matrix.Margins, fixed *matrix.Data, measure func() Length) Length {
	text := []byte(name)
	for _, totals := range [][]int{m.Rows, m.Cols} {
		text = append(text, 0) // no total in a block is 0
		for _, total := range totals {
			text = binary.AppendUvarint(text, uint64(total))
		}
	}
	hash := sha256.New()
	if fixed != nil {
		text = append(text, 0)
		fixed.EachPresence(t, func(i, j, _ int) {
			if text = binary.AppendUvarint(text, uint64(i*len(m.Cols)+j)); len(text) > sha256.BlockSize {
				hash.Write(text)
				text = text[:0]
			}
		})
	}
	hash.Write(text)
	key := [sha256.Size]byte(hash.Sum(nil))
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
