package analysis

import (
	"cmp"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/question"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// commonOptions are the options that every test accepts. "n" is how many nulls will be added, and
// "parts" how many parts will be held at once. Those two serve only to refuse a test that is too large
// before any work is done. With "only_measures", the caller wants the statistics and no test.
var commonOptions = slices.Concat(
	[]string{"test", "species", "n", "parts", "added_names", "given_nulls", "only_measures"},
	question.AskedFields, names.LineFields)

// settings are the options that a test needs after it has been made.
type settings struct {
	nulls, parts       float64
	asked              question.Asked
	adjust             summary.Adjustment
	alternative        summary.Alternative
	isBuiltIn          bool // whether the statistics are the library's
	hasGivenNulls      bool // whether the nulls are the user's own
	pool               int
	ownPools           bool // whether each group has its own pool of species
	hasTreeOrDistances bool
}

// NewTest checks the options and computes the statistics on the data. It also returns the test's plan,
// which tells the host how to make the sampler and what the result will hold. With the option "own", the plan only
// says what to call the user's function on, and Observe gives the rest.
func NewTest(t *work.Task, data *matrix.Data, given record.Record) (*Test, record.Record) {
	name := given.Text(t, "test", "null_test")
	if kind := kinds[name]; kind != nil && kind.describe != nil {
		given.Allow(t, "test")
		return &Test{kind: kind}, append(kind.Declaration(), kind.describe(t, data)...)
	}
	t.Choose("test", name, Names())
	test := &Test{kind: kinds[name], study: statistics.Study{Data: data, Species: names.SpeciesSide(t, given)}}
	given.Allow(t, slices.Concat(commonOptions, test.kind.Options)...)
	test.readSettings(t, given)
	if !test.isBuiltIn && (givenRelatives(given) != nil || test.pool == poolOfTree) {
		t.Fail(fault.Argument,
			"`tree` and `distances` are for the built-in statistics, as are `traits`; your own function gets only the matrix")
	}
	test.rows = readRows(t, test.study, test.kind.Unit, given)
	if test.rows.groups != nil {
		test.study.Groups = test.rows.groups.members
	}
	relatives := readRelatives(t, &test.study, given, test.pool == poolOfTree)
	switch {
	case given.Has("observed"):
		test.takeObserved(t, given)
	case !test.isBuiltIn:
		test.checkSize(t, 1)
		test.scopes = test.chooseScopes(t)
		test.own = &own{lines: names.ReadLines(t, given, data.Shape()), countFrom: given.Whole(t, "count_from", 0)}
		test.own.lines[matrix.Rows].Kept, test.own.lines[matrix.Cols].Kept = nil, nil // they lie in the host's memory
		return test, test.calls(t)
	default:
		test.measureData(t, given, relatives)
	}
	test.begin(t)
	test.readFirstPass(t, given)
	return test, append(test.plan(t), relatives.added...)
}

func (test *Test) readSettings(t *work.Task, given record.Record) {
	pool := t.ChooseByPrefix("pool", given.Text(t, "pool", "matrix"), []string{"matrix", "tree", "group"})
	test.settings = settings{
		nulls: given.Number(t, "n", 0), parts: given.Number(t, "parts", 0), asked: question.ReadAsked(t, given),
		adjust:        summary.ParseAdjustment(t, given.Text(t, "adjust", test.kind.Adjust)),
		alternative:   summary.ParseAlternative(t, given.Text(t, "alternative", "two-sided")),
		isBuiltIn:     !given.Flag(t, "own") && !given.Has("observed"),
		hasGivenNulls: given.Flag(t, "given_nulls"), pool: pool, ownPools: pool == poolOfGroup,
		hasTreeOrDistances: givenRelatives(given) != nil && !given.Has("traits"),
	}
	switch {
	case test.hasGivenNulls && pool != poolOfMatrix:
		t.Fail(fault.Argument, "`pool` says how to draw nulls, but `nulls` gives your own; leave one out")
	case test.ownPools && !given.Has("groups"):
		t.Fail(fault.Argument, "pool = \"group\" needs `groups`")
	}
}

// takeObserved reads the "observed" values of a statistic whose values on nulls will be merged as parts, and any
// "names" for them.
func (test *Test) takeObserved(t *work.Task, given record.Record) {
	if test.rows.groups != nil {
		t.Fail(fault.Argument, "with `groups`, give the option `own` in place of `observed`")
	}
	test.observed = slices.Clone(given.Numbers(t, "observed"))
	labels := names.ValueLabels(t, len(test.observed), given.Texts(t, "names"), given.Whole(t, "count_from", 0))
	for _, label := range labels {
		test.statistics = append(test.statistics, statistics.Statistic{Name: label})
	}
}

func (test *Test) measureData(t *work.Task, given record.Record, relatives *relatives) {
	chosen := test.kind.Statistics
	if chosen == nil {
		chosen = given.Texts(t, "statistic")
	}
	if given.Flag(t, "without_data") && slices.Contains(chosen, statistics.Perturbation) {
		t.Fail(fault.Argument, "%q compares nulls with the data; give both to null_test()", statistics.Perturbation)
	}
	test.checkSize(t, len(chosen))
	test.scopes = test.chooseScopes(t)
	if question.ReadsGraph(chosen) && test.study.Data.Graph != matrix.Bipartite {
		lines := names.ReadLines(t, given, test.study.Data.Shape())
		names.CheckVertices(t, lines[matrix.Rows].Names, lines[matrix.Cols].Names)
	}
	if test.kind.bind != nil {
		test.kind.bind(t, test, given, relatives)
	} else {
		test.bind(t, chosen, relatives)
	}
	test.checkSize(t, len(test.statistics)) // a name may have stood for several
	test.observed = test.observe(t)
	if given.Flag(t, "only_measures") {
		test.question(nil).Warn(t)
	}
}

// checkSize refuses a test of that many statistics whose table would not fit in memory.
func (test *Test) checkSize(t *work.Task, statistics int) {
	if test.kind.bytesEach != nil {
		bytes := test.kind.bytesEach(test) * float64(statistics)
		cmp.Or(test.kind.tooLarge, sizes.OfUnit(test.kind.Unit.String())).Check(t, float64(test.rows.count()), bytes)
	}
}
