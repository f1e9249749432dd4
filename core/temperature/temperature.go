// Package temperature measures the nestedness temperature of Atmar & Patterson (1993), as vegan's
// nestedtemp defines it.
//
// The matrix is packed, so that its presences gather in one corner. The isocline is the curve that
// would part them from the absences if it were perfectly nested. A cell on the wrong side is a
// surprise, and the temperature adds up the squares of how far the surprises lie from the curve.
package temperature

import (
	"math"

	"baberuth/core/matrix"
	"baberuth/core/work"
)

// hottest is the mean square that Atmar & Patterson take for 100 degrees.
const hottest = 0.04145

// Meter measures matrices of one shape. One goroutine uses it at a time.
type Meter struct {
	packer
	fills map[int]fill // by the number of presences, which few models change
}

// fill has the work that depends only on the shape and the number of presences.
type fill struct {
	isocline
	// allAbsent is the sum of squares if every cell on the full side of the curve were empty.
	allAbsent float64
}

// Measure takes time in proportion to the presences. It starts from a sum in which the full
// side is all surprises, and corrects that at each presence.
func (m *Meter) Measure(t *work.Task, view *matrix.View) float64 {
	shape, presences := view.Shape(), view.Presences()
	cells := shape[matrix.Rows] * shape[matrix.Cols]
	if presences == 0 || presences == cells {
		return 0
	}
	f := m.fillFor(t, shape, presences)
	m.pack(t, view)
	sum, colRanks, colWidth := f.allAbsent, m.ranks[matrix.Cols], 1/float64(shape[matrix.Cols])
	for row, rank := range m.ranks[matrix.Rows] {
		x, cols := centre(int(rank), 1/float64(shape[matrix.Rows])), m.lines[matrix.Rows].Row(row, nil)
		for _, col := range cols {
			distance := f.beyond(x, centre(int(colRanks[col]), colWidth))
			sum -= float64(distance * math.Abs(distance))
		}
		t.Spend(10 + 5*len(cols))
	}
	return 100 * max(sum, 0) / float64(cells) / hottest
}

// centre returns where the line of that rank lies, measured from the empty corner.
func centre(rank int, width float64) float64 { return 1 - float64((float64(rank)-0.5)*width) }

func (m *Meter) fillFor(t *work.Task, shape [2]int, presences int) fill {
	const mostKept = 1000
	f, known := m.fills[presences]
	if known {
		return f
	}
	rows, cols := float64(shape[matrix.Rows]), float64(shape[matrix.Cols])
	f.isocline = newIsocline(t, float64(presences)/rows/cols)
	for row := 1; row <= shape[matrix.Rows]; row++ {
		for col := 1; col <= shape[matrix.Cols]; col++ {
			t.Spend(10)
			distance := f.beyond(centre(row, 1/rows), centre(col, 1/cols))
			if distance <= 0 {
				break
			}
			f.allAbsent += float64(distance * distance)
		}
	}
	if m.fills == nil || len(m.fills) == mostKept {
		m.fills = map[int]fill{}
	}
	m.fills[presences] = f
	return f
}
