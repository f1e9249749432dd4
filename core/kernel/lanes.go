package kernel

// Lanes holds a number for each of several sites, which the functions here treat side by side.
// The numbers are never negative or NaN.
type Lanes [8]float64

// Branch is one of a tree, taken in one direction. Its ends are the rows of two nodes.
type Branch struct {
	From, To uint32
	Length   float64
}

// Shorten follows the branches in turn. Each lowers the row that it goes to, wherever the row that
// it comes from plus its length is less.
func Shorten(rows []Lanes, branches []Branch) {
	if len(branches) > 0 {
		shorten(rows, branches)
	}
}

func shortenPortable(rows []Lanes, branches []Branch) {
	for _, branch := range branches {
		from, to := &rows[branch.From], &rows[branch.To]
		for lane := range to {
			to[lane] = min(to[lane], from[lane]+branch.Length)
		}
	}
}

// Gather follows branches towards the root. A node's weight becomes that of the species that descend
// from it, and its sum that of their weighted distances from it.
func Gather(sums, weights []Lanes, branches []Branch) {
	if len(branches) > 0 {
		gather(sums, weights, branches)
	}
}

func gatherPortable(sums, weights []Lanes, branches []Branch) {
	for _, branch := range branches {
		sum, weight, parentsSum, parentsWeight := &sums[branch.From], &weights[branch.From], &sums[branch.To], &weights[branch.To]
		for lane := range sum {
			parentsSum[lane] += sum[lane] + float64(branch.Length*weight[lane])
			parentsWeight[lane] += weight[lane]
		}
	}
}

// Complete follows branches back from the root, whose weight is the total, and adds to each sum the
// distances of all the other species. It subtracts the very term that Gather added, so 0 comes out exactly.
func Complete(sums, weights []Lanes, branches []Branch, total *Lanes) {
	if len(branches) > 0 {
		complete(sums, weights, branches, total)
	}
}

func completePortable(sums, weights []Lanes, branches []Branch, total *Lanes) {
	for _, branch := range branches {
		sum, weight, parentsSum := &sums[branch.To], &weights[branch.To], &sums[branch.From]
		for lane := range sum {
			ofRest := parentsSum[lane] - (sum[lane] + float64(branch.Length*weight[lane]))
			sum[lane] += ofRest + float64(branch.Length*(total[lane]-weight[lane]))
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
