package analysis

import (
	"baberuth/core/base/work"
	"baberuth/core/summary"
)

// These receivers pass the values of a scope on to a test's summary. A summary locks by the offset that it is
// given, so each of them gives any one value the same offset every time.

// shifted passes values on as those of a later statistic.
type shifted struct {
	summary.Receiver
	by int
}

func (s shifted) Select(position, statistic int) { s.Receiver.Select(position, s.by+statistic) }

// moved puts value i in rows[i], which is never less than i.
type moved struct {
	summary.Receiver
	rows, indices []uint32
}

func (m *moved) Put(offset int, indices []uint32, values []float64) {
	m.indices = m.indices[:0]
	for _, index := range indices {
		m.indices = append(m.indices, uint32(int(m.rows[offset+int(index)])-offset))
	}
	m.Receiver.Put(offset, m.indices, values)
}

// picked passes on some of the values only.
type picked struct {
	summary.Receiver
	rowOf   []uint32 // for each value, 1 more than its row, or 0
	indices []uint32
	values  []float64
}

func newPicked(t *work.Task, to summary.Receiver, chosen []uint32, values int) *picked {
	p := &picked{Receiver: to, rowOf: work.Make[uint32](t, values)}
	for row, index := range chosen {
		p.rowOf[index] = uint32(row + 1)
	}
	return p
}

func (p *picked) Put(offset int, indices []uint32, values []float64) {
	p.indices, p.values = p.indices[:0], p.values[:0]
	for n, index := range indices {
		if row := p.rowOf[offset+int(index)]; row > 0 {
			p.indices, p.values = append(p.indices, row-1), append(p.values, values[n])
		}
	}
	p.Receiver.Put(0, p.indices, p.values)
}
