package input

import (
	"fmt"
	"math"
	"strings"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// asFloat converts a cell to a float64, and R's integer NA to NaN.
func asFloat[T Number](value T) float64 {
	if float64(value) == math.MinInt32 {
		if _, isInt32 := any(value).(int32); isInt32 {
			return math.NaN()
		}
	}
	return float64(value)
}

// origin describes the table that a matrix was taken from. It is nil if the input was not a table.
type origin struct {
	shape       [2]int
	ownNames    Names    // the table's names before any column supplied the row names
	kept        [2][]int // the position in the table of each line of the matrix
	namesColumn int      // the column that gave the row names, or -1
}

// position returns the position in the table of a line of the matrix.
func (o *origin) position(side matrix.Side, line int) int {
	if o == nil {
		return line
	}
	return o.kept[side][line]
}

// survey looks over a matrix for bad cells, and for signs that it is not what the user meant.
type survey struct {
	Reading // its Names are indexed by position in the table
	shape   [2]int
	table   *origin
	cells   func(cellVisitor) // calls the visitor on every nonzero cell
	// binary says that those are all 1. The fields below then stay empty, unless a clue asks for them.
	binary bool

	missing, negative, infinite, huge badCells
	counts                            int // the number of presences with a value other than 1
	presences                         int
	sum                               float64 // of all the presences
	lines                             [2][]lineSurvey
}

type cellVisitor func(row, col int, value float64)

// transposedIf returns the visitor itself, or if byColumns is set, one that takes (column, row).
func (visit cellVisitor) transposedIf(byColumns bool) cellVisitor {
	if !byColumns {
		return visit
	}
	return func(col, row int, value float64) { visit(row, col, value) }
}

// badCells counts the cells with one kind of fault, and remembers the first in row-major order.
type badCells struct {
	count, row, col int
}

// lineSurvey describes the presences of a row or column.
type lineSurvey struct {
	sum, smallest, largest float64
	presences              int
	fractions              int  // the number of values that are not whole
	holdsCounts            bool // whether any value is other than 1
	// offset is the first presence's value minus its place. consecutive says that every presence has
	// the same offset, as in a line that holds 1, 2, 3 and so on.
	consecutive bool
	offset      float64
	falls       bool // whether any presence is no larger than one before it
}

func (s *survey) add(row, col int, value float64) {
	switch {
	case math.IsNaN(value):
		s.missing.add(row, col)
	case math.IsInf(value, 0):
		s.infinite.add(row, col)
	case value < 0:
		s.negative.add(row, col)
	case value >= matrix.MaxValue && s.KeepValues:
		s.huge.add(row, col)
	default:
		s.counts, s.presences, s.sum = s.counts+int(bit(value != 1)), s.presences+1, s.sum+value
		s.lines[matrix.Rows][row].add(value, col)
		s.lines[matrix.Cols][col].add(value, row)
	}
}

func (f *badCells) add(row, col int) {
	f.count++
	if f.count == 1 || row < f.row || row == f.row && col < f.col {
		f.row, f.col = row, col
	}
}

func (l *lineSurvey) add(value float64, place int) {
	offset := value - float64(place)
	if l.presences == 0 {
		l.smallest, l.offset, l.consecutive = value, offset, true
	}
	if value < l.smallest {
		l.smallest = value
	}
	if value > l.largest {
		l.largest = value
	} else {
		l.falls = true
	}
	l.sum, l.presences, l.fractions = l.sum+value, l.presences+1, l.fractions+int(bit(value != math.Trunc(value)))
	l.holdsCounts, l.consecutive = l.holdsCounts || value != 1, l.consecutive && offset == l.offset
}

// countsUp reports whether a line of that length rises by 1 from each cell to the next. A line that
// counts from 0 has an offset of 0, and its first cell is an absence.
func (l lineSurvey) countsUp(length int) bool {
	return l.consecutive && l.presences+int(bit(l.offset == 0)) == length
}

// values returns the cells of a line, at the cost of a pass over the matrix.
func (s *survey) values(t *work.Task, side matrix.Side, line int) []float64 {
	values := work.Make[float64](t, s.shape[side.Other()])
	s.cells(func(row, col int, value float64) {
		if cell := [2]int{row, col}; cell[side] == line {
			values[cell[side.Other()]] = value
		}
	})
	return values
}

// measure goes over the cells, unless it has done so.
func (s *survey) measure(t *work.Task) {
	if s.lines[matrix.Rows] == nil {
		s.lines = [2][]lineSurvey{
			work.Make[lineSurvey](t, s.shape[matrix.Rows]), work.Make[lineSurvey](t, s.shape[matrix.Cols]),
		}
		s.cells(s.add)
	}
}

// report runs the survey. It fails on bad cells, or else gives notices of anything
// doubtful.
func (s *survey) report(t *work.Task) {
	if !s.binary {
		s.measure(t)
	}
	const remedy = "; a cell must be 0 for an absence or a finite number above 0 for a presence"
	switch {
	case s.listsEdges():
		refuseEdgeList(t)
	case s.missing.count > 0 && s.Mask == nil:
		s.refuseMissing(t, s.missing, "missing (NA)")
	case s.infinite.count > 0:
		t.Fail(fault.Data, "%s"+remedy, s.describe(s.infinite, "infinite"))
	case s.negative.count > 0:
		t.Fail(fault.Data, "%s"+remedy, s.describe(s.negative, "negative"))
	case s.huge.count > 0:
		t.Fail(fault.Data, "%s; abundances that large cannot be kept exactly, so use a larger unit",
			s.describe(s.huge, "2^53 or more"))
	}
	s.notifyIfHeaderIsData(t)
	var named [2][]int // the lines that a notice has named already
	if s.counts > 0 && !s.KeepValues {
		named = s.notifyOfCounts(t)
	}
	for side := range matrix.Side(2) {
		if last := s.shape[side] - 1; s.counts > 0 && s.holdsTotals(t, side, last) {
			t.Notify(fault.Totals, "the last %s, %s, is the sum of the others; if it holds totals, remove it",
				side, s.mention(side, []int{last}))
			named[side] = append(named[side], last)
		}
	}
	if !s.OneMode && (s.counts > 0 || s.Names[matrix.Rows] != nil || s.Names[matrix.Cols] != nil) {
		s.notifyOfSuspects(t, named)
	}
}

func (s *survey) refuseMissing(t *work.Task, f badCells, words string) {
	t.Fail(fault.Missing, "%s; if blank cells are absences, set them to 0", s.describe(f, words))
}

// notifyOfCounts warns that counts were read as presences, and returns the lines that it named.
func (s *survey) notifyOfCounts(t *work.Task) (named [2][]int) {
	var places []string
	for side := range matrix.Side(2) {
		named[side] = s.fewWithCounts(side)
		if named[side] != nil {
			places = append(places, s.mention(side, named[side]))
		}
	}
	where := ""
	if places != nil {
		where = " (only in " + strings.Join(places, "; ") + ")"
	}
	t.Notify(fault.Counts, "counts or cover values in %s%s were read as presences; the nulls hold only 0 and 1, "+
		"unless you set `abundances`", fault.Count(s.counts, "cell"), where)
	return named
}

// describe says how many cells have a fault, and where the first one is.
func (s *survey) describe(f badCells, problem string) string {
	where := fmt.Sprintf("row #%d, column #%d", s.table.position(matrix.Rows, f.row), s.table.position(matrix.Cols, f.col))
	if f.count == 1 {
		return fmt.Sprintf("1 cell is %s, at %s", problem, where)
	}
	return fmt.Sprintf("%d cells are %s, the first at %s", f.count, problem, where)
}

// fewWithCounts returns the lines that hold counts if there are only a few and other lines hold
// none, since they are then likely to be areas, identifiers or totals. Otherwise it returns nil.
func (s *survey) fewWithCounts(side matrix.Side) (holding []int) {
	const few = 5
	for line, l := range s.lines[side] {
		if l.holdsCounts {
			holding = append(holding, line)
		}
		if len(holding) > few || len(holding) == s.shape[side] {
			return nil
		}
	}
	return holding
}

// mention lists lines for a message, by their positions in the user's table.
func (s *survey) mention(side matrix.Side, lines []int) string {
	return fault.List(lines, func(line int) string { return fmt.Sprintf("%s #%d", side, s.table.position(side, line)) })
}
