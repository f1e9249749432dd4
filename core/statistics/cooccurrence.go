package statistics

import "baberuth/core/work"

const (
	aggregated = "species co-occur more than expected (aggregation)"
	segregated = "species co-occur less than expected (segregation)"
)

func init() {
	register(
		scalar("checkerboards", aggregated, segregated, checkerboards),
		scalar("c_score", aggregated, segregated, cScore),
		scalar("checker", "fewer species pairs never meet than expected", "more species pairs never meet than expected", checker),
	)
}

// checkerboards counts 2 x 2 checkerboards, which is the same on either side.
func checkerboards(t *work.Task, s *Subject) float64 {
	return s.pairSums(t, s.cheaperSide(t)).checkerboards
}

func cScore(t *work.Task, s *Subject) float64 {
	return checkerboards(t, s) / float64(Pairs(s.Lines(s.Species)))
}

// checker leaves out species that occur nowhere, as EcoSimR does.
func checker(t *work.Task, s *Subject) float64 {
	occurring := 0
	for _, total := range s.View(t).Totals(t, s.Species) {
		occurring += min(total, 1)
	}
	return float64(Pairs(occurring) - s.pairSums(t, s.Species).meeting)
}
