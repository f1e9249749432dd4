package calibrate

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// A few lines can mix far more slowly than the rest. Take two mainlands that both hold every common
// species, and each a few endemics. They can exchange endemics only when the two mainlands, or two
// of the endemics, happen to be paired. So few cells do not show in the overlap of a large matrix.
// The slowest pattern therefore gives a second estimate of the length, which can override that of
// the pilots.

// Cell is the index of a row and of a column in the sorted margins.
type Cell [2]int

// relaxationTimes says how long a run must be, in relaxation times of the slowest pattern. In one
// relaxation time, a pattern's autocorrelation falls by a factor of e.
type relaxationTimes struct {
	enough float64 // the pilots' length is kept if it is at least this long
	ample  float64 // otherwise this replaces it, with a margin for the odds model's error
}

var (
	// A null that starts from a hub is two runs away from the data, so each run can be shorter than
	// for a null that starts at the data.
	viaHub   = relaxationTimes{enough: 3, ample: 4}
	fromData = relaxationTimes{enough: 4.5, ample: 6}
)

const (
	// In a block with at most fewCells presences, or absences, the pilots can almost see single
	// cells, and the odds model is at its least accurate. So the pilots' length is kept if it
	// reaches enoughForFewCells relaxation times.
	fewCells, enoughForFewCells = 128, 1.5

	// A chain is lengthened without asking if a null then costs at most affordableNullCost
	// nanoseconds, or if it costs at most maxLengthening times the pilots' choice and at most
	// maxNullCost. Beyond that the user gets a warning, and decides whether a few cells are worth
	// the time.
	affordableNullCost, maxLengthening, maxNullCost = 50_000_000, 40, 3_000_000_000
)

// lengthenedFor returns l with enough steps for a pattern with the given decay rate. If those are
// too costly, it sets Wanted and Slowest instead. One step takes about stepCost nanoseconds.
func (l Length) lengthenedFor(slowest decayRate, m matrix.Margins, times relaxationTimes, stepCost float64) Length {
	if chain.MinorityCells(m) <= fewCells {
		times.enough = enoughForFewCells
	}
	// A step multiplies the autocorrelation by 1 - lost, so it is worth -ln(1 - lost) relaxation
	// times. This approximation is within 4% of that for lost up to a half.
	rate := slowest.lost / (1 - float64(slowest.lost/2))
	if rate*float64(l.Steps) >= times.enough {
		return l
	}
	needed := 2 * math.Ceil(min(times.ample/rate, 1<<53)/2) // even, and small enough to convert to an int
	if needed*stepCost <= max(affordableNullCost, min(maxLengthening*float64(l.Steps)*stepCost, maxNullCost)) {
		l.Steps, l.lengthened = int(needed), true
	} else {
		l.Wanted, l.Slowest = int(needed), slowest.at
	}
	return l
}

// roundsRate returns the decay rate of the slowest pattern in one round.
func roundsRate(t *work.Task, m matrix.Margins, rounds *chain.Rounds) decayRate {
	p, renewed := newPatterns(t, m), [2][][]float64{}
	first, only := rounds.OnlySide()
	for side := range matrix.Side(2) {
		if side == first || !only {
			renewed[side] = p.renewedInRound(t, side, rounds.Partners(t, side, p.classes[side].sizes))
		}
	}
	slowest := p.slowest(renewed)
	if !only {
		slowest.lost = 1 - math.Sqrt(1-slowest.lost) // the rate was for two rounds, one on each side
	}
	return slowest
}

// halfWeightRenewals sets how much the precomputed pairings are discounted. If all of them together
// renew a pattern this many times, they count for half. It was tuned by runs on sparse matrices
// with a few very rich lines.
const halfWeightRenewals = 2.5

// renewedInRound is renewed for the default chain, which mostly reuses precomputed pairings. If
// those hold only a few useful meetings for an average line, they hold none for some lines, which
// can then change only in the rounds with fresh pairings. So their contribution is discounted.
func (p *patterns) renewedInRound(t *work.Task, side matrix.Side, partners chain.Partners) [][]float64 {
	renewed := p.renewed(t, side, partners.Fresh, trade)
	varianceOf := func(own, other int) float64 {
		sets := [2]int{own, other}
		return p.variances[sets[side]][sets[side.Other()]] + negligible
	}
	if partners.PrecomputedCount > 0 {
		for own, precomputed := range p.renewed(t, side, partners.Precomputed, trade) {
			for other, variance := range precomputed {
				times := float64(partners.PrecomputedCount) * variance / varianceOf(own, other)
				renewed[own][other] += variance * times * times / (float64(times*times) + halfWeightRenewals*halfWeightRenewals)
			}
		}
	}
	if partners.Extra != nil {
		// Extra trades follow one another among few lines, so each partly renews what another has.
		for own, extra := range p.renewed(t, side, partners.Extra, trade) {
			for other, variance := range extra {
				renewed[own][other] += givenSum(variance, max(0, varianceOf(own, other)-renewed[own][other]))
			}
		}
	}
	return renewed
}

// rowPairsRate returns the decay rate of the slowest pattern in one step, where a step applies the
// move to one uniformly chosen pair of rows.
func rowPairsRate(t *work.Task, m matrix.Margins, step move) decayRate {
	p := newPatterns(t, m)
	meetings, pairs := chain.UniformMeetings(p.classes[matrix.Rows].sizes), float64(len(m.Rows))/2
	return p.slowest([2][][]float64{matrix.Rows: p.renewed(t, matrix.Rows, meetings,
		func(inside, outside, chance float64) float64 {
			return step(inside, outside, chance) / pairs
		})})
}

// trialSwapRate returns the decay rate of the slowest pattern in one attempted swap. An attempt
// picks a pair of minority cells, not a pair of rows, so the sum over swaps is scaled by the ratio
// of the numbers of such pairs.
func trialSwapRate(t *work.Task, m matrix.Margins) decayRate {
	rows, minority := float64(len(m.Rows)), float64(chain.MinorityCells(m))
	return rowPairsRate(t, m, func(inside, outside, chance float64) float64 {
		return everySwap(inside, outside, chance) * rows * (rows - 1) / (minority * (minority - 1))
	})
}
