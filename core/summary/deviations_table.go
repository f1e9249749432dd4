package summary

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// Known returns the number of nulls on which value i could be compared with the observed one, because
// neither was NaN. It returns NaN instead of 0, so that everything computed from it is NaN too.
func (s *Deviations) Known(i int) float64 {
	if int(s.sums[i].missing) == s.nulls {
		return math.NaN()
	}
	return float64(s.nulls - int(s.sums[i].missing))
}

// RaupCrick returns the Raup-Crick index of value i. That is 2 ((below + ties / 2) / n - 1/2), which
// simplifies to (below - above) / n.
func (s *Deviations) RaupCrick(i int) float64 {
	return (float64(s.sums[i].below) - float64(s.sums[i].above)) / s.Known(i)
}

// Rank returns the rank of observed value i among itself and the nulls, where the lowest is 1. Tied
// values get the mean of their ranks.
func (s *Deviations) Rank(i int) float64 {
	return 1 + float64((s.Known(i)+float64(s.sums[i].below)-float64(s.sums[i].above))/2)
}

// Column returns a column of the result, whose entry for value i is at(i).
func (s *Deviations) Column(name string, at func(i int) float64) record.Field {
	return record.Field{Name: name, Value: record.Column{Length: len(s.observed), At: at}}
}

// mean returns the mean of value i over the nulls. If they all tie with the observed value, it is
// exactly that.
func (s *Deviations) mean(i int) float64 {
	switch d, n := &s.sums[i], s.Known(i); {
	case math.IsNaN(n):
		return n
	case d.above+d.below == 0:
		return s.observed[i]
	case s.binned != nil:
		return s.binned[i].mean(n)
	}
	return s.observed[i] + float64(s.sums[i].sum().Float()/s.Known(i)*s.units[i/s.perStatistic])
}

// sd returns the standard deviation of value i over the nulls. Like squaredDeviations, it centres the
// sums on an integer near the mean, so that the large terms cancel in exact arithmetic.
func (s *Deviations) sd(i int) float64 {
	d, n := &s.sums[i], s.Known(i)
	switch {
	case !(n > 1):
		return math.NaN()
	case d.above+d.below == 0: // every null ties
		return 0
	case s.binned != nil:
		return s.unboundedSD(i, n)
	}
	minusCentre := numeric.Widen(-int64(d.sum().Float() / n))
	rest := d.sum().Plus(minusCentre.Times(numeric.Widen(int64(n))))
	spread := d.squares.Plus(minusCentre.Times(d.sum().Plus(rest))).Float() - rest.Float()*rest.Float()/n
	if spread < noiseUnits*noiseUnits*(n-1) { // only rounding noise
		return 0
	}
	return math.Sqrt(spread/(n-1)) * s.units[i/s.perStatistic]
}

// Tabulate implements Summary. Each tail of each statistic is adjusted as a separate family of tests.
func (s *Deviations) Tabulate(t *work.Task, _ int) record.Record {
	s.settle(t)
	s.notifyOfMissing(t)
	pLess := func(i int) float64 { return pValue(s.Known(i)-float64(s.sums[i].above), s.Known(i)) }
	pGreater := func(i int) float64 { return pValue(s.Known(i)-float64(s.sums[i].below), s.Known(i)) }
	perStatistic, tests, passed := s.perStatistic, 0, 0
	adjustEach := func(pOf column) column {
		families := make([]adjustedFamily, len(s.observed)/max(perStatistic, 1))
		for n := range families {
			families[n] = s.adjust.apply(t, perStatistic, func(i int) float64 { return pOf(n*perStatistic + i) })
			tests, passed = max(tests, families[n].tests), passed+families[n].passed
		}
		return func(i int) float64 { return families[i/perStatistic].at(i % perStatistic) }
	}
	table := tailColumns(s.observed, s.mean, s.sd, pLess, pGreater, adjustEach(pLess), adjustEach(pGreater))
	if passed == 0 {
		s.adjust.notifyOfFewNulls(t, tests, s.noun, s.nulls, "")
	}
	return append(table, s.Column("rank", s.Rank), s.Column("known", s.Known), s.Column("raup_crick", s.RaupCrick))
}

// notifyOfMissing tells the user if any value was NaN on some nulls. It ignores values that are NaN on
// the data, since the result already shows those.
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
