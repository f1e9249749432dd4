package direct

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/random"
	"baberuth/core/work"
)

// "row_labels" and "column_labels" put the whole lines of that side in a uniform order.
func init() {
	for side := range matrix.Side(2) {
		register(model.Kind{
			Name: side.String() + "_labels", Keeps: "whole " + side.Plural() + " in a random order",
			Totals: onlySide(side.Other()), Natural: model.Carried,
		}, side, recipe{
			newPainter: paintLabels, isFrozen: allLinesIdentical, whyFrozen: "all the " + side.Plural() + " are alike", reorders: true,
		})
	}
}

func allLinesIdentical(t *work.Task, g *model.Tiling, tile model.Tile) bool {
	first := g.ValuesIn(tile.Runs[0].Span)
	return len(tile.Runs) == len(tile.Lines) && samePlacesInEachRun(t, g, tile) &&
		!slices.ContainsFunc(tile.Runs, func(run model.Run) bool { return !slices.Equal(g.ValuesIn(run.Span), first) })
}

// lineShuffler shuffles a list of a tile's lines only as far as there are lines with presences
// to place. It then undoes that, so that no tile has to write out the list.
type lineShuffler struct{ order, picks []uint32 }

func newLineShuffler(t *work.Task, lines int) lineShuffler {
	return lineShuffler{work.UpTo[uint32](t, lines), work.Make[uint32](t, lines)}
}

// deal says to which line each run goes.
func (s lineShuffler) deal(stream *random.Stream, tile model.Tile, place func(run model.Run, line uint32)) {
	for n, run := range tile.Runs {
		pick := n + stream.Below(len(tile.Lines)-n)
		place(run, tile.Lines[s.order[pick]])
		s.order[pick], s.picks[n] = s.order[n], uint32(pick)
	}
	for _, pick := range s.picks[:len(tile.Runs)] {
		s.order[pick] = pick
	}
}

func paintLabels(t *work.Task, b *brush) painter {
	g, shuffler := b.tiling, newLineShuffler(t, b.tiling.Shape[b.tiling.Side])
	return func(t *work.Task, tile model.Tile) {
		shuffler.deal(&b.stream, tile, func(run model.Run, line uint32) {
			if words := b.wordsOf(line, tile); words != nil {
				t.Spend(10 + copy(words, b.packed.Words(int(run.Line), int(run.Line)+1)))
			} else {
				b.canvas.Add(t, line, g.PlacesIn(run.Span), g.ValuesIn(run.Span))
			}
		})
	}
}

// reordering is a null with no strata. It is painted only if someone looks at the matrix,
// since some statistics need no more than the order of the lines.
type reordering struct {
	brush           *brush
	number          int
	painted, listed bool
	shuffler        lineShuffler
	sources         []int32
	_               [64]byte // keeps the nulls of two goroutines off one cache line
}

func (r *reordering) Draw(_ *work.Task, number int) {
	r.number, r.painted, r.listed = number, false, false
}

func (r *reordering) View(t *work.Task) *matrix.View {
	if !r.painted {
		r.brush.Draw(t, r.number)
		r.painted = true
	}
	return r.brush.View(t)
}

// Sources implements model.Reordering.
func (r *reordering) Sources(t *work.Task, side matrix.Side) []int32 {
	g := r.brush.tiling
	if side != g.Side {
		return nil
	}
	if r.listed {
		return r.sources
	}
	if r.listed = true; r.sources == nil {
		r.shuffler, r.sources = newLineShuffler(t, g.Shape[side]), work.Make[int32](t, g.Shape[side])
	}
	for line := range r.sources {
		r.sources[line] = model.NoSource
	}
	stream := r.brush.options.Stream(model.ForNull, r.number)
	for _, tile := range g.Tiles {
		r.shuffler.deal(&stream, tile, func(run model.Run, line uint32) { r.sources[line] = int32(run.Line) })
	}
	t.Spend(8 * len(r.sources))
	return r.sources
}
