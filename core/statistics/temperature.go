package statistics

import (
	"baberuth/core/temperature"
	"baberuth/core/work"
)

func init() {
	register(scalar("temperature", moreNested, lessNested, func(*work.Task, Study) formula {
		var meter temperature.Calculator
		return func(t *work.Task, s *Subject) float64 { return meter.Temperature(t, s.View(t)) }
	}))
}
