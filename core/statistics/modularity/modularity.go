package modularity

import (
	"baberuth/core/base/work"
	"baberuth/core/statistics"
)

func init() {
	statistics.Register(statistics.Scalar("modularity", "less modular than expected", "more modular than expected",
		func(*work.Task, statistics.Study) statistics.Formula {
			var search Search
			return func(t *work.Task, in *statistics.Input) float64 { return search.Modularity(t, in.View(t)) }
		}))
}
