package chain

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model"
	"baberuth/internal/fixture"
)

func standingStill(m matrix.Margins) Factory {
	return func(t *work.Task) Chain { return &stillChain{stateHolder{state: m.New(t, m.Layout())}} }
}

// smallBlocks returns random masked matrices or graphs that are one block, and have few enough matrices to list.
func smallBlocks(t *testing.T, graph matrix.Graph, count int) (blocks []*matrix.Data) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(3, 4))
	for len(blocks) < count {
		free, _ := model.SplitFixed(task, fixture.SmallMasked(t, r, graph, 0.3))
		if free.Fixed == nil || len(fixture.EnumerateAround(free, 100)) < 2 {
			continue
		}
		parts := galeryser.MaskedBlocks(task, free, free.Fixed)
		if len(parts) == 1 && [2]int{len(parts[0].Rows), len(parts[0].Cols)} == free.Shape() {
			blocks = append(blocks, free)
		}
	}
	return blocks
}

// Rounds would hide a bias in the worms, so none are made.
func TestWormsAloneAreUniformWithAnyWeights(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(5, 6))
	for _, graph := range []matrix.Graph{matrix.NoGraph, matrix.Directed, matrix.Undirected} {
		for n, data := range smallBlocks(t, graph, 4) {
			worms := NewWorms(task, maskedBlockOf(task, data))
			for j := 0; n%2 == 1 && j < len(worms.columns); j++ {
				worms.columns[j].weight *= 0.5 + r.Float64()
			}
			if p := uniformP(task, data, worms.Around(standingStill(data.Margins)), 80); p < fixture.Significance {
				t.Errorf("%s: p = %g", fixture.Describe(data), p)
			}
		}
	}
}

func TestWormsThatFavourOneCellAreNotUniform(t *testing.T) {
	task, data := fixture.Task(t, 1), fixture.ParseMasked(t, "10.. 1100 1.01 0110 .01.")
	worms := NewWorms(task, maskedBlockOf(task, data))
	first := worms.movers[:worms.columns[0].count]
	worms.columns[0].span = span{first: uint32(len(worms.movers)), count: uint32(len(first) + 1)}
	worms.movers = append(append(worms.movers, first...), first[0])
	if p := uniformP(task, data, worms.Around(standingStill(data.Margins)), 40); p >= fixture.Significance {
		t.Errorf("p = %g", p)
	}
}

// The head here would stay at a heavy column for thousands of attempts, so many sweeps are given up.
func TestGivingUpSweepsAddsNoBias(t *testing.T) {
	task, data := fixture.Task(t, 1), fixture.ParseMasked(t, "10.0 .10. 0.11 .010")
	worms := NewWorms(task, maskedBlockOf(task, data))
	worms.columns[0].weight *= 200
	if p := uniformP(task, data, worms.Around(standingStill(data.Margins)), 100); p < fixture.Significance {
		t.Errorf("p = %g", p)
	}
}

// reversalP tests that a run leads from each matrix to each other as often as a run back leads the other way.
func reversalP(
	t *testing.T, all []string, c Reversible, steps int, back func(*work.Task, int, *random.Stream),
) float64 {
	task, stream, counts := fixture.Task(t, 1), random.Stream(2), map[[2]string][2]float64{}
	for _, text := range all {
		start := fixture.Parse(t, text).Matrix
		for n := range 6000 {
			c.Reset(task, start)
			[]func(*work.Task, int, *random.Stream){c.Run, back}[n%2](task, steps, &stream)
			var ends [2]string
			ends[n%2], ends[1-n%2] = text, fixture.Format(c.State())
			own := counts[ends]
			own[n%2]++
			counts[ends] = own
		}
	}
	sum := 0.0
	for _, own := range counts {
		sum += (own[0] - own[1]) * (own[0] - own[1]) / (own[0] + own[1])
	}
	return distuv.ChiSquared{K: float64(len(counts))}.Survival(sum)
}

func TestHardCasesRunBackward(t *testing.T) {
	task := fixture.Task(t, 1)
	masked := fixture.ParseMasked(t, "10.. 1100 1.01 0110 .01.")
	block := maskedBlockOf(task, masked)
	withWorms := NewWorms(task, block).Around(block.Trades(task))(task).(Reversible)
	all := fixture.EnumerateAround(masked, 100)
	if p := reversalP(t, all, withWorms, 3, withWorms.RunBackward); p < fixture.Significance {
		t.Errorf("worms: p = %g", p)
	}

	m := matrix.Margins{Rows: []int{2, 2, 1, 1}, Cols: []int{3, 2, 1}}
	lonely := NewRounds(task, m, m.Layout(), RoundsOptions{StreamVersion: HardCasesStream})(task).(*Rounds)
	for side := range lonely.sides {
		lonely.sides[side].extraTrades = &extraTrades{order: []uint32{0, 1, 2}, searches: []search{{high: 3}}, count: 1}
	}
	lonely.lonelyPairs = make([]kernel.Pair, 1)
	all = fixture.Enumerate(m)
	if p := reversalP(t, all, lonely, 1, lonely.RunBackward); p < fixture.Significance {
		t.Errorf("extra trades: p = %g", p)
	}
	if p := reversalP(t, all, lonely, 1, lonely.Run); p >= fixture.Significance {
		t.Errorf("extra trades in the same order both ways passed with p = %g", p)
	}
}
