package chain

import (
	"math/bits"
	"slices"

	"baberuth/core/random"
	"baberuth/core/work"
)

// takenCells is the set of cells that a switch may not fill: the edges and the fixed cells.
// Its two forms differ only in time and memory.
type takenCells interface {
	reset(t *work.Task, edges []cell)
	// switchPairs tries each two edges in turn.
	switchPairs(edges []cell)
}

// chooseTakenCells takes a bit for each cell where that needs no more room than a hash table, or
// fits the cache and is soon cleared. So the memory always follows the edges and the fixed cells.
func chooseTakenCells(t *work.Task, s *Space, edges int) func(*work.Task) takenCells {
	const hashedBytesEach, cachedBytes, cachedBytesEach = 16, 4 << 20, 256
	numbering, entries := numbering{cols: uint64(len(s.Cols))}, edges+s.Fixed().Count()
	if s.Symmetric {
		numbering.mirrored = ^uint32(0)
	}
	bytes := len(s.Rows) * len(s.Cols) / 8
	if bytes > max(hashedBytesEach*entries, min(cachedBytes, cachedBytesEach*entries)) {
		// A quarter full is faster, but a large table is half full to save memory.
		slots, fixed := 2*entries+min(2*entries, cachedBytes/8), work.Make[cell](t, s.Fixed().Count())
		s.Fixed().EachPresence(t, func(i, j, n int) { fixed[n] = cell{uint32(i), uint32(j)} })
		return func(t *work.Task) takenCells {
			return &hashedCells{numbering: numbering, fixed: fixed, slots: work.Make[uint64](t, slots)}
		}
	}
	fixed := work.Make[uint64](t, bytes/8+1)
	s.Fixed().EachPresence(t, func(i, j, _ int) {
		number := numbering.of(uint32(i), uint32(j))
		fixed[number>>6] |= 1 << (number & 63)
	})
	return func(t *work.Task) takenCells {
		return &packedCells{numbering: numbering, fixed: fixed, words: work.Make[uint64](t, len(fixed))}
	}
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

func (p *packedCells) reset(t *work.Task, edges []cell) {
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

// hashedCells is a hash table with linear probing. Go's map cannot claim its memory in advance.
type hashedCells struct {
	numbering
	fixed   []cell
	slots   []uint64 // 1 + a cell's number, or 0 if empty
	fetched uint64   // keeps the compiler from dropping the reads in fetch
}

func (h *hashedCells) key(row, col uint32) uint64 { return h.of(row, col) + 1 }

func (h *hashedCells) home(key uint64) int {
	key *= random.Increment
	slot, _ := bits.Mul64((key^key>>32)*random.Multiplier1, uint64(len(h.slots)))
	return int(slot)
}

func (h *hashedCells) after(slot int) int {
	if slot+1 == len(h.slots) {
		return 0
	}
	return slot + 1
}

// find returns the slot that holds a key, or else the empty one that would.
func (h *hashedCells) find(key uint64) int {
	slot := h.home(key)
	for h.slots[slot] != key && h.slots[slot] != 0 {
		slot = h.after(slot)
	}
	return slot
}

func (h *hashedCells) add(key uint64) { h.slots[h.find(key)] = key }

// remove closes the gap with later keys that would otherwise be cut off from their homes.
func (h *hashedCells) remove(key uint64) {
	gap := h.find(key)
	for slot := h.after(gap); h.slots[slot] != 0; slot = h.after(slot) {
		// As unsigned numbers, the distances back from the slot rank rightly even around the table's end.
		if uint(slot-h.home(h.slots[slot])) >= uint(slot-gap) {
			h.slots[gap], gap = h.slots[slot], slot
		}
	}
	h.slots[gap] = 0
}

// edgesFetched is how many edges have their slots read ahead, so that their waits for memory overlap. It is even.
const edgesFetched = 32

func (h *hashedCells) fetch(row, col uint32) { h.fetched += h.slots[h.home(h.key(row, col))] }

func (h *hashedCells) reset(t *work.Task, edges []cell) {
	for some := range slices.Chunk(h.slots, 1<<16) {
		clear(some)
		t.Spend(len(some))
	}
	h.addAll(t, h.fixed)
	h.addAll(t, edges)
}

func (h *hashedCells) addAll(t *work.Task, edges []cell) {
	for some := range slices.Chunk(edges, edgesFetched) {
		for _, e := range some {
			h.fetch(e.row, e.col)
		}
		for _, e := range some {
			h.add(h.key(e.row, e.col))
		}
		t.Spend(20 * len(some))
	}
}

func (h *hashedCells) switchPairs(edges []cell) {
	for some := range slices.Chunk(edges, edgesFetched) {
		for n, e := range some {
			h.fetch(e.row, e.col)
			h.fetch(e.row, some[n^1].col)
		}
		for n := 1; n < len(some); n += 2 {
			a, b := &some[n-1], &some[n]
			newA, newB := h.key(a.row, b.col), h.key(b.row, a.col)
			if slot := h.find(newA); h.slots[slot] == 0 && h.slots[h.find(newB)] == 0 {
				h.slots[slot] = newA
				h.add(newB)
				h.remove(h.key(a.row, a.col))
				h.remove(h.key(b.row, b.col))
				a.col, b.col = b.col, a.col
			}
		}
	}
}
