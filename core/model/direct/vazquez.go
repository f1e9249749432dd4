package direct

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// "vazquez" is the procedure of Vázquez et al. (2007) for a web of counts, whose presences are called links. A cell's
// weight is the sum of its row times that of its column, and every choice is in proportion to the weights:
//
//  1. Until every line has a link, link a cell whose row or column has none (vazquez_cover.go). If that takes
//     more links than the data has, start again.
//  2. Link further cells until there are as many as in the data (vazquez_links.go).
//  3. Give each link one individual, and deal out the others among the links.
//
// Lines that are empty in the data stay so.
func init() {
	register(model.Kind{
		Name: "vazquez", Keeps: "fixed numbers of links and individuals, placed in proportion to the row and column sums",
		KeepsFill: true, Natural: model.Carried, Counts: true,
	}, matrix.Rows, definition{
		prepare: prepareVazquez, isFrozen: samePlacesInEachSegment, whyFrozen: "every row is linked to every column",
	})
}

// web is what the model keeps of one submatrix. Its lines are those that are not empty, numbered from 0.
type web struct {
	sides              [2]webSide
	links, individuals int
}

type webSide struct {
	lines []uint32  // where each is in the matrix
	sums  []float64 // of each line
	// If the individuals are listed line after line, those of line k are from starts[k] up to starts[k+1].
	starts []int
}

func (s *webSide) add(t *work.Task, line uint32, sum int) {
	if s.starts == nil {
		s.starts = work.Append(t, s.starts, 0)
	}
	s.lines, s.sums = work.Append(t, s.lines, line), work.Append(t, s.sums, float64(sum))
	s.starts = work.Append(t, s.starts, s.starts[len(s.starts)-1]+sum)
}

// newWeb needs a 0 for each column in columnSums, and leaves them so.
func newWeb(t *work.Task, parts *model.Partition, sub model.Submatrix, columnSums []int) *web {
	w := &web{links: sub.Count(), individuals: parts.IndividualsIn(t, sub.Span)}
	for _, segment := range sub.Segments {
		w.sides[matrix.Rows].add(t, segment.Line, parts.IndividualsIn(t, segment.Span))
	}
	places := parts.PlacesIn(sub.Span)
	for n, count := range parts.ValuesIn(sub.Span) {
		columnSums[places[n]] += int(count)
	}
	for _, column := range places {
		if columnSums[column] > 0 {
			w.sides[matrix.Cols].add(t, column, columnSums[column])
			columnSums[column] = 0
		}
		t.Spend(10)
	}
	return w
}

func prepareVazquez(t *work.Task, parts *model.Partition) func(*work.Task, *null) drawFunc {
	webs, columnSums := work.Make[*web](t, len(parts.Submatrices)), work.Make[int](t, parts.Shape[matrix.Cols])
	trial := newCoverer(t, parts.Shape)
	for n, sub := range parts.Submatrices {
		webs[n] = newWeb(t, parts, sub, columnSums)
		if !trial.oftenSucceeds(t, webs[n]) {
			refuseSparse(t, webs[n], parts.IsUnstratified())
		}
	}
	return func(t *work.Task, n *null) drawFunc {
		d, next := &vazquezDrawer{null: n, coverer: newCoverer(t, parts.Shape)}, 0
		return func(t *work.Task, sub model.Submatrix) {
			if sub.Low == 0 { // every null has the submatrices in order
				next = 0
			}
			d.draw(t, webs[next])
			next++
		}
	}
}

func refuseSparse(t *work.Task, w *web, isWhole bool) {
	what, fewerStrata := "the matrix", ""
	if !isWhole {
		what, fewerStrata = "a stratum", "fewer strata, or "
	}
	t.Fail(fault.Data, `model "vazquez" first gives every row and column a link at random, and that hardly ever takes `+
		`as few as the %d that %s has among its %d rows and %d columns; use %smodel = "margins" with abundances, `+
		"which also keeps the number of links",
		w.links, what, len(w.sides[matrix.Rows].lines), len(w.sides[matrix.Cols].lines), fewerStrata)
}

type vazquezDrawer struct {
	*null
	*coverer
	linker       linker
	laterWeights []float64 // for each link, the sum of the weights of those after it
}

func (d *vazquezDrawer) draw(t *work.Task, w *web) {
	for !d.cover(t, &d.stream, w) {
	}
	d.deal(t, &d.stream, w, d.linker.complete(t, &d.stream, w, d.covering))
}

// deal shares the individuals among the links, by a series of binomials: each link against all the later ones.
func (d *vazquezDrawer) deal(t *work.Task, stream *random.Stream, w *web, links []link) {
	rows, cols := &w.sides[matrix.Rows], &w.sides[matrix.Cols]
	weightOf := func(l link) float64 { return float64(rows.sums[l.row()] * cols.sums[l.column()]) }
	d.laterWeights = work.Resize(t, d.laterWeights, len(links))
	for n, later := len(links)-1, 0.0; n >= 0; n-- {
		d.laterWeights[n], later = later, later+weightOf(links[n])
	}
	left := w.individuals - len(links)
	for n, l := range links {
		drawn := stream.SuccessesByWeight(left, weightOf(l), d.laterWeights[n])
		left -= drawn
		d.canvas.Add(t, rows.lines[l.row()], cols.lines[l.column():][:1], []float64{float64(1 + drawn)})
		t.Spend(50 + int(math.Sqrt(float64(drawn))))
	}
}
