package output

import (
	"encoding/binary"
	"math/bits"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// WriteBits writes one bit for each cell, going along the lines of the given side with no padding
// between lines. Each byte is filled from its lowest bit. The buffer must have exactly as many bytes
// as that takes.
func WriteBits(t *work.Task, view *matrix.View, side matrix.Side, bytes []byte) {
	if view.HasValues() {
		t.Fail(fault.Argument, "bits cannot hold abundances; use another type of cell")
	}
	lines := view.Lines(t, side)
	if packed, isPacked := lines.(*matrix.Bits); isPacked {
		joinLines(t, packed, bytes)
		return
	}
	count, length := lines.Dims()
	for i, cleared := 0, 0; i < count; i++ {
		end := ((i+1)*length + 7) / 8
		clear(bytes[cleared:end])
		for _, j := range lines.Row(i, nil) {
			cell := i*length + int(j)
			bytes[cell/8] |= 1 << (cell % 8)
		}
		t.Spend(lines.RowCost(0) + end - cleared)
		cleared = end
	}
}

// joinLines copies packed lines into bytes, without the padding that fills each line's last word.
func joinLines(t *work.Task, lines *matrix.Bits, bytes []byte) {
	count, length := lines.Dims()
	pending, pendingBits := uint64(0), 0 // output that does not yet fill a word, and its length
	for i := range count {
		for w, word := range lines.Words(i, i+1) {
			// After the rotation, the bits that fit lie just above the pending ones. The rest have
			// wrapped around to the bottom, where they start the next word of output.
			rotated := bits.RotateLeft64(word, pendingBits)
			fits := rotated & (^uint64(0) << (pendingBits & 63))
			pending, pendingBits = pending|fits, pendingBits+min(64, length-64*w)
			if pendingBits >= 64 {
				binary.LittleEndian.PutUint64(bytes, pending)
				bytes, pending, pendingBits = bytes[8:], rotated^fits, pendingBits-64
			}
		}
		t.Spend(lines.RowCost(0))
	}
	for n := range bytes {
		bytes[n] = byte(pending >> (8 * n))
	}
}
