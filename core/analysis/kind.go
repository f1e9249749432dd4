package analysis

import (
	"maps"
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/host/sizes"
	"baberuth/core/matrix"
	"baberuth/core/question"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
	"baberuth/core/summary"
)

// Kind declares a test: what it measures, how it gathers the values, and how its result is presented.
// The wrappers need nothing but its Name.
type Kind struct {
	Name    string
	Unit    statistics.Unit
	Options []string // those that it accepts, besides commonOptions
	// Statistics are the built-in ones that it always uses. If there are none, the user chooses.
	Statistics []string
	Adjust     string // the default adjustment of its p-values
	// newSummary returns the summary for a test whose statistics have been measured on the data.
	newSummary func(t *work.Task, test *Test) summary.Summary
	// describe takes its place in a kind that needs no nulls. It returns the whole result, which becomes the plan.
	describe func(t *work.Task, data *matrix.Data) record.Record
	// bytesEach estimates the memory for one value of one statistic.
	bytesEach func(test *Test) float64
	// tooLarge words the refusal of a test that would not fit, if the words for its unit do not suit.
	tooLarge sizes.Kind

	// Most kinds leave these out.
	usual func(t *work.Task, given record.Record) question.Usual // its nulls, where the call names none
	// bind takes the place of Test.bind.
	bind func(t *work.Task, test *Test, given record.Record, relatives *relatives)
	// secondSampler is for a kind that runs two models. It is given the host's sampler.
	secondSampler func(t *work.Task, test *Test, first *sampler.Sampler) *sampler.Sampler
	cautions      func(t *work.Task, test *Test) []string // beside those of package question

	// The columns of its table, in order. The statistic's name follows Lines if the user chooses that.
	OfGroups bool     // whether a row is a "group", with its number of "pairs", in place of a unit
	Lines    []string // these name the site, the species or the pair
	Total    string   // the line's number of presences, or ""
	Values   []string // the summary's numbers
	Class    string   // the summary's verdict, which is one of the Classes, or ""; it may be Optional
	Classes  []string
	Optional []string // those that only some options add, at the end
	Extras   []string // further numbers for the host, which users do not see

	Format   int      // the oldest saved format that knows the test, if that is later than its sampler needs
	Settings []string // what its result records, beside how the nulls were made
	Title    string   // the start of its heading, which goes on with what the nulls keep
	Finding  string   // for a test of both tails: a format for how many values are higher, and how many lower
	Digest   Digest
	Figure   Figure
}

// Digest says which short table sums up a result. Package present makes those.
type Digest int

// The digests.
const (
	SpreadOfNulls Digest = iota
	CountsOfTails
	CountsOfClasses
	ProgressOfChains
	MembersOfModules
	SharesOfProcesses
	RatiosOfGroups
)

// Figure names the kind of plot that a result has. Each wrapper has a function for each.
type Figure string

// The figures.
const (
	Histograms  Figure = "nulls"
	Effects     Figure = "effects"
	PairMap     Figure = "pair_map"
	ClassMap    Figure = "class_map"
	Chains      Figure = "chains"
	ModuleMap   Figure = "module_map"
	StackedBars Figure = "stacked_bars"
	Intervals   Figure = "intervals"
)

var kinds = map[string]*Kind{}

// register adds a test to the catalogue. The file that declares the test calls it from init.
func register(kind Kind) { kinds[kind.Name] = &kind }

// Names lists the tests that NewTest can run.
func Names() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(kinds)), func(name string) bool {
		return kinds[name].newSummary == nil
	})
}

// Find returns the kind of result with that name: one of the tests, the trace or the modules.
func Find(t *work.Task, name string) *Kind {
	t.Choose("test", name, slices.Sorted(maps.Keys(kinds)))
	return kinds[name]
}

// UsualNulls returns the nulls of the "test" that a matrix is loaded for, where the call names none.
func UsualNulls(t *work.Task, given record.Record) question.Usual {
	if kind := kinds[given.Text(t, "test", "")]; kind != nil && kind.usual != nil {
		return kind.usual(t, given)
	}
	return question.Usual{}
}

// Columns returns the names of the table's columns.
func (k *Kind) Columns() []string {
	columns := slices.Clone(k.Lines)
	if k.OfGroups {
		columns = append(columns, "group", "pairs")
	} else if k.Statistics == nil {
		columns = append(columns, "statistic")
	}
	columns = slices.Concat(columns, []string{k.Total}, k.Values, []string{k.Class})
	return slices.DeleteFunc(columns, func(name string) bool { return name == "" || slices.Contains(k.Optional, name) })
}

// Declaration returns what the wrappers need to know to build and present a result.
func (k *Kind) Declaration() record.Record {
	declared := record.Record{
		record.Of("test", k.Name), record.Of("columns", k.Columns()...), record.Of("line_columns", k.Lines...),
		record.Of("optional_columns", k.Optional...), record.Of("settings", k.Settings...),
		record.Of("figure", string(k.Figure)), record.Of("noun", k.Unit.Noun()),
		record.Of("nouns", fault.Plural(k.Unit.Noun())),
	}
	if k.Class != "" {
		declared = append(declared, record.Of("class_column", k.Class), record.Of("classes", k.Classes...))
	}
	return declared
}

// HostFields returns the name of every field that the plan or the table of some test can have.
func HostFields() []string {
	fields := []string{
		"test", "columns", "line_columns", "settings", "figure", "noun", "nouns", "class_column", "classes", "side",
		"optional_columns", "for_sampler", "long_columns", "rows", "missing", "note", "simulated", "weights",
		"groups", "group_codes", "among", "cautions", "species_bins", "bin_codes", secondPassField,
	}
	for _, name := range slices.Sorted(maps.Keys(kinds)) {
		fields = slices.Concat(fields, kinds[name].Columns(), kinds[name].Optional, kinds[name].Extras, kinds[name].Settings)
	}
	return append(fields, sampler.PlanFields...)
}
