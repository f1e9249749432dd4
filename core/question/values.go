package question

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
)

// Ignores reports whether the user asked for the values to be kept, and the statistic does not read them.
func (q Question) Ignores(t *work.Task, s statistics.Statistic) bool {
	values := q.Study.Data.Values
	if s.Bind == nil || s.ReadsValues || s.IsDiagnostic() || values == nil {
		return false
	}
	dealsCounts := q.Model != "" && model.Find(t, q.Model, q.Study.Species).Counts
	areAsked := q.Abundances || q.those(func(s statistics.Statistic) bool { return s.Needs.Any(statistics.Values) }) != ""
	return dealsCounts || areAsked && slices.ContainsFunc(values, func(value float64) bool { return value != 1 })
}

// Ignored returns the words for the statistics that ignore the values while others read them, or "".
func (q Question) Ignored(t *work.Task) string {
	ignoring := q.those(func(s statistics.Statistic) bool { return q.Ignores(t, s) })
	if ignoring == "" || q.those(readsValues) == "" {
		return ""
	}
	return "only presences, not the values, were read by " + ignoring
}

func readsValues(s statistics.Statistic) bool { return s.ReadsValues }

func unreadValues(t *work.Task, q Question) string {
	ignoring := q.those(func(s statistics.Statistic) bool { return q.Ignores(t, s) })
	if ignoring == "" || q.those(readsValues) != "" {
		return ""
	}
	advice := "leave `abundances` out"
	if q.Sampler != nil && q.model(t).Counts {
		advice = fmt.Sprintf("use model = %q", model.Default)
	}
	if reading := listed(statistics.OfUnit(q.Unit), readsValues); reading != "" && q.IsChosen {
		advice += "; the built-in statistics that read values are " + reading
	}
	return "the values were kept, but no statistic reads them: only presences count for " + ignoring +
		"; to test presences, " + advice
}

// LostSums returns the words for a statistic of webs under a model that shuffles the values, or "". That evens out the
// sums of a side's lines, and such a statistic tells that from the data even if no line has any preference. It gets no
// warning, since this is a usual null for amounts that are not counts.
func (q Question) LostSums(t *work.Task, s statistics.Statistic) string {
	if q.Sampler == nil || !s.Needs.Any(statistics.Values) || s.ReadsSums { // unequalSums speaks for those
		return ""
	}
	kind, way := q.model(t), q.Sampler.Options().Abundances
	var lost []string
	for side, isKept := range kind.Sums(way) {
		if !isKept && way != model.Carried && !way.IsRegional() {
			lost = append(lost, matrix.Side(side).Plural())
		}
	}
	if lost == nil {
		return ""
	}
	return "the nulls do not keep the sums of the " + strings.Join(lost, " or the ") + ", which alone can cause this"
}

// unequalSums finds sites whose sums, such as depths of sequencing, differ by more than the nulls let them. A
// statistic that reads the sums then tells that from the nulls, whatever the communities are like.
func unequalSums(t *work.Task, q Question) string {
	const (
		// In trials on multinomial samples, the test kept its level up to about this ratio of the sums' variances.
		harmlessRatio = 1.5
		largeSpread   = 0.5 // an sd of this share of the mean dominates the statistic, whatever the nulls do
	)
	kind, data, sites := q.model(t), q.Sampler.Data(), q.Study.Species.Other()
	reading := q.those(func(s statistics.Statistic) bool { return s.ReadsSums })
	if reading == "" || data.Values == nil || kind.Reorders || kind.Sums(q.Sampler.Options().Abundances)[sites] {
		return ""
	}
	sums := data.Sums(t)[sites]
	mean, variance := meanAndVariance(sums)
	byChance := 1 + float64(2*math.Sqrt(2/float64(len(sums)-1))) // a variance of few sites is uncertain
	spread := math.Sqrt(variance) / mean
	if !(spread > largeSpread || variance > max(harmlessRatio, byChance)*varianceInNulls(t, q.Sampler, sites)) {
		return ""
	}
	return fmt.Sprintf("the sums of the sites vary by %.0f%% and the nulls do not keep them, so %s may be significant "+
		`through sampling depth alone; use model = "table" for counts, or else make the sums equal first`,
		100*spread, reading)
}

// varianceInNulls returns the variance of the sums of a side's lines, averaged over a few nulls.
func varianceInNulls(t *work.Task, s *sampler.Sampler, side matrix.Side) float64 {
	var variances [8]float64
	lines := work.UpTo[uint32](t, s.Data().Shape()[side])
	s.Each(t, sampler.Selection{Count: len(variances)}, func(t *work.Task) sampler.Visitor {
		sums := work.Make[float64](t, len(lines))
		return func(t *work.Task, position int, null model.Null) {
			null.View(t).EachLine(t, side, lines, func(line int, _ []uint32, values []float64) {
				sums[line] = numeric.Sum(values)
			})
			_, variances[position] = meanAndVariance(sums)
		}
	})
	return numeric.Sum(variances[:]) / float64(len(variances))
}

// meanAndVariance sums in order, since gonum's digits depend on the CPU.
func meanAndVariance(values []float64) (mean, variance float64) {
	mean = numeric.Sum(values) / float64(len(values))
	for _, value := range values {
		variance += float64((value - mean) * (value - mean))
	}
	return mean, variance / float64(len(values)-1)
}
