// Package matrix holds presence-absence matrices, as packed bits or as index
// lists. The two behave alike in everything but time and memory.
package matrix

import (
	"baberuth/core/kernel"
	"baberuth/core/random"
	"baberuth/core/work"
)

// MaxLines is the most rows or columns that a matrix may have.
const MaxLines = 1<<31 - 1

// Matrix is a binary matrix whose row totals are fixed when it is made.
// Methods that take a second matrix need one of the same representation.
type Matrix interface {
	Dims() (rows, cols int)
	// Row returns the columns present in row i, ascending. It may use buffer,
	// which has room for them. The result is valid until either changes.
	Row(i int, buffer []uint32) []uint32
	// SetRow replaces row i by as many ascending columns.
	SetRow(i int, cols []uint32)
	// SetUnsortedRow is SetRow for columns in any order.
	SetUnsortedRow(i int, cols []uint32)
	Has(i, j int) bool
	// Move moves a presence along row i to a cell that is empty.
	Move(i, from, to int)
	// Trade trades pairs of rows in turn, pair p with stream.Sibling(p).
	Trade(pairs []kernel.Pair, stream random.Stream, scratch *Scratch)
	// TradeRound is Trade, and faster, for pairs that share no row. The totals are the rows'.
	TradeRound(totals []int, pairs []kernel.Pair, stream random.Stream, scratch *Scratch)
	// Overlap counts the presences shared with another matrix of the same shape.
	Overlap(t *work.Task, other Matrix) int
	CopyTo(t *work.Task, target Matrix)
	// TransposeTo overwrites target, whose row totals are the column totals here.
	TransposeTo(t *work.Task, target Matrix)
	// RowCost estimates the nanoseconds that a pass over a row with that total takes.
	RowCost(total int) int
}

// Layout is a way to store a matrix.
type Layout int

// The layouts.
const (
	PackedBits Layout = iota
	IndexLists
)

// listCost is how many packed words cost as much time as one listed presence. A block with fixed
// cells chooses its chain by its layout, so this is part of the random stream.
const listCost = 3

// BestLayout returns the layout in which rounds on such a matrix are faster.
func BestLayout(rows, cols, presences int) Layout {
	if rows*kernel.Words(cols)+cols*kernel.Words(rows) > 2*listCost*(presences+rows+cols) {
		return IndexLists
	}
	return PackedBits
}

// New returns a matrix with these row totals. Every row must then be written.
func New(t *work.Task, layout Layout, totals []int, cols int) Matrix {
	if layout == PackedBits {
		return NewBits(t, len(totals), cols)
	}
	return NewLists(t, totals, cols)
}

// Overlap counts the presences that two matrices of one shape share, in any layouts.
func Overlap(t *work.Task, a, b Matrix) int {
	lists, isLists := a.(*Lists)
	other := b
	if !isLists {
		lists, isLists = b.(*Lists)
		other = a
	}
	packed, isPacked := other.(*Bits)
	if !isLists || !isPacked {
		return a.Overlap(t, b)
	}
	shared := 0
	for i := range packed.rows {
		row := lists.Row(i, nil)
		for _, j := range row {
			if packed.Has(i, int(j)) {
				shared++
			}
		}
		t.Spend(lists.RowCost(len(row)))
	}
	return shared
}

// Scratch is the room that one goroutine needs to trade.
type Scratch struct {
	Items []uint32
	Deal  []uint64
}

// NewScratch returns room for trades in m or its transpose, between lines of at most that total.
func NewScratch(t *work.Task, m Matrix, total int) *Scratch {
	if _, isLists := m.(*Lists); isLists {
		return &Scratch{work.Make[uint32](t, kernel.RoundItems(2*total)), work.Make[uint64](t, kernel.RoundWords(2*total, 0))}
	}
	rows, cols := m.Dims()
	words := max(kernel.RoundWords(2*total, kernel.Words(rows)), kernel.RoundWords(2*total, kernel.Words(cols)))
	return &Scratch{Deal: work.Make[uint64](t, words)}
}

// copyInChunks is copy that can be interrupted and uses every thread.
func copyInChunks[T any](t *work.Task, target, source []T) {
	const chunk = 1 << 16
	if len(source) <= chunk {
		copy(target, source)
		return
	}
	t.Each(len(source), chunk, func(t *work.Task, _, low, high int) {
		t.Spend(copy(target[low:high], source[low:high]))
	})
}
