package direct

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// "row_labels" and "column_labels" put the whole lines of that side in a uniform order.
func init() {
	for side := range matrix.Side(2) {
		register(model.Kind{
			Name: side.String() + "_labels", Keeps: "whole " + side.Plural() + " in a random order",
			Totals: onlySide(side.Other()), Natural: model.Carried,
		}, side, recipe{paintLabels, allLinesIdentical, "all the " + side.Plural() + " are alike"})
	}
}

func allLinesIdentical(g *model.Tiling, tile model.Tile) bool {
	first := g.ValuesIn(tile.Runs[0].Span)
	return len(tile.Runs) == len(tile.Lines) && samePlacesInEachRun(g, tile) &&
		!slices.ContainsFunc(tile.Runs, func(run model.Run) bool { return !slices.Equal(g.ValuesIn(run.Span), first) })
}

// paintLabels shuffles a list of the tile's lines only as far as there are lines with presences
// to place. It then undoes that, so that no tile has to write out the list.
func paintLabels(t *work.Task, b *brush) painter {
	g, count := b.tiling, b.tiling.Shape[b.tiling.Side]
	order, picks := work.Make[uint32](t, count), work.Make[uint32](t, count)
	for n := range order {
		order[n] = uint32(n)
	}
	return func(t *work.Task, tile model.Tile) {
		for n, run := range tile.Runs {
			pick := n + b.stream.Below(len(tile.Lines)-n)
			line := tile.Lines[order[pick]]
			order[pick], picks[n] = order[n], uint32(pick)
			if words := b.wordsOf(line, tile); words != nil {
				t.Spend(10 + copy(words, b.packed.Words(int(run.Line), int(run.Line)+1)))
			} else {
				b.canvas.Add(t, line, g.PlacesIn(run.Span), g.ValuesIn(run.Span))
			}
		}
		for _, pick := range picks[:len(tile.Runs)] {
			order[pick] = pick
		}
	}
}
