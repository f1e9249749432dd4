package chain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
	"baberuth/core/model"
	"baberuth/internal/fixture"
)

func maskedBlockOf(t *work.Task, data *matrix.Data) *MaskedBlock {
	free, _ := model.SplitFixed(t, data)
	return NewMaskedBlock(t, free.Margins, free.Fixed, data.Graph == matrix.Undirected)
}

func uniformP(t *work.Task, data *matrix.Data, newChain Factory, steps int) float64 {
	c, stream, draws := newChain(t), random.Stream(1), make([]string, 4000)
	for n := range draws {
		c.Reset(t, data.Matrix)
		c.Run(t, steps, &stream)
		draws[n] = fixture.Format(c.State())
	}
	return fixture.UniformP(draws, len(fixture.EnumerateAround(data, 100)))
}

func TestOnlyLoopsReachEveryMatrix(t *testing.T) {
	triangle := fixture.Parse(t, "010 001 100")
	hexagon := fixture.ParseMasked(t, "01...0 100... .001.. ..100. ...001 0...10")
	triangle.Graph, hexagon.Graph = matrix.Directed, matrix.Undirected
	task := fixture.Task(t, 1)
	for _, data := range []*matrix.Data{triangle, hexagon, fixture.LongCycle(t, 6),
		fixture.ParseMasked(t, "10... .10.. 0.10. ...10 ..0.1")} {
		masked := maskedBlockOf(task, data)
		rules := []Factory{masked.Switches(task)}
		if !masked.Symmetric {
			rules = append(rules, masked.Trades(task))
		}
		for _, newChain := range rules {
			with, without := uniformP(task, data, masked.WithExtraMoves(newChain), 100), uniformP(task, data, newChain, 100)
			if with < fixture.Significance || without >= fixture.Significance {
				t.Errorf("%s: p = %g with loops, and %g without", fixture.Describe(data), with, without)
			}
		}
	}
}

// stillChain never moves, which leaves all the mixing to the extra moves.
type stillChain struct{ stateHolder }

func (*stillChain) Run(*work.Task, int, *random.Stream)         {}
func (*stillChain) RunBackward(*work.Task, int, *random.Stream) {}

// Trades would hide a bias in the extra moves, so none are made. The totals are unequal, so that
// local swaps need their Hastings correction.
func TestExtraMovesAloneAreUniform(t *testing.T) {
	task := fixture.Task(t, 1)
	for text, graph := range map[string]matrix.Graph{
		"10.. 1100 1.01 0110 .01.": matrix.NoGraph, "0111.0 10.0.0 1.0001 100010 ..0100 001000": matrix.Undirected,
	} {
		data := fixture.ParseMasked(t, text)
		data.Graph = graph
		masked := maskedBlockOf(task, data)
		for _, loops := range []int{1, 20} {
			newChain := func(t *work.Task) Chain {
				c := masked.WithExtraMoves(standingStill(data.Margins))(t).(*withExtraMoves)
				c.loops = loops
				return c
			}
			if p := uniformP(task, data, newChain, 50+400/loops); p < fixture.Significance || !masked.HasHalfFixedLines() {
				t.Errorf("%s, %d loop moves at once: p = %g", text, loops, p)
			}
		}
	}
}

// The hash table here has only 32 slots, so cells collide in most rounds.
func TestSwitchesAreUniformDespiteCollisions(t *testing.T) {
	task := fixture.Task(t, 1)
	for text, graph := range map[string]matrix.Graph{
		"01110 00100 10000 10000 01000": matrix.Directed, "011100 101000 110010 100001 001000 000100": matrix.Undirected,
	} {
		data := fixture.Parse(t, text)
		data.Graph = graph
		newChain := maskedBlockOf(task, data).Switches(task)
		hashed := func(t *work.Task) Chain {
			c := newChain(t).(*switches)
			table := &hashedCells{numbering: c.taken.(*packedCells).numbering, words: make([]uint64, 1)}
			for vertex := range uint32(len(data.Margins.Rows)) {
				table.fixed = append(table.fixed, cell{vertex, vertex})
			}
			c.taken = table
			return c
		}
		if p := uniformP(task, data, hashed, 1000); p < fixture.Significance {
			t.Errorf("%s: p = %g", text, p)
		}
	}
}

func TestBothWaysToSortTheEdgesAgree(t *testing.T) {
	task := fixture.Task(t, 1)
	for _, graph := range []matrix.Graph{matrix.Directed, matrix.Undirected} {
		data := fixture.HeavyTailedGraph(t, 2000, 3000, 0.7, graph)
		c, stream := maskedBlockOf(task, data).Switches(task)(task).(*switches), random.Stream(1)
		c.Reset(task, data.Matrix)
		c.Run(task, 2, &stream)
		byRow := matrix.NewLists(task, data.Margins.Rows, 2000)
		c.byColumn = nil
		c.writeLists(task, byRow)
		if !slices.Equal(byRow.Items(), c.State().(*matrix.Lists).Items()) {
			t.Errorf("%s: they differ", matrix.GraphNames[graph])
		}
	}
}

func TestClearFixedCellsEmptiesThemAndKeepsTheTotals(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	for range 500 {
		free, _ := model.SplitFixed(task, fixture.SmallMasked(t, r, matrix.Directed, r.Float64()))
		built := galeryser.Build(task, free.Margins, matrix.Descending(task, free.Margins.Rows), nil)
		maskedBlockOf(task, free).ClearFixedCells(task, built)
		if got := fixture.MarginsOf(built); matrix.Overlap(task, built, free.Fixed.Matrix) > 0 ||
			!slices.Equal(got.Rows, free.Margins.Rows) || !slices.Equal(got.Cols, free.Margins.Cols) {
			t.Fatalf("%s became %s", fixture.Describe(free), fixture.Format(built))
		}
	}
}
