package chain

import (
	"slices"
	"testing"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/internal/fixture"
)

// inTwoGroups makes a small matrix pair its rows within groups, as only large ones normally do.
func inTwoGroups(t *work.Task, data *matrix.Data) *Rounds {
	r := NewRounds(t, data.Margins, data.Margins.Layout(), RoundsOptions{StreamVersion: UsualStream})(t).(*Rounds)
	r.schedule, r.groups = schedule{matrix.Rows, matrix.Rows}, 2
	return r
}

func TestGroupedRoundsAreUniformOnceLongEnough(t *testing.T) {
	task, data := fixture.Task(t, 1), fixture.Parse(t, "110 100 100 010 001 001 011")
	r, all := inTwoGroups(task, data), len(fixture.Enumerate(data.Margins))
	for steps, uniform := range map[int]bool{100: true, roundsPerGrouping: false} {
		nulls, stream := make([]string, 15*all), random.Stream(1)
		for i := range nulls {
			r.Reset(task, data.Matrix)
			r.Run(task, steps, &stream)
			nulls[i] = fixture.Format(r.State())
		}
		if p := fixture.UniformP(nulls, all); p >= fixture.Significance != uniform {
			t.Errorf("%d rounds: p = %g", steps, p)
		}
	}
}

// The hub needs this, because groupings that last different numbers of rounds do not commute.
func TestBackwardGroupingsMirrorForwardOnes(t *testing.T) {
	for steps := range 4 * roundsPerGrouping {
		lengths := map[bool][]int{}
		for _, backward := range []bool{false, true} {
			for left := steps; left != 0; left -= roundsInNextGrouping(left, backward) {
				lengths[backward] = append(lengths[backward], roundsInNextGrouping(left, backward))
			}
		}
		slices.Reverse(lengths[true])
		if !slices.Equal(lengths[false], lengths[true]) {
			t.Errorf("%d rounds: %v", steps, lengths)
		}
	}
}

func TestFrugalRoundsDrawThePairingsThatOthersStore(t *testing.T) {
	task := fixture.Task(t, 1)
	for rows := 2; rows <= fewRows; rows++ {
		m := matrix.Margins{Rows: slices.Repeat([]int{1}, rows), Cols: []int{rows / 2, rows - rows/2}}
		stored, frugal := newPairing(task, m, UsualStream), newPairing(task, m, UsualStream)
		stored.precompute(task, m, false)
		frugal.precompute(task, m, true)
		next := func(p *pairing, stream random.Stream) []kernel.Pair {
			choice := stream.Uint64()
			pairs := p.pickStored(choice)
			if pairs == nil {
				pairs = make([]kernel.Pair, rows/2)
				p.drawChosen(choice, pairs, make([]uint32, rows), &stream)
			}
			return pairs
		}
		for stream := range random.Stream(1000) {
			if want, got := next(stored, stream), next(frugal, stream); !slices.Equal(got, want) {
				t.Fatalf("%d rows: %v, want %v", rows, got, want)
			}
		}
	}
}
