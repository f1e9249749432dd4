package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
)

const (
	mostPanels = 12 // that many histograms stay legible on one page
	mostBins   = 30 // about the root of the usual 999 nulls
)

// Panels chooses the statistics of a test that get a histogram, given the "ses" of each. A user's
// statistic can have thousands of values, and then those with the largest effects are "shown".
func Panels(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "ses")
	ses := given.Numbers(t, "ses")
	shown := work.UpTo[int32](t, len(ses))
	var caption []string
	if len(ses) > mostPanels {
		slices.SortStableFunc(shown, func(a, b int32) int {
			t.Spend(10)
			return cmp.Compare(math.Abs(ses[b]), math.Abs(ses[a])) // puts NaN last
		})
		shown = shown[:mostPanels]
		caption = []string{fmt.Sprintf("Shown: the %d of %d statistics with the largest effect sizes.", mostPanels, len(ses))}
	}
	return record.Record{record.Of("shown", shown...), record.Of("caption", caption...)}
}

// Histogram returns the "edges" of bins for the finite ones among the "values", and the "heights":
// how many each bin has, or the sum of their "weights". It returns none if no value is finite.
// An "sd" of 0 says that the values differ only by rounding.
func Histogram(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "values", "weights", "sd")
	values, weights := given.Numbers(t, "values"), given.Numbers(t, "weights")
	if weights != nil && len(weights) != len(values) {
		t.Fail(fault.Argument, "there must be one of the `weights` for each of the `values`")
	}
	var finite []float64
	for _, value := range values {
		t.Spend(5)
		if isFinite(value) {
			finite = work.Append(t, finite, value)
		}
	}
	if finite == nil {
		return record.Record{record.Of[float64]("edges"), record.Of[float64]("heights")}
	}
	edges := binEdges(finite, given.Number(t, "sd", 1) == 0)
	heights := make([]float64, len(edges)-1)
	for i, value := range values {
		t.Spend(20)
		if !isFinite(value) {
			continue
		}
		bin, onEdge := slices.BinarySearch(edges[1:len(heights)], value)
		if onEdge {
			bin++
		}
		if weights == nil {
			heights[bin]++
		} else {
			heights[bin] += weights[i]
		}
	}
	return record.Record{record.Of("edges", edges...), record.Of("heights", heights...)}
}

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func binEdges(values []float64, isConstant bool) []float64 {
	low, high := slices.Min(values), slices.Max(values)
	if isConstant || low == high {
		halfWidth := max(0.5, math.Abs(low)/100)
		return []float64{low - halfWidth, low + halfWidth}
	}
	distinct := map[float64]bool{}
	for i := 0; i < len(values) && len(distinct) < mostBins; i++ {
		distinct[values[i]] = true
	}
	bins := float64(len(distinct))
	width := high/bins - low/bins
	// Whole numbers get bins of a whole width, centred on them. Otherwise some bins would cover
	// more numbers than others, and stand out for no reason.
	const halvesAreExact = 1 << 51
	isFraction := func(value float64) bool { return value != math.Trunc(value) || math.Abs(value) > halvesAreExact }
	if !slices.ContainsFunc(values, isFraction) {
		width = math.Ceil((high - low + 1) / mostBins)
		low, bins = low-0.5, math.Ceil((high-low+1)/width)
	}
	edges := make([]float64, int(bins)+1)
	for i := range edges {
		edges[i] = low + float64(float64(i)*width)
	}
	return edges
}
