package model

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Partition lists the data's presences, sorted by submatrix and within each by the lines of one
// side. Submatrices and segments with no presences are left out, so that they take no time or
// memory.
type Partition struct {
	Side        matrix.Side // the side whose lines the segments are part of
	Shape       [2]int
	Submatrices []Submatrix
	Places      []uint32  // the place of each presence along its line
	Values      []float64 // the value of each presence, or nil if the data has no values

	strata, crossingStrata [][]uint32    // the lines of each stratum, on Side and on the other side
	stratumOf              []uint32      // the index in crossingStrata of each crossing line
	fixed                  *matrix.Lists // the fixed cells of each line, or nil
}

// Submatrix is where a row stratum and a column stratum cross. It is randomized independently of the
// rest.
type Submatrix struct {
	Lines, Crossing []uint32  // all the lines of its two strata, the empty ones included
	Segments        []Segment // one for each line that has presences here
	Span
}

// Segment is the presences that one line has in a submatrix.
type Segment struct {
	Line uint32
	Span
}

// Span is a range of a partition's presences, from Low up to but not including High.
type Span struct{ Low, High int }

// Count returns the number of presences in the span.
func (s Span) Count() int { return s.High - s.Low }

// NewPartition divides the data by the strata in the options, into segments of the lines of that
// side.
func NewPartition(t *work.Task, data *matrix.Data, o Options, side matrix.Side) *Partition {
	view := matrix.NewView(data)
	p := &Partition{Side: side, Shape: view.Shape()}
	p.strata = Strata(t, p.Shape[side], o.Labels(side))
	p.crossingStrata = Strata(t, p.Shape[side.Other()], o.Labels(side.Other()))
	p.stratumOf = stratumIndices(t, p.crossingStrata, p.Shape[side.Other()])
	order := p.NewOrder(t, view.Presences())
	order.Sort(t, view)
	p.Places = order.Places
	if values := view.Values(t, side); values != nil {
		p.Values = work.Make[float64](t, len(values))
		for n, source := range order.Sources {
			p.Values[n] = values[source]
			t.Spend(3)
		}
	}
	if data.Fixed != nil {
		p.fixed = matrix.NewView(data.Fixed).Lists(t, side)
	}
	p.findSubmatrices(t, order.lines)
	return p
}

// stratumIndices returns the index of each line's stratum.
func stratumIndices(t *work.Task, strata [][]uint32, lines int) []uint32 {
	numbers := work.Make[uint32](t, lines)
	for number, stratum := range strata {
		for _, line := range stratum {
			numbers[line] = uint32(number)
		}
	}
	return numbers
}

// findSubmatrices groups the sorted presences into segments, and those into submatrices. The
// argument has the line of each presence.
func (p *Partition) findSubmatrices(t *work.Task, lines []uint32) {
	own := stratumIndices(t, p.strata, p.Shape[p.Side])
	var segments []Segment
	for n, line := range lines {
		if n == 0 || line != lines[n-1] || p.stratumOf[p.Places[n]] != p.stratumOf[p.Places[n-1]] {
			segments = work.Append(t, segments, Segment{Line: line, Span: Span{Low: n}})
		}
		segments[len(segments)-1].High = n + 1
		t.Spend(5)
	}
	strataOf := func(s Segment) [2]uint32 { return [2]uint32{own[s.Line], p.stratumOf[p.Places[s.Low]]} }
	for low, high := 0, 1; high <= len(segments); high++ {
		if pair := strataOf(segments[low]); high == len(segments) || strataOf(segments[high]) != pair {
			p.Submatrices = work.Append(t, p.Submatrices, Submatrix{
				Lines: p.strata[pair[0]], Crossing: p.crossingStrata[pair[1]],
				Segments: segments[low:high], Span: Span{Low: segments[low].Low, High: segments[high-1].High},
			})
			low = high
		}
		t.Spend(10)
	}
}

// IsUnstratified reports whether the whole matrix is one submatrix. The presences are then simply
// listed line after line.
func (p *Partition) IsUnstratified() bool { return len(p.strata) == 1 && len(p.crossingStrata) == 1 }

// HasFixedCells reports whether the data has any fixed cells.
func (p *Partition) HasFixedCells() bool { return p.fixed != nil }

// FixedIn appends to the buffer the fixed cells that a line has in a submatrix, as indices into
// sub.Crossing.
func (p *Partition) FixedIn(t *work.Task, sub Submatrix, line uint32, buffer []uint32) []uint32 {
	if p.fixed == nil {
		return buffer
	}
	places := p.fixed.Row(int(line), nil)
	t.Spend(10 * len(places))
	if len(p.crossingStrata) == 1 {
		return work.Append(t, buffer, places...)
	}
	for _, place := range places {
		if position, inside := slices.BinarySearch(sub.Crossing, place); inside {
			buffer = work.Append(t, buffer, uint32(position))
		}
	}
	return buffer
}

// ValuesIn returns the values of a span's presences, or nil if the data has no values.
func (p *Partition) ValuesIn(s Span) []float64 {
	if p.Values == nil {
		return nil
	}
	return p.Values[s.Low:s.High]
}

// IndividualsIn returns the sum of a span's values, which must be whole counts.
func (p *Partition) IndividualsIn(t *work.Task, s Span) (sum int) {
	for _, count := range p.ValuesIn(s) {
		sum += int(count)
	}
	t.Spend(s.Count())
	return sum
}

// PlacesIn returns the places of a span's presences.
func (p *Partition) PlacesIn(s Span) []uint32 { return p.Places[s.Low:s.High] }

// Order lists the presences of any matrix in the order that the partition uses for the data. So the
// partition's spans apply to a null too: those of the submatrices if the null has as many presences
// as the data in each submatrix, and those of the segments if it has as many in each segment.
type Order struct {
	Places  []uint32 // the place of each presence along its line
	Sources []int    // the index that each presence has when they are listed line after line

	partition       *Partition
	lines, buffer   []uint32
	starts, cursors []int
}

// NewOrder allocates an Order for matrices with that many presences.
func (p *Partition) NewOrder(t *work.Task, presences int) *Order {
	return &Order{
		Places: work.Make[uint32](t, presences), Sources: work.Make[int](t, presences), partition: p,
		lines: work.Make[uint32](t, presences), buffer: work.Make[uint32](t, p.Shape[p.Side.Other()]),
		starts: work.Make[int](t, p.Shape[p.Side]), cursors: work.Make[int](t, len(p.crossingStrata)),
	}
}

// Sort fills the Order from a matrix. It is a counting sort by crossing stratum that visits the
// lines stratum by stratum, so the presences of each submatrix, and of each segment, end up
// together.
func (o *Order) Sort(t *work.Task, view *matrix.View) {
	p, start := o.partition, 0
	for line, total := range view.Totals(t, p.Side) {
		o.starts[line], start = start, start+total
	}
	crossingTotals, start := view.Totals(t, p.Side.Other()), 0
	for number, stratum := range p.crossingStrata {
		o.cursors[number] = start
		for _, place := range stratum {
			start += crossingTotals[place]
		}
	}
	lines := view.Lines(t, p.Side)
	for _, stratum := range p.strata {
		for _, line := range stratum {
			places := lines.Row(int(line), o.buffer)
			for n, place := range places {
				cursor := &o.cursors[p.stratumOf[place]]
				o.lines[*cursor], o.Places[*cursor], o.Sources[*cursor] = line, place, o.starts[line]+n
				*cursor++
			}
			t.Spend(lines.RowCost(0) + 6*len(places))
		}
	}
}
