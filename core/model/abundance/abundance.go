package abundance

import (
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// Over returns a model that assigns the data's values to the presences in the nulls of a base model.
// Those nulls must have as many presences as the data in each submatrix, and unless the abundances
// are Anywhere, in each segment of that side's lines.
func Over(t *work.Task, base model.Model, data *matrix.Data, options model.Options, side matrix.Side) model.Model {
	v := &withValues{base: base, options: options, partition: model.NewPartition(t, data, options, side)}
	v.givenToPool = v.partition.Values
	if options.Abundances == model.RegionalShares {
		v.givenToPool = sharesForPool(t, v.partition)
	}
	return v
}

type withValues struct {
	base        model.Model
	options     model.Options
	partition   *model.Partition
	givenToPool []float64 // by each of the partition's presences, if the abundances are regional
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
	pool            []int // what each crossing line has in the regional pool of the current submatrix
}

func (v *withValues) NewNull(t *work.Task) model.Null {
	parts, presences := v.partition, len(v.partition.Places)
	n := &null{Null: v.base.NewNull(t), withValues: v, assigned: work.Make[float64](t, presences)}
	n.shown = n.assigned
	if !parts.IsUnstratified() {
		n.shown = work.Make[float64](t, presences)
	}
	if v.options.Abundances.IsRegional() {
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
		case model.Regional, model.RegionalShares:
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
