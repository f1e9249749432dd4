package chain

import (
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// original is the chain of Strona et al. (2014). A step picks two rows uniformly at random. Their
// exclusive items are those that only one of them has. It draws k uniformly from 1 to the smaller
// number of exclusive items, and each row gives the other k of its own, chosen uniformly. The
// reverse step has the same numbers of exclusive items and the same k, so the step is symmetric.
type original struct {
	stateHolder
	rows, traded [2][]uint32 // the items of the two rows, before and after the step
	deals        [2][]uint64 // for each row, a bit for each exclusive item, set if it changes hands
	union        []uint32
}

// NewOriginal returns a factory for the chain of Strona et al. (2014), which works on rows.
func NewOriginal(m matrix.Margins, layout matrix.Layout) Factory {
	largest := slices.Max(m.Rows)
	return func(t *work.Task) Chain {
		c := &original{stateHolder: stateHolder{state: m.New(t, layout)}, union: work.Make[uint32](t, 2*largest)}
		for r := range 2 {
			c.rows[r], c.traded[r] = work.Make[uint32](t, largest), work.Make[uint32](t, largest)
			c.deals[r] = work.Make[uint64](t, kernel.ScratchWords(largest))
		}
		return c
	}
}

func (c *original) Run(t *work.Task, steps int, stream *random.Stream) {
	rows, _ := c.state.Dims()
	for range steps {
		i, j := stream.Pair(rows)
		a, b := c.state.Row(i, c.rows[0]), c.state.Row(j, c.rows[1])
		union := kernel.Merge(c.union, a, b)
		t.Spend(2*c.state.RowCost(0) + 8*len(union))
		onlyA, onlyB := len(union)-len(b), len(union)-len(a)
		if onlyA == 0 || onlyB == 0 {
			continue
		}
		k := 1 + stream.Below(min(onlyA, onlyB))
		kernel.Deal(stream, onlyA, k, c.deals[0])
		kernel.Deal(stream, onlyB, k, c.deals[1])
		c.exchange(union, a)
		c.state.SetRow(i, c.traded[0][:len(a)])
		c.state.SetRow(j, c.traded[1][:len(b)])
	}
}

// exchange writes the two new rows to c.traded. It takes the sorted union of the old rows, with the
// shared items flagged, and the first old row, a. An exclusive item changes hands if its bit is set
// in its holder's deal.
func (c *original) exchange(union, a []uint32) {
	var seen, filled [2]int
	inA := 0
	for _, item := range union {
		if item >= kernel.SharedFlag {
			c.traded[0][filled[0]], c.traded[1][filled[1]] = item-kernel.SharedFlag, item-kernel.SharedFlag
			filled[0], filled[1], inA = filled[0]+1, filled[1]+1, inA+1
			continue
		}
		holder := 0
		if a[min(inA, len(a)-1)] != item {
			holder = 1
		}
		taker := holder ^ int(c.deals[holder][seen[holder]>>6]>>(seen[holder]&63)&1)
		c.traded[taker][filled[taker]] = item
		seen[holder]++
		filled[taker]++
		inA += 1 - holder
	}
}
