package statistics

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Viewer is a matrix that can be measured: the data, or a null.
type Viewer interface {
	View(t *work.Task) *matrix.View
}

// Subject is the matrix being measured, with the work on it that several statistics share.
type Subject struct {
	Study
	Viewer
	rankings [2][]uint32
	// Each of these is worked out at most once for each matrix.
	sites    communities
	endemism endemism
}

// NewSubject returns a subject that is the data. One goroutine uses it at a time.
func NewSubject(study Study) *Subject {
	return &Subject{Study: study, Viewer: observed{matrix.NewView(study.Data)}}
}

type observed struct{ view *matrix.View }

func (o observed) View(*work.Task) *matrix.View { return o.view }

// Become makes the subject another matrix. All that it becomes must be nulls of one model.
func (s *Subject) Become(null Viewer) {
	s.Viewer, s.sites.current, s.endemism.current = null, false, false
}

// richestFirst returns the lines of a side in descending order of total.
func (s *Subject) richestFirst(t *work.Task, side matrix.Side) []uint32 {
	view := s.View(t)
	if s.rankings[side] == nil || !view.Steady() {
		s.rankings[side] = matrix.Descending(t, view.Totals(t, side))
	}
	return s.rankings[side]
}
