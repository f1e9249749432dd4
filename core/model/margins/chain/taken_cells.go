package chain

import (
	"math/bits"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// takenCells is the set of cells that a switch may not fill: the edges and the fixed cells.
type takenCells interface {
	// prepare is called before each round. Unless that is the first round of a run, only
	// switchPairs has changed the set of edges since the last call.
	prepare(t *work.Task, edges []cell, isFirst bool, stream *random.Stream)
	// switchPairs attempts a switch of edges 0 and 1, then of 2 and 3, and so on.
	switchPairs(edges []cell)
}

// chooseTakenCells returns a constructor for the set. It uses a bitmap of all the cells if that is
// no larger than the hash table would be, or if it fits in the cache and is quick to reset. Either
// way, memory is proportional to the number of edges and fixed cells. The choice is part of the
// random stream.
func chooseTakenCells(t *work.Task, mb *MaskedBlock, edges int) func(*work.Task) takenCells {
	const (
		hashedWordsPerEntry = 2 // 64 slots for each edge or fixed cell, so collisions are rare
		// A bitmap is also used up to 4 MB, if it has at most 32 words for each entry.
		maxCachedWords, maxCachedWordsPerEntry = 1 << 19, 32
	)
	numbering, entries := numbering{cols: uint64(len(mb.Cols))}, edges+mb.Fixed().Count()
	if mb.Symmetric {
		numbering.mirrored = ^uint32(0)
	}
	words := kernel.Words(len(mb.Rows) * len(mb.Cols))
	if words > max(hashedWordsPerEntry*entries, min(maxCachedWords, maxCachedWordsPerEntry*entries)) {
		fixed := work.Make[cell](t, mb.Fixed().Count())[:0]
		mb.Fixed().EachPresence(t, func(i, j, _ int) {
			if !mb.Symmetric || i <= j {
				fixed = append(fixed, cell{uint32(i), uint32(j)})
			}
		})
		return func(t *work.Task) takenCells {
			return &hashedCells{numbering: numbering, fixed: fixed, words: work.Make[uint64](t, hashedWordsPerEntry*entries)}
		}
	}
	fixed := work.Make[uint64](t, words)
	mb.Fixed().EachPresence(t, func(i, j, _ int) {
		number := numbering.of(uint32(i), uint32(j))
		fixed[number>>6] |= 1 << (number & 63)
	})
	return func(t *work.Task) takenCells {
		return &packedCells{numbering: numbering, fixed: fixed, words: work.Make[uint64](t, words)}
	}
}

// numbering gives each cell a number, which in an undirected graph it shares with its mirror image.
type numbering struct {
	cols     uint64
	mirrored uint32 // all ones in an undirected graph, and otherwise 0
}

// of returns the number of a cell. In an undirected graph it first puts the lower end of the edge
// first, using masks because a branch would be unpredictable.
func (n numbering) of(row, col uint32) uint64 {
	exchanged := (row ^ col) & uint32(int32(col-row)>>31) & n.mirrored
	return uint64(row^exchanged)*n.cols + uint64(col^exchanged)
}

// packedCells has one bit for each cell.
type packedCells struct {
	numbering
	fixed, words []uint64 // the fixed cells alone, and with the edges
}

func (p *packedCells) prepare(t *work.Task, edges []cell, isFirst bool, _ *random.Stream) {
	if !isFirst {
		return
	}
	t.Spend(copy(p.words, p.fixed))
	for some := range slices.Chunk(edges, edgesAtOnce) {
		for _, e := range some {
			number := p.of(e.row, e.col)
			p.words[number>>6] |= 1 << (number & 63)
		}
		t.Spend(4 * len(some))
	}
}

// switchPairs uses masks in place of a branch on success, which would be unpredictable.
func (p *packedCells) switchPairs(edges []cell) {
	words, number := p.words, p.numbering
	for n := 1; n < len(edges); n += 2 {
		a, b := edges[n-1], edges[n]
		newA, newB := number.of(a.row, b.col), number.of(b.row, a.col)
		succeeds := ^(words[newA>>6]>>(newA&63) | words[newB>>6]>>(newB&63)) & 1
		words[newA>>6] ^= succeeds << (newA & 63)
		words[newB>>6] ^= succeeds << (newB & 63)
		oldA, oldB := number.of(a.row, a.col), number.of(b.row, b.col)
		words[oldA>>6] ^= succeeds << (oldA & 63)
		words[oldB>>6] ^= succeeds << (oldB & 63)
		exchanged := (a.col ^ b.col) & -uint32(succeeds)
		edges[n-1].col, edges[n].col = a.col^exchanged, b.col^exchanged
	}
}

// hashedCells hashes each cell to a slot, and records only whether a slot is taken by no cell, by
// one, or by several.
//
// It therefore refuses a few valid switches, whose new cells are free but collide with taken ones.
// To keep the chain symmetric, it also refuses the switches that it could not undo: those of an
// edge that shares its slot, and those whose two new cells have the same slot. Each round uses a
// new salt for the hash, so no switch is refused for long.
type hashedCells struct {
	numbering
	fixed        []cell
	words        []uint64 // two bits for each slot: taken, and taken more than once
	salt         uint64
	slots        [2 * edgesReadAhead]uint64
	readAheadSum uint64 // keeps the compiler from dropping the reads ahead
}

// edgesReadAhead is how many edges have their slots read in advance, so that the cache misses
// overlap. It must be even.
const edgesReadAhead = 64

// slotOf returns the index of the first bit of a cell's slot.
func (h *hashedCells) slotOf(row, col uint32) uint64 {
	mixed := (h.of(row, col) ^ h.salt) * random.Multiplier1
	slot, _ := bits.Mul64((mixed^mixed>>32)*random.Multiplier2, uint64(64*len(h.words)))
	return slot &^ 1
}

func (h *hashedCells) readAhead(slots []uint64) {
	words, sum := h.words, uint64(0)
	for _, slot := range slots {
		sum += words[slot>>6]
	}
	h.readAheadSum = sum
}

func (h *hashedCells) prepare(t *work.Task, edges []cell, _ bool, stream *random.Stream) {
	h.salt = stream.Uint64()
	for some := range slices.Chunk(h.words, 1<<16) {
		clear(some)
		t.Spend(len(some))
	}
	for _, cells := range [][]cell{h.fixed, edges} {
		for some := range slices.Chunk(cells, len(h.slots)) {
			h.take(some)
			t.Spend(10 * len(some))
		}
	}
}

// take marks the slots of the cells as taken, or as taken more than once if they already were.
func (h *hashedCells) take(cells []cell) {
	words, slots := h.words, h.slots[:len(cells)]
	for n, c := range cells {
		slots[n] = h.slotOf(c.row, c.col)
	}
	for _, slot := range slots {
		word, taken := words[slot>>6], uint64(1)<<(slot&63)
		words[slot>>6] = word | word&taken<<1 | taken
	}
}

func (h *hashedCells) switchPairs(edges []cell) {
	for some := range slices.Chunk(edges, edgesReadAhead) {
		h.switchBatch(some)
	}
}

func (h *hashedCells) switchBatch(edges []cell) {
	words, slots := h.words, h.slots[:2*len(edges)]
	for n, e := range edges {
		slots[2*n], slots[2*n+1] = h.slotOf(e.row, e.col), h.slotOf(e.row, edges[n^1].col)
	}
	h.readAhead(slots)
	for n := 0; n+1 < len(edges); n += 2 {
		oldA, newA, oldB, newB := slots[2*n], slots[2*n+1], slots[2*n+2], slots[2*n+3]
		isShared := (words[oldA>>6]>>(oldA&63) | words[oldB>>6]>>(oldB&63)) & 2
		isTaken := (words[newA>>6]>>(newA&63) | words[newB>>6]>>(newB&63)) & 1
		if isShared|isTaken == 0 && newA != newB {
			words[oldA>>6] ^= 1 << (oldA & 63)
			words[oldB>>6] ^= 1 << (oldB & 63)
			words[newA>>6] ^= 1 << (newA & 63)
			words[newB>>6] ^= 1 << (newB & 63)
			edges[n].col, edges[n+1].col = edges[n+1].col, edges[n].col
		}
	}
}
