package calibrate

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/matrix/galeryser"
)

// classes divides one side of sorted margins into runs of lines that behave alike because their
// totals are close. Working with classes keeps the cost of the calculation independent of the size
// of the matrix.
type classes struct {
	sizes     []float64 // the number of lines in each class
	presences []float64 // the sum of their totals
}

const (
	// classWidth is how far the log odds of a presence may differ within a class.
	classWidth = 0.4
	// maxClasses bounds the work, which grows with the cube of the number of classes.
	maxClasses = 160
	// widening is the factor by which the width grows until there are few enough classes.
	widening = 1.25
)

// classifyRows groups the rows of a block's sorted margins.
func classifyRows(t *work.Task, m matrix.Margins) classes {
	gaps := oddsGaps(t, m)
	for width := classWidth; ; width *= widening {
		var c classes
		spread := math.Inf(1)
		for i, total := range m.Rows {
			spread += gaps[i]
			if spread > width {
				c.sizes, c.presences, spread = append(c.sizes, 0), append(c.presences, 0), 0
			}
			c.sizes[len(c.sizes)-1]++
			c.presences[len(c.sizes)-1] += float64(total)
		}
		t.Spend(3 * len(gaps))
		if len(c.sizes) <= maxClasses {
			return c
		}
	}
}

// oddsGaps estimates, for each row, how much lower its log odds of a presence are than those of the
// row above. That is the difference between their totals, divided by the variance of a total, which
// is roughly the number of cells in the row that are really uncertain.
//
// Few cells are uncertain if the row is nearly empty or nearly full. Few are also uncertain where
// the slack in the Gale-Ryser inequality is small, because a band of uncertain cells that is w wide
// gives a slack of about w^2.
func oddsGaps(t *work.Task, m matrix.Margins) []float64 {
	gaps, conjugate := work.Make[float64](t, len(m.Rows)), galeryser.AtLeast(t, m.Cols, len(m.Rows))
	cols, slack := float64(len(m.Cols)), 0
	for i := 1; i < len(m.Rows); i++ {
		slack += conjugate[i] - m.Rows[i-1]
		middle := float64(float64(m.Rows[i-1]+m.Rows[i]) / 2)
		uncertain := min(middle*(cols-middle)/cols, 2*math.Sqrt(float64(slack)))
		gaps[i] = float64(m.Rows[i-1]-m.Rows[i]) / uncertain
	}
	return gaps
}
