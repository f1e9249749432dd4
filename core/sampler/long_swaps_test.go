package sampler_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/matrix"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

// plainSwaps is the textbook chain, and shares no code with the library's. It picks two presences,
// and swaps their columns unless a new cell is taken or fixed.
type plainSwaps struct {
	shape     [2]int
	symmetric bool
	blocked   []bool // whether each cell is present or fixed, row after row
	moving    [][2]int
	held      []int64 // the presences in fixed cells, numbered down the columns
	r         *rand.Rand
}

func newPlainSwaps(data *matrix.Data) *plainSwaps {
	rows, cols := data.Matrix.Dims()
	c := &plainSwaps{
		shape: data.Shape(), symmetric: data.Graph == matrix.Undirected, blocked: make([]bool, rows*cols),
		r: rand.New(rand.NewPCG(8, 9)),
	}
	for i := range rows {
		for j := range cols {
			present := data.Matrix.Has(i, j)
			isFixed := data.Fixed != nil && data.Fixed.Matrix.Has(i, j) || data.IsOneMode() && i == j
			c.blocked[i*cols+j] = present || isFixed
			if present && isFixed {
				c.held = append(c.held, int64(j*rows+i))
			} else if present && (!c.symmetric || i < j) {
				c.moving = append(c.moving, [2]int{i, j})
			}
		}
	}
	return c
}

func (c *plainSwaps) block(cell [2]int, blocked bool) {
	c.blocked[cell[0]*c.shape[1]+cell[1]] = blocked
	if c.symmetric {
		c.blocked[cell[1]*c.shape[1]+cell[0]] = blocked
	}
}

func (c *plainSwaps) run(attemptsEach int) {
	for range attemptsEach * len(c.moving) {
		a, b := &c.moving[c.r.IntN(len(c.moving))], &c.moving[c.r.IntN(len(c.moving))]
		if c.symmetric && c.r.IntN(2) == 0 {
			b[0], b[1] = b[1], b[0]
		}
		if !c.blocked[a[0]*c.shape[1]+b[1]] && !c.blocked[b[0]*c.shape[1]+a[1]] {
			c.block(*a, false)
			c.block(*b, false)
			a[1], b[1] = b[1], a[1]
			c.block(*a, true)
			c.block(*b, true)
		}
	}
}

func (c *plainSwaps) cells() []int64 {
	cells := slices.Clone(c.held)
	for _, cell := range c.moving {
		cells = append(cells, int64(cell[1]*c.shape[0]+cell[0]))
		if c.symmetric {
			cells = append(cells, int64(cell[0]*c.shape[0]+cell[1]))
		}
	}
	return cells
}

// againstPlainSwaps returns a function that compares a sampler's statistics with those of a long
// chain of plain swaps. That makes 2000 attempts for each presence as a burn-in, and 50 for each
// presence between draws. A large sparse graph gets only 5 between draws, since nearly all of its
// attempts succeed and each is slowed by cache misses.
func againstPlainSwaps(t *testing.T, data *matrix.Data, draws int) func(*sampler.Sampler) map[string]departure {
	task, names := fixture.Task(t, 2), []string{"checkerboards", "nodf"}
	if data.IsOneMode() {
		names = []string{"checkerboards", "transitivity", "assortativity", "reciprocity"}
	}
	long, chain := make([][]float64, 1+len(names)), newPlainSwaps(data)
	between := 50
	if chain.shape[0] > 5000 {
		between = 5
	}
	chain.run(2000)
	for range draws {
		chain.run(between)
		null := matrix.FromCells(task, chain.shape, chain.cells())
		null.Graph = data.Graph
		changed := 200 * float64(data.Count()-matrix.Overlap(task, null.Matrix,
			data.Matrix)) / float64(chain.shape[0]*chain.shape[1])
		for n, value := range append(analysis.NewStatisticSet(task, statistics.Study{Data: null}, statistics.PerMatrix,
			names...).Observe(task), changed) {
			long[n] = append(long[n], value)
		}
	}
	names = append(names, "perturbation")
	return func(s *sampler.Sampler) map[string]departure {
		found, all := map[string]departure{}, make([]float64, draws*len(names))
		set := analysis.NewStatisticSet(task, statistics.Study{Data: s.Data()}, statistics.PerMatrix, names...)
		s.Each(task, sampler.Selection{Count: draws}, set.Visitors(set.Grid(all)))
		for n, name := range names {
			var values []float64
			for null := range slices.Chunk(all, len(names)) {
				values = append(values, null[n])
			}
			mean, sd := stat.MeanStdDev(long[n], nil)
			found[name] = depart(values, mean, sd, float64(draws))
		}
		return found
	}
}

// ranges gives each species a disc of sites on a 16 x 16 grid, and makes it present more often in the north.
func ranges(t *testing.T) *matrix.Data {
	r, discs := rand.New(rand.NewPCG(4, 4)), make([][3]float64, 60)
	for j := range discs {
		discs[j] = [3]float64{16 * r.Float64(), 16 * r.Float64(), 2 + 60*r.Float64()*r.Float64()}
	}
	outside := func(i, j int) bool {
		x, y := float64(i%16)-discs[j][0], float64(i/16)-discs[j][1]
		return x*x+y*y > discs[j][2]
	}
	data := fixture.FromCells(t, 256, 60, func(i, j int) bool {
		return !outside(i, j) && float64(i/16)-discs[j][1] > r.NormFloat64()
	})
	data.Fixed = fixture.FromCells(t, 256, 60, outside)
	return data
}

func withRandomMask(t *testing.T, data *matrix.Data, share float64) *matrix.Data {
	rows, cols := data.Matrix.Dims()
	drawn := fixture.Random(t, rows, cols, share, 5).Matrix
	data.Fixed = fixture.FromCells(t, rows, cols, func(i, j int) bool {
		if data.Graph == matrix.Undirected {
			i, j = min(i, j), max(i, j)
		}
		return drawn.Has(i, j)
	})
	return data
}

func TestGraphsAndFixedCellsAgreeWithLongSwaps(t *testing.T) {
	heavyTailed := func(vertices, tries int, skew float64, graph matrix.Graph) func(*testing.T) *matrix.Data {
		return func(t *testing.T) *matrix.Data { return fixture.HeavyTailedGraph(t, vertices, tries, skew, graph) }
	}
	draws := 400
	if *allReferences {
		draws = 6000
	}
	for _, c := range []struct {
		name  string
		quick bool
		build func(*testing.T) *matrix.Data
	}{
		{"ythan", true, func(t *testing.T) *matrix.Data {
			return fixture.RealGraph(t, "graphs/ythan_estuary.csv", matrix.Directed)
		}},
		{"yeast", false, func(t *testing.T) *matrix.Data {
			return fixture.RealGraph(t, "graphs/yeast.csv.gz", matrix.Undirected)
		}},
		{"ability", false, func(t *testing.T) *matrix.Data {
			return fixture.RealWithMissing(t, "ability_with_missing.csv.gz")
		}},
		{"small heavy-tailed undirected", true, heavyTailed(150, 900, 1, matrix.Undirected)},
		{"dense heavy-tailed undirected", false, heavyTailed(120, 20_000, 1.2, matrix.Undirected)},
		{"heavy-tailed undirected", false, heavyTailed(3000, 9000, 0.9, matrix.Undirected)},
		{"very heavy-tailed undirected", false, heavyTailed(2000, 30_000, 1.4, matrix.Undirected)},
		{"heavy-tailed directed", false, heavyTailed(3000, 9000, 0.9, matrix.Directed)},
		{"very heavy-tailed directed", false, heavyTailed(2000, 30_000, 1.4, matrix.Directed)},
		{"sparse heavy-tailed directed", true, heavyTailed(4000, 1500, 0.7, matrix.Directed)},
		{"sparse heavy-tailed undirected", false, heavyTailed(5000, 4000, 0.8, matrix.Undirected)},
		{"heavy-tailed with hashed cells", false, heavyTailed(9000, 14_000, 0.7, matrix.Undirected)},
		{"ranges", true, ranges},
		{"masked heavy-tailed undirected", false, func(t *testing.T) *matrix.Data {
			return withRandomMask(t, fixture.HeavyTailedGraph(t, 300, 3000, 0.8, matrix.Undirected), 0.6)
		}},
		{"masked sparse matrix", false, func(t *testing.T) *matrix.Data {
			return withRandomMask(t, fixture.Random(t, 600, 900, 0.004, 1), 0.7)
		}},
	} {
		if !c.quick && !*allReferences {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			data := c.build(t)
			compare, options := againstPlainSwaps(t, data, draws), defaultsFor(data, int(*referenceSeed))
			s, worst := newSampler(t, data, options), 0.0
			for name, d := range compare(s) {
				worst = max(worst, d.bias)
				if !d.acceptable() || *allReferences && d.bias > 0.1 {
					t.Errorf("%s departs by %.3f", name, d)
				}
			}
			t.Logf("%d presences, %d rounds, worst bias %.3f sd", data.Count(), s.Options().Steps, worst)
			options.Steps = 1
			if s.Options().Steps > 10 && compare(newSampler(t, data, options))["perturbation"].acceptable() {
				t.Error("a chain of one round passed too")
			}
		})
	}
}
