package kernel

// Lanes holds a number for each of several sites, which the functions here treat side by side.
// The numbers are never negative or NaN.
type Lanes [8]float64

// Step is a move along a branch of a tree.
type Step struct {
	From, To uint32
	Length   float64
}

// Shorten takes the steps in turn. Each lowers the row that it goes to, wherever the row that
// it comes from plus its length is less.
func Shorten(rows []Lanes, steps []Step) {
	if len(steps) > 0 {
		shorten(rows, steps)
	}
}

func shortenPortable(rows []Lanes, steps []Step) {
	for _, step := range steps {
		from, to := &rows[step.From], &rows[step.To]
		for lane := range to {
			to[lane] = min(to[lane], from[lane]+step.Length)
		}
	}
}

// WeightedSum adds up the chosen rows in turn, each times its weight.
func WeightedSum(sum *Lanes, rows []Lanes, chosen []uint32, weights []float64) {
	if *sum = (Lanes{}); len(chosen) > 0 {
		weightedSum(sum, rows, chosen, weights[:len(chosen)])
	}
}

func weightedSumPortable(sum *Lanes, rows []Lanes, chosen []uint32, weights []float64) {
	var a, b, c, d, e, f, g, h float64
	for n, i := range chosen {
		row, w := &rows[i], weights[n]
		a, b, c, d = a+float64(w*row[0]), b+float64(w*row[1]), c+float64(w*row[2]), d+float64(w*row[3])
		e, f, g, h = e+float64(w*row[4]), f+float64(w*row[5]), g+float64(w*row[6]), h+float64(w*row[7])
	}
	*sum = Lanes{a, b, c, d, e, f, g, h}
}
