package cells

import (
	"encoding/binary"
	"math/bits"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// WriteBits writes a bit for each cell, the lowest of a byte first, with no gap between the
// lines of that side. The bytes have room for just that.
func WriteBits(t *work.Task, view *matrix.View, side matrix.Side, bytes []byte) {
	if view.HasValues() {
		t.Fail(fault.New(fault.Argument, "bits cannot hold abundances; use another type of cell"))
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

// joinLines leaves out the padding at the end of each line.
func joinLines(t *work.Task, lines *matrix.Bits, bytes []byte) {
	count, length := lines.Dims()
	pending, held := uint64(0), 0 // the bits that do not yet fill a word
	for i := range count {
		for w, word := range lines.Words(i, i+1) {
			turned := bits.RotateLeft64(word, held)
			fits := turned & (^uint64(0) << (held & 63))
			pending, held = pending|fits, held+min(64, length-64*w)
			if held >= 64 {
				binary.LittleEndian.PutUint64(bytes, pending)
				bytes, pending, held = bytes[8:], turned^fits, held-64
			}
		}
		t.Spend(lines.RowCost(0))
	}
	for n := range bytes {
		bytes[n] = byte(pending >> (8 * n))
	}
}
