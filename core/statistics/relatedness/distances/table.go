package distances

import (
	"math"

	"baberuth/core/base/fault"
	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/statistics/relatedness/tree"
)

// Given is a table of distances as the user gave it.
type Given struct {
	Size int
	// At returns the distance in row i and column j. The rows and the columns list the species in the
	// same order.
	At func(i, j int) float64
	// Label returns how error messages refer to species i.
	Label func(i int) string
}

// symmetryTolerance allows for rounding in the user's table. It is how far the table may be from
// symmetric, and its diagonal from 0, as a fraction of its largest distance.
const symmetryTolerance = 1e-8

// FromTable checks the whole table, and returns the metric for some of its species. chosen[k] is the
// row and column of species k. The metric keeps its own copy, in which each distance is the mean of the
// two entries for that pair.
func FromTable(t *work.Task, given Given, chosen []int) Metric {
	given.checkSymmetry(t, symmetryTolerance*given.checkValues(t))
	m := &table{order: work.UpTo[uint32](t, len(chosen))}
	t.CheckFits(8*float64(len(chosen))*float64(len(chosen)), "a copy of the distances", "; a tree needs no such table")
	m.cells = work.Make[float64](t, len(chosen)*len(chosen))
	for a, i := range chosen {
		for b, j := range chosen[:a] {
			distance := (given.At(i, j) + given.At(j, i)) / 2
			m.cells[a*len(chosen)+b], m.cells[b*len(chosen)+a], m.largest = distance, distance, max(m.largest, distance)
		}
		t.Spend(20 * a)
	}
	return m
}

// checkValues fails on a missing, negative or enormous distance, and returns the largest one. A
// negative entry on the diagonal is left to checkSymmetry, since it may be only rounding.
func (g Given) checkValues(t *work.Task) (largest float64) {
	for i := range g.Size {
		for j := range g.Size {
			distance := g.At(i, j)
			if math.IsNaN(distance) {
				t.Fail(fault.Data, "the distance between %s and %s is missing", g.Label(i), g.Label(j))
			} else if distance < 0 && i != j || distance >= tree.LengthLimit {
				t.Fail(fault.Data, "the distance between %s and %s is %g, but distances must be finite and not negative",
					g.Label(i), g.Label(j), distance)
			}
			largest = max(largest, distance)
		}
		t.Spend(5 * g.Size)
	}
	return largest
}

func (g Given) checkSymmetry(t *work.Task, allowed float64) {
	for i := range g.Size {
		if math.Abs(g.At(i, i)) > allowed {
			t.Fail(fault.Data, "the distance from %s to itself is %g, not 0; `distances` must not hold similarities or traits",
				g.Label(i), g.At(i, i))
		}
		for j := range i {
			if math.Abs(g.At(i, j)-g.At(j, i)) > allowed {
				t.Fail(fault.Data, "`distances` must be symmetric, but between %s and %s it has both %g and %g",
					g.Label(j), g.Label(i), min(g.At(i, j), g.At(j, i)), max(g.At(i, j), g.At(j, i)))
			}
		}
		t.Spend(10 * i)
	}
}

// table is a metric that stores a full square matrix of distances, row after row.
type table struct {
	order   []uint32 // 0, 1, 2 and so on
	cells   []float64
	largest float64
}

func (m *table) Order() []uint32      { return m.order }
func (m *table) MaxDistance() float64 { return m.largest }

// from returns the distances from one species to all of them.
func (m *table) from(position uint32) []float64 {
	return m.cells[int(position)*len(m.order):][:len(m.order)]
}

func (m *table) From(t *work.Task, position uint32, others []uint32, distances []float64) {
	row := m.from(position)
	for n, other := range others {
		distances[n] = row[other]
	}
	t.Spend(5 + 3*len(others))
}

func (m *table) NewCalculator(t *work.Task) Calculator {
	return &tableCalculator{
		table: m, perSpecies: work.Make[float64](t, len(m.order)), rows: work.Make[kernel.Lanes](t, len(m.order)),
	}
}

type tableCalculator struct {
	*table
	perSpecies []float64      // a value for each species, for one community
	rows       []kernel.Lanes // those values for a whole batch, with a lane for each community
}

func (r *tableCalculator) SumOverPairs(t *work.Task, c Community) (sum float64) {
	for n, position := range c.Positions {
		distances, toEarlier := r.from(position), 0.0
		for k, earlier := range c.Positions[:n] {
			toEarlier += float64(c.Weights[k] * distances[earlier])
		}
		sum += float64(c.Weights[n] * toEarlier)
		t.Spend(5 + 2*n)
	}
	return sum
}

func (r *tableCalculator) SumOfNearest(t *work.Task, c Community) (sum float64) {
	nearest := r.perSpecies[:len(c.Positions)]
	for n, position := range c.Positions {
		distances, own := r.from(position), math.Inf(1)
		for k, earlier := range c.Positions[:n] {
			own, nearest[k] = min(own, distances[earlier]), min(nearest[k], distances[earlier])
		}
		nearest[n] = own
		t.Spend(5 + 3*n)
	}
	for n, distance := range nearest {
		sum += float64(c.Weights[n] * distance)
	}
	return sum
}

func (r *tableCalculator) SumsToNearest(t *work.Task, sums []kernel.Lanes, sites, batch []Community) {
	r.sum(t, sums, sites, batch, math.Inf(1), func(perSpecies, distances []float64, _ float64) {
		for i, distance := range distances {
			perSpecies[i] = min(perSpecies[i], distance)
		}
	})
}

func (r *tableCalculator) SumsToAll(t *work.Task, sums []kernel.Lanes, sites, batch []Community) {
	r.sum(t, sums, sites, batch, 0, func(perSpecies, distances []float64, weight float64) {
		for i, distance := range distances {
			perSpecies[i] += float64(weight * distance)
		}
	})
}

// sum first finds the distance from every species to each community of the batch. That begins as start,
// and fold then combines it with the distances from each of the community's species in turn. Finally it
// adds up the weighted results for the species of each site.
func (r *tableCalculator) sum(t *work.Task, sums []kernel.Lanes, sites, batch []Community, start float64,
	fold func(perSpecies, distances []float64, weight float64),
) {
	for lane, c := range batch {
		for i := range r.perSpecies {
			r.perSpecies[i] = start
		}
		for n, position := range c.Positions {
			fold(r.perSpecies, r.from(position), c.Weights[n])
			t.Spend(len(r.perSpecies))
		}
		for i, value := range r.perSpecies {
			r.rows[i][lane] = value
		}
	}
	clear(sums)
	for site, c := range sites {
		t.Spend(10 + 2*kernel.AddRows(&sums[site], r.rows, 0, c.Positions, c.Weights))
	}
}
