package summary

import (
	"baberuth/core/record"
	"baberuth/core/statistics"
	"baberuth/core/work"
)

// Canape sorts sites into the classes of endemism of Mishler et al. (2014). Its deviations are
// those of CanapeStatistics.
type Canape struct{ *Deviations }

// CanapeStatistics are in the order of the constants below.
var CanapeStatistics = []string{statistics.Endemism, statistics.AlternativeEndemism, statistics.RelativeEndemism}

const (
	onTree = iota
	onAlternative
	ratio
)

// The classes.
const (
	paleo          = "paleo"
	neo            = "neo"
	super          = "super"
	mixed          = "mixed"
	notSignificant = "not significant"
)

// EndemismClasses lists the classes, in the order of a legend.
var EndemismClasses = []string{paleo, neo, mixed, super, notSignificant}

// The shares of the nulls that a value must be beyond.
const (
	candidateShare = 0.95
	ratioShare     = 0.975
	superShare     = 0.99
)

func (c Canape) upper(statistic, site int) float64 {
	i := statistic*c.each() + site
	return float64(c.sums[i].below) / c.Known(i)
}

func (c Canape) lower(statistic, site int) float64 {
	i := statistic*c.each() + site
	return float64(c.sums[i].above) / c.Known(i)
}

func (c Canape) class(site int) string {
	own, alternative := c.upper(onTree, site), c.upper(onAlternative, site)
	switch {
	case max(own, alternative) <= candidateShare:
		return notSignificant
	case c.upper(ratio, site) > ratioShare:
		return paleo
	case c.lower(ratio, site) > ratioShare:
		return neo
	case min(own, alternative) > superShare:
		return super
	}
	return mixed
}

// Columns returns the numbers of the result. They are computed when they are written.
func (c Canape) Columns() (table record.Record) {
	add := func(statistic int, suffix string, of func(statistic, site int) float64) {
		column := record.Column{Length: c.each(), At: func(site int) float64 { return of(statistic, site) }}
		table = append(table, record.Field{Name: CanapeStatistics[statistic] + suffix, Value: column})
	}
	forAll := func(suffix string, of func(statistic, site int) float64) {
		for statistic := range CanapeStatistics {
			add(statistic, suffix, of)
		}
	}
	forAll("", func(statistic, site int) float64 { return c.observed[statistic*c.each()+site] })
	forAll("_rank", func(statistic, site int) float64 {
		i := statistic*c.each() + site
		return min(float64(c.sums[i].below), c.Known(i)) // NaN if it is unknown
	})
	forAll("_upper", c.upper)
	add(ratio, "_lower", c.lower)
	return table
}

// Tabulate implements Summary.
func (c Canape) Tabulate(t *work.Task, _ int) record.Record {
	c.gatherCopies()
	c.notifyOfMissing(t)
	classes := work.Make[string](t, c.each())
	for site := range classes {
		classes[site] = c.class(site)
		t.Spend(20)
	}
	return append(c.Columns(), record.Of("endemism", classes...))
}
