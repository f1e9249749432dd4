package nestedness

import (
	"math"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

func init() {
	statistics.Register(statistics.Scalar("temperature", moreNested, lessNested,
		func(*work.Task, statistics.Study) statistics.Formula {
			var calculator thermometer
			return func(t *work.Task, in *statistics.Input) float64 { return calculator.Temperature(t, in.View(t)) }
		}))
}

// maxUnexpectedness is the mean squared distance per cell that Atmar & Patterson define as 100 degrees.
const maxUnexpectedness = 0.04145

// thermometer computes the temperature of one matrix after another, all of the same shape. Its zero
// value is ready to use. One goroutine uses it at a time.
type thermometer struct {
	packer
	// baselines is a cache, keyed by the number of presences. Most models keep that number fixed.
	baselines map[int]baseline
}

// baseline holds what depends only on the shape of the matrix and its number of presences.
type baseline struct {
	isocline
	// allAbsent is the sum of squared distances over all the cells on the full side of the curve, which
	// is what a matrix of absences would score.
	allAbsent float64
}

// Temperature returns the temperature of the matrix, which is 0 if it is empty or full.
//
// It takes time in proportion to the number of presences, as it visits no absence. It starts from the
// sum for a matrix of absences. A presence on the full side then takes its squared distance off the
// sum, and one on the empty side adds it.
func (m *thermometer) Temperature(t *work.Task, view *matrix.View) float64 {
	shape, presences := view.Shape(), view.Presences()
	cells := shape[matrix.Rows] * shape[matrix.Cols]
	if presences == 0 || presences == cells {
		return 0
	}
	base := m.baselineFor(t, shape, presences)
	m.pack(t, view)
	sum, colRanks, colWidth := base.allAbsent, m.ranks[matrix.Cols], 1/float64(shape[matrix.Cols])
	for row, rank := range m.ranks[matrix.Rows] {
		x, cols := centre(int(rank), 1/float64(shape[matrix.Rows])), m.lines[matrix.Rows].Row(row, nil)
		for _, col := range cols {
			distance := base.signedDistance(x, centre(int(colRanks[col]), colWidth))
			sum -= float64(distance * math.Abs(distance))
		}
		t.Spend(10 + 5*len(cols))
	}
	return 100 * max(sum, 0) / float64(cells) / maxUnexpectedness
}

// centre returns the coordinate of the middle of the line with that rank, measured from the empty
// corner. Each line has that width.
func centre(rank int, width float64) float64 { return 1 - float64((float64(rank)-0.5)*width) }

// baselineFor returns the baseline for that number of presences, from the cache if possible.
func (m *thermometer) baselineFor(t *work.Task, shape [2]int, presences int) baseline {
	const maxCached = 1000 // limits the cache to about 8 MB of isoclines; a full cache is emptied
	base, known := m.baselines[presences]
	if known {
		return base
	}
	rows, cols := float64(shape[matrix.Rows]), float64(shape[matrix.Cols])
	base.isocline = newIsocline(t, float64(presences)/rows/cols)
	for row := 1; row <= shape[matrix.Rows]; row++ {
		for col := 1; col <= shape[matrix.Cols]; col++ {
			t.Spend(10)
			distance := base.signedDistance(centre(row, 1/rows), centre(col, 1/cols))
			if distance <= 0 {
				break
			}
			base.allAbsent += float64(distance * distance)
		}
	}
	if m.baselines == nil || len(m.baselines) == maxCached {
		m.baselines = map[int]baseline{}
	}
	m.baselines[presences] = base
	return base
}
