package statistics

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Viewer is a matrix that statistics can read: the data, or a null.
type Viewer interface {
	View(t *work.Task) *matrix.View
}

// Input is the matrix that statistics are being evaluated on. It keeps the intermediate results that
// several statistics share.
type Input struct {
	Study
	Viewer
	rankings [2][]uint32 // for each side, the result of ByDescendingTotal
	shared   []sharedResult
}

type sharedResult struct {
	value   any
	current bool // whether it belongs to the input's present matrix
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
	in.Viewer = null
	for n := range in.shared {
		in.shared[n].current = false
	}
}

// Shared returns the input's one value of the type T, in which statistics keep work that they share.
// Unless it is current, it is new or belongs to an earlier matrix, and the caller must update it.
func Shared[T any](in *Input) (value *T, current bool) {
	for n, result := range in.shared {
		if value, found := result.value.(*T); found {
			in.shared[n].current = true
			return value, result.current
		}
	}
	value = new(T)
	in.shared = append(in.shared, sharedResult{value: value, current: true})
	return value, false
}

// ByDescendingTotal returns the lines of a side in descending order of total. It sorts them only once
// if the model keeps the margins.
func (in *Input) ByDescendingTotal(t *work.Task, side matrix.Side) []uint32 {
	view := in.View(t)
	if in.rankings[side] == nil || !view.SameMargins() {
		in.rankings[side] = matrix.Descending(t, view.Totals(t, side))
	}
	return in.rankings[side]
}
