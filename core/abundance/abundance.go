// Package abundance gives values to the presences in the nulls of any model.
package abundance

import (
	"math"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/random"
	"baberuth/core/work"
)

// Over returns a model that deals the data's values over the nulls of another. Those must have
// as many presences as the data in each tile, and unless the values go anywhere, in each run.
func Over(t *work.Task, base model.Model, data *matrix.Data, options model.Options, side matrix.Side) model.Model {
	return &valued{base, options, model.NewTiling(t, data, options, side)}
}

type valued struct {
	base    model.Model
	options model.Options
	tiling  *model.Tiling
}

func (v *valued) Traits() model.Traits { return withValues(v.base.Traits(), len(v.tiling.Places)) }

// withValues adds the cost of dealing values over that many presences.
func withValues(traits model.Traits, presences int) model.Traits {
	const nanosecondsEach, bytesEach = 4, 40
	traits.Nanoseconds, traits.Bytes = traits.Nanoseconds+nanosecondsEach*presences, traits.Bytes+float64(bytesEach*presences)
	return traits
}

type null struct {
	model.Null
	*valued
	stream random.Stream
	order  *model.Order // of the null's presences, or nil if nothing needs it
	// dealt is in the tiling's order, and shown goes line after line. With no strata they are one.
	dealt, shown []float64
	pool         []int // the sum of each crossing line, in the tile at hand
}

func (v *valued) NewNull(t *work.Task) model.Null {
	g, presences := v.tiling, len(v.tiling.Places)
	n := &null{Null: v.base.NewNull(t), valued: v, dealt: work.Make[float64](t, presences)}
	if n.shown = n.dealt; !g.IsWhole() {
		n.shown = work.Make[float64](t, presences)
	}
	if v.options.Abundances == model.Regional {
		n.pool = work.Make[int](t, g.Shape[g.Side.Other()])
	}
	if n.pool != nil || !g.IsWhole() {
		n.order = g.NewOrder(t, presences)
	}
	return n
}

func (n *null) Draw(t *work.Task, number int) {
	n.Null.Draw(t, number)
	n.stream = n.options.Stream(model.ForValues, number)
	g, view := n.tiling, n.View(t)
	if n.order != nil {
		n.order.Sort(t, view)
	}
	for _, tile := range g.Tiles {
		switch n.options.Abundances {
		case model.Anywhere:
			n.shuffle(t, tile.Span)
		case model.Regional:
			n.drawFromPool(t, tile)
		default:
			for _, run := range tile.Runs {
				n.shuffle(t, run.Span)
			}
		}
	}
	if !g.IsWhole() {
		for at, source := range n.order.Sources {
			n.shown[source] = n.dealt[at]
			t.Spend(3)
		}
	}
	view.ShowValues(g.Side, n.shown)
}

// shuffle deals a span's values in a uniform order, by Fisher and Yates's shuffle done inside out.
func (n *null) shuffle(t *work.Task, span model.Span) {
	stream, dealt := n.stream, n.dealt[span.Low:span.High]
	for i, value := range n.tiling.ValuesIn(span) {
		j := stream.Below(i + 1)
		dealt[i] = dealt[j]
		dealt[j] = value
		t.Spend(4)
	}
	n.stream = stream
}

// drawFromPool gives each presence one individual, and deals the rest of its line's sum in
// proportion to the sums of the crossing lines (Stegen et al. 2013).
func (n *null) drawFromPool(t *work.Task, tile model.Tile) {
	places := n.tiling.PlacesIn(tile.Span)
	for at, count := range n.tiling.ValuesIn(tile.Span) {
		n.pool[places[at]] += int(count)
		t.Spend(3)
	}
	for _, run := range tile.Runs {
		left := n.tiling.IndividualsIn(t, run.Span) - run.Count()
		n.dealIndividuals(t, left, n.order.Places[run.Low:run.High], n.dealt[run.Low:run.High])
	}
	for _, place := range places {
		n.pool[place] = 0
	}
}

func (n *null) dealIndividuals(t *work.Task, left int, places []uint32, counts []float64) {
	rest, even := 0, 0
	for _, place := range places {
		rest += n.pool[place]
	}
	if rest == 0 { // a loose model can put a line's presences only where the data has nothing
		rest, even = len(places), 1
	}
	for at, place := range places {
		share := n.pool[place] + even
		rest -= share
		own := n.stream.Successes(left, share, rest)
		counts[at], left = float64(1+own), left-own
		t.Spend(50 + int(math.Sqrt(float64(own))))
	}
}
