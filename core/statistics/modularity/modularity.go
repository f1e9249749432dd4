package modularity

import (
	"baberuth/core/base/work"
	"baberuth/core/statistics"
)

func init() {
	statistics.Register(declare("modularity", false), declare("weighted_modularity", true).OfValues())
}

func declare(name string, isWeighted bool) statistics.Statistic {
	return statistics.Scalar(name, "less modular than expected", "more modular than expected",
		func(*work.Task, statistics.Study) statistics.Formula {
			search := Search{IsWeighted: isWeighted}
			return func(t *work.Task, in *statistics.Input) float64 { return search.Modularity(t, in.View(t)) }
		})
}
