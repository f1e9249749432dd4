package kernel

import "math"

// Lanes holds one number for each of eight sites, which the functions here process side by side,
// like the lanes of a vector register. The numbers are never negative or NaN.
//
// A slice of Lanes has a row for each node of a tree, or for each species.
type Lanes [8]float64

// Branch is a branch of a tree, followed in one direction. From and To are the rows of the nodes at
// its ends. The assembly depends on its layout.
type Branch struct {
	From, To uint32
	Length   float64
}

// RelaxBranches relaxes the branches in order, as in a search for shortest paths: in each lane, rows[To]
// becomes the smaller of itself and rows[From] + Length.
func RelaxBranches(rows []Lanes, branches []Branch) {
	if len(branches) > 0 {
		relaxBranches(rows, branches)
	}
}

func relaxBranchesPortable(rows []Lanes, branches []Branch) {
	for _, branch := range branches {
		from, to := &rows[branch.From], &rows[branch.To]
		for lane := range to {
			to[lane] = min(to[lane], from[lane]+branch.Length)
		}
	}
}

// SumUpward is the upward pass of a sum of distances. The branches lead from child to parent, and
// children come first. Afterwards a node's weight is the total weight of the species that descend
// from it, and its sum is the weighted sum of their distances from it.
func SumUpward(sums, weights []Lanes, branches []Branch) {
	if len(branches) > 0 {
		sumUpward(sums, weights, branches)
	}
}

func sumUpwardPortable(sums, weights []Lanes, branches []Branch) {
	for _, branch := range branches {
		sum, weight, parentsSum := &sums[branch.From], &weights[branch.From], &sums[branch.To]
		parentsWeight := &weights[branch.To]
		for lane := range sum {
			parentsSum[lane] += sum[lane] + float64(branch.Length*weight[lane])
			parentsWeight[lane] += weight[lane]
		}
	}
}

// SumDownward is the downward pass that follows SumUpward. The branches lead from parent to child,
// parents come first, and total is the root's weight. It adds to each node's sum the weighted
// distances of all the species that do not descend from it.
//
// Those come from the parent's sum, less the child's own share. That share is computed exactly as
// SumUpward computed it, so the difference is exactly 0 when there are no other species.
func SumDownward(sums, weights []Lanes, branches []Branch, total *Lanes) {
	if len(branches) > 0 {
		sumDownward(sums, weights, branches, total)
	}
}

func sumDownwardPortable(sums, weights []Lanes, branches []Branch, total *Lanes) {
	for _, branch := range branches {
		sum, weight, parentsSum := &sums[branch.To], &weights[branch.To], &sums[branch.From]
		for lane := range sum {
			ofRest := parentsSum[lane] - (sum[lane] + float64(branch.Length*weight[lane]))
			sum[lane] += ofRest + float64(branch.Length*(total[lane]-weight[lane]))
		}
	}
}

// AddRows adds weights[n] times row number chosen[n] to sum, for n = 0, 1 and so on. The number of
// rows[0] is first. It stops at the first number that lies outside rows, and returns how many rows
// it has added.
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

// AddSmaller is like AddRows, but adds in each lane the smaller of limits[n] and the row.
func AddSmaller(sum *Lanes, rows []Lanes, first uint32, chosen []uint32, limits []float64) int {
	if len(chosen) == 0 {
		return 0
	}
	return addSmaller(sum, rows, first, chosen, limits[:len(chosen)])
}

// addSmallerPortable compares the floats' bits as integers, which is faster and gives the same order.
func addSmallerPortable(sum *Lanes, rows []Lanes, first uint32, chosen []uint32, limits []float64) (n int) {
	a, b, c, d, e, f, g, h := sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]
	for ; n < len(chosen) && chosen[n]-first < uint32(len(rows)); n++ {
		row, limit := &rows[chosen[n]-first], math.Float64bits(limits[n])
		smaller := func(lane int) float64 { return math.Float64frombits(min(limit, math.Float64bits(row[lane]))) }
		a, b, c, d = a+smaller(0), b+smaller(1), c+smaller(2), d+smaller(3)
		e, f, g, h = e+smaller(4), f+smaller(5), g+smaller(6), h+smaller(7)
	}
	*sum = Lanes{a, b, c, d, e, f, g, h}
	return n
}
