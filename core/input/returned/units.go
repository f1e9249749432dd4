package returned

import (
	"fmt"
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/input/names"
	"baberuth/core/statistics"
)

// Wanted describes the sites or species of the matrix that the function was called on.
type Wanted struct {
	names.Axis
	// Chosen has those that are tested, in the user's order, or is nil for all. The function may then return
	// values for these alone.
	Chosen []uint32
}

// Column is one statistic among the returned numbers.
type Column struct {
	Name string // or blank
	// At returns the position of the value for lines i and j, where j is unused unless the values are of pairs.
	// A square matrix has the value twice, and the other is its mirror. Elsewhere the two are the same.
	At func(i, j int) (position, mirror int)
}

// fits reports whether a dimension of that length can have a place for each line.
func (w Wanted) fits(length int) bool { return length == len(w.Names) || length == len(w.Chosen) }

// places returns where each line is along a dimension that fits, which may have labels.
func (w Wanted) places(t *work.Task, length int, labels []string) []int {
	if length == len(w.Names) {
		return w.Locate(t, labels)
	}
	chosen := w.Axis
	chosen.Names = work.Pick(t, w.Names, w.Chosen)
	places := work.Make[int](t, len(w.Names))
	for n, place := range chosen.Locate(t, labels) {
		places[w.Chosen[n]] = place
	}
	return places
}

// ForLines finds the statistics in a test of each site or species. A vector is one, and a table has several.
func (w Wanted) ForLines(t *work.Task, pieces []Piece) (columns []Column) {
	for _, piece := range w.joinScalars(t, pieces) {
		piece = piece.withDimension()
		axis := w.axisOfLines(t, piece)
		places := w.places(t, piece.Shape[axis], piece.Labels[axis])
		columns = append(columns, piece.columnsAlong(axis, func(i, _ int) int { return places[i] })...)
	}
	return columns
}

// withDimension turns a single number into a vector.
func (p Piece) withDimension() Piece {
	if len(p.Shape) == 0 {
		p.Shape, p.Labels = []int{1}, make([][]string, 1)
	}
	return p
}

// joinScalars turns a list of single numbers into a vector, unless its names are not those of lines.
func (w Wanted) joinScalars(t *work.Task, pieces []Piece) []Piece {
	vector := Piece{Start: pieces[0].Start, Size: len(pieces)}
	vector.Shape, vector.Labels = []int{len(pieces)}, make([][]string, 1)
	for _, piece := range pieces {
		if piece.Size > 1 || piece.Pairs {
			return pieces
		}
		vector.Labels[0] = append(vector.Labels[0], piece.Title(""))
	}
	if len(pieces) == 1 || vector.IsNamed() && w.Resembles(t, vector.Labels[0]) < 0 {
		return pieces
	}
	return []Piece{vector}
}

// axisOfLines returns the dimension of a piece along which the lines lie.
func (w Wanted) axisOfLines(t *work.Task, piece Piece) int {
	var axes []int
	for axis, length := range piece.Shape {
		if w.fits(length) && !piece.Pairs && len(piece.Shape) <= 2 {
			axes = append(axes, axis)
		}
	}
	if len(axes) == 2 && piece.Size > 1 { // only labels can tell the lines from the statistics
		evidence := [2]int{w.Resembles(t, piece.Labels[0]), w.Resembles(t, piece.Labels[1])}
		axes = slices.DeleteFunc(axes, func(axis int) bool { return evidence[axis] <= evidence[1-axis] })
	}
	if len(axes) == 0 {
		w.refuse(t, piece, fmt.Sprintf("each of the %s, as a vector, or a list or data frame of those",
			fault.Count(len(w.Names), w.Noun)))
	}
	return axes[0]
}

// columnsAlong divides a vector or a table into statistics. place locates a value along the axis.
func (p Piece) columnsAlong(axis int, place func(i, j int) int) (columns []Column) {
	labels, strides := []string{""}, append(p.strides(), 0)
	if len(p.Shape) == 2 {
		labels = p.Labels[1-axis]
		if labels == nil {
			labels = make([]string, p.Shape[1-axis])
		}
	}
	for n, label := range labels {
		if label == "" && len(labels) > 1 && p.Title("") != "" {
			label = fmt.Sprint(n + 1)
		}
		columns = append(columns, Column{Name: p.Title(label), At: func(i, j int) (int, int) {
			position := p.Start + n*strides[1-axis] + place(i, j)*strides[axis]
			return position, position
		}})
	}
	return columns
}

// ForPairs finds the statistics in a test of pairs. Each is distances, a square matrix, or a vector in the
// order of distances, and a table has several such vectors.
func (w Wanted) ForPairs(t *work.Task, pieces []Piece) (columns []Column) {
	count := len(w.Names)
	inOrder := func(i, j int) int { return statistics.PairOffset(count, min(i, j)) + max(i, j) }
	for _, piece := range pieces {
		piece = piece.withDimension()
		switch {
		case piece.Pairs && piece.Shape[0] == count:
			places := w.Locate(t, piece.Labels[0])
			ofPair := func(i, j int) int { return inOrder(places[i], places[j]) }
			columns = append(columns, piece.columnsAlong(0, ofPair)...)
		case slices.Equal(piece.Shape, []int{count, count}):
			columns = append(columns, w.square(t, piece))
		case !piece.Pairs && len(piece.Shape) <= 2 && piece.Shape[0] == statistics.Pairs(count) &&
			(w.Numbered || w.Resembles(t, piece.Labels[0]) <= 0): // three sites have as many pairs
			columns = append(columns, piece.columnsAlong(0, inOrder)...)
		default:
			w.refuse(t, piece, fmt.Sprintf("each pair of the %s, as distances or a square matrix, or a list of those",
				fault.Count(count, w.Noun)))
		}
	}
	return columns
}

func (w Wanted) square(t *work.Task, piece Piece) Column {
	var places [2][]int
	for axis, labels := range piece.Labels {
		if labels == nil {
			labels = piece.Labels[1-axis]
		}
		places[axis] = w.Locate(t, labels)
	}
	strides := piece.strides()
	at := func(i, j int) int { return piece.Start + places[0][i]*strides[0] + places[1][j]*strides[1] }
	return Column{Name: piece.Title(""), At: func(i, j int) (int, int) { return at(j, i), at(i, j) }}
}

func (w Wanted) refuse(t *work.Task, piece Piece, wanted string) {
	found, advice := fault.Count(piece.Size, "value"), ""
	switch {
	case piece.Pairs:
		found = fmt.Sprintf("the distances among %d", piece.Shape[0])
	case len(piece.Shape) > 1:
		found = "a table of " + strings.ReplaceAll(strings.Trim(fmt.Sprint(piece.Shape), "[]"), " ", " x ")
	}
	if title := piece.Title(""); title != "" {
		found += " as " + fault.Quote(title)
	}
	switch {
	case piece.Size == 1:
		advice = "; null_test() takes a statistic of the whole matrix"
	case w.OtherCount != len(w.Names) && slices.Contains(piece.Shape, w.OtherCount):
		advice = "; that fits the other side, so check `species`"
	}
	t.Fail(fault.Argument, "`statistic` must be names, or a function that returns a value for %s; "+
		"but on %s it returned %s%s", wanted, w.Where, found, advice)
}
