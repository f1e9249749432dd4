package figure

import (
	"cmp"
	"fmt"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

// The customary thresholds of Olesen et al. (2007), above which a line is a hub of its module, or connects modules.
const (
	HubZ       = 2.5
	ConnectorC = 0.62
)

// Roles lays out the plane of the lines' "c" and "z". It gives the "thresholds" of the two, the "range" of z, and the
// names of the four "corners", row after row from the top. Lines beyond a threshold are "named" in the
// margin, at "name_heights" that keep the names apart.
func Roles(t *work.Task, given record.Record) record.Record {
	const (
		mostNames = 14
		padding   = 0.12 // of the range, which leaves space for the corners' names
		nameGap   = 0.05 // of the range: a line of type
	)
	given.Allow(t, "c", "z")
	c, z := given.Numbers(t, "c"), given.Numbers(t, "z")
	isUnfit := func(value float64) bool { return !isFinite(value) }
	if len(c) != len(z) || len(c) == 0 || slices.ContainsFunc(c, isUnfit) || slices.ContainsFunc(z, isUnfit) {
		t.Fail(fault.Argument, "to be plotted, the modules need some lines, each with its `c` and `z`")
	}
	low, high := min(-1, slices.Min(z)), max(HubZ, slices.Max(z))
	low, high = low-float64(padding*(high-low)), high+float64(padding*(high-low))
	excess := func(line uint32) float64 { return max(c[line]/ConnectorC, z[line]/HubZ) }
	named := slices.DeleteFunc(work.UpTo[uint32](t, len(c)), func(line uint32) bool { return excess(line) <= 1 })
	var caption []string
	if len(named) > mostNames {
		slices.SortStableFunc(named, func(a, b uint32) int { return cmp.Compare(excess(b), excess(a)) })
		caption = []string{fmt.Sprintf("Of %d hubs and connectors, the %d furthest out are named.", len(named), mostNames)}
		named = named[:mostNames]
	}
	slices.SortStableFunc(named, func(a, b uint32) int { return cmp.Compare(z[a], z[b]) })
	return record.Record{
		record.Of("thresholds", ConnectorC, HubZ), record.Of("range", low, high), record.Positions(t, "named", named),
		record.Of("name_heights", spreadOut(work.Pick(t, z, named), nameGap*(high-low), low, high)...),
		record.Of("corners", "module hubs", "network hubs", "peripherals", "connectors"), record.Of("caption", caption...),
		record.Of("axes", "Among-module connectivity, c", "Within-module degree, z"),
	}
}

// spreadOut moves ascending heights at least a gap apart, and keeps them within a range that has room for them.
// With the gaps taken out, the heights must only not fall, and the nearest that do so are means of runs of them.
func spreadOut(heights []float64, gap, low, high float64) (spread []float64) {
	closed, slack := slices.Clone(heights), high-float64(float64(len(heights)-1)*gap)
	for n := range closed {
		closed[n] -= float64(float64(n) * gap)
	}
	for len(closed) > 0 {
		run, level := 1, closed[0]
		for length := 2; length <= len(closed); length++ {
			if mean := numeric.Sum(closed[:length]) / float64(length); mean < level {
				run, level = length, mean
			}
		}
		for range run {
			spread = append(spread, max(low, min(level, slack))+float64(float64(len(spread))*gap))
		}
		closed = closed[run:]
	}
	return spread
}
