package statistics

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Perturbation names the statistic that says how far a null lies from the data.
const Perturbation = "perturbation"

func init() { Register(Scalar(Perturbation, "", "", perturbation)) }

// overlapper is a null that has as many presences as the data, and can count those that it shares with
// the data without being assembled into a whole matrix.
type overlapper interface {
	Overlap(t *work.Task) int
}

// perturbation is the percentage of cells in which the input differs from the data.
func perturbation(_ *work.Task, study Study) Formula {
	m := study.Data.Margins
	presences, cells := m.Presences(), float64(len(m.Rows)*len(m.Cols))
	return func(t *work.Task, in *Input) float64 {
		if null, quick := in.Viewer.(overlapper); quick {
			// Each presence that is not shared makes two cells differ: one in the data and one in the
			// null.
			return 200 * float64(presences-null.Overlap(t)) / cells
		}
		view := in.View(t)
		return 100 * float64(presences+view.Presences()-2*matrix.Overlap(t, in.Data.Matrix,
			view.Lines(t, matrix.Rows))) / cells
	}
}
