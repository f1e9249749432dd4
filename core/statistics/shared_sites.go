package statistics

import "baberuth/core/work"

// SharedSites names the statistic that counts the sites where both species of a pair occur.
const SharedSites = "shared_sites"

func init() {
	register(Statistic{
		Name: SharedSites, Unit: PerSpeciesPair, Low: "meet less than expected", High: "meet more than expected",
		Bind: func(*work.Task, Study) Bound { return sharedSites{} },
	})
}

type sharedSites struct{}

func (sharedSites) NewEvaluator(*work.Task) Evaluator { return new(sharedSitesEvaluator) }

type sharedSitesEvaluator struct {
	overlaps *overlapCounter
	values   []float64
}

// Evaluate puts only the pairs that share a site, so on sparse data it does no work for the many that
// do not.
func (e *sharedSitesEvaluator) Evaluate(t *work.Task, in *Input, sink Sink) {
	view, species := in.View(t), in.Lines(in.Species)
	if e.overlaps == nil {
		e.overlaps, e.values = newOverlapCounter(t, view, in.Species), work.Make[float64](t, species)
	}
	for i := range species {
		later, shared := e.overlaps.overlapping(t, view, i)
		values := e.values[:len(shared)]
		for n, count := range shared {
			values[n] = float64(count)
		}
		sink.Put(PairOffset(species, i), later, values)
	}
}
