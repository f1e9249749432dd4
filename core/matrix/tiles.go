package matrix

import "baberuth/core/work"

// Tile is the submatrix where some rows cross the columns of one label, without its empty lines.
type Tile struct {
	*Data
	Label      int32
	rows, cols []uint32
}

// Tiles cuts ascending rows into tiles by a label for each column. They come in the order
// of their first columns, so the labels' values do not matter. Tiles with only one row or
// column are left out. The time follows the presences, however many labels there are.
func (c *Cutter) Tiles(t *work.Task, rows []uint32, labels []int32) []Tile {
	cols, totals := c.ColumnTotals(t, rows)
	t.Claim(tileBytes*float64(len(cols)), "the strata", "")
	var drafts []*tileDraft
	ofLabel, ofColumn := map[int32]*tileDraft{}, work.Make[*tileDraft](t, len(cols))
	places := work.Make[uint32](t, len(cols))
	for n, j := range cols {
		d := ofLabel[labels[j]]
		if d == nil {
			d = &tileDraft{Tile: Tile{Label: labels[j]}}
			ofLabel[labels[j]], drafts = d, append(drafts, d)
		}
		ofColumn[n], places[n], c.position[j] = d, uint32(len(d.cols)), uint32(n)
		d.cols, d.presences = append(d.cols, j), d.presences+totals[n]
		t.Spend(50)
	}
	for _, d := range drafts {
		most := min(d.presences, len(rows))
		d.rows, d.totals = work.Make[uint32](t, most)[:0], work.Make[int](t, most)[:0]
		d.items = work.Make[uint32](t, d.presences)[:0]
	}
	for _, i := range rows {
		row := c.from.Matrix.Row(int(i), c.buffer)
		for _, j := range row {
			ofColumn[c.position[j]].add(i, places[c.position[j]])
		}
		t.Spend(c.from.Matrix.RowCost(0) + 8*len(row))
	}
	for _, j := range cols {
		c.position[j] = 0
	}
	var tiles []Tile
	for _, d := range drafts {
		if len(d.rows) > 1 && len(d.cols) > 1 {
			tiles = append(tiles, d.finish(t))
		}
	}
	return tiles
}

// tileBytes is about what the bookkeeping for a tile takes.
const tileBytes = 256

// tileDraft gathers a tile's presences, row after row.
type tileDraft struct {
	Tile
	presences int
	totals    []int
	items     []uint32
}

func (d *tileDraft) add(row, place uint32) {
	if len(d.rows) == 0 || d.rows[len(d.rows)-1] != row {
		d.rows, d.totals = append(d.rows, row), append(d.totals, 0)
	}
	d.totals[len(d.totals)-1]++
	d.items = append(d.items, place)
}

func (d *tileDraft) finish(t *work.Task) Tile {
	lists := NewLists(t, d.totals, len(d.cols))
	copy(lists.items, d.items)
	d.Data, d.items = NewData(t, lists), nil
	return d.Tile
}

// Place turns a window of the tile into one of the matrix that the tile came from.
// Such windows may share rows, so only a Mosaic can put them back.
func (tile Tile) Place(t *work.Task, w *Window) {
	*w = Window{Data: w.Data, rows: work.Pick(t, tile.rows, w.rows), cols: work.Pick(t, tile.cols, w.cols)}
}

// Take returns the tile's cells in another matrix of the same shape as the one that it came from.
func (tile Tile) Take(t *work.Task, other *Cutter) *Data { return other.Take(t, tile.rows, tile.cols) }
