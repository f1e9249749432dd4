package figure

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/summary"
)

// series is some of a test's values that share a panel.
type series struct {
	title  string
	values []int32
	x      []float64
	ticks  []string // the name of each value, or nil if x says all
	joined bool     // whether a line runs through them
}

// Curves lays out a test of the whole matrix that has too many values for a histogram each. Values that come in
// an order, such as a rich-club curve, make a line over the nulls' band. Otherwise those of groups stand side
// by side. The host gives the name of each "statistic", the nulls' "mean", the "p" to mark, and any groups.
// A "kind" of "curve" or "histogram" overrides the choice.
//
// The answer has the "titles" of the panels, and none if histograms suit better. For each point it has its
// "panel", the "value" that it shows, its "x", any "ticks", and whether it "passed".
func Curves(t *work.Task, given record.Record) record.Record {
	given.Allow(t, append([]string{"statistic", "mean", "p", "is_adjusted", "kind"}, groupFields...)...)
	labels, means, p := given.Texts(t, "statistic"), given.Numbers(t, "mean"), given.Numbers(t, "p")
	if len(means) != len(labels) || len(p) != len(labels) {
		t.Fail(fault.Argument, "to be plotted, each `statistic` needs its `mean` and its `p`")
	}
	const automatic, curve = 0, 1
	kind := t.ChooseByPrefix("kind", given.Text(t, "kind", "auto"), []string{"auto", "curve", "histogram"})
	var panels []series
	if kind == curve || kind == automatic && len(labels) > mostPanels {
		panels = orderedSeries(t, labels, means, kind == curve)
		if panels == nil {
			panels = seriesOfGroups(t, labels, given)
		}
	}
	if panels == nil && kind == curve {
		panels = []series{sideBySide("", work.UpTo[int32](t, len(labels)), labels)}
		panels[0].joined = true
	}
	return describeSeries(t, panels, p, given.Flag(t, "is_adjusted"))
}

var endsInNumber = regexp.MustCompile(`^(.*?)([0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?)$`)

// orderedSeries returns a series for each run of labels that differ only in a last number, which rises or falls.
// It returns nil unless all the values are in a few such runs. Labels such as "plot12" are often mere names,
// so those must also have a smooth curve of means, unless the user insists.
func orderedSeries(t *work.Task, labels []string, means []float64, insists bool) (all []series) {
	for value, name := range labels {
		t.Spend(1000)
		parts := endsInNumber.FindStringSubmatch(name)
		if parts == nil {
			return nil
		}
		if stem, isNegative := strings.CutSuffix(parts[1], "-"); isNegative && isWholeLabel(stem) {
			parts[1], parts[2] = stem, "-"+parts[2]
		}
		if len(all) == 0 || all[len(all)-1].title != parts[1] {
			all = append(all, series{title: parts[1], joined: true})
		}
		if len(all) > mostPanels {
			return nil
		}
		last := &all[len(all)-1]
		x, _ := strconv.ParseFloat(parts[2], 64)
		last.values, last.x = work.Append(t, last.values, int32(value)), work.Append(t, last.x, x)
	}
	const fewestPoints = 4
	for n, s := range all {
		isCurve := insists || isWholeLabel(s.title) || isSmooth(means[s.values[0]:][:len(s.values)])
		if len(s.x) < fewestPoints || !isMonotone(s.x) || !isCurve {
			return nil
		}
		all[n].title = strings.TrimRight(s.title, ":_. ")
	}
	return all
}

// isWholeLabel reports whether a number that follows this stem is a label by itself.
func isWholeLabel(stem string) bool { return stem == "" || strings.HasSuffix(stem, ":") }

func isMonotone(x []float64) bool {
	for n := 1; n < len(x); n++ {
		if !((x[n]-x[n-1])*(x[1]-x[0]) > 0) {
			return false
		}
	}
	return true
}

// isSmooth reports whether a curve travels little further than once up and once down.
func isSmooth(curve []float64) bool {
	curve = slices.DeleteFunc(slices.Clone(curve), func(y float64) bool { return !isFinite(y) })
	travelled := 0.0
	for n := 1; n < len(curve); n++ {
		travelled += math.Abs(curve[n] - curve[n-1])
	}
	return len(curve) > 1 && travelled <= 2.5*(slices.Max(curve)-slices.Min(curve))
}

// seriesOfGroups returns a series for each statistic, with its value in each group. It returns nil if there
// are no groups, or too many statistics.
func seriesOfGroups(t *work.Task, labels []string, given record.Record) (all []series) {
	if readBlocks(t, given, len(labels)) == nil {
		return nil
	}
	groups := given.Texts(t, "groups")
	for value, code := range given.Words(t, "group_codes") {
		statistic := strings.TrimPrefix(labels[value], groups[code]+":")
		n := slices.IndexFunc(all, func(s series) bool { return s.title == statistic })
		if n < 0 {
			n, all = len(all), append(all, series{title: statistic})
		}
		if len(all) > mostPanels {
			return nil
		}
		all[n].values, all[n].ticks = append(all[n].values, int32(value)), append(all[n].ticks, groups[code])
	}
	for n, s := range all {
		all[n] = sideBySide(s.title, s.values, s.ticks)
	}
	return all
}

func sideBySide(title string, values []int32, ticks []string) series {
	s := series{title: title, values: values}
	for n := range values {
		s.x = append(s.x, float64(n+1))
	}
	if len(ticks) <= mostNamed {
		s.ticks = ticks
	}
	return s
}

func describeSeries(t *work.Task, panels []series, p []float64, isAdjusted bool) record.Record {
	var titles, ticks []string
	var joined, named, passed []bool
	var panelOf, values []int32
	var x []float64
	for n, s := range panels {
		if s.title == "" {
			s.title = "statistic"
		}
		titles, joined, named = append(titles, label(s.title)), append(joined, s.joined), append(named, s.ticks != nil)
		values, x = work.Append(t, values, s.values...), work.Append(t, x, s.x...)
		ticks = append(ticks, s.ticks...)
		ticks = work.Resize(t, ticks, len(values))
		for _, value := range s.values {
			panelOf, passed = append(panelOf, int32(n)), append(passed, p[value] <= summary.Level)
		}
	}
	which := "p"
	if isAdjusted {
		which = "adjusted p"
	}
	caption := fmt.Sprintf("Grey: the median and the central 95%% of the nulls. Filled: %s <= %g.", which, summary.Level)
	return record.Record{
		record.Of("titles", titles...), record.Of("joined", joined...), record.Of("named", named...),
		record.Of("panel", panelOf...), record.Of("value", values...), record.Of("x", x...), record.Of("ticks", ticks...),
		record.Of("passed", passed...), record.Of("caption", caption),
	}
}
