package model

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Tiling is the data's presences, sorted into the tiles where two strata cross, and within
// each into the lines of one side. Only tiles and lines with presences take time or memory.
type Tiling struct {
	Side  matrix.Side
	Shape [2]int
	Tiles []Tile
	// Places has the crossing line of each presence, and Values its value or is nil.
	Places []uint32
	Values []float64

	strata, crossingStrata [][]uint32
	stratumOf              []uint32      // of each crossing line
	fixed                  *matrix.Lists // the fixed cells of each line, or nil
}

// Tile is a submatrix that is randomized apart from the rest.
type Tile struct {
	Lines, Across []uint32 // all those of its two strata
	Runs          []Run
	Span
}

// Run is the presences that one line has in a tile.
type Run struct {
	Line uint32
	Span
}

// Span is some of a tiling's presences, from Low up to High.
type Span struct{ Low, High int }

// Count returns how many presences there are.
func (s Span) Count() int { return s.High - s.Low }

// NewTiling cuts the data by the strata in the options.
func NewTiling(t *work.Task, data *matrix.Data, o Options, side matrix.Side) *Tiling {
	view := matrix.NewView(data)
	g := &Tiling{Side: side, Shape: view.Shape()}
	g.strata = Strata(t, g.Shape[side], o.Labels(side))
	g.crossingStrata = Strata(t, g.Shape[side.Other()], o.Labels(side.Other()))
	g.stratumOf = numbersOf(t, g.crossingStrata, g.Shape[side.Other()])
	order := g.NewOrder(t, view.Presences())
	order.Sort(t, view)
	g.Places = order.Places
	if values := view.Values(t, side); values != nil {
		g.Values = work.Make[float64](t, len(values))
		for n, source := range order.Sources {
			g.Values[n] = values[source]
			t.Spend(3)
		}
	}
	if data.Fixed != nil {
		g.fixed = matrix.NewView(data.Fixed).Lists(t, side)
	}
	g.findTiles(t, order.lines)
	return g
}

// numbersOf returns the stratum of each line.
func numbersOf(t *work.Task, strata [][]uint32, lines int) []uint32 {
	numbers := work.Make[uint32](t, lines)
	for number, stratum := range strata {
		for _, line := range stratum {
			numbers[line] = uint32(number)
		}
	}
	return numbers
}

func (g *Tiling) findTiles(t *work.Task, lines []uint32) {
	own := numbersOf(t, g.strata, g.Shape[g.Side])
	var runs []Run
	for n, line := range lines {
		if n == 0 || line != lines[n-1] || g.stratumOf[g.Places[n]] != g.stratumOf[g.Places[n-1]] {
			runs = work.Append(t, runs, Run{line, Span{Low: n}})
		}
		runs[len(runs)-1].High = n + 1
		t.Spend(5)
	}
	strataOf := func(r Run) [2]uint32 { return [2]uint32{own[r.Line], g.stratumOf[g.Places[r.Low]]} }
	for low, high := 0, 1; high <= len(runs); high++ {
		if crossing := strataOf(runs[low]); high == len(runs) || strataOf(runs[high]) != crossing {
			span := Span{runs[low].Low, runs[high-1].High}
			g.Tiles, low = work.Append(t, g.Tiles, Tile{g.strata[crossing[0]], g.crossingStrata[crossing[1]], runs[low:high], span}), high
		}
		t.Spend(10)
	}
}

// IsWhole reports whether there are no strata, so that the presences are in the order of their lines.
func (g *Tiling) IsWhole() bool { return len(g.strata) == 1 && len(g.crossingStrata) == 1 }

// HasFixedCells reports whether any line has some.
func (g *Tiling) HasFixedCells() bool { return g.fixed != nil }

// FixedIn returns the fixed cells that a line has in a tile, as positions in the tile's Across.
// It appends them to the buffer.
func (g *Tiling) FixedIn(t *work.Task, tile Tile, line uint32, buffer []uint32) []uint32 {
	if g.fixed == nil {
		return buffer
	}
	places := g.fixed.Row(int(line), nil)
	if t.Spend(10 * len(places)); len(g.crossingStrata) == 1 {
		return work.Append(t, buffer, places...)
	}
	for _, place := range places {
		if position, inside := slices.BinarySearch(tile.Across, place); inside {
			buffer = work.Append(t, buffer, uint32(position))
		}
	}
	return buffer
}

// ValuesIn returns those of a span, or nil if there are none.
func (g *Tiling) ValuesIn(s Span) []float64 {
	if g.Values == nil {
		return nil
	}
	return g.Values[s.Low:s.High]
}

// IndividualsIn returns the sum of a span's values, which must be whole counts.
func (g *Tiling) IndividualsIn(t *work.Task, s Span) (sum int) {
	for _, count := range g.ValuesIn(s) {
		sum += int(count)
	}
	t.Spend(s.Count())
	return sum
}

// PlacesIn returns those of a span.
func (g *Tiling) PlacesIn(s Span) []uint32 { return g.Places[s.Low:s.High] }

// Order is the presences of a matrix, sorted as the tiling sorts those of the data. A tile or a
// run has the same span in every matrix that has as many presences in each.
type Order struct {
	Places  []uint32
	Sources []int // where each presence stands when they go line after line

	tiling          *Tiling
	lines, buffer   []uint32
	starts, cursors []int
}

// NewOrder returns room to sort that many presences.
func (g *Tiling) NewOrder(t *work.Task, presences int) *Order {
	return &Order{
		Places: work.Make[uint32](t, presences), Sources: work.Make[int](t, presences), tiling: g,
		lines: work.Make[uint32](t, presences), buffer: work.Make[uint32](t, g.Shape[g.Side.Other()]),
		starts: work.Make[int](t, g.Shape[g.Side]), cursors: work.Make[int](t, len(g.crossingStrata)),
	}
}

// Sort takes the lines stratum by stratum, and deals their presences to the crossing strata.
func (o *Order) Sort(t *work.Task, view *matrix.View) {
	g, start := o.tiling, 0
	for line, total := range view.Totals(t, g.Side) {
		o.starts[line], start = start, start+total
	}
	crossingTotals, start := view.Totals(t, g.Side.Other()), 0
	for number, stratum := range g.crossingStrata {
		o.cursors[number] = start
		for _, place := range stratum {
			start += crossingTotals[place]
		}
	}
	lines := view.Lines(t, g.Side)
	for _, stratum := range g.strata {
		for _, line := range stratum {
			places := lines.Row(int(line), o.buffer)
			for n, place := range places {
				cursor := &o.cursors[g.stratumOf[place]]
				o.lines[*cursor], o.Places[*cursor], o.Sources[*cursor] = line, place, o.starts[line]+n
				*cursor++
			}
			t.Spend(lines.RowCost(0) + 6*len(places))
		}
	}
}
