package numeric

// Sum adds from first to last, so its result is identical on every CPU. That of gonum's sum is not.
func Sum(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum
}

// Dot is Sum for the products of two vectors' entries.
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for n, value := range a {
		sum += float64(value * b[n])
	}
	return sum
}

// AddScaled adds that many times b to a.
func AddScaled(a []float64, times float64, b []float64) {
	b = b[:len(a)]
	for n := range a {
		a[n] += float64(times * b[n])
	}
}

// Scale multiplies each of the values.
func Scale(values []float64, times float64) {
	for n := range values {
		values[n] *= times
	}
}
