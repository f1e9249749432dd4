package calibrate

import (
	"math"
	"slices"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model/margins/chain"
)

// A flow that trades change slowly is one direction among as many as there are free cells, so the overlap does not
// show it. But the mean of the cells follows a linear rule, which can be run without sampling noise: a trade
// shares out what two lines hold in the cells that are free in both. So we start from a random flow, apply
// that rule round after round, and see whether any of it stays long after most has gone.

const (
	// Beyond these cells or this cost in nanoseconds, a mask is taken to need worms without being tried.
	maxFlowCells, flowBudget = 1 << 23, 3_000_000_000
	// flowPatience is how many times as long the whole flow may take to go as most of it took. The pilots give the
	// two runs between the data and a null about six times that.
	flowPatience = 6
	// A block with many half-fixed lines gets many loop moves. They flip about as many cells in each batch as
	// this, and close around any hole if no line is farther from another than this.
	cellsForLoops, distanceForLoops = 512, 6
)

// flowMixing says how the slowest flow of a masked block mixes without worms.
type flowMixing struct {
	isSlow bool    // whether it outlasts the rest by more than the pilots allow for
	rate   float64 // its relaxation times in a round of trades, or infinity if it was not followed
}

func followFlows(t *work.Task, masked *chain.MaskedBlock, symmetric bool) flowMixing {
	if len(masked.Rows)*len(masked.Cols) > maxFlowCells {
		return flowMixing{isSlow: true, rate: math.Inf(1)}
	}
	free := masked.FreeCells(t)
	lines := free.Search(t, matrix.Rows, 0)
	if masked.HasManyHalfFixedLines() && masked.FreeCount() <= cellsForLoops &&
		lines[len(lines)-1].Distance <= distanceForLoops {
		return flowMixing{rate: math.Inf(1)}
	}
	f, cells := newFlow(t, masked, free, lines), float64(masked.FreeCount())
	if symmetric {
		f.addMirrorImage(t)
	}
	// Each direction starts with about 1 / cells of the size. It can start the square root of cells standard
	// deviations off in the data, and must end under a tenth of one.
	before := f.size(t)
	if before == 0 { // an undirected graph can have no flow at all
		return flowMixing{rate: math.Inf(1)}
	}
	mostGone, allGone := before/math.Sqrt(cells), before/cells/cells/100
	var most, rate float64 // most is the intervals until mostGone
	for intervals := 1.0; f.cost < flowBudget && (most == 0 || intervals-1 <= flowPatience*most); intervals++ {
		f.trade(t, matrix.Rows)
		f.trade(t, matrix.Cols)
		size := max(f.size(t), allGone/cells)
		crossing := func(level float64) float64 { return intervals - log2(level/size)/log2(before/size) }
		if most == 0 && size <= mostGone {
			most = crossing(mostGone)
		}
		rate = max(0, math.Ln2*log2(before/size)/4) // the size is a square, and an interval has two rounds
		if size <= allGone {
			return flowMixing{isSlow: crossing(allGone) > flowPatience*most, rate: rate}
		}
		before = size
	}
	return flowMixing{isSlow: true, rate: rate}
}

// switchesForFlows returns the rounds of switches that the slowest flow needs without worms. Switches move most
// presences so soon that their pilots leave it little time.
func switchesForFlows(t *work.Task, masked *chain.MaskedBlock, symmetric bool) float64 {
	const (
		switchOverTrade = 1.7  // a switch renews all of what two lines differ in, and a trade half; less a margin
		tolerance       = 0.05 // in standard deviations
	)
	if masked.HasFewFreeCells() {
		return 0
	}
	relaxations := relaxationsForFlows(masked.Presences(), tolerance)
	if masked.MayHideFlows(t) {
		return relaxations / (switchOverTrade * followFlows(t, masked, symmetric).rate)
	}
	// A round renews at least this share of any flow. See lengthenedFor for what that is worth.
	open := masked.OpenShare(t)
	return relaxations * (1 - float64(open/2)) / open
}

// relaxationsForFlows returns the relaxation times that a run needs. A flow can start as many standard deviations
// off as the square root of the presences, and has two runs in which to come within the tolerance.
func relaxationsForFlows(presences int, tolerance float64) float64 {
	return math.Ln2 * log2(math.Sqrt(float64(presences))/tolerance) / 2
}

// flow is how far the mean of each cell is from that of the nulls.
type flow struct {
	free    chain.FreeCells
	weights [2][]float64 // a cell's variance is taken as the product of its lines'
	cells   []float64    // row after row
	strides [2]int       // from one row to the next, and from one column
	stream  random.Stream
	cost    int
}

// newFlow gives each cell a random value. From the farthest line back, it then puts each total right through the
// cell by which a search reached that line. Every possible flow thus has a part in the result.
func newFlow(t *work.Task, masked *chain.MaskedBlock, free chain.FreeCells, lines []chain.Reached) *flow {
	cols := len(masked.Cols)
	f := &flow{
		free: free, cells: work.Make[float64](t, len(masked.Rows)*cols), strides: [2]int{cols, 1},
		weights: [2][]float64{masked.Weights(t, matrix.Rows), masked.Weights(t, matrix.Cols)},
	}
	for i, weight := range f.weights[matrix.Rows] {
		for _, j := range f.free[matrix.Rows].Row(i, nil) {
			f.cells[i*cols+int(j)] = (float64(f.stream.Float64()) - 0.5) * math.Sqrt(weight*f.weights[matrix.Cols][j])
			t.Spend(10)
		}
	}
	for _, at := range slices.Backward(lines[1:]) {
		line, stride, total := f.cells[at.Number*f.strides[at.Side]:], f.strides[at.Side.Other()], 0.0
		for _, position := range f.free[at.Side].Row(at.Number, nil) {
			total += line[int(position)*stride]
			t.Spend(5)
		}
		line[at.From*stride] -= total
	}
	return f
}

func (f *flow) addMirrorImage(t *work.Task) {
	size := len(f.weights[matrix.Rows])
	for i := range size {
		for j := range i {
			f.cells[i*size+j] += f.cells[j*size+i]
			f.cells[j*size+i] = f.cells[i*size+j]
		}
		t.Spend(5 * i)
	}
}

// size returns the sum of squares of the cells, in units of their variance.
func (f *flow) size(t *work.Task) (sum float64) {
	cols := f.weights[matrix.Cols]
	for i, weight := range f.weights[matrix.Rows] {
		own, free := 0.0, f.free[matrix.Rows].Row(i, nil)
		for _, j := range free {
			own += f.cells[i*len(cols)+int(j)] * f.cells[i*len(cols)+int(j)] / cols[j]
		}
		sum += own / weight
		t.Spend(10 + 2*len(free))
	}
	return sum
}

// trade gives the mean after a round of trades between random pairs of a side's lines.
func (f *flow) trade(t *work.Task, side matrix.Side) {
	own, crossing, strides := f.weights[side], f.weights[side.Other()], f.strides
	pairs, union := work.Make[kernel.Pair](t, len(own)/2), work.Make[uint32](t, len(crossing))
	lines := work.UpTo[uint32](t, len(own))
	last := f.stream.Below(len(lines)) // it sits out if the number is odd
	lines[last], lines[len(lines)-1] = lines[len(lines)-1], lines[last]
	kernel.Match(pairs, lines, 0, &f.stream)
	for _, pair := range pairs {
		a, b := f.cells[int(pair[0])*strides[side]:], f.cells[int(pair[1])*strides[side]:]
		merged := kernel.Merge(union, f.free[side].Row(int(pair[0]), nil), f.free[side].Row(int(pair[1]), nil))
		share, shared := own[pair[0]]/(own[pair[0]]+own[pair[1]]), merged[:0]
		var lost, weight float64 // what the first line would lose by taking its share of each sum
		for _, item := range merged {
			if item >= kernel.SharedFlag {
				position := item - kernel.SharedFlag
				at := int(position) * strides[side.Other()]
				lost, weight = lost+a[at]-float64(share*(a[at]+b[at])), weight+crossing[position]
				shared = append(shared, position)
			}
		}
		for _, position := range shared {
			at := int(position) * strides[side.Other()]
			sum := a[at] + b[at]
			a[at] = float64(share*sum) + float64(lost/weight*crossing[position])
			b[at] = sum - a[at]
		}
		cost := 20 + 4*len(merged) + 6*len(shared)
		f.cost += cost
		t.Spend(cost)
	}
}
