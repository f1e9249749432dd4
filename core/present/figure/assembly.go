package figure

import (
	"strings"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// GroupFigures gives the words of the stacked bars of processes, and of the intervals of stochasticity.
func GroupFigures(t *work.Task, given record.Record) record.Record {
	given.Allow(t)
	var processes []string
	for _, name := range summary.Processes {
		processes = append(processes, strings.ToUpper(name[:1])+strings.ReplaceAll(name[1:], "_", " "))
	}
	return record.Record{
		record.Of("processes", processes...), record.Of("whole", analysis.WholeGroup),
		record.Of("share_label", "Mean share (%)"),
		record.Of("ratio_label", "Normalized stochasticity (NST)"), record.Of("even", summary.EvenStochasticity),
		record.Of("ratio_caption", "Bars: 95% intervals from resampling the sites."),
	}
}
