package fixed

import (
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// assembly is a null as the state of each block. It pastes those into the forced cells
// only if the whole matrix is asked for.
type assembly struct {
	*parts
	states    []matrix.Matrix
	assembled bool // a draw must clear it
	forced    int  // presences outside the blocks

	view   *matrix.View
	whole  matrix.Matrix
	buffer []uint32
}

func (p *parts) newAssembly() assembly {
	a := assembly{parts: p, view: matrix.NewView(p.data), forced: p.data.Margins.Presences()}
	for _, b := range p.blocks {
		a.forced -= b.Margins.Presences()
	}
	return a
}

func (a *assembly) View(t *work.Task) *matrix.View {
	if a.assembled || len(a.blocks) == 0 {
		return a.view
	}
	a.assembled = true
	if a.blocks[0].IsWhole() {
		a.view.Show(a.states[0])
		return a.view
	}
	if m := a.data.Margins; a.whole == nil {
		a.whole, a.buffer = m.New(t, m.Layout()), work.Make[uint32](t, 2*len(m.Cols))
		a.data.Matrix.CopyTo(t, a.whole)
	}
	if a.mosaic != nil {
		a.mosaic.Assemble(t, a.states, a.whole, a.buffer)
	} else {
		for b, state := range a.states {
			a.blocks[b].Paste(t, state, a.whole, a.buffer)
		}
	}
	a.view.Show(a.whole)
	return a.view
}

// Overlap returns how many presences the null shares with the data, without assembling it.
func (a *assembly) Overlap(t *work.Task) int {
	shared := a.forced
	for b, state := range a.states {
		shared += state.Overlap(t, a.blocks[b].Matrix)
	}
	return shared
}
