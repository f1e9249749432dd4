package chain

import (
	"slices"
	"testing"

	"baberuth/core/matrix"
	"baberuth/core/random"
	"baberuth/core/work"
	"baberuth/internal/fixture"
)

// inTwoGroups forces on a small matrix the spells that only large ones get.
func inTwoGroups(t *work.Task, data *matrix.Data) *Rounds {
	r := NewRounds(t, data.Margins, data.Margins.Layout(), LatestStream)(t).(*Rounds)
	r.schedule, r.groups = schedule{matrix.Rows, matrix.Rows}, 2
	return r
}

func TestSpellsAreUniformOnceLongEnough(t *testing.T) {
	task, data := fixture.Task(t, 1), fixture.Parse(t, "110 100 100 010 001 001 011")
	r, all := inTwoGroups(task, data), len(fixture.Enumerate(data.Margins))
	for steps, uniform := range map[int]bool{100: true, spellRounds: false} {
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

// The hub needs this, since spells of different lengths do not commute.
func TestBackwardSpellsMirrorForwardOnes(t *testing.T) {
	for steps := range 4 * spellRounds {
		lengths := map[bool][]int{}
		for _, backward := range []bool{false, true} {
			for left := steps; left != 0; left -= nextSpell(left, backward) {
				lengths[backward] = append(lengths[backward], nextSpell(left, backward))
			}
		}
		if slices.Reverse(lengths[true]); !slices.Equal(lengths[false], lengths[true]) {
			t.Errorf("%d rounds: %v", steps, lengths)
		}
	}
}
