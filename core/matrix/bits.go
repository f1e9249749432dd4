package matrix

import (
	"math/bits"
	"sync/atomic"

	"baberuth/core/base/kernel"
	"baberuth/core/base/random"
	"baberuth/core/base/work"
)

// Bits stores a bit for each cell, row after row. Each row is padded with zeros to whole words, and
// the matrix is padded with empty rows to a multiple of kernel.LineGroup.
type Bits struct {
	rows, cols int
	width      int // the words in a row
	words      []uint64
}

// NewBits returns an empty matrix.
func NewBits(t *work.Task, rows, cols int) *Bits {
	width := kernel.Words(cols)
	return &Bits{rows: rows, cols: cols, width: width, words: work.Make[uint64](t, padded(rows)*width)}
}

func padded(lines int) int { return (lines + kernel.LineGroup - 1) &^ (kernel.LineGroup - 1) }

// Words returns the words that store rows low to high-1.
func (b *Bits) Words(low, high int) []uint64 { return b.words[low*b.width : high*b.width] }

// Dims implements Matrix.
func (b *Bits) Dims() (rows, cols int) { return b.rows, b.cols }

// Row implements Matrix.
func (b *Bits) Row(i int, buffer []uint32) []uint32 { return kernel.Positions(buffer, b.Words(i, i+1)) }

// SetRow implements Matrix.
func (b *Bits) SetRow(i int, cols []uint32) {
	row := b.Words(i, i+1)
	clear(row)
	// Build each word in a register and store it again for every column. Updating it in memory
	// would make each store wait for the one before.
	word, at := uint64(0), uint32(0)
	for _, j := range cols {
		if j>>6 != at {
			word = 0
		}
		word, at = word|1<<(j&63), j>>6
		row[at] = word
	}
}

// SetUnsortedRow implements Matrix.
func (b *Bits) SetUnsortedRow(i int, cols []uint32) {
	clear(b.Words(i, i+1))
	b.Add(i, cols)
}

// Add sets the given columns of row i to presences.
func (b *Bits) Add(i int, cols []uint32) {
	row := b.Words(i, i+1)
	for _, j := range cols {
		row[j>>6] |= 1 << (j & 63)
	}
}

// Has implements Matrix.
func (b *Bits) Has(i, j int) bool { return b.words[i*b.width+j>>6]>>(j&63)&1 != 0 }

// Move implements Matrix.
func (b *Bits) Move(i, from, to int) {
	b.words[i*b.width+from>>6] ^= 1 << (from & 63)
	b.words[i*b.width+to>>6] ^= 1 << (to & 63)
}

// Trade implements Matrix.
func (b *Bits) Trade(pairs []kernel.Pair, stream random.Stream, scratch *Scratch) {
	kernel.Trade(b.words, b.width, pairs, stream, scratch.deals)
}

// TradeRound implements Matrix.
func (b *Bits) TradeRound(totals []int, pairs []kernel.Pair, stream random.Stream, scratch *Scratch) {
	kernel.TradeRound(b.words, b.width, totals, pairs, stream, scratch.deals)
}

// Overlap implements Matrix.
func (b *Bits) Overlap(t *work.Task, other Matrix) int {
	theirs := other.(*Bits).words
	if len(b.words) <= chunk {
		return sharedOnes(t, b.words, theirs)
	}
	var sum atomic.Int64
	t.Each(len(b.words), chunk, func(t *work.Task, _, low, high int) {
		sum.Add(int64(sharedOnes(t, b.words[low:high], theirs[low:])))
	})
	return int(sum.Load())
}

func sharedOnes(t *work.Task, mine, theirs []uint64) int {
	var shared [1]uint32
	kernel.Overlaps(shared[:], mine, theirs)
	t.Spend(len(mine))
	return int(shared[0])
}

// CopyTo implements Matrix.
func (b *Bits) CopyTo(t *work.Task, target Matrix) { copyInChunks(t, target.(*Bits).words, b.words) }

// RowCost implements Matrix.
func (b *Bits) RowCost(int) int { return 4 + b.width }

const (
	// The transpose works on blocks of 64 x 64 bits, in squares of squareSide x squareSide blocks.
	// Eight words fill a cache line, so a square reads and writes whole cache lines.
	squareSide = 8
	// blockCost is a rough estimate of the nanoseconds to transpose one block.
	blockCost = 64
)

// TransposeTo implements Matrix.
func (b *Bits) TransposeTo(t *work.Task, target Matrix) {
	to := target.(*Bits)
	if b.width == 1 && to.width == 1 {
		kernel.TransposeWords(to.words, b.words)
	} else {
		b.transposeSquares(t, to)
	}
}

func (b *Bits) transposeSquares(t *work.Task, to *Bits) {
	if b.width <= squareSide && to.width <= squareSide {
		b.transposeSquare(t, to, 0, 0)
		return
	}
	down := (to.width + squareSide - 1) / squareSide // the squares in one column of squares
	t.Each(down*((b.width+squareSide-1)/squareSide), max(down, work.Grain(squareSide*squareSide*blockCost)),
		func(t *work.Task, _, low, high int) {
			for i := low; i < high; i++ {
				b.transposeSquare(t, to, i%down*squareSide, i/down*squareSide)
			}
		})
}

// transposeSquare transposes the square whose first block is in block row top and block column
// left.
func (b *Bits) transposeSquare(t *work.Task, to *Bits, top, left int) {
	right, bottom := min(left+squareSide, b.width), min(top+squareSide, to.width)
	for c := left; c < right; c++ {
		for r := top; r < bottom; r++ {
			kernel.TransposeBlock(
				to.words[c*64*to.width+r:], to.width, min(64, padded(b.cols)-c*64),
				b.words[r*64*b.width+c:], b.width, min(64, padded(b.rows)-r*64))
		}
	}
	t.Spend((right - left) * (bottom - top) * blockCost)
}

func (b *Bits) countRows(t *work.Task, totals []int) {
	t.Each(b.rows, work.Grain(b.width), func(t *work.Task, _, low, high int) {
		for i := low; i < high; i++ {
			totals[i] = ones(b.Words(i, i+1))
		}
		t.Spend((high - low) * b.width)
	})
}

// countMargins counts the totals into margins, which must be all zeros. For the columns it
// transposes each block and counts the ones in the resulting words.
func (b *Bits) countMargins(t *work.Task, margins Margins) {
	b.countRows(t, margins.Rows)
	t.Each(b.width, max(squareSide, work.Grain(2*b.rows)), func(t *work.Task, _, low, high int) {
		var block [64]uint64
		for top := 0; top < b.rows; top += 64 {
			for w := low; w < high; w++ {
				kernel.TransposeBlock(block[:], 1, 64, b.words[top*b.width+w:], b.width, min(64, padded(b.rows)-top))
				for j, word := range block[:min(64, b.cols-64*w)] {
					margins.Cols[64*w+j] += bits.OnesCount64(word)
				}
				t.Spend(2 * blockCost)
			}
		}
	})
}

func ones(words []uint64) (count int) {
	for _, word := range words {
		count += bits.OnesCount64(word)
	}
	return count
}
