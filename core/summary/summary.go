// Package summary compares the values of statistics on the data with those on the nulls.
package summary

import (
	"baberuth/core/record"
	"baberuth/core/statistics"
	"baberuth/core/work"
)

// Summary gathers what a test needs to know of its nulls. However the nulls are split among
// threads and processes, it must come to the same digits.
type Summary interface {
	// Expect makes room for count nulls from first on, and returns what makes a receiver
	// of them for each goroutine.
	Expect(t *work.Task, first, count int) func() Receiver
	// Part returns what has been gathered, for Merge in another process.
	Part(t *work.Task) record.Record
	// Merge adds the part that holds the nulls in these ranges.
	Merge(t *work.Task, ranges []Range, part record.Record)
	// Tabulate returns the columns of the result, for that many nulls.
	Tabulate(t *work.Task, nulls int) record.Record
}

// Weighing is a summary in which nulls can count unequally.
type Weighing interface {
	// Weigh gives it the weights of all its nulls in ascending order, or nil, before Tabulate.
	Weigh(weights []float64)
}

// Range is count nulls from first on.
type Range struct{ First, Count int }

// Receiver is a sink for one statistic and null after another.
type Receiver interface {
	statistics.Sink
	// Turn says whose values come next. The position counts from the first expected null.
	Turn(position, statistic int)
}

// Finisher is a receiver that has work to do once a null has given all its values.
type Finisher interface {
	Finish(t *work.Task)
}

// Grid is a receiver that writes every value into a zeroed array: all those of one null, then
// all those of the next. Each of the statistics gives as many values.
type Grid struct {
	Values           []float64
	Statistics, Each int
	current          []float64
	_                [64]byte // keeps the receivers of two goroutines off one cache line
}

// Turn implements Receiver.
func (g *Grid) Turn(position, statistic int) {
	g.current = g.Values[(position*g.Statistics+statistic)*g.Each:]
}

// Put implements Receiver.
func (g *Grid) Put(offset int, places []uint32, values []float64) {
	for n, place := range places {
		g.current[offset+int(place)] = values[n]
	}
}
