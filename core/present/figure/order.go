package figure

import (
	"math"
	"slices"
)

// likeTogether orders some lines so that similar ones are near each other. It clusters them by
// average linkage, and keeps each cluster as a sequence. It takes cubic time, so it suits few lines.
func likeTogether(similarity [][]float64) []int {
	clusters := make([][]int, len(similarity))
	for line := range clusters {
		clusters[line] = []int{line}
	}
	for len(clusters) > 1 {
		first, second, highest := 0, 1, math.Inf(-1)
		for a := range clusters {
			for b := a + 1; b < len(clusters); b++ {
				if mean := meanSimilarity(similarity, clusters[a], clusters[b]); mean > highest {
					first, second, highest = a, b, mean
				}
			}
		}
		left, right := clusters[first], clusters[second]
		if leansToEnd(similarity, left, right) < 0 {
			slices.Reverse(left)
		}
		if leansToEnd(similarity, right, left) > 0 {
			slices.Reverse(right)
		}
		clusters[first] = slices.Concat(left, right)
		clusters = slices.Delete(clusters, second, second+1)
	}
	return clusters[0]
}

func meanSimilarity(similarity [][]float64, some, others []int) float64 {
	sum := 0.0
	for _, a := range some {
		for _, b := range others {
			sum += similarity[a][b]
		}
	}
	return sum / float64(len(some)*len(others))
}

// leansToEnd is positive if the lines of a sequence that are most like the others lie towards
// its end, and negative if towards its start. That side should face the others when they join.
func leansToEnd(similarity [][]float64, sequence, others []int) (lean float64) {
	for place := range sequence {
		fromMiddle := float64(2*place - len(sequence) + 1)
		lean += float64(fromMiddle * meanSimilarity(similarity, sequence[place:place+1], others))
	}
	return lean
}
