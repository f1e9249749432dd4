package chain

import (
	"math/bits"
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/random"
	"baberuth/core/work"
)

// takenCells knows the cells that a switch may not fill: the edges and the fixed cells.
type takenCells interface {
	// prepare comes before each round. Unless that is the first of a run, only switchPairs has moved the edges.
	prepare(t *work.Task, edges []cell, isFirst bool, stream *random.Stream)
	// switchPairs tries each two edges in turn.
	switchPairs(edges []cell)
}

// chooseTakenCells takes a bit for each cell where that needs no more room than hashing, or fits the
// cache and is soon cleared. So the memory always follows the edges and the fixed cells. The choice
// is part of the random stream.
func chooseTakenCells(t *work.Task, s *Space, edges int) func(*work.Task) takenCells {
	const hashedWordsEach, cachedWords, cachedWordsEach = 2, 1 << 19, 32
	numbering, entries := numbering{cols: uint64(len(s.Cols))}, edges+s.Fixed().Count()
	if s.Symmetric {
		numbering.mirrored = ^uint32(0)
	}
	words := kernel.Words(len(s.Rows) * len(s.Cols))
	if words > max(hashedWordsEach*entries, min(cachedWords, cachedWordsEach*entries)) {
		fixed := work.Make[cell](t, s.Fixed().Count())[:0]
		s.Fixed().EachPresence(t, func(i, j, _ int) {
			if !s.Symmetric || i <= j {
				fixed = append(fixed, cell{uint32(i), uint32(j)})
			}
		})
		return func(t *work.Task) takenCells {
			return &hashedCells{numbering: numbering, fixed: fixed, words: work.Make[uint64](t, hashedWordsEach*entries)}
		}
	}
	fixed := work.Make[uint64](t, words)
	s.Fixed().EachPresence(t, func(i, j, _ int) {
		number := numbering.of(uint32(i), uint32(j))
		fixed[number>>6] |= 1 << (number & 63)
	})
	return func(t *work.Task) takenCells { return &packedCells{numbering, fixed, work.Make[uint64](t, words)} }
}

// numbering gives each cell a number, which in an undirected graph it shares with its mirror image.
type numbering struct {
	cols     uint64
	mirrored uint32 // all ones in an undirected graph, and otherwise 0
}

// of puts the lower end first without a branch, which would be taken at random.
func (n numbering) of(row, col uint32) uint64 {
	exchanged := (row ^ col) & uint32(int32(col-row)>>31) & n.mirrored
	return uint64(row^exchanged)*n.cols + uint64(col^exchanged)
}

type packedCells struct {
	numbering
	fixed, words []uint64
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

// switchPairs has no branch on success, which is too hard to predict.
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

// hashedCells hashes each cell to a slot, and keeps no more than whether a slot is taken once, or more often.
//
// So it refuses a few switches, to free cells whose slots are taken. It stays symmetric by also refusing
// those that it could not undo: of an edge that shares its slot, or to two cells with one slot. Each
// round hashes in a new way, so no switch is refused for long.
type hashedCells struct {
	numbering
	fixed   []cell
	words   []uint64 // two bits for each slot: taken, and taken again
	salt    uint64
	slots   [2 * edgesFetched]uint64
	fetched uint64 // keeps the compiler from dropping the reads ahead
}

// edgesFetched is how many edges have their slots read ahead, so that their waits for memory overlap. It is even.
const edgesFetched = 64

// slotOf returns the place of a slot's first bit.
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
	h.fetched = sum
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
	for some := range slices.Chunk(edges, edgesFetched) {
		h.switchFew(some)
	}
}

func (h *hashedCells) switchFew(edges []cell) {
	words, slots := h.words, h.slots[:2*len(edges)]
	for n, e := range edges {
		slots[2*n], slots[2*n+1] = h.slotOf(e.row, e.col), h.slotOf(e.row, edges[n^1].col)
	}
	h.readAhead(slots)
	for n := 0; n+1 < len(edges); n += 2 {
		oldA, newA, oldB, newB := slots[2*n], slots[2*n+1], slots[2*n+2], slots[2*n+3]
		isShared, isTaken := (words[oldA>>6]>>(oldA&63)|words[oldB>>6]>>(oldB&63))&2, (words[newA>>6]>>(newA&63)|words[newB>>6]>>(newB&63))&1
		if isShared|isTaken == 0 && newA != newB {
			words[oldA>>6] ^= 1 << (oldA & 63)
			words[oldB>>6] ^= 1 << (oldB & 63)
			words[newA>>6] ^= 1 << (newA & 63)
			words[newB>>6] ^= 1 << (newB & 63)
			edges[n].col, edges[n+1].col = edges[n+1].col, edges[n].col
		}
	}
}
