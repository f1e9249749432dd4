package direct

import (
	"slices"

	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
)

// definition is what sets one direct model apart from the others.
type definition struct {
	// newDrawFunc returns the function that draws into one null. That function may keep buffers of
	// its own, since only one goroutine calls it.
	newDrawFunc func(t *work.Task, n *null) drawFunc
	// prepare is for a model with work to do once for all its nulls. It returns the newDrawFunc.
	prepare func(t *work.Task, parts *model.Partition) func(*work.Task, *null) drawFunc
	// isFrozen reports whether the model can only reproduce the data in a submatrix. If that holds
	// for them all, the user is told so, with whyFrozen as the reason.
	isFrozen  func(t *work.Task, parts *model.Partition, sub model.Submatrix) bool
	whyFrozen string
}

// drawFunc draws one submatrix of a null, and adds its presences to the null's canvas.
type drawFunc func(t *work.Task, sub model.Submatrix)

// register adds a model to the catalogue. Its drawFunc works on the lines of the given side.
func register(kind model.Kind, side matrix.Side, def definition) {
	kind.Open = func(t *work.Task, data *matrix.Data, options model.Options) model.Model {
		d := &direct{
			definition: def, reorders: kind.Reorders, options: options, partition: model.NewPartition(t, data, options, side),
		}
		if def.prepare != nil {
			d.newDrawFunc = def.prepare(t, d.partition)
		} else if data.Probabilities != nil {
			d.newDrawFunc = prepareUneven(t, data, d.partition)
		}
		shape, presences := d.partition.Shape, kind.MostPresences(t, data)
		d.layout = matrix.BestLayout(shape[matrix.Rows], shape[matrix.Cols], presences)
		if d.layout == matrix.PackedBits && data.Values == nil {
			d.packed, _ = matrix.NewView(data).Lines(t, side).(*matrix.Bits)
		}
		d.traits = d.findTraits(t, presences)
		d.traits.Nanoseconds += unevenCellCost * len(data.Probabilities)
		return d
	}
	model.Register(kind)
}

// direct is a direct model that has been opened on some data.
type direct struct {
	definition
	reorders  bool
	options   model.Options
	partition *model.Partition
	layout    matrix.Layout
	packed    *matrix.Bits // the data's lines as bits, if whole words can be copied to the canvas
	traits    model.Traits
}

// findTraits estimates the cost of a null with that many presences, and finds whether the model is
// frozen.
func (d *direct) findTraits(t *work.Task, presences int) model.Traits {
	// These are rough estimates, which guide only how the nulls are spread over threads.
	const (
		bytesPerPresence, bytesPerLine         = 48, 64
		nanosecondsPerNull, nanosecondsPerItem = 200, 4 // an item is a presence or a line
	)
	parts := d.partition
	lines, bytes := parts.Shape[matrix.Rows]+parts.Shape[matrix.Cols], bytesPerPresence*presences
	if d.packed != nil {
		bytes = 2 * len(d.packed.Words(0, parts.Shape[parts.Side])) * 8 // the lines and their transpose, at 8 bytes a word
	}
	traits := model.Traits{
		Nanoseconds: nanosecondsPerNull + nanosecondsPerItem*(presences+lines),
		Bytes:       float64(bytes + bytesPerLine*lines),
	}
	canMove := func(sub model.Submatrix) bool {
		t.Spend(10 + 2*sub.Count())
		return !d.isFrozen(t, parts, sub)
	}
	if len(parts.Submatrices) == 0 {
		traits.Frozen = "the matrix is empty"
	} else if !slices.ContainsFunc(parts.Submatrices, canMove) {
		traits.Frozen = "this model allows no other matrix, because " + d.whyFrozen
		if !parts.IsUnstratified() {
			traits.Frozen += " (within each stratum)"
		}
	}
	if traits.Frozen != "" && parts.HasFixedCells() {
		traits.Frozen += ", apart from the fixed cells"
	}
	return traits
}

func (d *direct) Traits() model.Traits { return d.traits }

// null is one goroutine's model.Null. It holds the state that every drawFunc works with.
type null struct {
	*direct
	canvas        *matrix.Canvas
	stream        random.Stream
	drawSubmatrix drawFunc
	view          *matrix.View
	taken         []uint8  // 1 at each place that pickDistinct must skip; all 0 between lines
	_             [64]byte // keeps the streams of two goroutines off one cache line
}

func (d *direct) NewNull(t *work.Task) model.Null {
	parts := d.partition
	n := &null{direct: d, canvas: matrix.NewCanvas(t, parts.Shape, parts.Side, d.layout, parts.Values != nil)}
	n.taken = work.Make[uint8](t, n.length())
	n.drawSubmatrix = d.newDrawFunc(t, n)
	if d.reorders && parts.IsUnstratified() {
		return &reordering{null: n}
	}
	return n
}

func (n *null) Draw(t *work.Task, number int) {
	n.stream = n.options.Stream(model.ForNull, number)
	n.canvas.Clear(t)
	for _, sub := range n.partition.Submatrices {
		n.drawSubmatrix(t, sub)
	}
	n.view = n.canvas.Finish(t)
}

func (n *null) View(*work.Task) *matrix.View { return n.view }

// length returns the number of places in a whole line.
func (n *null) length() int { return n.partition.Shape[n.partition.Side.Other()] }

// wordsOf returns the canvas's words for a line, for the caller to overwrite. It returns nil if the
// submatrix covers only part of the line, or the canvas cannot be written that way.
func (n *null) wordsOf(line uint32, sub model.Submatrix) []uint64 {
	if len(sub.Crossing) < n.length() {
		return nil
	}
	return n.canvas.Words(line)
}

// pickDistinct fills picked with distinct places by rejection sampling: it draws uniform entries of
// the list, and skips the places that are taken. It stops after maxTries draws, and returns how many
// places it found.
func (n *null) pickDistinct(t *work.Task, list, picked []uint32, maxTries int) (found int) {
	stream, taken, tries := n.stream, n.taken, 0
	for ; found < len(picked) && tries < maxTries; tries++ {
		place := list[stream.Below(len(list))]
		picked[found] = place
		found, taken[place] = found+1-int(taken[place]), 1 // no branch: the next try overwrites a repeat
	}
	for _, place := range picked[:found] {
		taken[place] = 0
	}
	n.stream = stream
	t.Spend(3 * tries)
	return found
}

// onlySide returns the Kind.Totals of a model that keeps the totals of just that side.
func onlySide(side matrix.Side) (sides [2]bool) {
	sides[side] = true
	return sides
}
