package distances

import (
	"math"

	"baberuth/core/fault"
	"baberuth/core/kernel"
	"baberuth/core/tree"
	"baberuth/core/work"
)

// Given is a table of distances as the user gave it.
type Given struct {
	Size int
	// At returns the distance in a row and a column. The two sides have the species in one order.
	At func(i, j int) float64
	// Mention returns what messages call a species.
	Mention func(i int) string
}

// rounding is how far from symmetry a table may be, as a share of its largest distance.
const rounding = 1e-8

// FromTable checks all the distances, and copies those among some of the table's species.
func FromTable(t *work.Task, given Given, chosen []int) Metric {
	given.checkSymmetry(t, rounding*given.checkValues(t))
	m := &table{order: work.UpTo[uint32](t, len(chosen))}
	t.Foresee(8*float64(len(chosen))*float64(len(chosen)), "a copy of the distances", "; a tree needs no such table")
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

func (g Given) checkValues(t *work.Task) (largest float64) {
	for i := range g.Size {
		for j := range g.Size {
			distance := g.At(i, j)
			if math.IsNaN(distance) {
				t.Fail(fault.New(fault.Data, "the distance between %s and %s is missing", g.Mention(i), g.Mention(j)))
			} else if distance < 0 && i != j || distance >= tree.Longest {
				t.Fail(fault.New(fault.Data, "the distance between %s and %s is %g, but distances must be finite and not negative",
					g.Mention(i), g.Mention(j), distance))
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
			t.Fail(fault.New(fault.Data, "the distance from %s to itself is %g, not 0; `distances` must not hold similarities or traits",
				g.Mention(i), g.At(i, i)))
		}
		for j := range i {
			if math.Abs(g.At(i, j)-g.At(j, i)) > allowed {
				t.Fail(fault.New(fault.Data, "`distances` must be symmetric, but between %s and %s it has both %g and %g",
					g.Mention(j), g.Mention(i), min(g.At(i, j), g.At(j, i)), max(g.At(i, j), g.At(j, i))))
			}
		}
		t.Spend(10 * i)
	}
}

type table struct {
	order   []uint32 // 0, 1, 2 and so on
	cells   []float64
	largest float64
}

func (m *table) Order() []uint32  { return m.order }
func (m *table) Largest() float64 { return m.largest }

func (m *table) from(place uint32) []float64 { return m.cells[int(place)*len(m.order):][:len(m.order)] }

func (m *table) NewRuler(t *work.Task) Ruler {
	return &tableRuler{m, work.Make[float64](t, len(m.order)), work.Make[kernel.Lanes](t, len(m.order))}
}

type tableRuler struct {
	*table
	line []float64 // one lane of the rows
	rows []kernel.Lanes
}

func (r *tableRuler) SumOverPairs(t *work.Task, c Community) (sum float64) {
	for n, place := range c.Places {
		distances, toEarlier := r.from(place), 0.0
		for k, earlier := range c.Places[:n] {
			toEarlier += float64(c.Weights[k] * distances[earlier])
		}
		sum += float64(c.Weights[n] * toEarlier)
		t.Spend(5 + 2*n)
	}
	return sum
}

func (r *tableRuler) SumOfNearest(t *work.Task, c Community) (sum float64) {
	nearest := r.line[:len(c.Places)]
	for n, place := range c.Places {
		distances, own := r.from(place), math.Inf(1)
		for k, earlier := range c.Places[:n] {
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

func (r *tableRuler) ToNearest(t *work.Task, sums []kernel.Lanes, sites, few []Community) {
	r.sum(t, sums, sites, few, math.Inf(1), func(line, distances []float64, _ float64) {
		for i, distance := range distances {
			line[i] = min(line[i], distance)
		}
	})
}

func (r *tableRuler) ToAll(t *work.Task, sums []kernel.Lanes, sites, few []Community) {
	r.sum(t, sums, sites, few, 0, func(line, distances []float64, weight float64) {
		for i, distance := range distances {
			line[i] += float64(weight * distance)
		}
	})
}

// sum first gives every species a row, whose lanes take in the distances of their communities' species one after another.
func (r *tableRuler) sum(t *work.Task, sums []kernel.Lanes, sites, few []Community, start float64, take func(line, distances []float64, weight float64)) {
	for lane, c := range few {
		for i := range r.line {
			r.line[i] = start
		}
		for n, place := range c.Places {
			take(r.line, r.from(place), c.Weights[n])
			t.Spend(len(r.line))
		}
		for i, value := range r.line {
			r.rows[i][lane] = value
		}
	}
	clear(sums)
	for site, c := range sites {
		t.Spend(10 + 2*kernel.AddRows(&sums[site], r.rows, 0, c.Places, c.Weights))
	}
}
