package webs

import (
	"math"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

func init() {
	statistics.Register(
		statistics.Scalar("interaction_evenness", "interactions are less even than expected",
			"interactions are more even than expected", interactionEvenness).OfValues(),
		statistics.Scalar("generality", "columns have fewer partners than expected",
			"columns have more partners than expected", effectivePartners(matrix.Cols)).OfValues(),
		statistics.Scalar("vulnerability", "rows have fewer partners than expected",
			"rows have more partners than expected", effectivePartners(matrix.Rows)).OfValues(),
	)
	statistics.RegisterForLines(statistics.Statistic{
		Name: "niche_breadth", Unit: statistics.PerSpecies,
		Low: "a narrower niche than expected", High: "a broader niche than expected",
		MaxValue: func(_ *work.Task, study statistics.Study) float64 { return float64(study.Count(statistics.PerSite)) },
	}.OfValues(), nicheBreadth)
}

// interactionEvenness is the entropy of the values, over that of equal values in all the cells.
func interactionEvenness(*work.Task, statistics.Study) statistics.Formula {
	return func(t *work.Task, in *statistics.Input) float64 {
		w, logs, view := webOf(t, in), tableOfLogs(), in.View(t)
		cells := float64(matrix.Occupied(view.Totals(t, matrix.Rows)) * matrix.Occupied(view.Totals(t, matrix.Cols)))
		if cells < 2 {
			return math.NaN()
		}
		return logs.entropy(w.total, w.concentration()) / logs.log(cells)
	}
}

// effectivePartners is the mean, over a side's lines and weighted by their sums, of the number of equal
// partners that would give each line its entropy (Bersier et al. 2002).
func effectivePartners(side matrix.Side) func(*work.Task, statistics.Study) statistics.Formula {
	return func(*work.Task, statistics.Study) statistics.Formula {
		return func(t *work.Task, in *statistics.Input) float64 {
			w, logs, weighted := webOf(t, in), tableOfLogs(), 0.0
			for line, links := range in.View(t).Totals(t, side) {
				sum, partners := w.sums[side][line], 1.0
				if links > 1 {
					partners = numeric.Exp(logs.entropy(sum, w.concentrations[side][line]))
				}
				weighted += float64(sum * partners)
				t.Spend(50)
			}
			return weighted / w.total
		}
	}
}

// nicheBreadth is Levins' index: one over the sum of the squares of a species' shares in the sites.
func nicheBreadth(_ *work.Task, study statistics.Study) statistics.LineFormula {
	sites := float64(study.Count(statistics.PerSite))
	return func(t *work.Task, in *statistics.Input, breadths []float64) {
		w := webOf(t, in)
		sums := w.sums[in.Species]
		clear(breadths)
		w.eachLink(t, in.Species, func(species, _ uint32, value float64) {
			share := value / sums[species]
			breadths[species] += float64(share * share)
		})
		for species, squares := range breadths {
			breadths[species] = min(1/squares, sites) // rounding must not pass the MaxValue
			if squares == 0 {
				breadths[species] = math.NaN()
			}
		}
	}
}
