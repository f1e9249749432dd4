package matrix

import (
	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// MaxLines is the most rows or columns that a matrix may have.
const MaxLines = 1<<31 - 1

// Matrix is a presence-absence matrix whose row totals are fixed when it is made. Methods that take
// a second matrix need one with the same layout.
type Matrix interface {
	Dims() (rows, cols int)
	// Row returns the columns present in row i, in ascending order. It may write them to buffer,
	// which must be long enough. The result is valid until the row or the buffer changes.
	Row(i int, buffer []uint32) []uint32
	// SetRow replaces row i. The columns must be in ascending order, and as many as the row's
	// total.
	SetRow(i int, cols []uint32)
	// SetUnsortedRow is SetRow for columns in any order.
	SetUnsortedRow(i int, cols []uint32)
	// Has reports whether the cell in row i and column j is a presence.
	Has(i, j int) bool
	// Move moves a presence in row i from one column to another, which must be empty.
	Move(i, from, to int)
	// Trade trades the pairs of rows one after another. Pair p draws from stream.Sibling(p).
	Trade(pairs []kernel.Pair, stream random.Stream, scratch *Scratch)
	// TradeRound gives the same result as Trade, faster, for pairs that share no row. It needs the
	// row totals.
	TradeRound(totals []int, pairs []kernel.Pair, stream random.Stream, scratch *Scratch)
	// Overlap counts the presences shared with another matrix of the same shape.
	Overlap(t *work.Task, other Matrix) int
	// CopyTo overwrites target, which must have the same shape and row totals.
	CopyTo(t *work.Task, target Matrix)
	// TransposeTo overwrites target with the transpose. The target's row totals must be this
	// matrix's column totals.
	TransposeTo(t *work.Task, target Matrix)
	// RowCost is a rough estimate of the nanoseconds for one pass over a row with that total.
	RowCost(total int) int
}

// Layout is a way to store a matrix.
type Layout int

// The layouts.
const (
	PackedBits Layout = iota
	IndexLists
)

// listCost is how many words of packed bits take about as long to process as one presence in a
// list. It must not change: a block with fixed cells chooses its chain by its layout, so the nulls
// that a seed gives depend on it.
const listCost = 3

// BestLayout returns the layout in which rounds of trades on such a matrix are faster. It compares
// a pass over the rows and one over the columns in each layout.
func BestLayout(rows, cols, presences int) Layout {
	if rows*kernel.Words(cols)+cols*kernel.Words(rows) > 2*listCost*(presences+rows+cols) {
		return IndexLists
	}
	return PackedBits
}

// New returns a matrix with these row totals. Its contents are undefined until every row is set.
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

// Scratch holds the buffers that one goroutine needs to trade. Package kernel explains them.
type Scratch struct {
	pool  []uint32 // nil for packed bits
	deals []uint64
}

// NewScratch returns the buffers for trades in m or its transpose, where no line has more than
// total presences.
func NewScratch(t *work.Task, m Matrix, total int) *Scratch {
	if _, isLists := m.(*Lists); isLists {
		return &Scratch{
			pool:  work.Make[uint32](t, kernel.RoundPoolItems(2*total)),
			deals: work.Make[uint64](t, kernel.RoundScratchWords(2*total, 0)),
		}
	}
	rows, cols := m.Dims()
	if max(rows, cols)/2 <= kernel.FewPairs {
		return &Scratch{deals: work.Make[uint64](t, kernel.ScratchWords(2*total))}
	}
	words := max(kernel.RoundScratchWords(2*total, kernel.Words(rows)),
		kernel.RoundScratchWords(2*total, kernel.Words(cols)))
	return &Scratch{deals: work.Make[uint64](t, words)}
}

// chunk is how many elements a simple pass over a slice takes at a time. Between chunks it can be
// interrupted, and different chunks can go to different threads.
const chunk = 1 << 16

// copyInChunks is like copy, but can be interrupted and uses every thread.
func copyInChunks[T any](t *work.Task, target, source []T) {
	if len(source) <= chunk {
		copy(target, source)
		return
	}
	t.Each(len(source), chunk, func(t *work.Task, _, low, high int) {
		t.Spend(copy(target[low:high], source[low:high]))
	})
}
