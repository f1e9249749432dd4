package exact

import (
	"math/big"
	"math/bits"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
)

// field locates one entry of a state within its key, as a range of bits in one word.
type field struct {
	word  int
	shift uint
	mask  uint64
}

// counter builds the layers of a block.
type counter struct {
	transposed bool // whether margins is the transpose of the block
	margins    matrix.Margins
	order      []uint32 // the rows, richest first
	before     []int    // before[k] is the sum of the totals of the first k rows in order
	initial    []int    // the first state
	fields     []field  // one for each entry, and a last one that always reads as 0
	binomials  binomials
}

// newCounter transposes the block if that makes the largest column total smaller. That total is the
// number of entries in a state, and fewer entries mean far fewer states.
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
	for _, columns := range galeryser.AtLeast(t, m.Cols, len(m.Rows))[1:] {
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

// stages returns the number of stages for the row of that rank. No column can need more presences
// than there are rows left, so the last rows have fewer.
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

// choices returns the fewest and the most columns that stage j of the row of that rank may take
// from a state, and how many it has to choose among.
//
// It must take enough for the later stages to be able to finish the row. It must also leave enough
// for the later rows: by the Gale-Ryser theorem, entries 0 to j must add up to at least the totals
// of the next j+1 rows, and no later stage of this row changes those entries.
func (c *counter) choices(key []uint64, rank, j int) (fewest, most, among int) {
	upTo, all := 0, 0
	for entry := range c.stages(rank) {
		all += c.entry(key, entry)
		if entry == j {
			upTo = all
		}
	}
	rows, higher := len(c.order), c.entry(key, j+1)
	left := all - (c.before[rows] - c.before[rank+1]) // the presences that this row still has to place
	needed := c.before[min(rows, rank+j+2)] - c.before[rank+1]
	among = c.entry(key, j) - higher
	return max(0, left-higher), min(among, left, upTo-needed), among
}

// stage applies stage j of the row of that rank to every state in a layer, and returns the next
// layer.
func (c *counter) stage(t *work.Task, from *layer, rank, j int, budget *Budget) *layer {
	// Bound the bits that the stage can add to a count. It multiplies a count by less than
	// 2^columns, and by less than columns^total, where total is the row's.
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

// run builds the layers in turn, calls visit on each, and returns the number of matrices.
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

// Count returns the number of matrices with the given margins, which must pass galeryser.Check. It
// fails the task if that would exceed the budget.
func Count(t *work.Task, m matrix.Margins) *big.Int {
	product, budget := big.NewInt(1), new(Budget)
	for _, block := range galeryser.Blocks(t, m) {
		product.Mul(product, newCounter(t, block.Margins).run(t, budget, func(*layer) {}))
	}
	return product
}
