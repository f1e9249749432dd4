package direct

import (
	"math"
	"math/bits"
	"slices"

	"baberuth/core/kernel"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// "rows" and "columns" are uniform among the matrices with the totals of that side, and "fill"
// among those with as many presences.
func init() {
	for side, within := range [2]model.Abundances{matrix.Rows: model.WithinRows, matrix.Cols: model.WithinColumns} {
		side := matrix.Side(side)
		register(
			model.Kind{Name: side.Plural(), Keeps: "fixed " + side.String() + " totals", Totals: onlySide(side), Natural: within, FixesCells: true},
			side, recipe{newPainter: paintLines, isFrozen: linesAreFull, whyFrozen: "every " + side.String() + " is full or empty"},
		)
	}
	register(
		model.Kind{Name: "fill", Keeps: "a fixed number of presences", Natural: model.Anywhere, FixesCells: true},
		matrix.Rows, recipe{newPainter: paintFill, isFrozen: isFull, whyFrozen: "it is full or empty"},
	)
}

// freeIn counts the cells that a line has in a tile and that are not fixed.
func freeIn(t *work.Task, g *model.Tiling, tile model.Tile, line uint32) int {
	return len(tile.Across) - len(g.FixedIn(t, tile, line, nil))
}

func linesAreFull(t *work.Task, g *model.Tiling, tile model.Tile) bool {
	return !slices.ContainsFunc(tile.Runs, func(run model.Run) bool { return run.Count() < freeIn(t, g, tile, run.Line) })
}

func isFull(t *work.Task, g *model.Tiling, tile model.Tile) bool {
	free := 0
	return !slices.ContainsFunc(tile.Lines, func(line uint32) bool {
		free += freeIn(t, g, tile, line)
		return free > tile.Count()
	})
}

func paintLines(t *work.Task, b *brush) painter {
	s := newScatterer(t, b)
	return func(t *work.Task, tile model.Tile) {
		for _, run := range tile.Runs {
			s.scatter(t, tile, run.Line, run.Count())
		}
	}
}

func paintFill(t *work.Task, b *brush) painter {
	s := newScatterer(t, b)
	return func(t *work.Task, tile model.Tile) {
		if b.tiling.HasFixedCells() {
			s.fixedBefore = work.Resize(t, s.fixedBefore, len(tile.Lines)+1)
			for n, line := range tile.Lines {
				s.fixed = b.tiling.FixedIn(t, tile, line, s.fixed[:0])
				s.fixedBefore[n+1] = s.fixedBefore[n] + len(s.fixed)
				t.Spend(5)
			}
		}
		s.fill(t, tile, 0, len(tile.Lines), tile.Count())
	}
}

// scatterer puts presences in uniform free places of a line.
type scatterer struct {
	*brush
	dealt  []uint64
	places []uint32

	// These serve only where cells are fixed.
	fixed        []uint32
	free, spread []uint64
	fixedBefore  []int // how many cells are fixed in the tile's earlier lines
}

func newScatterer(t *work.Task, b *brush) *scatterer {
	length := b.length()
	return &scatterer{
		brush: b, dealt: work.Make[uint64](t, kernel.ScratchWords(length)), places: work.Make[uint32](t, length),
		free: work.Make[uint64](t, kernel.Words(length)), spread: work.Make[uint64](t, kernel.Words(length)),
	}
}

// fill shares presences between the two halves of the tile's lines from low up to high, and so on
// down. It never visits the lines that get none.
func (s *scatterer) fill(t *work.Task, tile model.Tile, low, high, presences int) {
	if presences == 0 {
		return
	}
	if high-low == 1 {
		s.scatter(t, tile, tile.Lines[low], presences)
		return
	}
	middle := (low + high) / 2
	first := s.stream.Hypergeometric(s.freeCells(tile, low, middle), s.freeCells(tile, middle, high), presences)
	t.Spend(30 + int(math.Sqrt(float64(presences))))
	s.fill(t, tile, low, middle, first)
	s.fill(t, tile, middle, high, presences-first)
}

func (s *scatterer) freeCells(tile model.Tile, low, high int) int {
	cells := (high - low) * len(tile.Across)
	if s.fixedBefore != nil {
		cells -= s.fixedBefore[high] - s.fixedBefore[low]
	}
	return cells
}

// sparseLine is the length for each presence beyond which single picks beat a deal of the whole
// line. It is part of the random stream.
const sparseLine = 16

func (s *scatterer) scatter(t *work.Task, tile model.Tile, line uint32, presences int) {
	s.fixed = s.tiling.FixedIn(t, tile, line, s.fixed[:0])
	free, places := len(tile.Across)-len(s.fixed), s.places[:0]
	if free > sparseLine*presences {
		places = places[:presences]
		s.markFixed(tile, 1)
		s.pick(t, tile.Across, places, math.MaxInt)
		s.markFixed(tile, 0)
		s.canvas.Add(t, line, places, nil)
		return
	}
	kernel.Deal(&s.stream, free, presences, s.dealt)
	dealt := s.dealt[:kernel.Words(len(tile.Across))]
	if len(s.fixed) > 0 {
		dealt = s.aroundFixed(dealt)
	}
	dealt[len(dealt)-1] &= ^uint64(0) >> (-len(tile.Across) & 63)
	if words := s.wordsOf(line, tile); words != nil {
		t.Spend(20 * copy(words, dealt))
		return
	}
	for w, word := range dealt {
		for ; word != 0; word &= word - 1 {
			places = append(places, tile.Across[w<<6+bits.TrailingZeros64(word)])
		}
	}
	s.canvas.Add(t, line, places, nil)
}

func (s *scatterer) markFixed(tile model.Tile, taken uint8) {
	for _, position := range s.fixed {
		s.taken[tile.Across[position]] = taken
	}
}

// aroundFixed spreads a deal over the free places of the line.
func (s *scatterer) aroundFixed(dealt []uint64) []uint64 {
	free, spread := s.free[:len(dealt)], s.spread[:len(dealt)]
	for w := range free {
		free[w], spread[w] = ^uint64(0), 0
	}
	for _, position := range s.fixed {
		free[position>>6] &^= 1 << (position & 63)
	}
	kernel.Spread(spread, free, dealt)
	return spread
}
