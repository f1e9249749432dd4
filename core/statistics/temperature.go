package statistics

import (
	"baberuth/core/temperature"
	"baberuth/core/work"
)

func init() {
	register(scalar("temperature", moreNested, lessNested, func(*work.Task, Study) formula {
		var calculator temperature.Calculator
		return func(t *work.Task, in *Input) float64 { return calculator.Temperature(t, in.View(t)) }
	}))
}
