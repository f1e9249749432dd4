// Package statistics measures co-occurrence and nestedness, and compares the
// observed values with those of the nulls.
package statistics

import (
	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Statistic is one of the built-in measures.
type Statistic struct {
	Name string
	// Low and High say in words what a value below or above the nulls means.
	// A diagnostic, which gets no p-value, has neither.
	Low, High string
	measure   func(*measurer, *work.Task) float64
}

const (
	aggregated = "species co-occur more than expected (aggregation)"
	segregated = "species co-occur less than expected (segregation)"
	lessNested = "less nested than expected"
	moreNested = "more nested than expected"
)

var catalogue = []Statistic{
	{"checkerboards", aggregated, segregated, (*measurer).checkerboards},
	{"c_score", aggregated, segregated, (*measurer).cScore},
	{"checker", "fewer species pairs never meet than expected", "more species pairs never meet than expected", (*measurer).checker},
	{"combinations", "fewer species combinations than expected", "more species combinations than expected", (*measurer).combinations},
	{"nodf", lessNested, moreNested, nodf(matrix.Rows, matrix.Cols)},
	{"nodf_rows", lessNested, moreNested, nodf(matrix.Rows)},
	{"nodf_columns", lessNested, moreNested, nodf(matrix.Cols)},
	{"nested_subsets", moreNested, lessNested, (*measurer).nestedSubsets},
	{"perturbation", "", "", (*measurer).perturbation},
}

// Find returns the statistic with that name.
func Find(name string) (Statistic, error) {
	names := make([]string, len(catalogue))
	for i, statistic := range catalogue {
		names[i] = statistic.Name
	}
	i, err := fault.Choose("statistic", name, names)
	return catalogue[i], err
}

// ParseSpecies returns the side that holds the species.
func ParseSpecies(name string) (matrix.Side, error) {
	side, err := fault.Choose("species", name, []string{"rows", "columns"})
	return matrix.Side(side), err
}

// Request says what to measure.
type Request struct {
	Statistics []Statistic
	Species    matrix.Side
}

// subject is a matrix to measure: the observed one, or a null.
type subject interface {
	View(t *work.Task) *matrix.View
	// Overlap returns the presences shared with the observed matrix.
	Overlap(t *work.Task) int
}

// measurer measures one matrix after another, and shares work between statistics.
type measurer struct {
	Request
	margins   matrix.Margins
	presences int
	cheaper   matrix.Side // on which to sum over pairs, where either will do
	subject   subject
	summers   [2]*pairSummer
	sums      [2]pairSums
	summed    [2]bool
	sites     *siteScratch
}

func newMeasurer(m matrix.Margins, request Request) *measurer {
	result := &measurer{Request: request, margins: m, presences: m.Presences()}
	byRows, _ := meetingCost(m, matrix.Rows)
	if byCols, _ := meetingCost(m, matrix.Cols); byCols < byRows {
		result.cheaper = matrix.Cols
	}
	return result
}

func (m *measurer) measure(t *work.Task, s subject, values []float64) {
	m.subject, m.summed = s, [2]bool{}
	for i := range m.Statistics {
		values[i] = m.Statistics[i].measure(m, t)
	}
}

func (m *measurer) pairSums(t *work.Task, side matrix.Side) pairSums {
	if m.summers[side] == nil {
		m.summers[side] = &pairSummer{newMeetings(t, m.margins, side), work.Make[int](t, len(m.margins.Totals(side)))}
	}
	if !m.summed[side] {
		m.sums[side], m.summed[side] = m.summers[side].sum(t, m.subject.View(t)), true
	}
	return m.sums[side]
}

// Pairs returns the number of pairs among n lines.
func Pairs(n int) int { return n * (n - 1) / 2 }

// checkerboards counts 2 x 2 checkerboards, which is the same on either side.
func (m *measurer) checkerboards(t *work.Task) float64 { return m.pairSums(t, m.cheaper).checkerboards }

func (m *measurer) cScore(t *work.Task) float64 {
	return m.checkerboards(t) / float64(Pairs(len(m.margins.Totals(m.Species))))
}

// checker leaves out species that occur nowhere, as EcoSimR does.
func (m *measurer) checker(t *work.Task) float64 {
	occurring := 0
	for _, total := range m.margins.Totals(m.Species) {
		occurring += min(total, 1)
	}
	return float64(Pairs(occurring) - m.pairSums(t, m.Species).meeting)
}

func nodf(sides ...matrix.Side) func(*measurer, *work.Task) float64 {
	return func(m *measurer, t *work.Task) float64 {
		sum, pairs := 0.0, 0
		for _, side := range sides {
			sum += m.pairSums(t, side).nestedness
			pairs += Pairs(len(m.margins.Totals(side)))
		}
		return 100 * sum / float64(pairs)
	}
}

func (m *measurer) perturbation(t *work.Task) float64 {
	return 200 * float64(m.presences-m.subject.Overlap(t)) / float64(len(m.margins.Rows)*len(m.margins.Cols))
}
