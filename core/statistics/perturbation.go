package statistics

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

func init() { register(scalar("perturbation", "", "", perturbation)) }

// overlapper is a null with as many presences as the data, which can count those that they
// share without being put together.
type overlapper interface {
	Overlap(t *work.Task) int
}

// perturbation is the percent of cells that are present in just one of the subject and the data.
func perturbation(_ *work.Task, study Study) formula {
	m := study.Data.Margins
	presences, cells := m.Presences(), float64(len(m.Rows)*len(m.Cols))
	return func(t *work.Task, s *Subject) float64 {
		if null, quick := s.Viewer.(overlapper); quick {
			return 200 * float64(presences-null.Overlap(t)) / cells
		}
		view := s.View(t)
		return 100 * float64(presences+view.Presences()-2*matrix.Overlap(t, s.Data.Matrix, view.Lines(t, matrix.Rows))) / cells
	}
}
