package statistics

import (
	"baberuth/core/temperature"
	"baberuth/core/work"
)

func init() {
	register(scalar("temperature", moreNested, lessNested, func(*work.Task, Study) formula {
		var meter temperature.Meter
		return func(t *work.Task, s *Subject) float64 { return meter.Measure(t, s.View(t)) }
	}))
}
