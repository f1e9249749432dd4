package sampler_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

// The oracles here list every null of a small matrix with its chance, straight from the definitions.

type cells = fixture.Cells

type outcome struct {
	cells  cells
	chance float64
}

type oracle func(data cells) []outcome

func drawCells(f fixture.Failer, s *sampler.Sampler, threads int, selection sampler.Selection) []cells {
	return fixture.Compute(f, threads, func(t *work.Task) []cells {
		nulls := make([]cells, selection.Count)
		s.Each(t, selection, func(*work.Task) sampler.Visitor {
			return func(t *work.Task, position int, null model.Null) {
				nulls[position] = fixture.CellsOf(t, null.View(t), matrix.Rows)
			}
		})
		return nulls
	})
}

func key(c cells) string {
	var text []byte
	for _, value := range slices.Concat(c...) {
		text = append(text, byte(int(value)), byte(int(value)>>8))
	}
	return string(text)
}

// fitOf returns the p-value of a goodness-of-fit test of the sampler's nulls against an oracle's
// outcomes.
func fitOf(t *testing.T, data cells, options sampler.Options, outcomes []outcome) float64 {
	chances := map[string]float64{}
	for _, o := range outcomes {
		chances[key(o.cells)] += o.chance
	}
	var draws []string
	for _, null := range drawCells(t, newSampler(t, data.Load(t), options), 2, sampler.Selection{Count: 30_000}) {
		draws = append(draws, key(null))
	}
	return fixture.FitP(draws, chances)
}

func sum(values []float64) (all float64) {
	for _, value := range values {
		all += value
	}
	return all
}

func sums(c cells) (all []float64) {
	for _, row := range c {
		all = append(all, sum(row))
	}
	return all
}

func presences(c cells) (binary cells) {
	for i, row := range c {
		binary = append(binary, nil)
		for _, value := range row {
			binary[i] = append(binary[i], min(math.Ceil(value), 1))
		}
	}
	return binary
}

// splits lists the ways to write total as a sum of that many whole numbers, none of them above
// most.
func splits(total float64, parts int, most float64) (all cells) {
	if parts == 0 && total == 0 {
		return cells{nil}
	}
	for first := 0.0; parts > 0 && first <= min(total, most); first++ {
		for _, rest := range splits(total-first, parts-1, most) {
			all = append(all, append([]float64{first}, rest...))
		}
	}
	return all
}

func permutations[T any](items []T) (all [][]T) {
	if len(items) == 0 {
		return [][]T{nil}
	}
	for i, first := range items {
		for _, rest := range permutations(slices.Concat(items[:i], items[i+1:])) {
			all = append(all, append([]T{first}, rest...))
		}
	}
	return all
}

// rowByRow lists the matrices whose rows are drawn independently. The chances of each row's options
// are scaled to sum to 1.
func rowByRow(rows int, options func(i int) cells, chance func(i int, row []float64) float64) []outcome {
	all := []outcome{{nil, 1}}
	for i := range rows {
		var longer []outcome
		total := 0.0
		for _, row := range options(i) {
			total += chance(i, row)
		}
		for _, row := range options(i) {
			for _, o := range all {
				longer = append(longer, outcome{append(slices.Clone(o.cells), row), o.chance * chance(i, row) / total})
			}
		}
		all = longer
	}
	return all
}

func evenly(int, []float64) float64 { return 1 }

func binaryRows(data cells) func(int) cells {
	return func(i int) cells { return splits(sum(presences(data)[i]), len(data[i]), 1) }
}

func rowsOracle(data cells) []outcome { return rowByRow(len(data), binaryRows(data), evenly) }

func fillOracle(data cells) (all []outcome) {
	for _, flat := range splits(sum(sums(presences(data))), len(data)*len(data[0]), 1) {
		all = append(all, outcome{slices.Collect(slices.Chunk(flat, len(data[0]))), 1})
	}
	return all
}

func marginsOracle(data cells) []outcome {
	return slices.DeleteFunc(rowsOracle(data), func(o outcome) bool {
		return !slices.Equal(sums(o.cells.Transposed()), sums(presences(data).Transposed()))
	})
}

func weightedOracle(data cells) []outcome {
	weights := sums(presences(data).Transposed())
	return rowByRow(len(data), binaryRows(data), func(_ int, row []float64) (chance float64) {
		var own []float64
		for j, cell := range row {
			if cell > 0 {
				own = append(own, weights[j])
			}
		}
		for _, order := range permutations(own) {
			left, product := sum(weights), 1.0
			for _, weight := range order {
				product, left = product*weight/max(left, 1), left-weight
			}
			chance += product
		}
		return chance
	})
}

func labelsOracle(data cells) (all []outcome) {
	for _, order := range permutations(data) {
		all = append(all, outcome{order, 1})
	}
	return all
}

func logInverseFactorials(counts []float64) float64 {
	log := 0.0
	for _, count := range counts {
		each, _ := math.Lgamma(count + 1)
		log -= each
	}
	return log
}

func tableOracle(data cells) []outcome {
	rows := func(i int) cells { return splits(sum(data[i]), len(data[i]), math.Inf(1)) }
	all := slices.DeleteFunc(rowByRow(len(data), rows, evenly), func(o outcome) bool {
		return !slices.Equal(sums(o.cells.Transposed()), sums(data.Transposed()))
	})
	for i, o := range all {
		ofNull, ofData := slices.Concat(o.cells...), slices.Concat(data...)
		all[i].chance = math.Exp(logInverseFactorials(ofNull) - logInverseFactorials(ofData))
	}
	return all
}

func onColumns(o oracle) oracle {
	return func(data cells) []outcome {
		all := o(data.Transposed())
		for i := range all {
			all[i].cells = all[i].cells.Transposed()
		}
		return all
	}
}

func positive(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), func(value float64) bool { return value == 0 })
}

// over puts each list of values, in order, on the presences of a line.
func over(line []float64, lists cells) (all cells) {
	for _, values := range lists {
		filled := slices.Clone(line)
		for j := range filled {
			if filled[j] > 0 {
				filled[j], values = values[0], values[1:]
			}
		}
		all = append(all, filled)
	}
	return all
}

// withValues deals values over each null of a model.
func withValues(base oracle, deal func(data, null cells) []outcome) oracle {
	return func(data cells) (all []outcome) {
		for _, null := range base(presences(data)) {
			for _, o := range deal(data, null.cells) {
				all = append(all, outcome{o.cells, o.chance * null.chance})
			}
		}
		return all
	}
}

func withinRows(data, null cells) []outcome {
	return rowByRow(len(data), func(i int) cells { return over(null[i], permutations(positive(data[i]))) }, evenly)
}

func anywhere(data, null cells) (all []outcome) {
	for _, flat := range over(slices.Concat(null...), permutations(positive(slices.Concat(data...)))) {
		all = append(all, outcome{slices.Collect(slices.Chunk(flat, len(data[0]))), 1})
	}
	return all
}

func regional(data, null cells) []outcome { return fromPool(sums(data.Transposed()), data, null) }

func regionalShares(data, null cells) []outcome {
	pool := make([]float64, len(data[0]))
	for _, row := range data {
		for j, count := range row {
			pool[j] += count / max(sum(row), 1)
		}
	}
	return fromPool(pool, data, null)
}

func fromPool(pool []float64, data, null cells) []outcome {
	rows := func(i int) cells {
		lists := splits(sum(data[i])-sum(null[i]), int(sum(null[i])), math.Inf(1))
		for _, list := range lists {
			for n := range list {
				list[n]++
			}
		}
		return over(null[i], lists)
	}
	return rowByRow(len(data), rows, func(_ int, row []float64) float64 {
		chance, reached := 1.0, 0.0
		for j, count := range row {
			reached += min(count, 1) * pool[j]
		}
		for j, count := range row {
			if count > 1 && reached > 0 {
				chance *= math.Pow(pool[j], count-1)
			}
			chance /= math.Gamma(max(count, 1))
		}
		return chance
	})
}

// inStrata applies an oracle to each crossing of two strata on its own.
func inStrata(o oracle, strata, columnStrata []int32) oracle {
	linesOf := func(labels []int32) map[int32][]int {
		lines := map[int32][]int{}
		for line, label := range labels {
			lines[label] = append(lines[label], line)
		}
		return lines
	}
	return func(data cells) []outcome {
		all := []outcome{{data, 1}}
		for rows := range maps.Values(linesOf(strata)) {
			for cols := range maps.Values(linesOf(columnStrata)) {
				all = pasted(all, o, data, rows, cols)
			}
		}
		return all
	}
}

func pasted(wholes []outcome, o oracle, data cells, rows, cols []int) (all []outcome) {
	tile := make(cells, len(rows))
	for n, i := range rows {
		for _, j := range cols {
			tile[n] = append(tile[n], data[i][j])
		}
	}
	for _, part := range o(tile) {
		for _, whole := range wholes {
			next := whole.cells.Transposed().Transposed() // a copy
			for n, i := range rows {
				for k, j := range cols {
					next[i][j] = part.cells[n][k]
				}
			}
			all = append(all, outcome{next, whole.chance * part.chance})
		}
	}
	return all
}

type modelCase struct {
	model      string
	abundances model.Abundances
	oracle     oracle
}

func ofPresences(o oracle) oracle { return func(data cells) []outcome { return o(presences(data)) } }

var modelCases = []modelCase{
	{"rows", model.Presences, rowsOracle},
	{"columns", model.Presences, onColumns(rowsOracle)},
	{"fill", model.Presences, fillOracle},
	{"rows_weighted", model.Presences, weightedOracle},
	{"columns_weighted", model.Presences, onColumns(weightedOracle)},
	{"row_labels", model.Presences, ofPresences(labelsOracle)},
	{"column_labels", model.Presences, ofPresences(onColumns(labelsOracle))},
	{"row_labels", model.Natural, labelsOracle},
	{"column_labels", model.Natural, onColumns(labelsOracle)},
	{"table", model.Presences, tableOracle},
	{"vazquez", model.Presences, vazquezOracle},
	{"margins", model.Natural, onColumns(withValues(marginsOracle, withinRows))},
	{"margins", model.WithinRows, withValues(marginsOracle, withinRows)},
	{"margins", model.Anywhere, withValues(marginsOracle, anywhere)},
	{"margins", model.Regional, withValues(marginsOracle, regional)},
	{"rows", model.Natural, withValues(rowsOracle, withinRows)},
	{"rows", model.Regional, withValues(rowsOracle, regional)},
	{"columns", model.Natural, onColumns(withValues(rowsOracle, withinRows))},
	{"fill", model.Natural, withValues(fillOracle, anywhere)},
	{"rows_weighted", model.Natural, withValues(weightedOracle, regional)},
	{"rows_weighted", model.RegionalShares, withValues(weightedOracle, regionalShares)},
	{"columns_weighted", model.RegionalShares, onColumns(withValues(weightedOracle, regionalShares))},
	{"columns_weighted", model.Natural, onColumns(withValues(weightedOracle, regional))},
	{"row_labels", model.Anywhere, withValues(labelsOracle, anywhere)},
}

func (c modelCase) options() sampler.Options {
	return sampler.Options{Model: c.model, Abundances: c.abundances, Seed: 1}
}

func (c modelCase) String() string { return fmt.Sprintf("%s %q", c.model, c.abundances) }

func TestModelsHaveTheirDistributions(t *testing.T) {
	for _, text := range []string{"310 020 201", "1300 2000 0000"} {
		data := fixture.ParseCells(text)
		for _, c := range modelCases {
			if p := fitOf(t, data, c.options(), c.oracle(data)); p < fixture.Significance {
				t.Errorf("%v on %q: p = %g", c, text, p)
			}
		}
	}
}

func TestModelsHaveTheirDistributionsWithinStrata(t *testing.T) {
	for _, text := range []string{"3000 0002 0020 0100", "3120 0000 0200 0000"} {
		testWithinStrata(t, fixture.ParseCells(text), []int32{7, 2, 7, 2}, []int32{1, 0, 1, 0})
	}
}

func testWithinStrata(t *testing.T, data cells, strata, columnStrata []int32) {
	for _, c := range modelCases {
		for _, labels := range [][2][]int32{{strata, columnStrata}, {strata, nil}, {nil, columnStrata}} {
			options, one := c.options(), make([]int32, 4)
			options.Strata, options.ColumnStrata = labels[0], labels[1]
			outcomes := inStrata(c.oracle, append(slices.Clone(labels[0]), one...)[:4],
				append(slices.Clone(labels[1]), one...)[:4])(data)
			if p := fitOf(t, data, options, outcomes); p < fixture.Significance {
				t.Errorf("%v within %v: p = %g", c, labels, p)
			}
		}
	}
}

// These cases reach code paths that small matrices do not: picking single cells of a long line,
// drawing from an urn when one line holds nearly all the weight, and counts that are too large to
// list.
func TestOtherRoutesHaveTheirDistributions(t *testing.T) {
	long := cells{make([]float64, 40)}
	long[0][3], long[0][9] = 1, 1
	many, large := cells{{70, 20, 60}, {40, 90, 3}}, cells{{30, 1}, {2, 12}}
	for name, p := range map[string]float64{
		"picks":    fitOf(t, long, sampler.Options{Model: "rows"}, rowsOracle(long)),
		"table":    fitOf(t, many, sampler.Options{Model: "table"}, twoRowTables(many)),
		"regional": fitOf(t, large, sampler.Options{Abundances: model.Regional}, withValues(marginsOracle, regional)(large)),
		"urn":      fitOfRichRow(t),
	} {
		if p < fixture.Significance {
			t.Errorf("%s: p = %g", name, p)
		}
	}
}

// twoRowTables is a faster tableOracle for two rows, where the first row determines the second.
func twoRowTables(data cells) (all []outcome) {
	for _, first := range splits(sum(data[0]), len(data[0]), math.Inf(1)) {
		second := sums(data.Transposed())
		for j := range second {
			second[j] -= first[j]
		}
		if slices.Min(second) >= 0 {
			all = append(all, outcome{
				cells{first, second}, math.Exp(logInverseFactorials(slices.Concat(first,
					second)) - logInverseFactorials(slices.Concat(data...))),
			})
		}
	}
	return all
}

// fitOfRichRow tests "rows_weighted" on a matrix with one column that every row has, and three with
// totals of 1, 2 and 3.
func fitOfRichRow(t *testing.T) float64 {
	data := fixture.ParseCells("1110 1011 1001 1001")
	for range 400 {
		data = append(data, []float64{1, 0, 0, 0})
	}
	weights, chances := sums(data.Transposed()), map[string]float64{}
	for _, order := range permutations([]int{0, 1, 2, 3}) {
		row, left, chance := make([]float64, 4), sum(weights), 1.0
		for _, j := range order[:3] {
			row[j], chance, left = 1, chance*weights[j]/left, left-weights[j]
		}
		chances[key(cells{row})] += chance
	}
	var draws []string
	for _, null := range drawCells(t, newSampler(t, data.Load(t), sampler.Options{Model: "rows_weighted"}), 2,
		sampler.Selection{Count: 4000}) {
		draws = append(draws, key(null[:1]), key(null[1:2]))
	}
	return fixture.FitP(draws, chances)
}

// In each case the sampler draws only possible nulls, and with the wrong chances.
func TestFitRejectsBiasedSamplers(t *testing.T) {
	data := fixture.ParseCells("310 020 201")
	uniformTables, evenPool := tableOracle(data), withValues(marginsOracle, regional)(data)
	for _, outcomes := range [][]outcome{uniformTables, evenPool} {
		for i := range outcomes {
			outcomes[i].chance = 1
		}
	}
	for name, p := range map[string]float64{
		"weighted as uniform": fitOf(t, data, sampler.Options{Model: "rows_weighted"}, rowsOracle(data)),
		"uniform as weighted": fitOf(t, data, sampler.Options{Model: "rows"}, weightedOracle(data)),
		"rows as fill":        fitOf(t, data, sampler.Options{Model: "rows"}, fillOracle(data)),
		"tables as uniform":   fitOf(t, data, sampler.Options{Model: "table"}, uniformTables),
		"regional as uniform": fitOf(t, data, sampler.Options{Abundances: model.Regional}, evenPool),
		"sums as shares": fitOf(t, data, sampler.Options{Abundances: model.Regional},
			withValues(marginsOracle, regionalShares)(data)),
		"within rows, anywhere": fitOf(t, data, sampler.Options{Abundances: model.WithinRows},
			withValues(marginsOracle, anywhere)(data)),
	} {
		if p >= fixture.Significance {
			t.Errorf("%s passed with p = %g", name, p)
		}
	}
}

func TestEveryModelHasACase(t *testing.T) {
	for _, kind := range fixture.MatrixModels() { // fixed_cells_test.go has those of graphs
		if !slices.ContainsFunc(modelCases, func(c modelCase) bool { return c.model == kind.Name }) {
			t.Errorf("%s is not in modelCases", kind.Name)
		}
	}
}
