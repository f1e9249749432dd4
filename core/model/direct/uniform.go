package direct

import (
	"math"
	"math/bits"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// "rows" and "columns" are uniform over the matrices with the data's totals on that side. "fill" is
// uniform over those with the data's number of presences.
func init() {
	for side, within := range [2]model.Abundances{matrix.Rows: model.WithinRows, matrix.Cols: model.WithinColumns} {
		side := matrix.Side(side)
		register(model.Kind{
			Name: side.Plural(), Keeps: "fixed " + side.String() + " totals",
			KeepsFill: true, Totals: onlySide(side), Natural: within, FixesCells: true, TakesProbabilities: true,
			Roles: &model.Roles{Side: side, Sites: "sites", Species: "species"},
		}, side, definition{
			newDrawFunc: newLinesDrawFunc, isFrozen: linesAreFull, whyFrozen: "every " + side.String() + " is full or empty",
		})
	}
	register(model.Kind{
		Name: "fill", Keeps: "a fixed number of presences", KeepsFill: true, Natural: model.Anywhere, FixesCells: true,
	}, matrix.Rows, definition{newDrawFunc: newFillDrawFunc, isFrozen: isFull, whyFrozen: "it is full or empty"})
}

// freeIn counts the cells that a line has in a submatrix and that are not fixed.
func freeIn(t *work.Task, parts *model.Partition, sub model.Submatrix, line uint32) int {
	return len(sub.Crossing) - len(parts.FixedIn(t, sub, line, nil))
}

// linesAreFull reports whether every line of a submatrix either is empty or fills all its free
// cells.
func linesAreFull(t *work.Task, parts *model.Partition, sub model.Submatrix) bool {
	return !slices.ContainsFunc(sub.Segments, func(segment model.Segment) bool {
		return segment.Count() < freeIn(t, parts, sub, segment.Line)
	})
}

// isFull reports whether the presences of a submatrix fill all its free cells.
func isFull(t *work.Task, parts *model.Partition, sub model.Submatrix) bool {
	free := 0
	return !slices.ContainsFunc(sub.Lines, func(line uint32) bool {
		free += freeIn(t, parts, sub, line)
		return free > sub.Count()
	})
}

func newLinesDrawFunc(t *work.Task, n *null) drawFunc {
	d := newUniformDrawer(t, n)
	return func(t *work.Task, sub model.Submatrix) {
		for _, segment := range sub.Segments {
			d.drawLine(t, sub, segment.Line, segment.Count())
		}
	}
}

func newFillDrawFunc(t *work.Task, n *null) drawFunc {
	d := newUniformDrawer(t, n)
	return func(t *work.Task, sub model.Submatrix) {
		if n.partition.HasFixedCells() {
			d.fixedBefore = work.Resize(t, d.fixedBefore, len(sub.Lines)+1)
			for i, line := range sub.Lines {
				d.fixed = n.partition.FixedIn(t, sub, line, d.fixed[:0])
				d.fixedBefore[i+1] = d.fixedBefore[i] + len(d.fixed)
				t.Spend(5)
			}
		}
		d.drawLines(t, sub, 0, len(sub.Lines), sub.Count())
	}
}

// uniformDrawer puts presences in a uniformly random subset of the cells that are not fixed.
type uniformDrawer struct {
	*null
	subset []uint64 // the output of kernel.Deal: a bit for each free cell of the line
	places []uint32

	// These are used only if there are fixed cells.
	fixed        []uint32 // the current line's fixed cells, as indices into the submatrix's Crossing
	free, spread []uint64 // the line's free cells as bits, and the subset spread over them
	fixedBefore  []int    // for each line of the submatrix, the number of fixed cells in earlier lines
}

func newUniformDrawer(t *work.Task, n *null) *uniformDrawer {
	length := n.length()
	return &uniformDrawer{
		null: n, subset: work.Make[uint64](t, kernel.ScratchWords(length)), places: work.Make[uint32](t, length),
		free: work.Make[uint64](t, kernel.Words(length)), spread: work.Make[uint64](t, kernel.Words(length)),
	}
}

// drawLines puts presences uniformly in the free cells of sub.Lines[low:high]. It splits them
// between the two halves of those lines by a hypergeometric draw, and recurses. So it never visits
// lines that get no presences.
func (d *uniformDrawer) drawLines(t *work.Task, sub model.Submatrix, low, high, presences int) {
	if presences == 0 {
		return
	}
	if high-low == 1 {
		d.drawLine(t, sub, sub.Lines[low], presences)
		return
	}
	middle := (low + high) / 2
	first := d.stream.Hypergeometric(d.freeCells(sub, low, middle), d.freeCells(sub, middle, high), presences)
	t.Spend(30 + int(math.Sqrt(float64(presences))))
	d.drawLines(t, sub, low, middle, first)
	d.drawLines(t, sub, middle, high, presences-first)
}

// freeCells counts the cells of sub.Lines[low:high] that are not fixed.
func (d *uniformDrawer) freeCells(sub model.Submatrix, low, high int) int {
	cells := (high - low) * len(sub.Crossing)
	if d.fixedBefore != nil {
		cells -= d.fixedBefore[high] - d.fixedBefore[low]
	}
	return cells
}

// sparseCellsPerPresence chooses between two ways to draw a line. With more free cells than this for
// each presence, picking places one by one is faster than drawing a bit for every cell. It is part
// of the random stream.
const sparseCellsPerPresence = 16

// drawLine puts presences in a uniformly random subset of the free cells that a line has in a
// submatrix.
func (d *uniformDrawer) drawLine(t *work.Task, sub model.Submatrix, line uint32, presences int) {
	d.fixed = d.partition.FixedIn(t, sub, line, d.fixed[:0])
	free, places := len(sub.Crossing)-len(d.fixed), d.places[:0]
	if free > sparseCellsPerPresence*presences {
		places = places[:presences]
		d.markFixed(sub, 1)
		d.pickDistinct(t, sub.Crossing, places, math.MaxInt)
		d.markFixed(sub, 0)
		d.canvas.Add(t, line, places, nil)
		return
	}
	kernel.Deal(&d.stream, free, presences, d.subset)
	subset := d.subset[:kernel.Words(len(sub.Crossing))]
	if len(d.fixed) > 0 {
		subset = d.spreadAroundFixed(subset)
	}
	// The bits beyond the last place are arbitrary, so they are cleared.
	subset[len(subset)-1] &= ^uint64(0) >> (-len(sub.Crossing) & 63)
	if words := d.wordsOf(line, sub); words != nil {
		t.Spend(20 * copy(words, subset))
		return
	}
	for w, word := range subset {
		for ; word != 0; word &= word - 1 {
			places = append(places, sub.Crossing[w<<6+bits.TrailingZeros64(word)])
		}
	}
	d.canvas.Add(t, line, places, nil)
}

// markFixed sets d.taken at the current line's fixed cells, so that pickDistinct skips them, or
// clears it again.
func (d *uniformDrawer) markFixed(sub model.Submatrix, taken uint8) {
	for _, position := range d.fixed {
		d.taken[sub.Crossing[position]] = taken
	}
}

// spreadAroundFixed turns a bit for each free cell of the line into a bit for each cell, with 0 at
// the fixed ones.
func (d *uniformDrawer) spreadAroundFixed(subset []uint64) []uint64 {
	free, spread := d.free[:len(subset)], d.spread[:len(subset)]
	for w := range free {
		free[w], spread[w] = ^uint64(0), 0
	}
	for _, position := range d.fixed {
		free[position>>6] &^= 1 << (position & 63)
	}
	kernel.Spread(spread, free, subset)
	return spread
}
