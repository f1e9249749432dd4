package summary

import (
	"math"

	"baberuth/core/base/work"
)

// histograms counts how often each of many values is which number. The time would go in fetching the counts, so the
// likeliest numbers first add to the bytes of one word. Others near the mean have a window of counts. The rest are
// passed on at once.
type histograms struct {
	passOn  func(i int, number float64, nulls int) // goroutines may call it at once
	nulls   int                                    // since they were last emptied
	words   []uint64
	windows []window // for each value, and one to end the last
	counts  []uint32 // for each window, the nulls with each number, and then those that were passed on
}

type window struct {
	start uint32 // in counts
	low   uint32 // its first number
}

// The lower seven bytes of a word count the seven numbers after the base, which is in the highest. Zeros are never
// counted, since the other numbers imply how often they came.
const (
	baseAt, largestBase = 56, 255
	nearlyFullBytes     = 0x80808080808080
)

// byteFor has a 1 in the byte of the number that is so far above the base.
var byteFor = [8]uint64{0, 1, 1 << 8, 1 << 16, 1 << 24, 1 << 32, 1 << 40, 1 << 48}

// newHistograms needs fewer than 2^32 values.
func newHistograms(t *work.Task, all []moments, passOn func(i int, number float64, nulls int)) *histograms {
	const reach, ampleCounts, usualWidth = 4, 1 << 25, 16 // the first is in standard deviations
	h := &histograms{passOn: passOn, words: work.Make[uint64](t, len(all)), windows: work.Make[window](t, len(all)+1)}
	widest := float64(min(max(usualWidth, ampleCounts/len(h.windows)), math.MaxUint32/len(h.windows)-1))
	for i, m := range all {
		half := min(float64(reach*math.Sqrt(m.variance))+1, widest/2)
		low := max(1, math.Ceil(m.mean-half))
		width := min(math.Ceil(m.mean+half)+1-low, widest)
		h.windows[i].low, h.windows[i+1].start = uint32(low), h.windows[i].start+1+uint32(width)
		h.words[i] = uint64(max(0, min(m.mean-3.5, largestBase))) << baseAt
		t.Spend(20)
	}
	h.counts = work.Make[uint32](t, int(h.windows[len(all)].start))
	return h
}

// Expect is that of a Gatherer.
func (h *histograms) Expect(_ *work.Task, _, count int) func() Receiver {
	h.nulls += count
	return sharedCounter(h)
}

func (h *histograms) add(at int, number uint32) {
	switch place := number - uint32(h.words[at]>>baseAt); {
	case number == 0:
	case place == 0 || place >= uint32(len(byteFor)):
		h.addToWindow(at, number, 1)
	default:
		if h.words[at] += byteFor[place]; h.words[at]&nearlyFullBytes != 0 {
			h.unpack(at)
		}
	}
}

func (h *histograms) addWhileEasy(first int, numbers []uint32) int {
	const stops = nearlyFullBytes | largestBase<<baseAt
	words := h.words[first:][:len(numbers)]
	for n, number := range numbers {
		if number >= uint32(len(byteFor)) || (words[n]+byteFor[number])&stops != 0 {
			return n
		}
		words[n] += byteFor[number]
	}
	return len(numbers)
}

func (h *histograms) unpack(at int) {
	base := h.words[at] >> baseAt
	for number, bytes := uint32(base)+1, h.words[at]^base<<baseAt; bytes != 0; number, bytes = number+1, bytes>>8 {
		if nulls := uint8(bytes); nulls > 0 {
			h.addToWindow(at, number, uint32(nulls))
		}
	}
	h.words[at] = base << baseAt
}

func (h *histograms) addToWindow(at int, number, nulls uint32) {
	own := h.windows[at]
	place, width := number-own.low, h.windows[at+1].start-own.start-1
	if place >= width {
		place = width
		h.passOn(at, float64(number), int(nulls))
	}
	h.counts[own.start+place] += nulls
}

// empty passes on all that has been counted.
func (h *histograms) empty(t *work.Task) {
	const numberCost = 3 * scoreCost
	if h.nulls == 0 {
		return
	}
	t.Each(len(h.words), work.Grain(4*numberCost), func(t *work.Task, _, low, high int) {
		for i := low; i < high; i++ {
			h.unpack(i)
			counts, zeros := h.counts[h.windows[i].start:h.windows[i+1].start], h.nulls
			for place, count := range counts {
				if zeros -= int(count); place < len(counts)-1 && count > 0 {
					h.passOn(i, float64(h.windows[i].low)+float64(place), int(count))
				}
			}
			if zeros > 0 {
				h.passOn(i, 0, zeros)
			}
			clear(counts)
			t.Spend(numberCost * len(counts))
		}
	})
	h.nulls = 0
}
