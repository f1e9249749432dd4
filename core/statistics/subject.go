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
	summers [2]*pairSummer
	sums    [2]pairSums
	summed  [2]bool
	cheaper matrix.Side // on which to sum over pairs, where either will do
	judged  bool        // whether cheaper is set
}

// NewSubject returns a subject that is the data. One goroutine uses it at a time.
func NewSubject(study Study) *Subject {
	return &Subject{Study: study, Viewer: observed{matrix.NewView(study.Data)}}
}

type observed struct{ view *matrix.View }

func (o observed) View(*work.Task) *matrix.View { return o.view }

// Become makes the subject another matrix. All that it becomes must be nulls of one model.
func (s *Subject) Become(null Viewer) { s.Viewer, s.summed = null, [2]bool{} }

// Lines returns the number of lines on a side.
func (s *Subject) Lines(side matrix.Side) int { return len(s.Data.Margins.Totals(side)) }

func (s *Subject) pairSums(t *work.Task, side matrix.Side) pairSums {
	if s.summers[side] == nil {
		s.summers[side] = &pairSummer{newMeetings(t, s.View(t), side), work.Make[int](t, s.Lines(side))}
	}
	if !s.summed[side] {
		s.sums[side], s.summed[side] = s.summers[side].sum(t, s.View(t)), true
	}
	return s.sums[side]
}

// cheaperSide is judged on the first matrix, since a model's nulls are much alike.
func (s *Subject) cheaperSide(t *work.Task) matrix.Side {
	if !s.judged {
		byRows, _ := meetingCost(t, s.View(t), matrix.Rows)
		if byCols, _ := meetingCost(t, s.View(t), matrix.Cols); byCols < byRows {
			s.cheaper = matrix.Cols
		}
		s.judged = true
	}
	return s.cheaper
}
