package sampler

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/input/names"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/model/margins"
)

// Options say how to draw.
type Options = model.Options

// option declares one of the Options. Reading, comparing, saving and describing it follow from this.
type option struct {
	name   string
	fields []string // any further fields of a record that describe it
	// read sets it from a record that has it. The shape is that of the matrix.
	read func(t *work.Task, o *Options, given record.Record, shape [2]int)
	// recorded returns its value as samplers and results record it, or nil if it is not in use.
	recorded func(o Options) any
	// same reports whether two sets of options agree on it. If it is nil, their recorded values must be equal.
	same func(t *work.Task, asked, own Options) bool
	// words returns its phrase in a heading, or "". It may be nil.
	words func(t *work.Task, o Options, kind model.Kind) string

	// Saved state holds it from the format since, at that place. oldest returns the format that its
	// present value needs. If that is nil, any value that is recorded needs the format since.
	since   int
	place   place
	oldest  func(o Options) int
	save    func(w *writer, o Options)
	restore func(r *reader, o *Options)
}

// declared lists the options in the order in which they are saved.
var declared = []option{
	seedOption, modelOption, methodOption, abundancesOption, stepsOption,
	strataOption(matrix.Rows), strataOption(matrix.Cols), poolsOption,
}

var seedOption = option{
	name: "seed", since: 1, place: beforeShape,
	read: func(t *work.Task, o *Options, given record.Record, _ [2]int) {
		o.Seed = uint64(given.Whole(t, "seed", 0))
	},
	recorded: func(o Options) any { return []int64{int64(o.Seed)} },
	words:    func(_ *work.Task, o Options, _ model.Kind) string { return fmt.Sprintf("seed %d", o.Seed) },
	save:     func(w *writer, o Options) { w.numbers(int(o.Seed)) },
	restore:  func(r *reader, o *Options) { o.Seed = uint64(r.number(math.MaxUint64)) },
}

var modelOption = option{
	name: "model", since: modelsFormat, place: beforeShape,
	read:     func(t *work.Task, o *Options, given record.Record, _ [2]int) { o.Model = readName(t, given, "model") },
	recorded: func(o Options) any { return []string{cmp.Or(o.Model, model.Default)} },
	words: func(_ *work.Task, o Options, _ model.Kind) string {
		return phraseIf(o.Method == "", "Model %q", o.Model)
	},
	oldest:  func(o Options) int { return modelsFormatIf(o.Model != model.Default) },
	save:    func(w *writer, o Options) { w.name(o.Model) },
	restore: func(r *reader, o *Options) { o.Model = r.name() },
}

// numberedMethods are the methods that formats 1 and 2 can hold. Those save a method as its index here.
var numberedMethods = []string{
	margins.Global, margins.Curveball, margins.Original, margins.TrialSwap, margins.Swap, margins.Exact,
}

var methodOption = option{
	name: "method", since: 1, place: beforeShape,
	read:     func(t *work.Task, o *Options, given record.Record, _ [2]int) { o.Method = readName(t, given, "method") },
	recorded: func(o Options) any { return unlessZero(o.Method) },
	words: func(t *work.Task, o Options, kind model.Kind) string {
		if o.Steps == 0 {
			return phraseIf(o.Method != "", "Method %q", o.Method)
		}
		return fmt.Sprintf("Method %q, %s", o.Method, fault.Count(o.Steps, kind.Method(t, o.Method).Step))
	},
	oldest: func(o Options) int { return modelsFormatIf(!slices.Contains(numberedMethods, o.Method)) },
	save: func(w *writer, o Options) {
		if w.format >= modelsFormat {
			w.name(o.Method)
		} else {
			w.numbers(slices.Index(numberedMethods, o.Method))
		}
	},
	restore: func(r *reader, o *Options) {
		if r.format >= modelsFormat {
			o.Method = r.name()
		} else {
			o.Method = numberedMethods[r.number(uint64(len(numberedMethods)-1))]
		}
	},
}

var abundancesOption = option{
	name: "abundances", since: modelsFormat, place: beforeShape,
	read: func(t *work.Task, o *Options, given record.Record, _ [2]int) {
		switch {
		case given.HasText("abundances"):
			o.Abundances = model.ParseAbundances(t, given.Text(t, "abundances", ""))
		case given.Flag(t, "abundances"):
			o.Abundances = model.Natural
		default:
			o.Abundances = model.Presences
		}
	},
	recorded: func(o Options) any {
		if o.Abundances == model.Carried {
			return []bool{true}
		}
		return unlessZero(string(o.Abundances))
	},
	words: func(_ *work.Task, o Options, _ model.Kind) string {
		return phraseIf(o.Abundances != model.Presences && o.Abundances != model.Carried, "abundances %q", o.Abundances)
	},
	oldest: func(o Options) int {
		switch {
		case o.Abundances == model.RegionalShares,
			o.Abundances == model.Regional && (o.Model == "columns" || o.Model == "row_labels"):
			return GroupsFormat // the releases before it refuse these
		case o.Abundances != model.Presences:
			return modelsFormat
		}
		return 1
	},
	save:    func(w *writer, o Options) { w.name(string(o.Abundances)) },
	restore: func(r *reader, o *Options) { o.Abundances = model.Abundances(r.name()) },
}

var stepsOption = option{
	name: "steps", since: 1, place: beforeShape,
	read:     func(t *work.Task, o *Options, given record.Record, _ [2]int) { o.Steps = given.Whole(t, "steps", 0) },
	recorded: func(o Options) any { return unlessZero(int64(o.Steps)) },
	same:     func(_ *work.Task, asked, own Options) bool { return asked.Steps == own.Steps || asked.Steps == 0 },
	save:     func(w *writer, o Options) { w.numbers(o.Steps) },
	restore:  func(r *reader, o *Options) { o.Steps = r.number(model.MaxSteps) },
}

// strataOption declares "strata" for the rows, or "column_strata" for the columns.
func strataOption(side matrix.Side) option {
	name := names.StrataArguments[side]
	field := func(o *Options) *[]int32 { return [2]*[]int32{&o.Strata, &o.ColumnStrata}[side] }
	// Format 2 has no count of the columns' labels, since it is used only if there are some.
	isCounted := func(format int) bool { return side == matrix.Rows || format != columnStrataFormat }
	return option{
		name: name, fields: names.LabelFields(name), since: [2]int{1, columnStrataFormat}[side], place: afterShape,
		read: func(t *work.Task, o *Options, given record.Record, shape [2]int) {
			*field(o) = readLabels(t, given, name, side, shape)
		},
		recorded: func(o Options) any { return unlessNil(o.Labels(side)) },
		same: func(t *work.Task, asked, own Options) bool {
			return model.SameStrata(t, asked.Labels(side), own.Labels(side))
		},
		words: func(t *work.Task, o Options, _ model.Kind) string {
			if side == matrix.Cols && o.Strata != nil {
				return "" // one phrase serves both sides
			}
			return describeStrata(t, o, side)
		},
		save: func(w *writer, o Options) {
			if isCounted(w.format) {
				w.numbers(len(o.Labels(side)))
			}
			w.labels(o.Labels(side))
		},
		restore: func(r *reader, o *Options) {
			count := r.shape[side]
			if isCounted(r.format) {
				count = r.number(uint64(count))
			}
			*field(o) = r.labels(count)
		},
	}
}

// describeStrata counts the strata of that side and of any later one.
func describeStrata(t *work.Task, o Options, from matrix.Side) string {
	if o.Labels(from) == nil {
		return ""
	}
	var counts []string
	for side := from; side <= matrix.Cols; side++ {
		if labels := o.Labels(side); labels != nil {
			noun := strings.ReplaceAll(names.StrataArguments[side], "_", " ")
			counts = append(counts, fmt.Sprintf("%d %s", len(model.Strata(t, len(labels), labels)), noun))
		}
	}
	return "within " + strings.Join(counts, " and ")
}

func modelsFormatIf(needed bool) int {
	if needed {
		return modelsFormat
	}
	return 1
}

func phraseIf(applies bool, format string, value any) string {
	if applies {
		return fmt.Sprintf(format, value)
	}
	return ""
}

func unlessZero[T string | int64](value T) any {
	if value == *new(T) {
		return nil
	}
	return []T{value}
}

func unlessNil(labels []int32) any {
	if labels == nil {
		return nil
	}
	return labels
}
