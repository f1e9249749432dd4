package numeric

// Sum adds from first to last, so its result is identical on every CPU. That of gonum's sum is not.
func Sum(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}
