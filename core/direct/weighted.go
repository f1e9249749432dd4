package direct

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// In "rows_weighted" and "columns_weighted", each line of that side draws its presences one by
// one, without replacement, in proportion to the totals of the other side.
func init() {
	for side := range matrix.Side(2) {
		register(model.Kind{
			Name: side.Plural() + "_weighted", Totals: onlySide(side), Natural: model.Regional,
			Keeps: "fixed " + side.String() + " totals and frequency-weighted " + side.Other().Plural(),
		}, side, recipe{
			newPainter: paintWeighted, isFrozen: samePlacesInEachRun, whyFrozen: "all the " + side.Plural() + " that are not empty are alike",
		})
	}
}

// samePlacesInEachRun reports whether the lines that are not empty all have the same presences.
func samePlacesInEachRun(_ *work.Task, g *model.Tiling, tile model.Tile) bool {
	first := g.PlacesIn(tile.Runs[0].Span)
	return !slices.ContainsFunc(tile.Runs, func(run model.Run) bool { return !slices.Equal(g.PlacesIn(run.Span), first) })
}

type weightedPainter struct {
	*brush
	picked  []uint32
	urn     *urn
	filled  bool // whether the urn holds this tile
	weights []int
}

func paintWeighted(t *work.Task, b *brush) painter {
	p := &weightedPainter{brush: b, picked: work.Make[uint32](t, b.length()), urn: newUrn(t, b.length())}
	return func(t *work.Task, tile model.Tile) {
		p.filled = false
		for _, run := range tile.Runs {
			picked := p.picked[:run.Count()]
			// A uniform presence of the data is a place in proportion to its total. Where the line
			// holds nearly all the weight, most tries fail. They say nothing about the next pick, so
			// the urn can take over at any point.
			const triesEach, spareTries = 8, 32 // part of the random stream
			if found := p.pick(t, b.tiling.PlacesIn(tile.Span), picked, triesEach*len(picked)+spareTries); found < len(picked) {
				p.pickFromUrn(t, tile, picked, found)
			}
			b.canvas.Add(t, run.Line, picked, nil)
		}
	}
}

// pickFromUrn makes the remaining picks, and leaves the urn as it was for the next line.
func (p *weightedPainter) pickFromUrn(t *work.Task, tile model.Tile, picked []uint32, found int) {
	u := p.urn
	if !p.filled {
		u.refill(t, p.tiling.PlacesIn(tile.Span), nil)
		p.filled = true
	}
	p.weights = work.Resize(t, p.weights, len(picked))
	for n := range picked {
		if n >= found {
			picked[n] = u.takeOne(&p.stream, 1)
			u.add(picked[n], 1)
		}
		p.weights[n] = u.nodes[u.leaf(picked[n])]
		u.add(picked[n], -p.weights[n])
		t.Spend(100)
	}
	for n, place := range picked {
		u.add(place, p.weights[n])
	}
}
