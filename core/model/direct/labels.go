package direct

import (
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// "row_labels" and "column_labels" put the whole lines of that side in a uniformly random order.
func init() {
	for side := range matrix.Side(2) {
		register(model.Kind{
			Name: side.String() + "_labels", Keeps: "whole " + side.Plural() + " in a random order",
			KeepsFill: true, Totals: onlySide(side.Other()), Natural: model.Carried, Reorders: true,
			Roles: &model.Roles{Side: side, Sites: "site_labels", Species: "species_labels"},
		}, side, definition{
			newDrawFunc: newLabelsDrawFunc, isFrozen: allLinesIdentical, whyFrozen: "all the " + side.Plural() + " are alike",
		})
	}
}

// allLinesIdentical reports whether all the lines of a submatrix have the same presences and values.
func allLinesIdentical(t *work.Task, parts *model.Partition, sub model.Submatrix) bool {
	first := parts.ValuesIn(sub.Segments[0].Span)
	return len(sub.Segments) == len(sub.Lines) && samePlacesInEachSegment(t, parts, sub) &&
		!slices.ContainsFunc(sub.Segments, func(segment model.Segment) bool {
			return !slices.Equal(parts.ValuesIn(segment.Span), first)
		})
}

// lineShuffler does a partial Fisher-Yates shuffle of a submatrix's lines, with one draw for each
// line that has presences. Between uses, order is the identity. The shuffler restores it from the
// positions in picks, so that the cost does not depend on the number of empty lines.
type lineShuffler struct{ order, picks []uint32 }

func newLineShuffler(t *work.Task, lines int) lineShuffler {
	return lineShuffler{order: work.UpTo[uint32](t, lines), picks: work.Make[uint32](t, lines)}
}

// assign draws a different line of the submatrix for each segment, and calls move with the two.
func (s lineShuffler) assign(
	stream *random.Stream, sub model.Submatrix, move func(segment model.Segment, line uint32),
) {
	for i, segment := range sub.Segments {
		pick := i + stream.Below(len(sub.Lines)-i)
		move(segment, sub.Lines[s.order[pick]])
		s.order[pick], s.picks[i] = s.order[i], uint32(pick)
	}
	for _, pick := range s.picks[:len(sub.Segments)] {
		s.order[pick] = pick
	}
}

func newLabelsDrawFunc(t *work.Task, n *null) drawFunc {
	parts, shuffler := n.partition, newLineShuffler(t, n.partition.Shape[n.partition.Side])
	return func(t *work.Task, sub model.Submatrix) {
		shuffler.assign(&n.stream, sub, func(segment model.Segment, line uint32) {
			if words := n.wordsOf(line, sub); words != nil {
				t.Spend(10 + copy(words, n.packed.Words(int(segment.Line), int(segment.Line)+1)))
			} else {
				n.canvas.Add(t, line, parts.PlacesIn(segment.Span), parts.ValuesIn(segment.Span))
			}
		})
	}
}

// reordering is the null of a label model with no strata. It builds the matrix only if View is
// called, since some statistics need no more than the order of the lines. View and Sources each
// replay the same random stream, so they agree.
type reordering struct {
	null          *null
	number        int
	built, listed bool // whether the matrix, and the sources, are those of this number
	shuffler      lineShuffler
	sources       []int32
	_             [64]byte // keeps the nulls of two goroutines off one cache line
}

func (r *reordering) Draw(_ *work.Task, number int) {
	r.number, r.built, r.listed = number, false, false
}

func (r *reordering) View(t *work.Task) *matrix.View {
	if !r.built {
		r.null.Draw(t, r.number)
		r.built = true
	}
	return r.null.View(t)
}

// Sources implements model.Reordering.
func (r *reordering) Sources(t *work.Task, side matrix.Side) []int32 {
	parts := r.null.partition
	if side != parts.Side {
		return nil
	}
	if r.listed {
		return r.sources
	}
	r.listed = true
	if r.sources == nil {
		r.shuffler, r.sources = newLineShuffler(t, parts.Shape[side]), work.Make[int32](t, parts.Shape[side])
	}
	for line := range r.sources {
		r.sources[line] = model.NoSource
	}
	stream := r.null.options.Stream(model.ForNull, r.number)
	for _, sub := range parts.Submatrices {
		r.shuffler.assign(&stream, sub, func(segment model.Segment, line uint32) { r.sources[line] = int32(segment.Line) })
	}
	t.Spend(8 * len(r.sources))
	return r.sources
}
