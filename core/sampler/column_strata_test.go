package sampler_test

import (
	"hash/crc32"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/model/margins"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// totalsWithin returns the total of each row in each column stratum, and of each column in each row stratum.
func totalsWithin(text string, o sampler.Options) map[[3]int]int {
	totals := map[[3]int]int{}
	for i, row := range strings.Fields(text) {
		for j, cell := range row {
			if cell == '1' {
				totals[[3]int{0, i, int(o.ColumnStrata[j])}]++
				totals[[3]int{1, j, int(o.Strata[i])}]++
			}
		}
	}
	return totals
}

func TestTotalsHoldWhereStrataCross(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := fixture.EdgeMatrix(t)
		labels := func(name string, lines []int) []int32 {
			return rapid.SliceOfN(rapid.Int32Range(-1, rapid.Int32Range(-1, 9).Draw(t, "most")), len(lines), len(lines)).Draw(t,
				name)
		}
		options := sampler.Options{
			Method: rapid.SampledFrom(chainMethods).Draw(t, "method"), Steps: 5,
			Strata: labels("strata", data.Margins.Rows), ColumnStrata: labels("column strata", data.Margins.Cols),
		}
		nulls := draw(t, newSampler(t, data, options), 2)
		if !maps.Equal(totalsWithin(nulls[1], options), totalsWithin(fixture.Format(data.Matrix), options)) {
			t.Fatal("totals changed")
		}
		for j := range options.ColumnStrata {
			options.ColumnStrata[j] = 7 - options.ColumnStrata[j]
		}
		if !slices.Equal(draw(t, newSampler(t, data, options), 2), nulls) {
			t.Fatal("renaming the strata changed the nulls")
		}
	})
}

func TestCrossedStrataAreUniformOverAllMatrices(t *testing.T) {
	const text = "10010 01101 10001 01010 00110"
	data := fixture.Parse(t, text)
	for _, strata := range [][]int32{{0, 0, 0, 0, 0}, {0, 0, 1, 1, 0}} {
		options := sampler.Options{Strata: strata, ColumnStrata: []int32{0, 0, 1, 1, 1}}
		allowed := slices.DeleteFunc(fixture.Enumerate(data.Margins), func(other string) bool {
			return !maps.Equal(totalsWithin(other, options), totalsWithin(text, options))
		})
		for _, options.Method = range unbiasedMethods {
			if p := fixture.UniformP(draw(t, newSampler(t, data, options), 20_000), len(allowed)); p < fixture.Significance {
				t.Errorf("%v, %v, %d matrices: p = %g", strata, options.Method, len(allowed), p)
			}
		}
		options.Method, options.Steps = margins.Curveball, 1
		if p := fixture.UniformP(draw(t, newSampler(t, data, options), 20_000), len(allowed)); p >= fixture.Significance {
			t.Errorf("%v: one trade passed with p = %g", strata, p)
		}
	}
}

func TestOneColumnStratumChangesNothing(t *testing.T) {
	data := fixture.Random(t, 9, 12, 0.3, 1)
	for _, method := range unbiasedMethods {
		plain, labelled := sampler.Options{Method: method}, sampler.Options{Method: method, ColumnStrata: make([]int32, 12)}
		if !slices.Equal(draw(t, newSampler(t, data, plain), 5), draw(t, newSampler(t, data, labelled), 5)) {
			t.Errorf("%v: the nulls differ", method)
		}
	}
}

// Saved samplers rely on the order of the strata, which is part of the random stream.
func TestColumnStrataKeepTheirNulls(t *testing.T) {
	options := sampler.Options{Seed: 3, Steps: 9}
	for line := range int32(500) {
		options.Strata, options.ColumnStrata = append(options.Strata, line%2), append(options.ColumnStrata, line*line%7)
	}
	options.Strata = options.Strata[:400]
	if got := crc32.ChecksumIEEE([]byte(draw(t, newSampler(t, richClub(t), options), 1)[0])); got != 79442071 {
		t.Errorf("the null's checksum is %d", got)
	}
}
