package direct

import (
	"math"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// "table" matches the individuals' rows to their columns at random, which gives the table a
// multivariate hypergeometric distribution. Each row in turn draws its sum, without replacement,
// from the individuals that the earlier rows left.
func init() {
	register(model.Kind{
		Name: "table", Keeps: "fixed row and column sums of the counts",
		MaxPresences: maxTablePresences, Natural: model.Carried, Counts: true, KeepsSums: true,
	}, matrix.Rows, definition{
		newDrawFunc: newTableDrawFunc, isFrozen: isOneLine, whyFrozen: "all the individuals are in one row or one column",
	})
}

// maxTablePresences bounds the presences of a table with the data's sums. A line has at most one presence
// for each of its individuals, and at most one for each crossing line that is not empty.
func maxTablePresences(t *work.Task, data *matrix.Data) int {
	sums := data.Sums(t)
	var bounds [2]int
	for side := range matrix.Side(2) {
		used := 0
		for _, sum := range sums[side.Other()] {
			used += int(min(sum, 1))
		}
		for _, sum := range sums[side] {
			bounds[side] += min(int(sum), used)
		}
	}
	return slices.Min(bounds[:])
}

// isOneLine reports whether all the presences of a submatrix lie in one row or one column.
func isOneLine(_ *work.Task, parts *model.Partition, sub model.Submatrix) bool {
	places := parts.PlacesIn(sub.Span)
	return len(sub.Segments) == 1 || slices.Min(places) == slices.Max(places)
}

// maxListedPerPresence chooses between two ways to draw. With up to this many individuals for each
// presence of the data, they are listed and drawn one by one. With more, they are only counted, in
// an urn, so that memory does not grow with their number. It is part of the random stream.
const maxListedPerPresence = 32

type tableDrawer struct {
	*null
	row     sample   // the current row's draw
	columns *urn     // the individuals that no row has taken, if they are only counted
	listed  []uint32 // the column of each of those individuals, if they are listed
	tally   []uint32 // how many listed individuals the current row has taken from each column
}

func newTableDrawFunc(t *work.Task, n *null) drawFunc {
	parts, length := n.partition, n.length()
	d := &tableDrawer{null: n, columns: newUrn(t, length), tally: work.Make[uint32](t, length)}
	// takeListed writes a place before it knows whether that place is new, so it needs one spare
	// element.
	d.row = sample{places: work.Make[uint32](t, length+1), counts: work.Make[float64](t, length)}
	return func(t *work.Task, sub model.Submatrix) {
		individuals := parts.IndividualsIn(t, sub.Span)
		few := individuals <= min(maxListedPerPresence*sub.Count(), math.MaxUint32) // a tally must fit in 32 bits
		if few {
			d.list(t, sub, individuals)
		} else {
			d.columns.refill(t, parts.PlacesIn(sub.Span), parts.ValuesIn(sub.Span))
		}
		for _, segment := range sub.Segments {
			d.row.places, d.row.counts = d.row.places[:0], d.row.counts[:0]
			sum := parts.IndividualsIn(t, segment.Span)
			if few {
				d.takeListed(t, sum)
			} else {
				d.columns.take(t, &n.stream, root, sum, &d.row)
			}
			n.canvas.Add(t, segment.Line, d.row.places, d.row.counts)
		}
	}
}

// list writes the column of each of a submatrix's individuals into d.listed.
func (d *tableDrawer) list(t *work.Task, sub model.Submatrix, individuals int) {
	d.listed = work.Resize(t, d.listed, individuals)
	places, rest := d.partition.PlacesIn(sub.Span), d.listed
	for presence, count := range d.partition.ValuesIn(sub.Span) {
		own := rest[:int(count)]
		for i := range own {
			own[i] = places[presence]
		}
		rest = rest[len(own):]
		t.Spend(5 + len(own))
	}
}

// takeListed draws that many listed individuals without replacement, and counts them by column into
// d.row. The last individual in the list moves into the place of each one that is drawn.
func (d *tableDrawer) takeListed(t *work.Task, individuals int) {
	const chunk = 1 << 16 // individuals between chances to be interrupted
	stream, listed, tally := d.stream, d.listed, d.tally
	places, found := d.row.places[:cap(d.row.places)], 0
	for ; individuals > 0; individuals -= chunk {
		for range min(individuals, chunk) {
			pick, last := stream.Below(len(listed)), len(listed)-1
			place := listed[pick]
			listed[pick], listed = listed[last], listed[:last]
			places[found] = place
			found += int((uint64(tally[place]) - 1) >> 63) // 1 if the place is new, with no branch to mispredict
			tally[place]++
		}
		t.Spend(4 * min(individuals, chunk))
	}
	for _, place := range places[:found] {
		d.row.counts, tally[place] = append(d.row.counts, float64(tally[place])), 0
	}
	d.stream, d.listed, d.row.places = stream, listed, places[:found]
}
