package matrix

import "baberuth/core/work"

// Mosaic puts windows that may share rows back into their matrix. It writes each row once,
// where pasting would write it once for each of its windows. Goroutines may share it.
type Mosaic struct {
	windows []*Window
	pieces  [][]piece // for each row
	outside *Lists    // the presences that no window holds
}

// piece is a row of a window.
type piece struct{ window, row uint32 }

// NewMosaic returns the mosaic for windows of the data that share no cell.
func NewMosaic(t *work.Task, data *Data, windows []*Window) *Mosaic {
	rows, cols := data.Matrix.Dims()
	m, totals := &Mosaic{windows: windows, pieces: work.Make[[]piece](t, rows)}, work.Make[int](t, rows)
	copy(totals, data.Margins.Rows)
	for number, w := range windows {
		t.Claim(16*float64(len(w.rows)), "the strata", "")
		for n, i := range w.rows {
			m.pieces[i] = append(m.pieces[i], piece{uint32(number), uint32(n)})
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

// Assemble writes a part for each window, with its margins and layout, into a copy of the
// data. The buffer has room for two rows of that.
func (m *Mosaic) Assemble(t *work.Task, parts []Matrix, into Matrix, buffer []uint32) {
	room := buffer[len(buffer)/2:]
	for i, pieces := range m.pieces {
		if len(pieces) == 0 {
			continue
		}
		row := append(buffer[:0], m.outside.Row(i, nil)...)
		for _, p := range pieces {
			cols := m.windows[p.window].cols
			for _, j := range parts[p.window].Row(int(p.row), room) {
				row = append(row, cols[j])
			}
		}
		into.SetUnsortedRow(i, row)
		t.Spend(into.RowCost(0) + 8*len(row))
	}
}
