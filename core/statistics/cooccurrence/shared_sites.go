package cooccurrence

import (
	"baberuth/core/base/work"
	"baberuth/core/statistics"
	"baberuth/core/statistics/overlap"
)

// SharedSites names the statistic that counts the sites where both species of a pair occur.
const SharedSites = "shared_sites"

func init() {
	statistics.Register(statistics.Statistic{
		Name: SharedSites, Unit: statistics.PerSpeciesPair, Low: "meet less than expected", High: "meet more than expected",
		Bind: func(*work.Task, statistics.Study) statistics.Bound { return sharedSites{} },
	})
}

type sharedSites struct{}

func (sharedSites) NewEvaluator(*work.Task) statistics.Evaluator { return new(sharedSitesEvaluator) }

type sharedSitesEvaluator struct {
	overlaps *overlap.Counter
	values   []float64
}

// Evaluate puts only the pairs that share a site, so on sparse data it does no work for the many that
// do not. A species that meets many gives a CountSink all its pairs.
func (e *sharedSitesEvaluator) Evaluate(t *work.Task, in *statistics.Input, sink statistics.Sink) {
	view, species := in.View(t), in.Lines(in.Species)
	if e.overlaps == nil {
		e.overlaps, e.values = overlap.NewCounter(t, view, in.Species), work.Make[float64](t, species)
	}
	e.overlaps.Load(t, view)
	count := e.overlaps.Overlapping
	ofCounts, takesCounts := sink.(statistics.CountSink)
	if takesCounts {
		count = e.overlaps.OverlappingOrAll
	}
	for i := range species {
		later, shared := count(t, i)
		if later == nil {
			ofCounts.PutCounts(statistics.PairOffset(species, i), i+1, shared)
			continue
		}
		values := e.values[:len(shared)]
		for n, count := range shared {
			values[n] = float64(count)
		}
		sink.Put(statistics.PairOffset(species, i), later, values)
	}
}
