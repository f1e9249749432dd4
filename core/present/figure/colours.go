package figure

import (
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// Colours returns the colours of all figures. They are from Okabe and Ito's palette, or are shades
// of its blue and vermilion, which people with any common colour blindness can tell apart.
func Colours(t *work.Task, given record.Record) record.Record {
	given.Allow(t)
	const blue, vermilion, green, yellow, grey = "#0072B2", "#D55E00", "#009E73", "#F0E442", "#DDDDDD"
	const skyBlue, orange = "#56B4E9", "#E69F00"
	return record.Record{
		record.Of("accent", vermilion), record.Of("sides", vermilion, blue),
		// From the lowest effect size to the highest. The middle is not white, which means no value.
		record.Of("effects", "#00436B", "#4A9FD4", "#F0F0F0", "#EE9550", "#8F3500"),
		record.Of("presences", "#FFFFFF", "#1A1A1A"), record.Of("missing", orange),
		record.Of("endemism", blue, vermilion, green, yellow, grey),
		record.Of("endemism_classes", summary.EndemismClasses...),
		// Selection is warm and dispersal cool, and the darker of each sets the sites apart.
		record.Of("processes", vermilion, orange, blue, skyBlue, grey),
	}
}
