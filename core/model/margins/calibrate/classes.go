package calibrate

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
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
	gaps := chain.OddsGaps(t, m)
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
