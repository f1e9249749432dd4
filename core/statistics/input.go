package statistics

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Viewer is a matrix that statistics can read: the data, or a null.
type Viewer interface {
	View(t *work.Task) *matrix.View
}

// Input is the matrix that statistics are being evaluated on. It caches the intermediate results that
// several statistics share.
type Input struct {
	Study
	Viewer
	rankings [2][]uint32 // for each side, the result of byDescendingTotal
	// Each of these is worked out at most once for each matrix.
	sites    communities
	endemism endemism
}

// NewInput returns an input whose matrix is the study's data. One goroutine uses it at a time.
func NewInput(study Study) *Input {
	return &Input{Study: study, Viewer: observed{view: matrix.NewView(study.Data)}}
}

// observed is the Viewer of the data.
type observed struct{ view *matrix.View }

func (o observed) View(*work.Task) *matrix.View { return o.view }

// SetNull replaces the matrix with a null. All the nulls that one input is given must come from the
// same model, since some cached results carry over from one to the next.
func (in *Input) SetNull(null Viewer) {
	in.Viewer, in.sites.current, in.endemism.current = null, false, false
}

// byDescendingTotal returns the lines of a side in descending order of total. It sorts them only once
// if the model keeps the margins.
func (in *Input) byDescendingTotal(t *work.Task, side matrix.Side) []uint32 {
	view := in.View(t)
	if in.rankings[side] == nil || !view.SameMargins() {
		in.rankings[side] = matrix.Descending(t, view.Totals(t, side))
	}
	return in.rankings[side]
}
