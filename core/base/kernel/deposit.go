package kernel

import "math/bits"

// byteTables say how to deposit at a mask of one byte.
var byteTables struct {
	ones     [256]uint8      // how many bits of the source it takes
	deposits [256][256]uint8 // by mask and source
}

func init() {
	t := &byteTables
	for mask := 1; mask < 256; mask++ {
		lowest := mask & -mask
		t.ones[mask] = t.ones[mask^lowest] + 1
		for source := range 256 {
			t.deposits[mask][source] = uint8(lowest*(source&1)) | t.deposits[mask^lowest][source>>1]
		}
	}
}

// depositByte deposits at a mask of one byte, and returns the rest of the source.
func depositByte(source uint64, mask uint8) (deposited, rest uint64) {
	return uint64(byteTables.deposits[mask][uint8(source)]), source >> (byteTables.ones[mask] & 63)
}

// depositWord moves the low bits of source, in order, to the positions where mask has ones, as the
// PDEP instruction does.
func depositWord(source, mask uint64) uint64 {
	b0, source := depositByte(source, uint8(mask))
	b1, source := depositByte(source, uint8(mask>>8))
	b2, source := depositByte(source, uint8(mask>>16))
	b3, source := depositByte(source, uint8(mask>>24))
	b4, source := depositByte(source, uint8(mask>>32))
	b5, source := depositByte(source, uint8(mask>>40))
	b6, source := depositByte(source, uint8(mask>>48))
	b7, _ := depositByte(source, uint8(mask>>56))
	return b0 | b1<<8 | b2<<16 | b3<<24 | b4<<32 | b5<<40 | b6<<48 | b7<<56
}

// depositHalf is depositWord for a mask of 32 bits.
func depositHalf(source, mask uint64) uint64 {
	b0, source := depositByte(source, uint8(mask))
	b1, source := depositByte(source, uint8(mask>>8))
	b2, source := depositByte(source, uint8(mask>>16))
	b3, _ := depositByte(source, uint8(mask>>24))
	return b0 | b1<<8 | b2<<16 | b3<<24
}

// A mask with few ones is faster to take one by one. Start with no bit set, and at each of its ones flip that one and
// all above it, if the source's bit differs from the one before. The flips of a source are source ^ source<<1.

// flipMasks has all ones for each of four flips that is set.
var flipMasks = func() (masks [16][4]uint64) {
	for flips := range masks {
		for n := range masks[flips] {
			masks[flips][n] = -uint64(flips >> n & 1)
		}
	}
	return masks
}()

// flipFour makes the flips at the four lowest ones of a mask, and returns the rest of the mask.
func flipFour(word, mask, flips uint64) (flipped, rest uint64) {
	f := &flipMasks[flips&15]
	second := mask & (mask - 1)
	third := second & (second - 1)
	fourth := third & (third - 1)
	return word ^ mask&f[0] ^ second&f[1] ^ third&f[2] ^ fourth&f[3], fourth & (fourth - 1)
}

// Spread overwrites the bits of target where mask has ones with successive bits of source. It is a
// deposit over many words.
func Spread(target, mask, source []uint64) { spread(target[:len(mask)], mask, source) }

func spreadPortable(target, mask, source []uint64) {
	at := 0
	for w, places := range mask {
		if places == 0 {
			continue
		}
		next := source[at>>6] >> (at & 63)
		count := bits.OnesCount64(places)
		if at&63+count > 64 {
			next = bitsAt(source, at)
		}
		target[w] = target[w]&^places | depositAroundGaps(next, places)
		at += count
	}
}

// depositAroundGaps returns the same as depositWord. It is faster when the mask has only a few
// gaps, which are zeros below its highest one.
func depositAroundGaps(source, mask uint64) uint64 {
	const fewGaps = 3 // affects only speed
	gaps := ^mask & (1<<bits.Len64(mask) - 1)
	if bits.OnesCount64(gaps) > fewGaps {
		return depositWord(source, mask)
	}
	for ; gaps != 0; gaps &= gaps - 1 {
		// Add the bits from the lowest gap upwards to themselves, which shifts them up by one.
		source += source & -(gaps & -gaps)
	}
	return source & mask
}
