// Package exact counts the matrices with given margins and draws them exactly
// uniformly, after Miller & Harrison (2013).
//
// The rows are placed in turn, richest first. Columns that still need the same
// number of presences are interchangeable, so a state only says how many columns
// need more than 0, more than 1, and so on. A row is placed in stages: stage j
// takes s of the n columns that need j+1, in n choose s ways, which lowers entry
// j of the state by s and changes nothing else. A layer holds, for each state
// after a stage, the number of ways to reach it.
package exact

import (
	"math/big"
	"math/bits"
	"slices"

	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// field locates one entry of a state in its key.
type field struct {
	word  int
	shift uint
	mask  uint64
}

// counter builds the layers of a block.
type counter struct {
	transposed bool
	margins    matrix.Margins
	order      []uint32 // the rows, richest first
	before     []int    // the presences in the first so many of those
	initial    []int    // the first state
	fields     []field  // one more than entries; the last is always 0
	binomials  binomials
}

// newCounter takes the orientation with fewer stages to a row, which has far fewer states.
func newCounter(t *work.Task, m matrix.Margins) *counter {
	c := &counter{transposed: slices.Max(m.Rows) < slices.Max(m.Cols)}
	if c.transposed {
		m = m.Transposed()
	}
	c.margins, c.order, c.before = m, matrix.Descending(t, m.Rows), work.Make[int](t, len(m.Rows)+1)
	for rank, i := range c.order {
		c.before[rank+1] = c.before[rank] + m.Rows[i]
	}
	next := field{}
	for _, columns := range margins.AtLeast(t, m.Cols, len(m.Rows))[1:] {
		width := uint(bits.Len(uint(columns)))
		if next.shift+width > 64 {
			next = field{word: next.word + 1}
		}
		next.mask = 1<<width - 1
		c.fields = append(c.fields, next)
		if columns == 0 {
			break
		}
		c.initial, next.shift = append(c.initial, columns), next.shift+width
	}
	c.binomials.byN = work.Make[[]*big.Int](t, len(m.Cols)+1)
	return c
}

func (c *counter) entry(key []uint64, j int) int {
	f := c.fields[j]
	return int(key[f.word] >> (f.shift & 63) & f.mask)
}

func (c *counter) add(key []uint64, j, change int) {
	key[c.fields[j].word] += uint64(change) << c.fields[j].shift
}

// stages returns how many the row of that rank takes. No column needs more than the rows left.
func (c *counter) stages(rank int) int { return min(len(c.initial), len(c.order)-rank) }

func (c *counter) firstLayer(t *work.Task) *layer {
	key := make([]uint64, c.fields[len(c.fields)-1].word+1)
	for j, columns := range c.initial {
		c.add(key, j, columns)
	}
	first := newLayer(t, len(key), 1, 1)
	first.insert(t, key)[0] = 1
	return first
}

// choices returns the range of columns that stage j of a row may take from a
// state, and how many it has to choose from.
//
// The later stages must be able to finish the row. And by Gale-Ryser, the rows
// after it fit only if the first j+1 entries add up to what the richest j+1 of
// them need; those entries are final after this stage.
func (c *counter) choices(key []uint64, rank, j int) (fewest, most, among int) {
	upTo, all := 0, 0
	for entry := range c.stages(rank) {
		if all += c.entry(key, entry); entry == j {
			upTo = all
		}
	}
	rows, higher := len(c.order), c.entry(key, j+1)
	left := all - (c.before[rows] - c.before[rank+1])
	needed := c.before[min(rows, rank+j+2)] - c.before[rank+1]
	among = c.entry(key, j) - higher
	return max(0, left-higher), min(among, left, upTo-needed), among
}

// stage returns the layer after from.
func (c *counter) stage(t *work.Task, from *layer, rank, j int, budget *Budget) *layer {
	// A count grows by less than 2^columns, and by less than columns^total.
	growth := min(c.initial[j], c.margins.Rows[c.order[rank]]*bits.Len(uint(c.initial[j])))
	to := newLayer(t, from.keyWords, (from.longest()+growth)/bits.UintSize+1, from.size)
	key := make([]uint64, from.keyWords)
	for state := range from.size {
		copy(key, from.key(state))
		fewest, most, among := c.choices(key, rank, j)
		c.add(key, j, -fewest)
		for taken := fewest; taken <= most; taken++ {
			ways := c.binomials.choose(t, among, taken)
			addProduct(to.insert(t, key), from.count(state), ways)
			c.add(key, j, -1)
			budget.spend(t, 30+len(key)+len(ways)*from.limbs, to.size, to.bytes()+c.binomials.bytes)
		}
		budget.spend(t, 2*len(c.fields), 0, 0)
	}
	budget.keep(to.bytes())
	return to
}

// run builds every layer, shows each to visit, and returns the number of matrices.
func (c *counter) run(t *work.Task, budget *Budget, visit func(*layer)) *big.Int {
	current := c.firstLayer(t)
	visit(current)
	for rank := range c.order {
		for j := range c.stages(rank) {
			current = c.stage(t, current, rank, j, budget)
			visit(current)
		}
	}
	budget.keep(c.binomials.bytes)
	return new(big.Int).SetBits(current.count(0))
}

// Count returns the number of matrices with the margins of some matrix.
func Count(t *work.Task, m matrix.Margins) *big.Int {
	product, budget := big.NewInt(1), new(Budget)
	for _, block := range margins.Blocks(t, m) {
		product.Mul(product, newCounter(t, block.Margins).run(t, budget, func(*layer) {}))
	}
	return product
}
