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
			model.Kind{Name: side.Plural(), Keeps: "fixed " + side.String() + " totals", Totals: onlySide(side), Natural: within},
			side, recipe{newPainter: paintLines, isFrozen: linesAreFull, whyFrozen: "every " + side.String() + " is full or empty"},
		)
	}
	register(
		model.Kind{Name: "fill", Keeps: "a fixed number of presences", Natural: model.Anywhere},
		matrix.Rows, recipe{newPainter: paintFill, isFrozen: isFull, whyFrozen: "it is full or empty"},
	)
}

func linesAreFull(_ *model.Tiling, tile model.Tile) bool {
	return !slices.ContainsFunc(tile.Runs, func(run model.Run) bool { return run.Count() < len(tile.Across) })
}

func isFull(_ *model.Tiling, tile model.Tile) bool {
	return tile.Count() == len(tile.Lines)*len(tile.Across)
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
	return func(t *work.Task, tile model.Tile) { s.fill(t, tile, tile.Lines, tile.Count()) }
}

// scatterer puts presences in uniform places of a line.
type scatterer struct {
	*brush
	dealt  []uint64
	places []uint32
}

func newScatterer(t *work.Task, b *brush) *scatterer {
	length := b.length()
	return &scatterer{b, work.Make[uint64](t, kernel.ScratchWords(length)), work.Make[uint32](t, length)}
}

// fill shares presences between the two halves of the lines, and so on down. It never visits
// the lines that get none.
func (s *scatterer) fill(t *work.Task, tile model.Tile, lines []uint32, presences int) {
	if presences == 0 {
		return
	}
	if len(lines) == 1 {
		s.scatter(t, tile, lines[0], presences)
		return
	}
	half, length := len(lines)/2, len(tile.Across)
	first := s.stream.Hypergeometric(half*length, (len(lines)-half)*length, presences)
	t.Spend(30 + int(math.Sqrt(float64(presences))))
	s.fill(t, tile, lines[:half], first)
	s.fill(t, tile, lines[half:], presences-first)
}

// sparseLine is the length for each presence beyond which single picks beat a deal of the whole
// line. It is part of the random stream.
const sparseLine = 16

func (s *scatterer) scatter(t *work.Task, tile model.Tile, line uint32, presences int) {
	length, places := len(tile.Across), s.places[:0]
	if length > sparseLine*presences {
		places = places[:presences]
		s.pick(t, tile.Across, places, math.MaxInt)
		s.canvas.Add(t, line, places, nil)
		return
	}
	kernel.Deal(&s.stream, length, presences, s.dealt)
	dealt := s.dealt[:kernel.Words(length)]
	dealt[len(dealt)-1] &= ^uint64(0) >> (-length & 63)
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
