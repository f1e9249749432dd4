package galeryser

import (
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Block is a submatrix in which the margins force no cell.
type Block struct {
	Rows, Cols []uint32       // ascending positions in the whole matrix
	Margins    matrix.Margins // the totals within the block
}

// Blocks splits the cells that the margins leave free into blocks, which share no row or column.
// All other cells are the same in every matrix, and any choice of a matrix for each block gives a
// matrix with the margins. So drawing each block uniformly and independently gives a uniform draw
// of the whole.
//
// Rank the rows from the richest down, and cut the ranking after each k at which the Gale-Ryser
// slack is 0. At such a cut, every column must give the first k rows all that it can, which is
// min(total, k). Now take the rows between two consecutive cuts a < b. A column with a total of a
// or less is absent from them all, and one with b or more is present in them all. Every other
// column has total - a presences there, and those columns and rows form a block.
func Blocks(t *work.Task, m matrix.Margins) []Block {
	rows := len(m.Rows)
	conjugate, order := AtLeast(t, m.Cols, rows), matrix.Descending(t, m.Rows)
	type span struct{ top, bottom int } // the ranks of the rows between two cuts
	var spans []span
	// The block of each row, and of the columns with each total. Blocks are numbered from 1 here,
	// so that 0 means none.
	ofRow, ofTotal := work.Make[uint32](t, rows), work.Make[uint32](t, rows+1)
	slack, top := 0, 0
	for k, i := range order {
		slack += conjugate[k+1] - m.Rows[i]
		if slack > 0 {
			continue
		}
		if k > top {
			spans = append(spans, span{top: top, bottom: k + 1})
			for rank := top; rank <= k; rank++ {
				ofRow[order[rank]], ofTotal[rank] = uint32(len(spans)), uint32(len(spans))
			}
			ofTotal[top] = 0
		}
		top = k + 1
	}
	blocks := make([]Block, len(spans))
	for b, s := range spans {
		height, width := s.bottom-s.top, conjugate[s.top+1]-conjugate[s.bottom]
		blocks[b] = Block{
			Rows: work.Make[uint32](t, height)[:0], Cols: work.Make[uint32](t, width)[:0],
			Margins: matrix.Margins{Rows: work.Make[int](t, height)[:0], Cols: work.Make[int](t, width)[:0]},
		}
	}
	for i, total := range m.Rows {
		if b := ofRow[i]; b > 0 {
			block := &blocks[b-1]
			block.Rows = append(block.Rows, uint32(i))
			block.Margins.Rows = append(block.Margins.Rows, total-conjugate[spans[b-1].bottom])
		}
	}
	for j, total := range m.Cols {
		if b := ofTotal[total]; b > 0 {
			block := &blocks[b-1]
			block.Cols = append(block.Cols, uint32(j))
			block.Margins.Cols = append(block.Margins.Cols, total-spans[b-1].top)
		}
	}
	return blocks
}

// Span joins the result of Blocks into one submatrix, made of all their rows and columns. Unlike a
// true block, it includes the forced cells where the rows of one block cross the columns of
// another.
func Span(t *work.Task, m matrix.Margins, blocks []Block) Block {
	// Blocks come richest rows first. A block's rows fill the columns of all later
	// blocks and have none of the earlier ones.
	rowTotals, colTotals := work.Make[int](t, len(m.Rows)), work.Make[int](t, len(m.Cols))
	earlierRows, laterCols := 0, 0
	for _, block := range blocks {
		laterCols += len(block.Cols)
	}
	for _, block := range blocks {
		laterCols -= len(block.Cols)
		for n, i := range block.Rows {
			rowTotals[i] = block.Margins.Rows[n] + laterCols
		}
		for n, j := range block.Cols {
			colTotals[j] = block.Margins.Cols[n] + earlierRows
		}
		earlierRows += len(block.Rows)
	}
	var span Block
	span.Rows, span.Margins.Rows = positive(t, rowTotals)
	span.Cols, span.Margins.Cols = positive(t, colTotals)
	return span
}

// positive overwrites totals with those above 0, and returns them with their positions.
func positive(t *work.Task, totals []int) (positions []uint32, kept []int) {
	positions, kept = work.Make[uint32](t, len(totals))[:0], totals[:0]
	for i, total := range totals {
		if total > 0 {
			positions, kept = append(positions, uint32(i)), append(kept, total)
		}
	}
	return positions, kept
}
