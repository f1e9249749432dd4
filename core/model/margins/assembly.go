package margins

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// assembly holds a null as one matrix for each block. It combines those with the forced cells only
// when the whole matrix is asked for.
type assembly struct {
	*blockSet
	states    []matrix.Matrix // one for each block, followed by their mirror images once View has needed those
	assembled bool            // whether view is up to date; every draw must reset it
	forced    int             // the number of presences outside the blocks

	view   *matrix.View
	whole  matrix.Matrix
	buffer []uint32
}

func (p *blockSet) newAssembly() assembly {
	a := assembly{blockSet: p, view: matrix.NewView(p.data), forced: p.data.Margins.Presences()}
	for _, w := range p.windows {
		a.forced -= w.Margins.Presences()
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
	m := a.data.Margins
	if a.whole == nil {
		a.whole, a.buffer = m.New(t, m.Layout()), work.Make[uint32](t, 2*len(m.Cols))
		a.data.Matrix.CopyTo(t, a.whole)
	}
	a.updateMirrors(t)
	if a.mosaic != nil {
		a.mosaic.Assemble(t, a.states, a.whole, a.buffer)
	} else {
		for b, state := range a.states {
			a.windows[b].Paste(t, state, a.whole, a.buffer)
		}
	}
	a.view.Show(a.whole)
	return a.view
}

// Overlap returns how many presences the null shares with the data, without assembling it.
func (a *assembly) Overlap(t *work.Task) int {
	shared := a.forced
	for n, b := range a.blocks {
		own := a.states[n].Overlap(t, b.Matrix)
		shared += own
		if b.mirror != nil {
			shared += own
		}
	}
	return shared
}

// updateMirrors sets each mirror image to the transpose of its block.
func (a *assembly) updateMirrors(t *work.Task) {
	for _, w := range a.windows[len(a.states):] {
		a.states = append(a.states, w.Margins.New(t, w.Margins.Layout()))
	}
	mirrors := a.states[len(a.blocks):]
	for n, b := range a.blocks {
		if b.mirror != nil {
			a.states[n].TransposeTo(t, mirrors[0])
			mirrors = mirrors[1:]
		}
	}
}
