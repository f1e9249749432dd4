package present

import (
	"slices"
	"strings"

	"baberuth/core/analysis"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/summary"
)

// result is the result of a test, or some of its rows. The host describes it with:
//
//   - the name of its "test", its settings, and the fields that record how its nulls were made;
//   - the columns that Declare says are read;
//   - the names of its "statistics", with the number of each row's in "statistic_codes";
//   - likewise any "groups" and "group_codes";
//   - any "cautions" that the test gave.
type result struct {
	record.Record
	kind *analysis.Kind
}

// reads has the fields of a result that each kind of digest and its heading need.
var reads = map[analysis.Digest][]string{
	analysis.SpreadOfNulls:     {"statistic", "note", "missing", "simulated", "weights"},
	analysis.CountsOfTails:     {"ses", "p_less_adjusted", "p_greater_adjusted"},
	analysis.CountsOfClasses:   {"endemism", "pe", "rpe"},
	analysis.ProgressOfChains:  {"step", "perturbation", "checkerboards"},
	analysis.MembersOfModules:  {"side", "module", "c", "z"},
	analysis.SharesOfProcesses: summary.Processes,
	analysis.RatiosOfGroups:    append([]string{"pairs"}, summary.StochasticityColumns...),
}

// mayRead has further columns, without which a heading only says less.
var mayRead = map[analysis.Digest][]string{
	analysis.CountsOfTails:   {"p_less", "p_greater", "mean"},
	analysis.CountsOfClasses: {"pe_upper", "pe_alt_upper"},
}

// Declare returns the declaration of a "test", and the fields of its result that this package "reads" and "may_read".
func Declare(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "test")
	kind := analysis.Find(t, given.Text(t, "test", ""))
	return append(kind.Declaration(),
		record.Of("reads", reads[kind.Digest]...), record.Of("may_read", mayRead[kind.Digest]...))
}

func readResult(t *work.Task, given record.Record) result {
	kind := analysis.Find(t, given.Text(t, "test", ""))
	codes := []string{"test", "statistics", "statistic_codes", "groups", "group_codes", "cautions"}
	given.Allow(t, slices.Concat(codes, pairFields, sampler.Provenance(), kind.Settings, reads[kind.Digest],
		mayRead[kind.Digest])...)
	return result{Record: given, kind: kind}
}

// section is the rows of a result that have one statistic, and perhaps one group.
type section struct {
	statistic string
	group     int32
	rows      []uint32
}

// sections divides that many rows by their statistic.
func (r result) sections(t *work.Task, rows int) []section {
	if !r.Has("statistic_codes") {
		return []section{{statistic: strings.Join(r.kind.Statistics, ", "), rows: work.UpTo[uint32](t, rows)}}
	}
	var sections []section
	labels := r.Texts(t, "statistics")
	for code, own := range names.RowsByCode(t, r.Words(t, "statistic_codes"), len(labels), rows) {
		sections = append(sections, section{statistic: labels[code], rows: own})
	}
	return sections
}

// byGroup divides the sections of that many rows further, and leaves out those that would be empty.
func (r result) byGroup(t *work.Task, sections []section, rows int) (divided []section) {
	codes, groups := r.Words(t, "group_codes"), len(r.Texts(t, "groups"))
	names.RowsByCode(t, codes, groups, rows) // checks them
	for _, s := range sections {
		for group, own := range names.RowsByCode(t, work.Pick(t, codes, s.rows), groups, len(s.rows)) {
			if len(own) > 0 {
				divided = append(divided, section{s.statistic, int32(group), work.Pick(t, s.rows, own)})
			}
		}
	}
	return divided
}

// countGroups counts those that have a row.
func (r result) countGroups(t *work.Task) int {
	codes := r.Words(t, "group_codes")
	byGroup := names.RowsByCode(t, codes, len(r.Texts(t, "groups")), len(codes))
	return len(slices.DeleteFunc(byGroup, func(rows []uint32) bool { return len(rows) == 0 }))
}

func hasGivenNulls(t *work.Task, saved record.Record) bool {
	return saved.HasText("model") && saved.Text(t, "model", "") == analysis.GivenNulls
}

// readSaved returns how the nulls of a sampler or a result were made, from the fields that it
// records, and refuses one from a later release. Each object is saved in the oldest format that can
// hold it. So if its format is later than its known fields need, it has others that are unknown here.
// That cannot be told of a result from GroupsFormat on, which may have lost the column that needed its format.
func readSaved(t *work.Task, saved record.Record) (o model.Options, kind model.Kind) {
	format, stream := saved.Whole(t, "format_version", 1), saved.Whole(t, "stream_version", 0)
	isKnownResult := saved.Has("test") && format >= sampler.GroupsFormat && format <= sampler.FormatVersion
	if isKnownResult && hasGivenNulls(t, saved) {
		return o, kind
	}
	// A saved result of format 1 can have any text for the species, so that is not read as an option.
	options := saved.Only(sampler.Provenance()...)
	if !work.Succeeds(func(t *work.Task) { sampler.ReadModel(t, options, matrix.NoGraph) }) {
		sampler.RefuseLater(t, "object", format, stream)
	}
	o = sampler.ReadOptions(t, model.Options{}, options, [2]int{})
	isKnown := work.Succeeds(func(t *work.Task) { o, kind = o.Resolve(t) })
	needed := sampler.Format(o, sampler.Holds{
		FixedCells: saved.Whole(t, "fixed_count", 0) > 0, Bipartite: saved.Flag(t, "bipartite"),
		Probabilities: saved.Flag(t, "has_probabilities"),
	})
	if !isKnown || format > needed && !isKnownResult {
		sampler.RefuseLater(t, "object", format, stream)
	}
	return o, kind
}

// allowAnyOfOurs accepts every field of the library's own records, since a host may pass those on whole.
func allowAnyOfOurs(t *work.Task, given record.Record) {
	given.Allow(t, slices.Concat(sampler.Provenance(), sampler.DataFields, analysis.HostFields())...)
}

// CheckSaved refuses a sampler or a result that a later release saved.
func CheckSaved(t *work.Task, saved record.Record) record.Record {
	allowAnyOfOurs(t, saved)
	readSaved(t, saved)
	return nil
}
