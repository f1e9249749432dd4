package kernel

import "math/bits"

// byteDeposits[mask][source] is the result of depositWord for a mask and a source of one byte.
var byteDeposits [256][256]uint8

func init() {
	for mask := 1; mask < 256; mask++ {
		lowest := mask & -mask
		for source := range 256 {
			byteDeposits[mask][source] = uint8(lowest*(source&1)) | byteDeposits[mask^lowest][source>>1]
		}
	}
}

// depositWord moves the low bits of source, in order, to the positions where mask has ones, as the
// PDEP instruction does. It looks up each byte of the result in a table.
func depositWord(source, mask uint64) uint64 {
	// Count the ones in each byte of mask, and then multiply to get the running totals. Byte b of
	// starts is the number of ones below byte b, which is where that byte's bits start in source.
	starts := mask - mask>>1&0x5555555555555555
	starts = starts&0x3333333333333333 + starts>>2&0x3333333333333333
	starts = (starts + starts>>4) & 0x0f0f0f0f0f0f0f0f * 0x0101010101010100
	t := &byteDeposits
	low := uint64(t[uint8(mask)][uint8(source)]) |
		uint64(t[uint8(mask>>8)][uint8(source>>(starts>>8&63))])<<8 |
		uint64(t[uint8(mask>>16)][uint8(source>>(starts>>16&63))])<<16 |
		uint64(t[uint8(mask>>24)][uint8(source>>(starts>>24&63))])<<24
	if mask>>32 == 0 {
		return low
	}
	return low | uint64(t[uint8(mask>>32)][uint8(source>>(starts>>32&63))])<<32 |
		uint64(t[uint8(mask>>40)][uint8(source>>(starts>>40&63))])<<40 |
		uint64(t[uint8(mask>>48)][uint8(source>>(starts>>48&63))])<<48 |
		uint64(t[uint8(mask>>56)][uint8(source>>(starts>>56&63))])<<56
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
