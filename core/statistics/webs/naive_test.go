package webs_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"baberuth/internal/fixture"
)

// These work on every cell, straight from the definitions.

type cells = fixture.Cells

func sums(c cells) (all []float64) {
	for _, row := range c {
		all = append(all, floats.Sum(row))
	}
	return all
}

func withoutEmptyLines(c cells) cells {
	isEmpty := func(line []float64) bool { return floats.Sum(line) == 0 }
	return slices.DeleteFunc(slices.DeleteFunc(slices.Clone(c), isEmpty).Transposed(), isEmpty).Transposed()
}

func isWhole(c cells) bool {
	return !slices.ContainsFunc(slices.Concat(c...), func(x float64) bool { return x != math.Trunc(x) })
}

func entropy(amounts ...[]float64) (h float64) {
	all := slices.Concat(amounts...)
	total := floats.Sum(all)
	for _, x := range all {
		if x > 0 {
			h -= x / total * math.Log(x/total)
		}
	}
	return h
}

func scaled(own, from, to float64) float64 {
	if math.Abs(to-from) < 1e-12 {
		return math.NaN()
	}
	return (own - from) / (to - from)
}

func naiveOfMatrix(c cells) map[string]float64 {
	if floats.Sum(sums(c)) == 0 {
		nan := math.NaN()
		return map[string]float64{
			"h2": nan, "weighted_nodf": nan, "interaction_evenness": nan, "generality": nan, "vulnerability": nan,
			"spectral_radius": 0,
		}
	}
	c = withoutEmptyLines(c)
	h, rows, columns := entropy(c...), float64(len(c)), float64(len(c[0]))
	pairs := rows*(rows-1)/2 + columns*(columns-1)/2
	return map[string]float64{
		"h2":                   scaled(h, max(h, entropy(evenTable(c)...)), min(h, entropy(greedyTable(c)))),
		"weighted_nodf":        100 * (nestedShares(c) + nestedShares(c.Transposed())) / pairs,
		"interaction_evenness": h / math.Log(rows*columns),
		"generality":           effectivePartners(c.Transposed()), "vulnerability": effectivePartners(c),
		"spectral_radius": largestSingularValue(c),
	}
}

func largestSingularValue(c cells) float64 {
	var svd mat.SVD
	svd.Factorize(mat.NewDense(len(c), len(c[0]), slices.Concat(c...)), mat.SVDNone)
	return svd.Values(nil)[0]
}

func effectivePartners(lines cells) (mean float64) {
	total := floats.Sum(sums(lines))
	for _, line := range lines {
		mean += floats.Sum(line) / total * math.Exp(entropy(line))
	}
	return mean
}

func nestedShares(lines cells) (sum float64) {
	links := make([]int, len(lines))
	for i, line := range lines {
		links[i] = floats.Count(func(x float64) bool { return x > 0 }, line)
	}
	for u, richer := range lines {
		for v, poorer := range lines {
			for j := 0; j < len(poorer) && links[u] > links[v]; j++ {
				if poorer[j] > 0 && poorer[j] < richer[j] {
					sum += 1 / float64(links[v])
				}
			}
		}
	}
	return sum
}

func greedyTable(c cells) (filled []float64) {
	rows, columns := sums(c), sums(c.Transposed())
	for {
		i, j := floats.MaxIdx(rows), floats.MaxIdx(columns)
		x := min(rows[i], columns[j])
		if x == 0 {
			return filled
		}
		filled, rows[i], columns[j] = append(filled, x), rows[i]-x, columns[j]-x
	}
}

// evenTable builds the table that the statistic only adds up, and panics unless it has the sums of the counts.
func evenTable(c cells) (table cells) {
	descending := func(c cells) []float64 {
		sorted := slices.Sorted(slices.Values(sums(c)))
		slices.Reverse(sorted)
		return sorted
	}
	rows, columns, areCounts := descending(c), descending(c.Transposed()), isWhole(c)
	total := floats.Sum(rows)
	for i := range rows {
		table = append(table, make([]float64, len(columns)))
		for j := range columns {
			table[i][j] = rows[i] * columns[j] / total
			if areCounts {
				table[i][j] = math.Floor(table[i][j])
			}
		}
	}
	if !areCounts {
		return table
	}
	floats.Sub(rows, sums(table))
	floats.Sub(columns, sums(table.Transposed()))
	add := func(i, j int) {
		if rows[i] > 0 && columns[j] > 0 {
			table[i][j], rows[i], columns[j] = table[i][j]+1, rows[i]-1, columns[j]-1
		}
	}
	for i, row := range table {
		for j, x := range row {
			if x == 0 {
				add(i, j)
			}
		}
	}
	for i := range table {
		for rows[i] > 0 {
			for j := range slices.Backward(columns) {
				add(i, j)
			}
		}
	}
	if floats.Norm(columns, 1) != 0 {
		panic("the even table has other sums")
	}
	return table
}

// naiveOfSpecies takes a row for each species.
func naiveOfSpecies(species cells) map[string][]float64 {
	sites, areCounts := sums(species.Transposed()), isWhole(species)
	total := floats.Sum(sites)
	var dPrimes, breadths []float64
	for _, own := range species {
		sum := floats.Sum(own)
		d, least := divergence(own, sites), 0.0
		if areCounts {
			least = divergence(leastDivergent(sum, sites), sites)
		}
		dPrimes = append(dPrimes, scaled(d, min(d, least), math.Log(total/sum)))
		breadths = append(breadths, sum*sum/floats.Dot(own, own))
		if sum == 0 {
			dPrimes[len(dPrimes)-1] = math.NaN()
		}
	}
	return map[string][]float64{"d_prime": dPrimes, "niche_breadth": breadths}
}

func divergence(own, sites []float64) (d float64) {
	sum, total := floats.Sum(own), floats.Sum(sites)
	for j, x := range own {
		if x > 0 {
			d += x / sum * math.Log(x/sum/(sites[j]/total))
		}
	}
	return d
}

func leastDivergent(sum float64, sites []float64) []float64 {
	counts, total := make([]float64, len(sites)), max(1, floats.Sum(sites))
	for j := range counts {
		counts[j] = math.Floor(sum * sites[j] / total)
	}
	for floats.Sum(counts) < sum {
		best, least := 0, math.Inf(1)
		for j := range counts {
			counts[j]++
			if d := divergence(counts, sites); counts[j] <= sites[j] && d < least {
				best, least = j, d
			}
			counts[j]--
		}
		counts[best]++
	}
	return counts
}
