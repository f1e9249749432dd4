package relatedness

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/relatedness/distances"
)

// The community-weighted mean (cwm) stands for a statistic for each trait, or for each level of a categorical one.
func init() {
	declared := statistics.Statistic{Name: "cwm", Unit: statistics.PerSite, ReadsValues: true, Needs: statistics.Traits}
	whole := declared
	whole.Parts = func(study statistics.Study) (parts []statistics.Statistic) {
		add := func(name string, trait, level int) {
			part := declared
			part.Name += ":" + name
			parts = append(parts, forCommunities(part, weightedMean(trait, level)))
		}
		for n, trait := range study.Traits {
			if trait.Levels == nil {
				add(trait.Name, n, noLevel)
			}
			for level, name := range trait.Levels {
				add(trait.Name+":"+name, n, level)
			}
		}
		return parts
	}
	statistics.Register(whole)
}

const noLevel = -1

// weightedMean returns the formula for the mean of a trait, or for the share of one of its levels, among the species
// that have a value.
func weightedMean(trait, level int) func(*work.Task, statistics.Study) communityFormula {
	return func(_ *work.Task, study statistics.Study) communityFormula {
		values := study.Traits[trait].Values
		return func(_ *work.Task, c distances.Community) float64 {
			sum, known := 0.0, 0.0
			for n, position := range c.Positions {
				value, weight := values[position], c.Weights[n]
				if math.IsNaN(value) {
					continue
				}
				known += weight
				if level == noLevel {
					sum += float64(weight * value)
				} else if value == float64(level) {
					sum += weight
				}
			}
			return sum / known
		}
	}
}
