package summary

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/statistics/relatedness"
)

// Canape is the summary for CANAPE, the categorical analysis of neo- and paleo-endemism (Mishler et al.
// 2014). It assigns each site a class of endemism. Its Deviations must be those of CanapeStatistics.
type Canape struct{ *Deviations }

// CanapeStatistics names the statistics that Canape needs, in order.
var CanapeStatistics = []string{relatedness.Endemism, relatedness.AlternativeEndemism, relatedness.RelativeEndemism}

// The indices of the statistics in CanapeStatistics.
const (
	onTree        = iota // phylogenetic endemism on the actual tree
	onAlternative        // the same on the tree with equal branch lengths
	ratio                // the first divided by the second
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

// The thresholds of the classification. An observed value must be more extreme than over this share
// of the nulls.
const (
	candidateShare = 0.95  // for endemism on either tree, to get any class
	ratioShare     = 0.975 // for the ratio in either tail, to be paleo or neo
	superShare     = 0.99  // for endemism on both trees, to be super
)

// FewestCanapeNulls are needed to tell the superShare from the rest.
const FewestCanapeNulls = 99

// upper returns the share of the nulls whose value is strictly below the observed one.
func (c Canape) upper(statistic, site int) float64 {
	i := statistic*c.perStatistic + site
	return float64(c.sums[i].below) / c.Known(i)
}

// lower returns the share of the nulls whose value is strictly above the observed one.
func (c Canape) lower(statistic, site int) float64 {
	i := statistic*c.perStatistic + site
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

// CanapeColumns names the numeric columns of the result.
func CanapeColumns() (names []string) {
	for _, column := range (Canape{}).columns(0) {
		names = append(names, column.Name)
	}
	return names
}

// columns returns those columns, for that many sites. Their values are computed only when they are read.
func (c Canape) columns(sites int) (table record.Record) {
	add := func(statistic int, suffix string, of func(statistic, site int) float64) {
		column := record.Column{Length: sites, At: func(site int) float64 { return of(statistic, site) }}
		table = append(table, record.Field{Name: CanapeStatistics[statistic] + suffix, Value: column})
	}
	forAll := func(suffix string, of func(statistic, site int) float64) {
		for statistic := range CanapeStatistics {
			add(statistic, suffix, of)
		}
	}
	forAll("", func(statistic, site int) float64 { return c.observed[statistic*c.perStatistic+site] })
	forAll("_rank", func(statistic, site int) float64 {
		i := statistic*c.perStatistic + site
		return min(float64(c.sums[i].below), c.Known(i)) // min passes on a NaN from Known
	})
	forAll("_upper", c.upper)
	add(ratio, "_lower", c.lower)
	return table
}

// Tabulate implements Summary.
func (c Canape) Tabulate(t *work.Task, _ int) record.Record {
	c.settle(t)
	c.notifyOfMissing(t)
	classes := work.Make[string](t, c.perStatistic)
	for site := range classes {
		classes[site] = c.class(site)
		t.Spend(20)
	}
	return append(c.columns(len(classes)), record.Of("endemism", classes...))
}
