package webs

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/statistics"
)

func init() {
	statistics.RegisterForLines(statistics.Statistic{
		Name: "d_prime", Unit: statistics.PerSpecies, Low: lessSpecialized, High: moreSpecialized,
		MaxValue: statistics.AtMostOne,
	}.OfValues(), func(*work.Task, statistics.Study) statistics.LineFormula { return new(dPrime).evaluate })
}

// dPrime is the specialization d' of Blüthgen et al. (2006). A species' d is the divergence of its shares in
// the sites from the sites' shares of the total. That is scaled between the least that its sum allows and
// the most, which it has if it is alone in its sites.
//
// The work is done on a species' score, Σ x ln(x / c), where x is its value in a site whose sum is c. For one
// species, d rises in step with that, and is at its most when the score is 0.
type dPrime struct {
	last      lastSums
	siteLogs  []float64 // of each site's sum
	lowest    []float64 // for each species, the least score that its sum allows
	lowestFor map[float64]float64

	// Scratch space for lowestScore, with the sites in descending order of sum.
	sortedLogs, counts []float64
	cheapest           heap
}

func (d *dPrime) evaluate(t *work.Task, in *statistics.Input, values []float64) {
	w := webOf(t, in)
	if d.last.update(t, w) {
		d.prepare(t, w, in)
	}
	copy(values, w.concentrations[in.Species])
	w.eachLink(t, in.Species, func(species, site uint32, value float64) {
		values[species] -= float64(value * d.siteLogs[site])
	})
	for species, score := range values {
		score = min(score, 0) // but for rounding it is
		values[species] = shareOfRange(score, min(d.lowest[species], score), 0, w.sums[in.Species][species])
	}
}

// prepare does the work that depends only on the sums.
func (d *dPrime) prepare(t *work.Task, w *web, in *statistics.Input) {
	sites, species := in.Species.Other(), w.sums[in.Species]
	d.siteLogs, d.sortedLogs = logsOf(t, d.siteLogs, w.sums[sites]), logsOf(t, d.sortedLogs, d.last.descending[sites])
	if d.lowestFor == nil {
		const bytesPerEntry = 40
		t.Claim(bytesPerEntry*float64(len(species)), "d_prime", "")
		d.lowest, d.lowestFor = work.Make[float64](t, len(species)), map[float64]float64{}
	}
	clear(d.lowestFor)
	for k, sum := range species {
		score, isKnown := d.lowestFor[sum]
		if !isKnown {
			score = d.lowestScore(t, w, d.last.descending[sites], sum)
			d.lowestFor[sum] = score
		}
		d.lowest[k] = score
		t.Spend(30)
	}
}

func logsOf(t *work.Task, buffer, values []float64) []float64 {
	buffer, logs := work.Resize(t, buffer, len(values)), tableOfLogs()
	for n, value := range values {
		buffer[n] = logs.log(value)
	}
	t.Spend(20 * len(values))
	return buffer
}

// lowestScore returns the score of a species with that sum that follows the sites' sums, which must be descending.
// Fractions can follow them exactly. Counts are rounded down, and each unit that is left over goes where
// the score rises least.
func (d *dPrime) lowestScore(t *work.Task, w *web, sites []float64, sum float64) (score float64) {
	logs := tableOfLogs()
	if !w.isWhole {
		return logs.xLogX(sum) - float64(sum*logs.log(w.total))
	}
	sites = sites[:min(len(sites), int(sum))] // a unit would sooner go to an empty one of these than to a smaller site
	d.counts, d.cheapest = work.Resize(t, d.counts, len(sites)), work.Resize(t, d.cheapest, len(sites))
	saving := func(site int) float64 { // minus what one more unit there adds to the score
		x := d.counts[site]
		if x >= sites[site] {
			return math.Inf(-1)
		}
		return d.sortedLogs[site] - (logs.xLogX(x+1) - logs.xLogX(x))
	}
	left := sum
	for site, siteSum := range sites {
		d.counts[site] = math.Floor(sum * siteSum / w.total)
		d.cheapest[site], left = entry{priority: saving(site), item: site}, left-d.counts[site]
	}
	d.cheapest.arrange()
	for ; left > 0; left-- {
		site := d.cheapest[0].item
		d.counts[site]++
		d.cheapest.lowerFirst(saving(site))
	}
	for site, x := range d.counts {
		score += logs.xLogX(x) - float64(x*d.sortedLogs[site])
	}
	t.Spend(100 * len(sites))
	return score
}
