package uneven

import (
	"math"
	"math/bits"

	"baberuth/core/base/numeric"
	"baberuth/core/base/work"
)

// chance is a probability in units of 2^-32, which keeps the tables small. The odds have been fitted, so a cell whose
// chance rounds to nothing is one that hardly any null would change.
type chance uint32

func chanceOf(probability float64) chance { return chance(min(probability*(1<<32), math.MaxUint32)) }

// admits is true with that chance, given 64 random bits.
func (c chance) admits(random uint64) bool { return chance(random>>32) < c }

// column draws a row by its rate in constant time (Walker 1977). It picks a uniform row, and then takes either that
// or its alias.
type column []cell

type cell struct {
	own     chance // of taking this row
	alias   uint32
	leaving chance // that its presence is given up when it is picked
}

func (a column) draw(random uint64) uint32 {
	place, rest := bits.Mul64(random, uint64(len(a)))
	entry, drawn := a[place], uint32(place)
	if !entry.own.admits(rest) {
		drawn = entry.alias
	}
	return drawn
}

// fill sets the cells from their odds, and returns the sum of the rates at which they are filled. It needs two
// buffers of its length.
func (a column) fill(t *work.Task, odds []float32, weights []float64, stack []uint32) float64 {
	for i, own := range odds {
		weights[i] = min(1, float64(own))
		a[i].leaving = max(1, chanceOf(1/max(1, float64(own)))) // never 0, since the data may have that presence
	}
	sum := numeric.Sum(weights)
	// The light places are stacked from the front, and the heavy ones from the back.
	light, heavy := 0, len(a)
	push := func(place uint32) {
		if weights[place] < 1 {
			stack[light], light = place, light+1
		} else {
			heavy--
			stack[heavy] = place
		}
	}
	for place := range uint32(len(a)) {
		weights[place], a[place].alias = weights[place]/sum*float64(len(a)), place
		push(place)
	}
	for light > 0 && heavy < len(a) {
		own, other := stack[light-1], stack[heavy]
		light, heavy = light-1, heavy+1
		a[own].own, a[own].alias = chanceOf(weights[own]), other
		weights[other] -= 1 - weights[own]
		push(other)
	}
	t.Spend(20 * len(a))
	return sum
}
