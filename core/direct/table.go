package direct

import (
	"math"
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

// "table" pairs the individuals' rows with their columns at random, which makes the table
// hypergeometric. Each row in turn takes its sum from the individuals that are left.
func init() {
	register(
		model.Kind{Name: "table", Keeps: "fixed row and column sums of the counts", Natural: model.Carried, Counts: true},
		matrix.Rows, recipe{newPainter: paintTable, isFrozen: isOneLine, whyFrozen: "all the individuals are in one row or one column"},
	)
}

func isOneLine(_ *work.Task, g *model.Tiling, tile model.Tile) bool {
	places := g.PlacesIn(tile.Span)
	return len(tile.Runs) == 1 || slices.Min(places) == slices.Max(places)
}

// fewIndividuals is the most for each presence of the data that are listed one by one. With more,
// they are only counted, so that no memory follows their number. It is part of the random stream.
const fewIndividuals = 32

type tablePainter struct {
	*brush
	row     handful
	columns *urn
	listed  []uint32 // the column of each individual that no row has taken
	tally   []uint32 // by column, for the row at hand
}

func paintTable(t *work.Task, b *brush) painter {
	g, length := b.tiling, b.length()
	p := &tablePainter{brush: b, columns: newUrn(t, length), tally: work.Make[uint32](t, length)}
	p.row = handful{work.Make[uint32](t, length+1), work.Make[float64](t, length)}
	return func(t *work.Task, tile model.Tile) {
		individuals := g.IndividualsIn(t, tile.Span)
		few := individuals <= min(fewIndividuals*tile.Count(), math.MaxUint32)
		if few {
			p.list(t, tile, individuals)
		} else {
			p.columns.refill(t, g.PlacesIn(tile.Span), g.ValuesIn(tile.Span))
		}
		for _, run := range tile.Runs {
			p.row.places, p.row.counts = p.row.places[:0], p.row.counts[:0]
			sum := g.IndividualsIn(t, run.Span)
			if few {
				p.takeListed(t, sum)
			} else {
				p.columns.take(t, &b.stream, 1, sum, &p.row)
			}
			b.canvas.Add(t, run.Line, p.row.places, p.row.counts)
		}
	}
}

func (p *tablePainter) list(t *work.Task, tile model.Tile, individuals int) {
	p.listed = work.Resize(t, p.listed, individuals)
	places, rest := p.tiling.PlacesIn(tile.Span), p.listed
	for n, count := range p.tiling.ValuesIn(tile.Span) {
		own := rest[:int(count)]
		for i := range own {
			own[i] = places[n]
		}
		rest = rest[len(own):]
		t.Spend(5 + len(own))
	}
}

// takeListed fills each gap that it leaves with the last individual.
func (p *tablePainter) takeListed(t *work.Task, individuals int) {
	const piece = 1 << 16
	stream, listed, tally := p.stream, p.listed, p.tally
	places, found := p.row.places[:cap(p.row.places)], 0
	for ; individuals > 0; individuals -= piece {
		for range min(individuals, piece) {
			pick, last := stream.Below(len(listed)), len(listed)-1
			place := listed[pick]
			listed[pick], listed = listed[last], listed[:last]
			places[found] = place
			found += int((uint64(tally[place]) - 1) >> 63) // 1 if the place is new, with no branch to mispredict
			tally[place]++
		}
		t.Spend(4 * min(individuals, piece))
	}
	for _, place := range places[:found] {
		p.row.counts, tally[place] = append(p.row.counts, float64(tally[place])), 0
	}
	p.stream, p.listed, p.row.places = stream, listed, places[:found]
}
