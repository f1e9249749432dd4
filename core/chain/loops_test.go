package chain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/random"
	"baberuth/core/work"
	"baberuth/internal/fixture"
)

func spaceOf(t *work.Task, data *matrix.Data) *Space {
	free, _ := model.Separate(t, data)
	return NewSpace(t, free.Margins, free.Fixed, data.Graph == matrix.Undirected)
}

func uniformP(t *work.Task, data *matrix.Data, rule Rule) float64 {
	c, stream, draws := rule(t), random.Stream(1), make([]string, 4000)
	for n := range draws {
		c.Reset(t, data.Matrix)
		c.Run(t, 200, &stream)
		draws[n] = fixture.Format(c.State())
	}
	return fixture.UniformP(draws, len(fixture.EnumerateAround(data, 100)))
}

func TestOnlyLoopsReachEveryMatrix(t *testing.T) {
	triangle, hexagon := fixture.Parse(t, "010 001 100"), fixture.ParseMasked(t, "01...0 100... .001.. ..100. ...001 0...10")
	triangle.Graph, hexagon.Graph = matrix.Directed, matrix.Undirected
	task := fixture.Task(t, 1)
	for _, data := range []*matrix.Data{triangle, hexagon, fixture.LongCycle(t, 6), fixture.ParseMasked(t, "10... .10.. 0.10. ...10 ..0.1")} {
		space := spaceOf(task, data)
		rules := []Rule{space.Switches(task)}
		if !space.Symmetric {
			rules = append(rules, space.Trades(task))
		}
		for _, rule := range rules {
			with, without := uniformP(task, data, space.WithLoops(rule)), uniformP(task, data, rule)
			if with < fixture.Significance || without >= fixture.Significance {
				t.Errorf("%s: p = %g with loops, and %g without", fixture.Describe(data), with, without)
			}
		}
	}
}

// stillChain leaves all the work to the pauses.
type stillChain struct{ place }

func (*stillChain) Run(*work.Task, int, *random.Stream)         {}
func (*stillChain) RunBackward(*work.Task, int, *random.Stream) {}

// Trades would hide a bias in the other moves. The totals differ, so local swaps need their correction.
func TestPausesAloneAreUniform(t *testing.T) {
	task := fixture.Task(t, 1)
	for text, graph := range map[string]matrix.Graph{
		"10.. 1100 1.01 0110 .01.": matrix.NoGraph, "0111.0 10.0.0 1.0001 100010 ..0100 001000": matrix.Undirected,
	} {
		data := fixture.ParseMasked(t, text)
		data.Graph = graph
		space := spaceOf(task, data)
		still := func(t *work.Task) Chain { return &stillChain{place{data.Margins.New(t, data.Margins.Layout())}} }
		if p := uniformP(task, data, space.WithLoops(still)); p < fixture.Significance || !space.IsCramped() {
			t.Errorf("%s: p = %g", text, p)
		}
	}
}

func TestBothSetsOfTakenCellsMakeTheSameSwitches(t *testing.T) {
	task := fixture.Task(t, 1)
	for _, graph := range []matrix.Graph{matrix.Directed, matrix.Undirected} {
		data := fixture.WithHubs(t, 60, 400, 1, graph)
		rule := spaceOf(task, data).Switches(task)
		packed, hashed := rule(task).(*switches), rule(task).(*switches)
		table := &hashedCells{numbering: packed.taken.(*packedCells).numbering, slots: make([]uint64, len(hashed.edges)+70)} // nearly full
		for vertex := range uint32(60) {
			table.fixed = append(table.fixed, cell{vertex, vertex})
		}
		hashed.taken = table
		for _, c := range []*switches{packed, hashed} {
			stream := random.Stream(1)
			c.Reset(task, data.Matrix)
			c.Run(task, 50, &stream)
		}
		if !slices.Equal(packed.edges, hashed.edges) || packed.State().Overlap(task, data.Matrix) == data.Count() {
			t.Errorf("%v: the two differ, or nothing moved", graph)
		}
	}
}

func TestVacateKeepsTheTotalsAndEmptiesTheFixedCells(t *testing.T) {
	task, r := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 1))
	for range 500 {
		free, _ := model.Separate(task, fixture.SmallMasked(t, r, matrix.Directed, r.Float64()))
		built := margins.Build(task, free.Margins, matrix.Descending(task, free.Margins.Rows), nil)
		spaceOf(task, free).Vacate(task, built)
		if got := fixture.MarginsOf(built); matrix.Overlap(task, built, free.Fixed.Matrix) > 0 ||
			!slices.Equal(got.Rows, free.Margins.Rows) || !slices.Equal(got.Cols, free.Margins.Cols) {
			t.Fatalf("%s became %s", fixture.Describe(free), fixture.Format(built))
		}
	}
}
