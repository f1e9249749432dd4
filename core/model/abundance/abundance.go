package abundance

import (
	"math"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// Over returns a model that assigns the data's values to the presences in the nulls of a base model.
// Those nulls must have as many presences as the data in each submatrix, and unless the abundances
// are Anywhere, in each segment of that side's lines.
func Over(t *work.Task, base model.Model, data *matrix.Data, options model.Options, side matrix.Side) model.Model {
	return &withValues{base: base, options: options, partition: model.NewPartition(t, data, options, side)}
}

type withValues struct {
	base      model.Model
	options   model.Options
	partition *model.Partition
}

func (v *withValues) Traits() model.Traits {
	return addValueCosts(v.base.Traits(), len(v.partition.Places))
}

// addValueCosts adds to a model's traits the time and memory that it takes to give that many
// presences values.
func addValueCosts(traits model.Traits, presences int) model.Traits {
	const nanosecondsEach, bytesEach = 4, 40 // rough estimates for one presence
	traits.Nanoseconds, traits.Bytes = traits.Nanoseconds+nanosecondsEach*presences,
		traits.Bytes+float64(bytesEach*presences)
	return traits
}

type null struct {
	model.Null
	*withValues
	stream random.Stream
	order  *model.Order // the null's presences in the partition's order, or nil if that is not needed
	// Both hold the null's values: assigned in the partition's order, and shown line after line, as
	// the view needs them. With no strata the orders agree, and the two are the same slice.
	assigned, shown []float64
	pool            []int // for Regional, the sum of each crossing line in the current submatrix
}

func (v *withValues) NewNull(t *work.Task) model.Null {
	parts, presences := v.partition, len(v.partition.Places)
	n := &null{Null: v.base.NewNull(t), withValues: v, assigned: work.Make[float64](t, presences)}
	n.shown = n.assigned
	if !parts.IsUnstratified() {
		n.shown = work.Make[float64](t, presences)
	}
	if v.options.Abundances == model.Regional {
		n.pool = work.Make[int](t, parts.Shape[parts.Side.Other()])
	}
	if n.pool != nil || !parts.IsUnstratified() {
		n.order = parts.NewOrder(t, presences)
	}
	return n
}

func (n *null) Draw(t *work.Task, number int) {
	n.Null.Draw(t, number)
	n.stream = n.options.Stream(model.ForValues, number)
	parts, view := n.partition, n.View(t)
	if n.order != nil {
		n.order.Sort(t, view)
	}
	for _, sub := range parts.Submatrices {
		switch n.options.Abundances {
		case model.Anywhere:
			n.shuffle(t, sub.Span)
		case model.Regional:
			n.drawFromPool(t, sub)
		default:
			for _, segment := range sub.Segments {
				n.shuffle(t, segment.Span)
			}
		}
	}
	if !parts.IsUnstratified() {
		for at, source := range n.order.Sources {
			n.shown[source] = n.assigned[at]
			t.Spend(3)
		}
	}
	view.ShowValues(parts.Side, n.shown)
}

// shuffle assigns the data's values in a span to the null's presences in that span, in a uniformly
// random order. It is the inside-out Fisher-Yates shuffle, which copies and shuffles in one pass.
func (n *null) shuffle(t *work.Task, span model.Span) {
	stream, assigned := n.stream, n.assigned[span.Low:span.High]
	for i, value := range n.partition.ValuesIn(span) {
		j := stream.Below(i + 1)
		assigned[i] = assigned[j]
		assigned[j] = value
		t.Spend(4)
	}
	n.stream = stream
}

// drawFromPool draws the Regional abundances of a submatrix. Each presence gets one individual, and
// the rest of its line's sum is shared out at random in proportion to the sums of the crossing lines
// (Stegen et al. 2013).
func (n *null) drawFromPool(t *work.Task, sub model.Submatrix) {
	places := n.partition.PlacesIn(sub.Span)
	for at, count := range n.partition.ValuesIn(sub.Span) {
		n.pool[places[at]] += int(count)
		t.Spend(3)
	}
	for _, segment := range sub.Segments {
		individuals := n.partition.IndividualsIn(t, segment.Span) - segment.Count()
		n.dealIndividuals(t, individuals, n.order.Places[segment.Low:segment.High], n.assigned[segment.Low:segment.High])
	}
	for _, place := range places {
		n.pool[place] = 0
	}
}

// dealIndividuals shares individuals among the places of a segment, and sets each count to 1 plus
// its share. The shares are multinomial, with the pool as weights. They are drawn as a series of
// binomials: each place against all the later ones, for the individuals that remain.
func (n *null) dealIndividuals(t *work.Task, individuals int, places []uint32, counts []float64) {
	laterWeight, uniform := 0, 0
	for _, place := range places {
		laterWeight += n.pool[place]
	}
	// A model that does not keep the crossing totals can put all of a line's presences in crossing
	// lines that are empty in the data. The places then get equal weights.
	if laterWeight == 0 {
		laterWeight, uniform = len(places), 1
	}
	for at, place := range places {
		weight := n.pool[place] + uniform
		laterWeight -= weight
		drawn := n.stream.Successes(individuals, weight, laterWeight)
		counts[at], individuals = float64(1+drawn), individuals-drawn
		t.Spend(50 + int(math.Sqrt(float64(drawn))))
	}
}
