package sampler_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/margins"
	"baberuth/core/sampler"
	"baberuth/internal/fixture"
)

var unbiasedMethods = []string{margins.Global, margins.Curveball, margins.Original, margins.TrialSwap, margins.Exact}

var (
	chainMethods = []string{margins.Global, margins.Curveball, margins.Original, margins.TrialSwap, margins.Swap}
	allMethods   = append(chainMethods[:5:5], margins.Exact)
)

func TestMain(m *testing.M) { fixture.RunSeeded(m) }

func build(f fixture.Failer, data *matrix.Data, options sampler.Options) (s *sampler.Sampler, notices []fault.Notice) {
	notices, err := work.Run(work.Host{Threads: 2}, func(t *work.Task) {
		s = sampler.New(t, data, options)
	})
	fixture.Must(f, err)
	return s, notices
}

// newSampler is build, but fails the test if calibration gave up before the pilots had mixed.
func newSampler(f fixture.Failer, data *matrix.Data, options sampler.Options) *sampler.Sampler {
	s, notices := build(f, data, options)
	if len(notices) > 0 && notices[0].Topic == fault.Unmixed {
		f.Fatal(notices[0].Message)
	}
	return s
}

func drawSelection(f fixture.Failer, s *sampler.Sampler, threads int, selection sampler.Selection) []string {
	return fixture.Compute(f, threads, func(t *work.Task) []string {
		nulls := make([]string, selection.Count)
		s.Each(t, selection, func(*work.Task) sampler.Visitor {
			return func(t *work.Task, position int, null model.Null) {
				nulls[position] = fixture.Format(null.View(t).Lines(t, matrix.Rows))
			}
		})
		return nulls
	})
}

func draw(f fixture.Failer, s *sampler.Sampler, n int) []string {
	return drawSelection(f, s, 2, sampler.Selection{Count: n})
}

func TestNullsKeepTheMarginsAndLeaveTheData(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := fixture.EdgeMatrix(t)
		options := sampler.Options{
			Seed: rapid.Uint64().Draw(t, "seed"), Steps: rapid.IntRange(1, 40).Draw(t, "steps"),
			Method: rapid.SampledFrom(chainMethods).Draw(t, "method"),
		}
		before := fixture.Format(data.Matrix)
		for _, null := range draw(t, newSampler(t, data, options), 2) {
			if !reflect.DeepEqual(fixture.Parse(t, null).Margins, data.Margins) {
				t.Fatal("the margins changed")
			}
		}
		if fixture.Format(data.Matrix) != before {
			t.Fatal("the data changed")
		}
	})
}

func TestNullDependsOnlyOnSeedAndNumber(t *testing.T) {
	data := fixture.Random(t, 9, 12, 0.4, 1)
	for _, method := range append(unbiasedMethods, margins.Swap) {
		s := newSampler(t, data, sampler.Options{Seed: 5, Method: method})
		all := drawSelection(t, s, 1, sampler.Selection{Count: 40})
		if !slices.Equal(drawSelection(t, s, 7, sampler.Selection{First: 3, Count: 37}), all[3:]) {
			t.Errorf("%v: threads or the first number changed the nulls", method)
		}
		got := drawSelection(t, s, 2, sampler.Selection{Count: 2, Numbers: []int64{31, 4}})
		if got[0] != all[31] || got[1] != all[4] {
			t.Errorf("%v: picking by number changed the nulls", method)
		}
		stated := newSampler(t, data, s.Options())
		if !slices.Equal(draw(t, stated, 5), all[:5]) {
			t.Errorf("%v: passing the chosen steps changed the nulls", method)
		}
		other := draw(t, newSampler(t, data, sampler.Options{Seed: 6, Method: method}), 1)
		if slices.Contains(all, other[0]) {
			t.Errorf("%v: the next seed repeats a null", method)
		}
	}
}

func TestThreadsThatShareANullDoNotChangeIt(t *testing.T) {
	for _, fill := range []float64{0.5, 0.002} {
		s := newSampler(t, fixture.Random(t, 3000, 3000, fill, 2), sampler.Options{Steps: 3})
		one := sampler.Selection{Count: 1}
		if drawSelection(t, s, 1, one)[0] != drawSelection(t, s, 7, one)[0] {
			t.Errorf("fill %g: the null depends on the threads", fill)
		}
	}
}

func TestStrataKeepTheirColumnTotals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(1, 12).Draw(t, "rows")
		data := fixture.Random(t, rows, rapid.IntRange(1, 9).Draw(t, "cols"), 0.5, rapid.Uint64().Draw(t, "seed"))
		strata := rapid.SliceOfN(rapid.Int32Range(-1, 2), rows, rows).Draw(t, "strata")
		method := rapid.SampledFrom(allMethods).Draw(t, "method")
		totals := func(text string) map[[2]int]int {
			sums := map[[2]int]int{}
			for i, row := range strings.Fields(text) {
				for j, cell := range row {
					sums[[2]int{int(strata[i]), j}] += int(cell - '0')
					sums[[2]int{100, i}] += int(cell - '0')
				}
			}
			return sums
		}
		null := draw(t, newSampler(t, data, sampler.Options{Method: method, Strata: strata}), 1)[0]
		if !reflect.DeepEqual(totals(null), totals(fixture.Format(data.Matrix))) {
			t.Fatal("totals changed")
		}
		for i := range strata {
			strata[i] = 7 - strata[i]
		}
		if draw(t, newSampler(t, data, sampler.Options{Method: method, Strata: strata}), 1)[0] != null {
			t.Fatal("renaming the strata changed the null")
		}
	})
}

func TestFrozenMatricesSayWhy(t *testing.T) {
	for text, reason := range map[string]string{
		"00 00": "empty", "11 11": "full", "101": "one row", "1 0": "one column", "101 100 111": "perfectly nested",
	} {
		for _, method := range allMethods {
			s, notices := build(t, fixture.Parse(t, text), sampler.Options{Method: method})
			if len(notices) != 1 || notices[0].Topic != fault.Frozen || !strings.Contains(notices[0].Message, reason) {
				t.Errorf("%q, %v: notices %v", text, method, notices)
			}
			if null := draw(t, s, 1)[0]; null != text {
				t.Errorf("%q, %v: null %q", text, method, null)
			}
		}
	}
}

func TestCalibrationWarnsWhenItCannotSettle(t *testing.T) {
	_, notices := build(t, fixture.Staircase(t, 400), sampler.Options{Method: margins.TrialSwap})
	if len(notices) != 1 || notices[0].Topic != fault.Unmixed || !strings.Contains(notices[0].Message, "pass `steps = ") {
		t.Errorf("notices %v", notices)
	}
}
