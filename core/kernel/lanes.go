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

// Gather takes steps towards the root. A node's weight becomes that of the species that descend
// from it, and its sum that of their weighted distances from it.
func Gather(sums, weights []Lanes, steps []Step) {
	if len(steps) > 0 {
		gather(sums, weights, steps)
	}
}

func gatherPortable(sums, weights []Lanes, steps []Step) {
	for _, step := range steps {
		sum, weight, parentsSum, parentsWeight := &sums[step.From], &weights[step.From], &sums[step.To], &weights[step.To]
		for lane := range sum {
			parentsSum[lane] += sum[lane] + float64(step.Length*weight[lane])
			parentsWeight[lane] += weight[lane]
		}
	}
}

// Complete takes steps back from the root, whose weight is the total, and adds to each sum the
// distances of all the other species. It subtracts the very term that Gather added, so 0 comes out exactly.
func Complete(sums, weights []Lanes, steps []Step, total *Lanes) {
	if len(steps) > 0 {
		complete(sums, weights, steps, total)
	}
}

func completePortable(sums, weights []Lanes, steps []Step, total *Lanes) {
	for _, step := range steps {
		sum, weight, parentsSum := &sums[step.To], &weights[step.To], &sums[step.From]
		for lane := range sum {
			ofRest := parentsSum[lane] - (sum[lane] + float64(step.Length*weight[lane]))
			sum[lane] += ofRest + float64(step.Length*(total[lane]-weight[lane]))
		}
	}
}

// AddRows adds the chosen rows to the sum, each times its weight. The rows are numbered from
// first. It stops at a number that is not among them, and returns how many it has added.
func AddRows(sum *Lanes, rows []Lanes, first uint32, chosen []uint32, weights []float64) int {
	if len(chosen) == 0 {
		return 0
	}
	return addRows(sum, rows, first, chosen, weights[:len(chosen)])
}

func addRowsPortable(sum *Lanes, rows []Lanes, first uint32, chosen []uint32, weights []float64) (n int) {
	a, b, c, d, e, f, g, h := sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]
	for ; n < len(chosen) && chosen[n]-first < uint32(len(rows)); n++ {
		row, w := &rows[chosen[n]-first], weights[n]
		a, b, c, d = a+float64(w*row[0]), b+float64(w*row[1]), c+float64(w*row[2]), d+float64(w*row[3])
		e, f, g, h = e+float64(w*row[4]), f+float64(w*row[5]), g+float64(w*row[6]), h+float64(w*row[7])
	}
	*sum = Lanes{a, b, c, d, e, f, g, h}
	return n
}
