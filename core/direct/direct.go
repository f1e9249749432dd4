// Package direct holds the models that draw each null outright, with no chain.
//
// A model here says how to paint one tile of the strata on a canvas. It is written for the lines
// of one side, and serves for the rows and for the columns.
package direct

import (
	"slices"

	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/random"
	"baberuth/core/work"
)

// recipe is what sets one model apart from the others.
type recipe struct {
	// newPainter returns the painter for one goroutine, which may keep scratch.
	newPainter func(t *work.Task, b *brush) painter
	// isFrozen reports whether a tile can only be painted as it is in the data, and whyFrozen
	// says so of them all.
	isFrozen  func(t *work.Task, g *model.Tiling, tile model.Tile) bool
	whyFrozen string
	reorders  bool // whether the painter is paintLabels
}

type painter func(t *work.Task, tile model.Tile)

// register adds a model whose painter goes along the lines of that side.
func register(kind model.Kind, side matrix.Side, r recipe) {
	kind.Open = func(t *work.Task, data *matrix.Data, options model.Options) model.Model {
		d := &direct{recipe: r, options: options, tiling: model.NewTiling(t, data, options, side)}
		shape, presences := d.tiling.Shape, len(d.tiling.Places)
		if kind.Counts {
			presences = model.ReachOf(t, data, kind, options.Abundances, nil).Presences
		}
		d.layout = matrix.BestLayout(shape[matrix.Rows], shape[matrix.Cols], presences)
		if d.layout == matrix.PackedBits && data.Values == nil {
			d.packed, _ = matrix.NewView(data).Lines(t, side).(*matrix.Bits)
		}
		d.traits = d.judge(t, presences)
		return d
	}
	model.Register(kind)
}

type direct struct {
	recipe
	options model.Options
	tiling  *model.Tiling
	layout  matrix.Layout
	packed  *matrix.Bits // the data's lines, if the canvas takes words
	traits  model.Traits
}

func (d *direct) judge(t *work.Task, presences int) model.Traits {
	g := d.tiling
	lines, bytes := g.Shape[matrix.Rows]+g.Shape[matrix.Cols], 48*presences
	if d.packed != nil {
		bytes = 2 * len(d.packed.Words(0, g.Shape[g.Side])) * 8 // the lines and their transpose
	}
	traits := model.Traits{Nanoseconds: 200 + 4*(presences+lines), Bytes: float64(bytes + 64*lines)}
	canMove := func(tile model.Tile) bool {
		t.Spend(10 + 2*tile.Count())
		return !d.isFrozen(t, g, tile)
	}
	if len(g.Tiles) == 0 {
		traits.Frozen = "the matrix is empty"
	} else if !slices.ContainsFunc(g.Tiles, canMove) {
		traits.Frozen = "this model allows no other matrix, because " + d.whyFrozen
		if !g.IsWhole() {
			traits.Frozen += " (within each stratum)"
		}
	}
	if traits.Frozen != "" && g.HasFixedCells() {
		traits.Frozen += ", apart from the fixed cells"
	}
	return traits
}

func (d *direct) Traits() model.Traits { return d.traits }

// brush is a null, and what its painter works with.
type brush struct {
	*direct
	canvas *matrix.Canvas
	stream random.Stream
	paint  painter
	view   *matrix.View
	taken  []uint8  // by place; all 0 between picks
	_      [64]byte // keeps the streams of two goroutines off one cache line
}

func (d *direct) NewNull(t *work.Task) model.Null {
	g := d.tiling
	b := &brush{direct: d, canvas: matrix.NewCanvas(t, g.Shape, g.Side, d.layout, g.Values != nil)}
	b.taken = work.Make[uint8](t, b.length())
	b.paint = d.newPainter(t, b)
	if d.reorders && g.IsWhole() {
		return &reordering{brush: b}
	}
	return b
}

func (b *brush) Draw(t *work.Task, number int) {
	b.stream = b.options.Stream(model.ForNull, number)
	b.canvas.Clear(t)
	for _, tile := range b.tiling.Tiles {
		b.paint(t, tile)
	}
	b.view = b.canvas.Finish(t)
}

func (b *brush) View(*work.Task) *matrix.View { return b.view }

// length returns how many places a whole line has.
func (b *brush) length() int { return b.tiling.Shape[b.tiling.Side.Other()] }

// wordsOf returns the bits of a line, if the canvas has them and the tile covers them all.
func (b *brush) wordsOf(line uint32, tile model.Tile) []uint64 {
	if len(tile.Across) < b.length() {
		return nil
	}
	return b.canvas.Words(line)
}

// pick fills picked with different places, by trying uniform entries of a list at most that
// many times. It returns how many it found.
func (b *brush) pick(t *work.Task, list, picked []uint32, mostTries int) (found int) {
	stream, taken, tries := b.stream, b.taken, 0
	for ; found < len(picked) && tries < mostTries; tries++ {
		place := list[stream.Below(len(list))]
		picked[found] = place
		found, taken[place] = found+1-int(taken[place]), 1
	}
	for _, place := range picked[:found] {
		taken[place] = 0
	}
	b.stream = stream
	t.Spend(3 * tries)
	return found
}

// onlySide returns the Totals of a model that keeps those of one side.
func onlySide(side matrix.Side) (sides [2]bool) {
	sides[side] = true
	return sides
}
