// Package fixed is the model "margins": uniform among the matrices with the data's row and
// column totals.
//
// The totals force some cells, and split the rest into blocks that are drawn apart. A method
// draws each block, most often by running a chain on it.
package fixed

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/work"
)

func init() {
	kind := model.Kind{
		Name: model.Default, Keeps: "fixed row and column totals", Totals: [2]bool{true, true}, Natural: model.WithinSpecies, Open: open,
	}
	for _, m := range methods {
		kind.Methods = append(kind.Methods, model.Method{Name: m.name, Step: m.step})
	}
	model.Register(kind)
}

// parts is the data, cut into blocks. Every method's model is built on it.
type parts struct {
	data    *matrix.Data
	options model.Options
	method  *method
	traits  model.Traits
	strata  [][]*block
	blocks  []*block       // the same, in one list
	mosaic  *matrix.Mosaic // if column strata let blocks share rows
}

func open(t *work.Task, data *matrix.Data, options model.Options) model.Model {
	m := &methods[slices.IndexFunc(methods, func(m method) bool { return m.name == options.Method })]
	p := &parts{data: data, options: options, method: m, strata: findBlocks(t, data, options, m)}
	p.blocks = slices.Concat(p.strata...)
	if options.ColumnStrata != nil {
		windows := make([]*matrix.Window, len(p.blocks))
		for n, b := range p.blocks {
			windows[n] = b.Window
		}
		p.mosaic = matrix.NewMosaic(t, data, windows)
	}
	p.traits = model.Traits{Bias: m.bias, Nanoseconds: typicalPasses * p.passCost(), Bytes: nullBytes(data.Margins)}
	if len(p.blocks) == 0 {
		p.traits.Frozen = "no other matrix has these row and column totals, because " + whyFrozen(data.Margins, options)
	}
	return m.open(t, p)
}

func (p *parts) Traits() model.Traits { return p.traits }

// typicalPasses is about how many passes over the matrix a null costs.
const typicalPasses = 30

// passCost estimates the nanoseconds of one pass over the matrix.
func (p *parts) passCost() int {
	m := p.data.Margins
	return len(m.Rows)*p.data.Matrix.RowCost(m.Presences()/len(m.Rows)) + 100
}

// nullBytes allows for the copies and transposes that a null holds.
func nullBytes(m matrix.Margins) float64 {
	if m.Layout() == matrix.PackedBits {
		return 4 * float64(len(m.Rows)) * float64(len(m.Cols)) / 8
	}
	return 6 * float64(4*m.Presences()+8*(len(m.Rows)+len(m.Cols)))
}

func whyFrozen(m matrix.Margins, options model.Options) string {
	switch presences := m.Presences(); {
	case presences == 0:
		return "the matrix is empty"
	case presences == len(m.Rows)*len(m.Cols):
		return "the matrix is full"
	case len(m.Rows) == 1:
		return "the matrix has one row"
	case len(m.Cols) == 1:
		return "the matrix has one column"
	case options.ColumnStrata != nil:
		return "each stratum has one row or column, or is perfectly nested"
	case options.Strata != nil:
		return "each stratum has one row or is perfectly nested"
	}
	return "the matrix is perfectly nested"
}
