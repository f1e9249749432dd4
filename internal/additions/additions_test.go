package additions_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/query"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
	"baberuth/internal/fixture"
)

// squaredTotals is a formula for sites or species whose values are far above 1.
func squaredTotals(unit statistics.Unit) func(*work.Task, statistics.Study) statistics.LineFormula {
	return func(*work.Task, statistics.Study) statistics.LineFormula {
		return func(t *work.Task, in *statistics.Input, values []float64) {
			for line, total := range in.View(t).Totals(t, unit.Side(in.Species)) {
				values[line] = float64(100 * total * total)
			}
		}
	}
}

// coins is a model whose fill varies: each cell is present with a chance of a half.
type coins struct {
	shape   [2]int
	options model.Options
	canvas  *matrix.Canvas
	view    *matrix.View
}

func (c coins) Traits() model.Traits { return model.Traits{} }
func (c coins) NewNull(t *work.Task) model.Null {
	c.canvas = matrix.NewCanvas(t, c.shape, matrix.Rows, matrix.PackedBits, false)
	return &c
}
func (c *coins) View(*work.Task) *matrix.View { return c.view }
func (c *coins) Draw(t *work.Task, number int) {
	stream := c.options.Stream(model.ForNull, number)
	c.canvas.Clear(t)
	for cell := range c.shape[0] * c.shape[1] {
		if stream.Below(2) == 1 {
			c.canvas.Add(t, uint32(cell/c.shape[1]), []uint32{uint32(cell % c.shape[1])}, nil)
		}
	}
	c.view = c.canvas.Finish(t)
}

func init() {
	for _, s := range []statistics.Statistic{
		{Name: "unbounded", Unit: statistics.PerSite},
		{Name: "unbounded", Unit: statistics.PerSpecies},
		{Name: "wrongly_bounded", Unit: statistics.PerSite, MaxValue: statistics.AtMostOne},
		{Name: "needy", Unit: statistics.PerSite, Needs: statistics.Tree | statistics.Groups},
	} {
		statistics.RegisterForLines(s, squaredTotals(s.Unit))
	}
	model.Register(model.Kind{Name: "coins", Open: func(_ *work.Task, data *matrix.Data, o model.Options) model.Model {
		return coins{shape: data.Shape(), options: o}
	}})
}

const nulls = 200

func data(t *testing.T) *matrix.Data { return fixture.ParseCells("31000 01200 00010").Load(t) }

// run returns the mean and the standard deviation in the first row of a test under the model "coins".
func run(task *work.Task, data *matrix.Data, test, statistic string, options ...record.Field) (mean, sd float64) {
	made, _ := analysis.NewTest(task, data, append(options, record.Of("test", test), record.Of("statistic", statistic)))
	s := sampler.New(task, data, sampler.Options{Model: "coins"})
	made.Run(task, s, summary.Range{Count: nulls})
	made.Tabulate(task, s, func(table record.Record) {
		mean, sd = table.Column(task, "mean").At(0), table.Column(task, "sd").At(0)
	})
	return mean, sd
}

func requireRefusal(t *testing.T, words string, compute func(*work.Task)) {
	t.Helper()
	if err := fixture.Failure(compute); err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error with %q", err, words)
	}
}

func TestAStatisticNeedsNoBound(t *testing.T) {
	task := fixture.Task(t, 1)
	var ofSite, ofSpecies []float64
	s := sampler.New(task, data(t), sampler.Options{Model: "coins"})
	s.Each(task, sampler.Selection{Count: nulls}, func(*work.Task) sampler.Visitor {
		return func(task *work.Task, _ int, null model.Null) {
			m := null.View(task).Margins(task)
			ofSite = append(ofSite, float64(100*m.Rows[0]*m.Rows[0]))
			ofSpecies = append(ofSpecies, float64(100*m.Cols[3]*m.Cols[3]))
		}
	})
	check := func(values []float64, test string, options ...record.Field) {
		mean, sd := run(task, data(t), test, "unbounded", options...)
		if wantMean, wantSD := stat.MeanStdDev(values, nil); !(math.Abs(mean-wantMean)+math.Abs(sd-wantSD) < 1e-9) {
			t.Errorf("%s: got mean %g and sd %g, want %g and %g", test, mean, sd, wantMean, wantSD)
		}
	}
	check(ofSite, "site_test")
	check(ofSpecies, "species_test", record.Of[int64]("among", 4, 3))
}

func TestAWrongBoundIsAnError(t *testing.T) {
	requireRefusal(t, "beyond the MaxValue", func(task *work.Task) { run(task, data(t), "site_test", "wrongly_bounded") })
}

func TestAStatisticCanNeedSeveralThings(t *testing.T) {
	groups := []record.Field{record.Of[int32]("groups", 0, 0, 0), record.Of("groups_levels", "a")}
	tree := []record.Field{
		record.Of("newick", "(a:1,b:1,c:1,d:1,e:1);"), record.Of("column_names", "a", "b", "c", "d", "e"),
	}
	requireRefusal(t, "needs a `tree`", func(task *work.Task) { run(task, data(t), "site_test", "needy", groups...) })
	requireRefusal(t, "needs `groups`", func(task *work.Task) { run(task, data(t), "site_test", "needy", tree...) })
	if _, sd := run(fixture.Task(t, 1), data(t), "site_test", "needy", slices.Concat(groups, tree)...); !(sd > 0) {
		t.Errorf("with both, the sd is %g", sd)
	}
}

func TestAStatisticWithoutAUnitCannotBeRegistered(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("it was accepted")
		}
	}()
	statistics.RegisterForLines(statistics.Statistic{Name: "unitless"}, nil)
}

func TestAModelMayChangeTheFill(t *testing.T) {
	task := fixture.Task(t, 1)
	if room := sampler.New(task, data(t), sampler.Options{Model: "coins"}).About(task).Whole(task, "room", 0); room != 15 {
		t.Errorf("sparse output gets room for %d presences, not for all 15 cells", room)
	}
	for _, way := range []model.Abundances{model.Natural, model.Anywhere} {
		requireRefusal(t, "changes the number of presences", func(task *work.Task) {
			sampler.New(task, data(t), sampler.Options{Model: "coins", Abundances: way})
		})
	}
}

func TestAReportRefusesAMisspeltField(t *testing.T) {
	task := fixture.Task(t, 1)
	about := sampler.New(task, data(t), sampler.Options{}).About(task)
	if keep := query.Ask(task, "report", about).Text(task, "keep", ""); keep != "fixed row and column totals" {
		t.Errorf("the nulls keep %q", keep)
	}
	requireRefusal(t, `"stratum"`, func(task *work.Task) {
		query.Ask(task, "report", append(about, record.Of("stratum", "rows")))
	})
}
