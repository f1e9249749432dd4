package calibrate

import (
	"math"

	"baberuth/core/margins"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// A class is a run of lines, on one side of sorted margins, that behave alike because
// their totals are close. Working on classes keeps the cost apart from the matrix's size.
type classes struct {
	sizes     []float64 // how many lines each has
	presences []float64 // and their sum
}

const (
	// classWidth is how far the log odds of a presence may differ within a class.
	classWidth = 0.4
	// mostClasses bounds the work, which grows with its cube.
	mostClasses = 160
)

// classifyRows groups the rows of a block's sorted margins.
func classifyRows(t *work.Task, m matrix.Margins) classes {
	gaps := oddsGaps(t, m)
	for width := classWidth; ; width *= 1.25 {
		var c classes
		spread := math.Inf(1)
		for i, total := range m.Rows {
			if spread += gaps[i]; spread > width {
				c.sizes, c.presences, spread = append(c.sizes, 0), append(c.presences, 0), 0
			}
			c.sizes[len(c.sizes)-1]++
			c.presences[len(c.sizes)-1] += float64(total)
		}
		if t.Spend(3 * len(gaps)); len(c.sizes) <= mostClasses {
			return c
		}
	}
}

// oddsGaps estimates how much lower each row's log odds are than those of the row above.
// That is the fall in total over the number of cells that are really in doubt. Those are
// few near either end of the range, and where the Gale-Ryser slack is small: a band of
// doubtful cells that is w wide gives a slack of about w^2.
func oddsGaps(t *work.Task, m matrix.Margins) []float64 {
	gaps, reach := work.Make[float64](t, len(m.Rows)), margins.AtLeast(t, m.Cols, len(m.Rows))
	cols, slack := float64(len(m.Cols)), 0
	for i := 1; i < len(m.Rows); i++ {
		slack += reach[i] - m.Rows[i-1]
		middle := float64(float64(m.Rows[i-1]+m.Rows[i]) / 2)
		doubtful := min(middle*(cols-middle)/cols, 2*math.Sqrt(float64(slack)))
		gaps[i] = float64(m.Rows[i-1]-m.Rows[i]) / doubtful
	}
	return gaps
}
