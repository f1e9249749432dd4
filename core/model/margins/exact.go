package margins

import (
	"baberuth/core/base/fault"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/model"
	"baberuth/core/model/margins/exact"
)

// exactModel draws each block exactly uniformly, from a table that counts its matrices.
type exactModel struct {
	*blockSet
	tables []*exact.Table
}

func fromCounts(t *work.Task, p *blockSet) model.Model {
	if p.options.Steps != 0 {
		t.Fail(fault.Argument, "method %q runs no chain, so it takes no `steps`", p.method.name)
	}
	c, budget := &exactModel{blockSet: p}, new(exact.Budget)
	for _, b := range p.blocks {
		c.tables = append(c.tables, exact.NewTable(t, b.Margins, budget))
	}
	return c
}

func (c *exactModel) NewNull(t *work.Task) model.Null {
	n := &exactNull{assembly: c.newAssembly()}
	for i, b := range c.blocks {
		n.walkers = append(n.walkers, c.tables[i].NewWalker(t))
		n.states = append(n.states, b.Margins.New(t, b.Margins.Layout()))
	}
	return n
}

type exactNull struct {
	assembly
	walkers []*exact.Walker
	stream  random.Stream
}

func (n *exactNull) Draw(t *work.Task, number int) {
	n.stream, n.assembled = n.options.Stream(model.ForNull, number), false
	for b, walker := range n.walkers {
		walker.Draw(t, &n.stream, n.states[b])
	}
}
