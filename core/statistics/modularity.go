package statistics

import (
	"baberuth/core/modules"
	"baberuth/core/work"
)

func init() {
	register(scalar("modularity", "less modular than expected", "more modular than expected", func(*work.Task, Study) formula {
		var search modules.Search
		return func(t *work.Task, in *Input) float64 { return search.Modularity(t, in.View(t)) }
	}))
}
