package summary

import (
	"math"

	"baberuth/core/fault"
	"baberuth/core/numeric"
	"baberuth/core/record"
	"baberuth/core/work"
)

// Known returns on how many nulls a value could be set against the data's, or NaN if on none.
func (s *Deviations) Known(i int) float64 {
	if int(s.sums[i].missing) == s.nulls {
		return math.NaN()
	}
	return float64(s.nulls - int(s.sums[i].missing))
}

// RaupCrick returns 2 ((below + ties / 2) / n - 1/2).
func (s *Deviations) RaupCrick(i int) float64 {
	return (float64(s.sums[i].below) - float64(s.sums[i].above)) / s.Known(i)
}

// Rank returns the place of the observed value among itself and the nulls, from 1. Ties share their mean rank.
func (s *Deviations) Rank(i int) float64 {
	return 1 + float64((s.Known(i)+float64(s.sums[i].below)-float64(s.sums[i].above))/2)
}

// Column makes a field of a result from a function of each value's position.
func (s *Deviations) Column(name string, at func(i int) float64) record.Field {
	return record.Field{Name: name, Value: record.Column{Length: len(s.observed), At: at}}
}

func (s *Deviations) mean(i int) float64 {
	if d := &s.sums[i]; d.above+d.below == 0 && !math.IsNaN(s.Known(i)) {
		return s.observed[i]
	}
	return s.observed[i] + float64(s.sums[i].sum().Float()/s.Known(i)*s.units[i/s.each()])
}

// sd centres the sums on a whole number near the mean, as squaredDeviations does, so that they stay exact.
func (s *Deviations) sd(i int) float64 {
	d, n := &s.sums[i], s.Known(i)
	if !(n > 1) {
		return math.NaN()
	}
	minusCentre := numeric.Widen(-int64(d.sum().Float() / n))
	rest := d.sum().Plus(minusCentre.Times(numeric.Widen(int64(n))))
	spread := d.squares.Plus(minusCentre.Times(d.sum().Plus(rest))).Float() - rest.Float()*rest.Float()/n
	if spread < noiseUnits*noiseUnits*(n-1) || d.above+d.below == 0 { // rounding, or ties
		return 0
	}
	return math.Sqrt(spread/(n-1)) * s.units[i/s.each()]
}

// Tabulate implements Summary. Each tail is adjusted within each statistic.
func (s *Deviations) Tabulate(t *work.Task, _ int) record.Record {
	s.gatherCopies()
	s.notifyOfMissing(t)
	pLess := func(i int) float64 { return pValue(s.Known(i)-float64(s.sums[i].above), s.Known(i)) }
	pGreater := func(i int) float64 { return pValue(s.Known(i)-float64(s.sums[i].below), s.Known(i)) }
	each, tests, passed := s.each(), 0, 0
	adjustEach := func(pOf column) column {
		families := make([]adjusted, len(s.units))
		for n := range families {
			families[n] = s.adjust.apply(t, each, func(i int) float64 { return pOf(n*each + i) })
			tests, passed = max(tests, families[n].tests), passed+families[n].passed
		}
		return func(i int) float64 { return families[i/each].at(i % each) }
	}
	table := tailColumns(s.observed, s.mean, s.sd, pLess, pGreater, adjustEach(pLess), adjustEach(pGreater))
	if passed == 0 {
		s.adjust.notifyOfFewNulls(t, tests, s.noun, s.nulls, "")
	}
	return table
}

// notifyOfMissing passes over values that are undefined on the data, since the result shows those.
func (s *Deviations) notifyOfMissing(t *work.Task) {
	values, most := 0, uint32(0)
	for i, d := range s.sums {
		if d.missing > 0 && !math.IsNaN(s.observed[i]) {
			values, most = values+1, max(most, d.missing)
		}
	}
	if values > 0 {
		t.Notify(fault.Undefined, "for %s the statistic was missing (NA) on up to %d of %s, which were left out",
			fault.Count(values, s.noun), most, fault.Count(s.nulls, "null"))
	}
}
