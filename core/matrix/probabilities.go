package matrix

import "baberuth/core/base/work"

// Odds returns p / (1 - p) for a cell of data that has probabilities, or 0 if the cell is fixed by a p of 0 or 1.
func (d *Data) Odds(i, j int) float64 {
	p := d.Probabilities[i*len(d.Margins.Cols)+j]
	if p == 1 {
		return 0
	}
	return p / (1 - p)
}

// Certain returns the mask of the cells whose probability is 0 or 1, or nil if there are none.
func (d *Data) Certain(t *work.Task) *Data {
	if d.Probabilities == nil {
		return nil
	}
	cols := len(d.Margins.Cols)
	buffer := work.Make[uint32](t, cols)
	certain := FromRows(t, d.Shape(), func(i int) []uint32 {
		found := buffer[:0]
		for j, p := range d.Probabilities[i*cols:][:cols] {
			if p == 0 || p == 1 {
				found = append(found, uint32(j))
			}
		}
		t.Spend(cols)
		return found
	})
	if certain.Count() == 0 {
		return nil
	}
	return certain
}

// takeProbabilities returns those of a part of the data, or nil if it has none.
func (d *Data) takeProbabilities(t *work.Task, part Part) []float64 {
	if d.Probabilities == nil {
		return nil
	}
	taken := work.Make[float64](t, len(part[Rows])*len(part[Cols]))[:0]
	for _, i := range part[Rows] {
		for _, j := range part[Cols] {
			taken = append(taken, d.Probabilities[int(i)*len(d.Margins.Cols)+int(j)])
		}
		t.Spend(2 * len(part[Cols]))
	}
	return taken
}
