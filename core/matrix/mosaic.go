package matrix

import "baberuth/core/base/work"

// Mosaic writes several windows back into the matrix that they were cut from, even if they share
// rows. It writes each row once, whereas Window.Paste would write it once for each window.
// Goroutines may share it.
type Mosaic struct {
	windows []*Window
	pieces  [][]windowRow // for each row of the matrix, the windows' rows that lie in it
	outside *Lists        // the presences that no window holds
}

// windowRow identifies one row of one window.
type windowRow struct{ window, row uint32 }

// windowRowBytes is about what a windowRow takes in a slice that grows by doubling.
const windowRowBytes = 16

// NewMosaic returns the mosaic for windows of the data that share no cell.
func NewMosaic(t *work.Task, data *Data, windows []*Window) *Mosaic {
	rows, cols := data.Matrix.Dims()
	m, totals := &Mosaic{windows: windows, pieces: work.Make[[]windowRow](t, rows)}, work.Make[int](t, rows)
	copy(totals, data.Margins.Rows)
	for number, w := range windows {
		t.Claim(windowRowBytes*float64(len(w.rows)), "the strata", "")
		for n, i := range w.rows {
			m.pieces[i] = append(m.pieces[i], windowRow{window: uint32(number), row: uint32(n)})
			totals[i] -= w.Margins.Rows[n]
		}
		t.Spend(20 * len(w.rows))
	}
	m.outside = NewLists(t, totals, cols)
	buffer, held := work.Make[uint32](t, cols), work.Make[bool](t, cols)
	for i, pieces := range m.pieces {
		for _, p := range pieces {
			w := windows[p.window]
			for _, j := range w.Matrix.Row(int(p.row), buffer) {
				held[w.cols[j]] = true
			}
		}
		outside := m.outside.Row(i, nil)[:0]
		for _, j := range data.Matrix.Row(i, buffer) {
			if !held[j] {
				outside = append(outside, j)
			}
			held[j] = false
		}
		t.Spend(data.Matrix.RowCost(0) + 6*data.Margins.Rows[i])
	}
	return m
}

// Assemble replaces the windows' cells in into, which must start as a copy of the data. parts[w]
// holds the new cells of window w, and has that window's margins and layout. The buffer must be
// twice as long as a row of into.
func (m *Mosaic) Assemble(t *work.Task, parts []Matrix, into Matrix, buffer []uint32) {
	partBuffer := buffer[len(buffer)/2:]
	for i, pieces := range m.pieces {
		if len(pieces) == 0 {
			continue
		}
		row := append(buffer[:0], m.outside.Row(i, nil)...)
		for _, p := range pieces {
			cols := m.windows[p.window].cols
			for _, j := range parts[p.window].Row(int(p.row), partBuffer) {
				row = append(row, cols[j])
			}
		}
		into.SetUnsortedRow(i, row)
		t.Spend(into.RowCost(0) + 8*len(row))
	}
}
