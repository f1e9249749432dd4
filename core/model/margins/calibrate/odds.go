package calibrate

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// oddsModel approximates a uniform random matrix by one with independent cells. The log odds of a
// presence are the sum of a weight for the row and a weight for the column, and the weights are
// fitted so that the expected totals are the given ones. Conditional on the totals, such a model is
// exactly uniform. All the lines in a class share one weight.
type oddsModel struct {
	classes [2]classes
	weights [2][]float64
	// The chances of a presence and of an absence, by row class and column class. Both are stored,
	// because either may be too close to 1 for a subtraction to give the other.
	present, absent [][]float64
}

// chances returns the chances of a presence and of an absence where class a of the given side
// crosses class b of the other side.
func (o *oddsModel) chances(side matrix.Side, a, b int) (present, absent float64) {
	if side == matrix.Cols {
		a, b = b, a
	}
	return o.present[a][b], o.absent[a][b]
}

func (o *oddsModel) setChances() {
	for a, rowWeight := range o.weights[matrix.Rows] {
		for b, colWeight := range o.weights[matrix.Cols] {
			odds := exp(rowWeight + colWeight)
			o.present[a][b], o.absent[a][b] = odds/(1+odds), 1/(1+odds)
		}
	}
}

const (
	// The fit ends when a step changes the log odds by less than fitTolerance.
	fitTolerance = 0.02
	// maxFitChange limits the change in log odds in one step, since a longer step can overshoot.
	maxFitChange = 1.5
	// maxFitSteps ends a fit that does not converge.
	maxFitSteps = 200
	// A cell with no more variance than this is all but certain, so changes in its log odds are ignored.
	minCellVariance = 0.01
)

// fitOdds fits the weights to a block's sorted margins by Newton's method. The usual alternative,
// scaling rows and columns in turn, would stall on exactly the slowly mixing margins that matter
// here.
func fitOdds(t *work.Task, m matrix.Margins) *oddsModel {
	o := &oddsModel{classes: [2]classes{classifyRows(t, m), classifyRows(t, m.Transposed())}}
	o.present, o.absent = table(len(o.classes[0].sizes), len(o.classes[1].sizes)),
		table(len(o.classes[0].sizes), len(o.classes[1].sizes))
	logOdds := func(presences, cells float64) float64 { return float64(math.Ln2 * log2(presences/(cells-presences))) }
	overall := logOdds(float64(m.Presences()), float64(len(m.Rows)*len(m.Cols)))
	for side, c := range o.classes {
		for a, size := range c.sizes {
			cells := float64(size * float64(len(m.Totals(matrix.Side(side).Other()))))
			o.weights[side] = append(o.weights[side], logOdds(c.presences[a], cells)-float64(overall/2))
		}
	}
	o.setChances()
	for range maxFitSteps {
		if o.improve(t) < fitTolerance {
			break
		}
	}
	return o
}

// improve takes one Newton step, and returns the largest change in log odds that it called for
// before damping.
//
// The step's linear system is that of an electrical network, whose nodes are the row classes
// followed by the column classes. The conductance between a row class and a column class is the
// variance of the cells where they cross. The presences that a class still lacks are a current,
// into a row class or out of a column class. The resulting potentials are the changes in the
// weights, with the sign reversed for columns.
func (o *oddsModel) improve(t *work.Task) (largest float64) {
	rows, cols := o.classes[matrix.Rows], o.classes[matrix.Cols]
	first := len(rows.sizes)
	links, currents := table(first+len(cols.sizes), first+len(cols.sizes)), append([]float64{}, rows.presences...)
	for _, presences := range cols.presences {
		currents = append(currents, -presences)
	}
	for a, height := range rows.sizes {
		for b, width := range cols.sizes {
			present, absent := o.chances(matrix.Rows, a, b)
			expected := float64(height * width * present)
			links[a][first+b] = expected * absent
			currents[a] -= expected
			currents[first+b] += expected
		}
	}
	potentials := solveNetwork(t, links, currents)
	// Only changes that affect uncertain cells limit the step: those between neighbouring classes
	// of one side, and those of the uncertain cells themselves.
	for node := 1; node < len(potentials); node++ {
		if node != first {
			largest = max(largest, math.Abs(potentials[node]-potentials[node-1]))
		}
	}
	for a := range rows.sizes {
		for b := range cols.sizes {
			if present, absent := o.chances(matrix.Rows, a, b); present*absent > minCellVariance {
				largest = max(largest, math.Abs(potentials[a]-potentials[first+b]))
			}
		}
	}
	damping := min(1, maxFitChange/largest)
	for a := range rows.sizes {
		o.weights[matrix.Rows][a] += float64(damping * potentials[a])
	}
	for b := range cols.sizes {
		o.weights[matrix.Cols][b] -= float64(damping * potentials[first+b])
	}
	o.setChances()
	return largest
}

// solveNetwork returns the potential of each node, with the last node at 0, and overwrites its
// arguments. links[i][j] is the conductance between nodes i and j, for i < j. It eliminates one
// node after another, which updates the conductances without subtraction. Unlike gonum's solvers,
// it gives the same digits on every CPU.
func solveNetwork(t *work.Task, links [][]float64, currents []float64) []float64 {
	last := len(links) - 1
	potentials, sums := make([]float64, len(links)), make([]float64, len(links))
	for i, own := range links[:last] {
		for _, link := range own[i+1:] {
			sums[i] += link
		}
		for j := i + 1; j < last; j++ {
			if share := own[j] / sums[i]; share > 0 {
				currents[j] += float64(share * currents[i])
				for k := j + 1; k <= last; k++ {
					links[j][k] += float64(share * own[k])
				}
				t.Spend(last - j)
			}
		}
	}
	for i := last - 1; i >= 0; i-- {
		inflow := currents[i]
		for j := i + 1; j < last; j++ {
			inflow += float64(links[i][j] * potentials[j])
		}
		potentials[i] = inflow / sums[i]
	}
	return potentials
}

func table(rows, cols int) [][]float64 {
	cells, lines := make([]float64, rows*cols), make([][]float64, rows)
	for i := range lines {
		lines[i] = cells[i*cols:][:cols]
	}
	return lines
}

// exp approximates the exponential as (1 + x/2^16)^(2^16). It clamps x so that products of its
// results cannot overflow. Unlike math.Exp, it is the same on every CPU.
func exp(x float64) float64 {
	const halvings, maxArgument = 16, 100
	result := 1 + float64(max(-maxArgument, min(x, maxArgument))/(1<<halvings))
	for range halvings {
		result = float64(result * result)
	}
	return result
}
