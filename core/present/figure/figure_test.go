package figure_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"baberuth/core/host/record"
	"baberuth/core/present/figure"
	"baberuth/internal/fixture"
)

// allPairs returns the pairs of that many lines. Those with an effect over 3 are significant.
func allPairs(count int, effect func(a, b int) float64) record.Record {
	var first, second []int64
	var ses, p []float64
	for a := range count {
		for b := a + 1; b < count; b++ {
			first, second, ses, p = append(first, int64(a)), append(second, int64(b)), append(ses, effect(a, b)), append(p, 1)
			if effect(a, b) > 3 {
				p[len(p)-1] = 0.01
			}
		}
	}
	return record.Record{
		record.Of("count", int64(count)), record.Of("first", first...), record.Of("second", second...),
		record.Of("ses", ses...), record.Of("p_greater_adjusted", p...),
		record.Of("p_less_adjusted", slices.Repeat([]float64{1}, len(p))...),
	}
}

func TestPairMapRecoversAShuffledGradient(t *testing.T) {
	const count = 40
	task, place := fixture.Task(t, 1), rand.New(rand.NewPCG(1, 2)).Perm(count)
	effect := func(a, b int) float64 { return 4 - math.Abs(float64(place[a]-place[b]))/5 }
	drawn := figure.PairMap(task, allPairs(count, effect))
	lines, shades := drawn.Wholes(task, "named"), drawn.Numbers(task, "shades")
	for row, a := range lines {
		if row > 0 && math.Abs(float64(place[a]-place[lines[row-1]])) != 1 {
			t.Fatalf("the order %v does not follow the gradient", lines)
		}
		for column, b := range lines {
			got := shades[row*count+column]
			if column < row && got != effect(int(a), int(b)) || column >= row && !math.IsNaN(got) {
				t.Fatalf("row %d, column %d has the shade %g", row, column, got)
			}
		}
	}
}

func TestPairMapKeepsTheSignificantPairsOfManySpecies(t *testing.T) {
	task := fixture.Task(t, 1)
	drawn := figure.PairMap(task, allPairs(1000, func(a, b int) float64 {
		switch {
		case a >= 990 && b == a+1 && a%2 == 0:
			return math.Inf(1)
		case b < 200: // large effects, but none significant
			return -3
		}
		return 0
	}))
	lines, columns := drawn.Wholes(task, "named"), drawn.Wholes(task, "marked_columns")
	for mark, row := range drawn.Wholes(task, "marked_rows") {
		if a, b := lines[row], lines[columns[mark]]; a < 990 || a^1 != b {
			t.Errorf("the pair of %d and %d is marked", a, b)
		}
	}
	caption := strings.Join(drawn.Texts(task, "caption"), " ")
	if len(columns) != 5 || !strings.Contains(caption, "60 of 1000 species") || drawn.Number(task, "limit", 0) != 6 {
		t.Errorf("%d marks, the limit %g, and the caption %q", len(columns), drawn.Number(task, "limit", 0), caption)
	}
}

func TestMatricesAreSortedByTheTotalsOfTheData(t *testing.T) {
	task := fixture.Task(t, 1)
	drawn := figure.Matrices(task, record.Record{
		record.Of[int64]("shape", 2, 3), record.Of[int64]("counts", 1, 3, 2),
		record.Of[int64]("rows", 0, 0, 1, 1, 0, 1), record.Of[int64]("columns", 0, 2, 1, 2, 1, 0),
	})
	nan := math.NaN()
	want := []float64{1, 1, 0, 1, 0, nan, 0, 0, 1, 0, 1, nan}
	if got := drawn.Numbers(task, "shades"); slices.Compare(got, want) != 0 {
		t.Errorf("the shades are %v, not %v", got, want)
	}
}

func TestHistogramsCentreOnWholeNumbers(t *testing.T) {
	task := fixture.Task(t, 1)
	for _, c := range []struct{ values, edges, heights []float64 }{
		{[]float64{0, 1, 1, 3, math.NaN()}, []float64{-0.5, 0.5, 1.5, 2.5, 3.5}, []float64{1, 2, 0, 1}},
		{[]float64{0.5, 1.5, 1.5, math.Inf(1)}, []float64{0.5, 1, 1.5}, []float64{1, 2}},
		{[]float64{2, 2}, []float64{1.5, 2.5}, []float64{2}},
		{[]float64{math.NaN()}, nil, nil},
	} {
		bins := figure.Histogram(task, record.Record{record.Of("values", c.values...)})
		if !slices.Equal(bins.Numbers(task, "edges"), c.edges) || !slices.Equal(bins.Numbers(task, "heights"), c.heights) {
			t.Errorf("%v gave %v", c.values, bins)
		}
	}
}

func TestLabelsCanBeDrawn(t *testing.T) {
	task := fixture.Task(t, 1)
	names := []string{"", "caf\xe9", "a\n\tb", "$x^$", "Bacteria;Firmicutes;Clostridia;Ruminococcus"}
	want := []string{"(no name)", "café", "a b", "$x^$", "Bacteria;Fir...;Ruminococcus"}
	got := figure.Labels(task, record.Record{record.Of("names", names...)}).Texts(task, "labels")
	if !slices.Equal(got, want) {
		t.Errorf("got %q, not %q", got, want)
	}
}
