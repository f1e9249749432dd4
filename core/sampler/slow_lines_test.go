package sampler_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/margins"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/internal/fixture"
)

var cornerMeasures = []string{
	"checkerboards", "c_score", "checker", "combinations", "nodf", "nodf_rows", "nodf_columns", "nested_subsets",
	"perturbation", "the corner's presences", "those that the data has too",
}

// cornerCase is a matrix whose slow cells lie in its first rows and columns.
type cornerCase struct {
	data       *matrix.Data
	rows, cols int
	species    matrix.Side
}

func caseOf(t *testing.T, corner fixture.Corner) (c cornerCase) {
	c.data, c.rows, c.cols = corner.Build(t)
	if !corner.Transposed {
		c.species = matrix.Cols
	}
	return c
}

// sample returns each of cornerMeasures on n nulls, from many seeds and so from many hubs.
func (c cornerCase) sample(t *testing.T, options sampler.Options, n int) [][]float64 {
	const perSeed = 4
	task := fixture.Task(t, 2)
	samples := make([][]float64, len(cornerMeasures))
	for k := range samples {
		samples[k] = make([]float64, n)
	}
	task.Each(n, perSeed, func(task *work.Task, _, low, high int) {
		own := options
		own.Seed = uint64(low)<<32 + uint64(options.Steps)
		s := sampler.New(task, c.data, own)
		s.Each(task, sampler.Selection{Count: high - low}, func(*work.Task) sampler.Visitor {
			return func(task *work.Task, position int, null model.Null) {
				for k, value := range c.measure(task, null) {
					samples[k][low+position] = value
				}
			}
		})
	})
	return samples
}

func (c cornerCase) measure(t *work.Task, null model.Null) []float64 {
	values, cells := make([]float64, len(cornerMeasures)), null.View(t).Lines(t, matrix.Rows)
	study := statistics.Study{Data: &matrix.Data{Matrix: cells, Margins: c.data.Margins}, Species: c.species}
	copy(values, analysis.NewStatisticSet(t, study, statistics.PerMatrix, cornerMeasures[:len(values)-2]...).Observe(t))
	last := len(values) - 1
	values[last-2] = float64(matrix.Overlap(t, cells, c.data.Matrix)) // Observe compares a matrix with itself
	for i := range c.rows {
		for j := range c.cols {
			if cells.Has(i, j) {
				values[last-1]++
				if c.data.Matrix.Has(i, j) {
					values[last]++
				}
			}
		}
	}
	return values
}

// compare measures the nulls against those of a far longer chain. It returns the largest bias, and
// describes each measure that differs too much.
func (c cornerCase) compare(t *testing.T, options sampler.Options, longSteps, n int) (worst float64, off []string) {
	got := c.sample(t, options, n)
	options.Steps = longSteps
	for k, reference := range c.sample(t, options, n) {
		if slices.Min(got[k]) == slices.Max(reference) && slices.Max(got[k]) == slices.Min(reference) {
			continue // one value on every null of both
		}
		both := slices.Concat(got[k], reference)
		sd, noise := stat.StdDev(reference, nil), math.Sqrt(2/float64(n))
		if sd == 0 {
			sd = stat.StdDev(both, nil)
		}
		bias := math.Abs(stat.Mean(got[k], nil)-stat.Mean(reference, nil)) / sd
		spread := math.Abs(stat.StdDev(got[k], nil)-stat.StdDev(reference, nil)) / sd
		// Counts of rare events have heavy tails, which make their sd uncertain.
		spreadNoise := noise * math.Sqrt(max(stat.ExKurtosis(both, nil), 0)+2) / 2
		worst = max(worst, bias)
		if bias > 0.1+3*noise || spread > 0.1+3*spreadNoise {
			off = append(off, fmt.Sprintf("%s is off by %.3f sd, and its sd by %.3f", cornerMeasures[k], bias, spread))
		}
	}
	return worst, off
}

func (c cornerCase) check(t *testing.T, name any, method string, n int) {
	s, notices := build(t, c.data, sampler.Options{Method: method})
	if len(notices) > 0 {
		t.Errorf("%+v: %v", name, notices)
		return
	}
	options := s.Options()
	worst, off := c.compare(t, options, max(3*options.Steps, 600), n)
	t.Logf("%+v, %v: %d steps, worst bias %.3f sd", name, method, options.Steps, worst)
	if off != nil {
		t.Errorf("%+v, %v: %v", name, method, off)
	}
}

var twoMainlands = fixture.Corner{Islands: 300, Common: 150, Mainlands: 2, Endemics: 16, Strays: 1}

func TestSlowCornersMix(t *testing.T) {
	mirrored := twoMainlands
	mirrored.Transposed, mirrored.Negated = true, true
	for _, corner := range []fixture.Corner{twoMainlands, mirrored} {
		caseOf(t, corner).check(t, corner, margins.Global, 800)
	}
	small := fixture.Corner{Islands: 100, Common: 60, Mainlands: 2, Endemics: 6, Strays: 1}
	caseOf(t, small).check(t, small, margins.Curveball, 800)
}

func TestTheLengthThatSuitsTheFastBlockLeavesTheCornerBiased(t *testing.T) {
	noExtraTrades := sampler.Options{Steps: 22, StreamVersion: sampler.UsualStream}
	if _, off := caseOf(t, twoMainlands).compare(t, noExtraTrades, 600, 800); off == nil {
		t.Error("22 rounds passed")
	}
}

func TestNoChainIsLengthenedToManySecondsANull(t *testing.T) {
	s, notices := build(t, fixture.Real(t, "matrices/mexico_vertebrate_grid.csv.gz"),
		sampler.Options{Method: margins.Original})
	if steps := s.Options().Steps; steps > 100_000 || len(notices) != 1 || notices[0].Topic != fault.SlowLines {
		t.Errorf("%d steps, notices %v", steps, notices)
	}
}

func TestCornersTooSlowToAffordAreNamed(t *testing.T) {
	for _, transposed := range []bool{false, true} {
		data, _, _ := fixture.Corner{Islands: 3000, Common: 2000, Mainlands: 2, Endemics: 2, Strays: 1,
			Transposed: transposed}.Build(t)
		for _, method := range []string{margins.Global, margins.Curveball} {
			s, notices := build(t, data, sampler.Options{Method: method, StreamVersion: sampler.UsualStream})
			if len(notices) != 1 || notices[0].Topic != fault.SlowLines {
				t.Fatalf("%v: notices %v", method, notices)
			}
			var row, col, steps, wanted int
			numbers := regexp.MustCompile(`\d+`).FindAllString(notices[0].Message, -1)
			_, err := fmt.Sscan(strings.Join(numbers, " "), &row, &col, &steps, &wanted)
			if err != nil || row > 1 || col > 1 || steps != s.Options().Steps || wanted < 40*steps {
				t.Errorf("%v: %s", method, notices[0].Message)
			}
		}
		if _, notices := build(t, data, sampler.Options{}); notices != nil {
			t.Errorf("with extra trades: notices %v", notices)
		}
	}
}

// randomCorner returns a random corner that is fast enough for calibration to lengthen the chain
// without a warning.
func randomCorner(seed uint64) fixture.Corner {
	r := rand.New(rand.NewPCG(seed, 3))
	pick := func(choices ...int) int { return choices[r.IntN(len(choices))] }
	c := fixture.Corner{
		Islands: pick(100, 300, 1000), Common: pick(40, 150, 300), Mainlands: pick(1, 2, 2, 3, 5, 12),
		Strays: pick(1, 1, 2, 5, 30), Transposed: r.IntN(2) == 0, Negated: r.IntN(3) == 0, Seed: seed,
	}
	c.Endemics = c.Mainlands * pick(1, 2, 8, 20)
	if c.Mainlands == 1 {
		c.Endemics++ // or the mainland is full
	} else if c.Mainlands >= 5 && r.IntN(2) == 0 {
		c.Stairs, c.Endemics = true, c.Mainlands
	}
	return c
}

// otherSlowMargins returns matrices whose slow lines are not just a corner among the richest rows
// and the rarest columns.
func otherSlowMargins(t *testing.T) map[string]cornerCase {
	r := rand.New(rand.NewPCG(7, 8))
	// between puts a corner between two fast blocks: rich rows, then the corner's, then poor ones.
	between := func(size int, corner func(i, j int) bool) cornerCase {
		rank := func(line int) int { return []int{1, 0, 2}[(line+120-size)/120] }
		return cornerCase{fixture.FromCells(t, size+240, size+240, func(i, j int) bool {
			switch sum := rank(i) + rank(j); {
			case i == size+120 && j == 0, i == 0 && j == size+120: // strays, which join the blocks
				return true
			case max(i, j) < size:
				return corner(i, j)
			default:
				return sum < 2 || sum == 2 && r.IntN(2) == 0
			}
		}), size, size, matrix.Cols}
	}
	corner := func(rows, cols, cornerRows, cornerCols int, present func(i, j int) bool) cornerCase {
		return cornerCase{fixture.FromCells(t, rows, cols, present), cornerRows, cornerCols, matrix.Cols}
	}
	// Columns this poor mostly reuse precomputed pairings, in which some endemics never meet.
	richRows := func(endemics int) cornerCase {
		return corner(300, 200+endemics*4, 3, endemics, func(i, j int) bool {
			if j >= endemics {
				return i < 3 || r.Float64() < 0.02
			}
			return j%3 == i || i == 3 && j == 0
		})
	}
	return map[string]cornerCase{
		"a corner between two blocks": between(4, func(i, j int) bool { return i/2 == j/2 }),
		"stairs between two blocks":   between(10, func(i, j int) bool { return i+j < 8 || i+j == 9 }),
		"one mainland, many rare species": corner(800, 140, 1, 40, func(i, j int) bool {
			return j >= 40 && (i == 0 || r.Float64() < 0.7) || j < 40 && (i == j+1 || i == 0 && j < 2)
		}),
		"poor sites, ubiquitous species": corner(300, 200, 4, 12, func(i, j int) bool {
			return i < 4 && j/3 == i || i >= 4 && (j < 12 && i != j+4 || j >= 12 && r.Float64() < 0.3)
		}),
		"very rich rows in a sparse matrix, with 30 endemics": richRows(30),
		"very rich rows in a sparse matrix, with 9 endemics":  richRows(9),
		"heavy-tailed odds": corner(400, 200, 4, 8, func(i, j int) bool {
			odds := math.Pow(float64(j+1)/100, 4) * math.Pow(60/float64(i+1), 4)
			return r.Float64() < odds/(1+odds)
		}),
	}
}

func TestFamiliesOfSlowMarginsMatchLongChains(t *testing.T) {
	if !*allReferences {
		t.Skip("takes minutes; `make test-references` runs it")
	}
	const nulls = 3000
	tall := twoMainlands
	tall.Islands = 1000
	corners := []fixture.Corner{tall}
	for seed := range uint64(24) {
		corners = append(corners, randomCorner(seed))
	}
	for name, c := range otherSlowMargins(t) {
		c.check(t, name, margins.Global, nulls)
	}
	for _, corner := range corners {
		caseOf(t, corner).check(t, corner, margins.Global, nulls)
	}
}
