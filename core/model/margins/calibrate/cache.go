package calibrate

import (
	"crypto/sha256"
	"encoding/binary"
	"sync"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// maxCacheEntries bounds the cache's memory. A full cache is simply emptied.
const maxCacheEntries = 1 << 12

var cache = struct {
	sync.Mutex
	results map[[sha256.Size]byte]any
}{results: map[[sha256.Size]byte]any{}}

// Cached returns the result of measure, and reuses it for later calls with the same name,
// margins and fixed cells (which may be nil). People often draw one null at a time in a
// loop, and would otherwise pay for calibration each time.
func Cached[T any](t *work.Task, name string, m matrix.Margins, fixed *matrix.Data, measure func() T) T {
	text := []byte(name)
	for _, totals := range [][]int{m.Rows, m.Cols} {
		text = append(text, 0) // a separator, since no total in a block is 0
		for _, total := range totals {
			text = binary.AppendUvarint(text, uint64(total))
		}
	}
	hash := sha256.New()
	if fixed != nil {
		text = append(text, 0)
		fixed.EachPresence(t, func(i, j, _ int) {
			text = binary.AppendUvarint(text, uint64(i*len(m.Cols)+j))
			if len(text) > sha256.BlockSize {
				hash.Write(text)
				text = text[:0]
			}
		})
	}
	hash.Write(text)
	key := [sha256.Size]byte(hash.Sum(nil))
	cache.Lock()
	result, known := cache.results[key].(T)
	cache.Unlock()
	if known {
		return result
	}
	result = measure()
	cache.Lock()
	defer cache.Unlock()
	if len(cache.results) >= maxCacheEntries {
		clear(cache.results)
	}
	cache.results[key] = result
	return result
}
