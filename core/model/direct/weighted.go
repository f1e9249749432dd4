package direct

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// In "rows_weighted" and "columns_weighted", each line of that side keeps its total. It draws its
// places one by one, without replacement, with chances in proportion to the totals of the crossing
// lines.
func init() {
	for side := range matrix.Side(2) {
		register(model.Kind{
			Name: side.Plural() + "_weighted", KeepsFill: true, Totals: onlySide(side), Natural: model.Regional,
			Keeps: "fixed " + side.String() + " totals and frequency-weighted " + side.Other().Plural(), Weighs: true,
			Roles: &model.Roles{Side: side, Sites: "sites_weighted", Species: "species_weighted"},
		}, side, definition{
			newDrawFunc: newWeightedDrawFunc, isFrozen: samePlacesInEachSegment,
			whyFrozen: "all the " + side.Plural() + " that are not empty are alike",
		})
	}
}

// samePlacesInEachSegment reports whether the lines that are not empty all have the same presences.
func samePlacesInEachSegment(_ *work.Task, parts *model.Partition, sub model.Submatrix) bool {
	first := parts.PlacesIn(sub.Segments[0].Span)
	return !slices.ContainsFunc(sub.Segments, func(segment model.Segment) bool {
		return !slices.Equal(parts.PlacesIn(segment.Span), first)
	})
}

type weightedDrawer struct {
	*null
	picked  []uint32
	urn     *urn
	filled  bool  // whether the urn has been filled for the current submatrix
	weights []int // the balls that pickFromUrn removed for each pick, to be put back
}

func newWeightedDrawFunc(t *work.Task, n *null) drawFunc {
	d := &weightedDrawer{null: n, picked: work.Make[uint32](t, n.length()), urn: newUrn(t, n.length())}
	return func(t *work.Task, sub model.Submatrix) {
		d.filled = false
		for _, segment := range sub.Segments {
			picked := d.picked[:segment.Count()]
			// The place of a uniformly random presence of the data has a chance in proportion to its
			// total, so rejection sampling from the presences gives the right distribution. But once
			// the line's picks hold nearly all the weight, most tries are rejected, so the tries are
			// limited and the urn makes any remaining picks. That adds no bias, because rejected
			// tries say nothing about the next pick.
			const triesEach, spareTries = 8, 32 // the limit, which is part of the random stream
			found := d.pickDistinct(t, n.partition.PlacesIn(sub.Span), picked, triesEach*len(picked)+spareTries)
			if found < len(picked) {
				d.pickFromUrn(t, sub, picked, found)
			}
			n.canvas.Add(t, segment.Line, picked, nil)
		}
	}
}

// pickFromUrn fills picked[found:]. The urn has a ball for each presence of the data, and all the
// balls of a place are removed once it is picked. At the end they are put back, for the next line.
func (d *weightedDrawer) pickFromUrn(t *work.Task, sub model.Submatrix, picked []uint32, found int) {
	u := d.urn
	if !d.filled {
		u.refill(t, d.partition.PlacesIn(sub.Span), nil)
		d.filled = true
	}
	d.weights = work.Resize(t, d.weights, len(picked))
	for i := range picked {
		if i >= found {
			picked[i] = u.takeOne(&d.stream, root)
			u.add(picked[i], 1)
		}
		d.weights[i] = u.nodes[u.leaf(picked[i])]
		u.add(picked[i], -d.weights[i])
		t.Spend(100)
	}
	for i, place := range picked {
		u.add(place, d.weights[i])
	}
}
