package calibrate

import (
	"math"

	"baberuth/core/matrix"
	"baberuth/core/work"
)

// oddsModel stands in for the uniform matrix. Its cells are independent, the log odds of a
// presence are the sum of a weight for the row and one for the column, and the weights
// give the right totals on average. Given the totals, its matrices are exactly uniform.
type oddsModel struct {
	classes [2]classes
	weights [2][]float64
	// The chances of a cell, by row class and column class. Either may be too near 1 to give the other.
	present, absent [][]float64
}

// chances returns those of a presence and of an absence where class a of a side
// crosses class b of the other.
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
	// closeFit is a change in log odds that is too small to matter.
	closeFit = 0.02
	// longestStep bounds that change in one step, since a longer one can overshoot.
	longestStep  = 1.5
	mostFitSteps = 200
)

// fitOdds finds the weights for a block's sorted margins by Newton's method. Scaling the
// rows and columns in turn would stall on just the margins that matter here.
func fitOdds(t *work.Task, m matrix.Margins) *oddsModel {
	o := &oddsModel{classes: [2]classes{classifyRows(t, m), classifyRows(t, m.Transposed())}}
	o.present, o.absent = table(len(o.classes[0].sizes), len(o.classes[1].sizes)), table(len(o.classes[0].sizes), len(o.classes[1].sizes))
	logOdds := func(presences, cells float64) float64 { return float64(math.Ln2 * log2(presences/(cells-presences))) }
	overall := logOdds(float64(m.Presences()), float64(len(m.Rows)*len(m.Cols)))
	for side, c := range o.classes {
		for a, size := range c.sizes {
			cells := float64(size * float64(len(m.Totals(matrix.Side(side).Other()))))
			o.weights[side] = append(o.weights[side], logOdds(c.presences[a], cells)-float64(overall/2))
		}
	}
	o.setChances()
	for range mostFitSteps {
		if o.improve(t) < closeFit {
			break
		}
	}
	return o
}

// improve takes a step, and returns the largest change in log odds that it called for.
//
// The step solves an electrical network, whose nodes are the row classes and then the
// column classes. A link conducts the variance of the cells where its two classes cross,
// and the presences that a class lacks are a current, into a row or out of a column.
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
	levels := solveNetwork(t, links, currents)
	// What limits the step is the change among neighbours, whose cells are the ones in doubt.
	for node := 1; node < len(levels); node++ {
		if node != first {
			largest = max(largest, math.Abs(levels[node]-levels[node-1]))
		}
	}
	for a := range rows.sizes {
		for b := range cols.sizes {
			if present, absent := o.chances(matrix.Rows, a, b); present*absent > 0.01 {
				largest = max(largest, math.Abs(levels[a]-levels[first+b]))
			}
		}
	}
	damping := min(1, longestStep/largest)
	for a := range rows.sizes {
		o.weights[matrix.Rows][a] += float64(damping * levels[a])
	}
	for b := range cols.sizes {
		o.weights[matrix.Cols][b] -= float64(damping * levels[first+b])
	}
	o.setChances()
	return largest
}

// solveNetwork returns the level of each node, with the last at 0, and spoils its
// arguments. links[i][j] joins i to a later j. It removes one node after another, which
// needs no subtraction, and unlike gonum's solvers gives the same digits on every CPU.
func solveNetwork(t *work.Task, links [][]float64, currents []float64) []float64 {
	last := len(links) - 1
	levels, sums := make([]float64, len(links)), make([]float64, len(links))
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
			inflow += float64(links[i][j] * levels[j])
		}
		levels[i] = inflow / sums[i]
	}
	return levels
}

func table(rows, cols int) [][]float64 {
	cells, lines := make([]float64, rows*cols), make([][]float64, rows)
	for i := range lines {
		lines[i] = cells[i*cols:][:cols]
	}
	return lines
}

// exp is close to the exponential, but stops short of where products would overflow.
// Unlike math.Exp, it is the same on every CPU.
func exp(x float64) float64 {
	const halvings, farthest = 16, 100
	result := 1 + float64(max(-farthest, min(x, farthest))/(1<<halvings))
	for range halvings {
		result = float64(result * result)
	}
	return result
}
