package margins

import (
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

func init() {
	kind := model.Kind{
		Name: model.Default, Keeps: "fixed row and column totals", Totals: [2]bool{true, true}, Natural: model.WithinSpecies,
		KeepsFill: true, FixesCells: true, TakesProbabilities: true, Open: open,
	}
	for _, m := range methods {
		kind.Methods = append(kind.Methods, model.Method{Name: m.name, Step: m.step})
	}
	model.Register(kind)
}

// blockSet is the data divided into blocks. Every method's model embeds it.
type blockSet struct {
	data    *matrix.Data
	options model.Options
	method  *method
	traits  model.Traits
	strata  [][]*block       // the blocks, by stratum
	blocks  []*block         // the same, in one list
	windows []*matrix.Window // where the blocks lie in the data, followed by their mirror images
	mosaic  *matrix.Mosaic   // assembles blocks that can share rows; nil without column strata
}

func open(t *work.Task, data *matrix.Data, options model.Options) model.Model {
	m := &methods[slices.IndexFunc(methods, func(m method) bool { return m.name == options.Method })]
	p := &blockSet{data: data, options: options, method: m, strata: findBlocks(t, data, options, m)}
	if data.Graph == matrix.Undirected {
		p.strata = pairMirrors(p.strata)
	}
	p.blocks = slices.Concat(p.strata...)
	var mirrors []*matrix.Window
	for _, b := range p.blocks {
		if data.Probabilities != nil {
			b.weigh(t, data)
		}
		p.windows = append(p.windows, b.Window)
		if b.mirror != nil {
			mirrors = append(mirrors, b.mirror.Window)
		}
	}
	p.windows = append(p.windows, mirrors...)
	if options.ColumnStrata != nil {
		p.mosaic = matrix.NewMosaic(t, data, p.windows)
	}
	p.traits = model.Traits{Bias: m.bias, Nanoseconds: typicalPasses * p.passCost(), Bytes: nullBytes(data.Margins)}
	opened := m.open(t, p)
	if !slices.ContainsFunc(p.blocks, func(b *block) bool { return !b.neverMoves(t) }) {
		p.traits.Frozen = whyFrozen(data, options)
	}
	return opened
}

func (p *blockSet) Traits() model.Traits { return p.traits }

// typicalPasses is about how many passes over the matrix a null costs.
const typicalPasses = 30

// passCost estimates the nanoseconds of one pass over the matrix.
func (p *blockSet) passCost() int {
	m := p.data.Margins
	const overhead = 100
	return len(m.Rows)*p.data.Matrix.RowCost(m.Presences()/len(m.Rows)) + overhead
}

// nullBytes roughly estimates the memory that one null needs, with its copies and transposes.
func nullBytes(m matrix.Margins) float64 {
	const (
		packedCopies, listCopies       = 4, 6
		bytesPerPresence, bytesPerLine = 4, 8 // in index lists
	)
	if m.Layout() == matrix.PackedBits {
		return packedCopies * float64(len(m.Rows)) * float64(len(m.Cols)) / 8
	}
	return listCopies * float64(bytesPerPresence*m.Presences()+bytesPerLine*(len(m.Rows)+len(m.Cols)))
}

// whyFrozen explains, for a warning, why the data is the only possible matrix.
func whyFrozen(data *matrix.Data, options model.Options) string {
	within := ""
	if options.Strata != nil || options.ColumnStrata != nil {
		within = " within each stratum"
	}
	switch {
	case data.IsOneMode() && data.Fixed.Count() == len(data.Margins.Rows):
		return "no other graph has these degrees" + within
	case data.IsOneMode():
		return "no other graph has these fixed cells and these degrees" + within
	case data.Fixed != nil && data.Probabilities != nil:
		return "no other matrix has these row and column totals" + within + ", and the cells that are fixed or have " +
			"a probability of 0 or 1"
	case data.Fixed != nil:
		return "no other matrix has these fixed cells and these row and column totals" + within
	}
	return "no other matrix has these row and column totals, because " + whyTotalsFreeze(data.Margins, options)
}

func whyTotalsFreeze(m matrix.Margins, options model.Options) string {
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
