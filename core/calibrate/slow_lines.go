package calibrate

import (
	"math"

	"baberuth/core/chain"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// A few lines can mix far more slowly than the rest. Two mainlands with their endemics
// exchange them only when they, or two endemics, happen to be paired. The pilots cannot see
// that in the overlap of a large matrix, so the slowest pattern sets a second length.

// Cell is a row and a column of sorted margins.
type Cell [2]int

// wait says how many relaxation times a null must run. In each, the memory of the slowest
// pattern falls by a factor of e.
type wait struct {
	enough float64 // for the pilots' length to stand
	ample  float64 // for a length that replaces it, with room for the odds model's error
}

var (
	// A null lies two legs from the data, so it forgets the data twice over.
	twoLegs = wait{enough: 3, ample: 4}
	oneLeg  = wait{enough: 4.5, ample: 6}
)

const (
	// With at most this many presences, or absences, the pilots come close to seeing
	// single cells and the odds model is at its roughest, so they need less to be believed.
	fewMarks, enoughForFewMarks = 128, 1.5

	// A null may take affordableNull nanoseconds unasked, or mostLengthening times as long as
	// the pilots chose, up to dearestNull. Beyond that, the user decides what a few cells are worth.
	affordableNull, mostLengthening, dearestNull = 50_000_000, 40, 3_000_000_000
)

// covering returns the length, made long enough for a pattern with that pace per step.
// A step takes about stepCost nanoseconds.
func (l Length) covering(slowest pace, m matrix.Margins, w wait, stepCost float64) Length {
	if chain.Marks(m) <= fewMarks {
		w.enough = enoughForFewMarks
	}
	// The memory falls by 1 - lost in a step, and this is within 4% of its logarithm up to a half.
	rate := slowest.lost / (1 - float64(slowest.lost/2))
	if rate*float64(l.Steps) >= w.enough {
		return l
	}
	needed := 2 * math.Ceil(min(w.ample/rate, 1<<53)/2)
	if needed*stepCost <= max(affordableNull, min(mostLengthening*float64(l.Steps)*stepCost, dearestNull)) {
		l.Steps = int(needed)
	} else {
		l.Wanted, l.Slowest = int(needed), slowest.at
	}
	return l
}

// roundsPace returns the slowest pace per round.
func roundsPace(t *work.Task, m matrix.Margins, rounds *chain.Rounds) pace {
	p, renewed := newPatterns(t, m), [2][][]float64{}
	first, only := rounds.OnlySide()
	for side := range matrix.Side(2) {
		if side == first || !only {
			renewed[side] = p.renewedInRound(t, side, rounds.Partners(t, side, p.classes[side].sizes))
		}
	}
	slowest := p.slowest(renewed)
	if !only {
		slowest.lost = 1 - math.Sqrt(1-slowest.lost)
	}
	return slowest
}

// fewRenewals is the number of times that all the stocked matchings together must renew a
// pattern for half of that to count. Runs on sparse matrices with hubs set it.
const fewRenewals = 2.5

// renewedInRound is renewed for the default chain. Where the stock holds few useful meetings
// for an average line, it holds none for some, and those must wait for the fresh rounds.
func (p *patterns) renewedInRound(t *work.Task, side matrix.Side, partners chain.Partners) [][]float64 {
	renewed := p.renewed(t, side, partners.Fresh, trade)
	if partners.Matchings == 0 {
		return renewed
	}
	for own, stocked := range p.renewed(t, side, partners.Stocked, trade) {
		for other, variance := range stocked {
			sets := [2]int{own, other}
			times := float64(partners.Matchings) * variance / (p.variances[sets[side]][sets[side.Other()]] + negligible)
			renewed[own][other] += variance * times * times / (float64(times*times) + fewRenewals*fewRenewals)
		}
	}
	return renewed
}

// rowPairsPace returns the slowest pace per step, where a step is a move of one uniform pair of rows.
func rowPairsPace(t *work.Task, m matrix.Margins, step move) pace {
	p := newPatterns(t, m)
	meetings, pairs := chain.UniformMeetings(p.classes[matrix.Rows].sizes), float64(len(m.Rows))/2
	return p.slowest([2][][]float64{matrix.Rows: p.renewed(t, matrix.Rows, meetings, func(inside, outside, chance float64) float64 {
		return step(inside, outside, chance) / pairs
	})})
}

// trialSwapPace returns the slowest pace per attempt, which picks any one swap from the pairs of marks.
func trialSwapPace(t *work.Task, m matrix.Margins) pace {
	rows, marks := float64(len(m.Rows)), float64(chain.Marks(m))
	return rowPairsPace(t, m, func(inside, outside, chance float64) float64 {
		return everySwap(inside, outside, chance) * rows * (rows - 1) / (marks * (marks - 1))
	})
}
