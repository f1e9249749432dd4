package cells

import (
	"fmt"
	"math"
	"strings"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

var sideNames = [2]string{"row", "column"}

func asFloat[T Number](value T) float64 {
	if float64(value) == math.MinInt32 {
		if _, isInt32 := any(value).(int32); isInt32 {
			return math.NaN()
		}
	}
	return float64(value)
}

// positions holds, for each side, where the lines stood in the user's table. Nil means unmoved.
type positions [2][]int

func (p positions) of(side matrix.Side, line int) int {
	if p[side] == nil {
		return line
	}
	return p[side][line]
}

// survey looks over the nonzero cells of a matrix that is not all 0 and 1.
type survey struct {
	byColumns                   bool // cells arrive as (column, row)
	original                    positions
	missing, negative, infinite finding
	counts                      int
	lines                       [2][]lineSurvey
}

// finding counts bad cells, and keeps the first in reading order.
type finding struct {
	count, row, col int
}

type lineSurvey struct {
	holdsCounts bool
	// The line's last cell, and the sum and number of its other presences.
	last, sum, presences float64
}

func newSurvey(t *work.Task, rows, cols int, byColumns bool, original positions) *survey {
	return &survey{
		byColumns: byColumns, original: original,
		lines: [2][]lineSurvey{work.Make[lineSurvey](t, rows), work.Make[lineSurvey](t, cols)},
	}
}

func (s *survey) add(row, col int, value float64) {
	if s.byColumns {
		row, col = col, row
	}
	switch {
	case math.IsNaN(value):
		s.missing.add(row, col)
	case math.IsInf(value, 0):
		s.infinite.add(row, col)
	case value < 0:
		s.negative.add(row, col)
	default:
		s.counts += int(bit(value != 1))
		s.lines[matrix.Rows][row].add(value, col == len(s.lines[matrix.Cols])-1)
		s.lines[matrix.Cols][col].add(value, row == len(s.lines[matrix.Rows])-1)
	}
}

func (f *finding) add(row, col int) {
	if f.count++; f.count == 1 || row < f.row || row == f.row && col < f.col {
		f.row, f.col = row, col
	}
}

func (l *lineSurvey) add(value float64, isLast bool) {
	l.holdsCounts = l.holdsCounts || value != 1
	if isLast {
		l.last = value
	} else {
		l.sum, l.presences = l.sum+value, l.presences+1
	}
}

// report returns an error for bad cells, or else notifies the task of doubtful ones.
func (s *survey) report(t *work.Task) error {
	const remedy = "; a cell must be 0 for an absence or a finite number above 0 for a presence"
	switch {
	case s.missing.count > 0:
		return fault.New(fault.Missing, "%s; if blank cells are absences, set them to 0", s.describe(s.missing, "missing (NA)"))
	case s.infinite.count > 0:
		return fault.New(fault.Data, "%s"+remedy, s.describe(s.infinite, "infinite"))
	case s.negative.count > 0:
		return fault.New(fault.Data, "%s"+remedy, s.describe(s.negative, "negative"))
	case s.counts == 0:
		return nil
	}
	t.Notify(fault.Counts, "counts or cover values in %s%s were read as presences; the nulls hold only 0 and 1",
		fault.Count(s.counts, "cell"), s.whereCounts())
	for side, name := range sideNames {
		if s.endsInTotals(matrix.Side(side)) {
			t.Notify(fault.Totals, "the last %s, %[1]s #%d, is the sum of the others; if it holds totals, remove it",
				name, s.original.of(matrix.Side(side), len(s.lines[side])-1))
		}
	}
	return nil
}

func (s *survey) describe(f finding, fault string) string {
	where := fmt.Sprintf("row #%d, column #%d", s.original.of(matrix.Rows, f.row), s.original.of(matrix.Cols, f.col))
	if f.count == 1 {
		return fmt.Sprintf("1 cell is %s, at %s", fault, where)
	}
	return fmt.Sprintf("%d cells are %s, the first at %s", f.count, fault, where)
}

// whereCounts names the lines that hold counts if they are few, since those are
// then likely to be areas, identifiers or totals.
func (s *survey) whereCounts() string {
	const few = 5
	var places []string
	for side, lines := range s.lines {
		var holding []int
		for i := 0; i < len(lines) && len(holding) <= few; i++ {
			if lines[i].holdsCounts {
				holding = append(holding, s.original.of(matrix.Side(side), i))
			}
		}
		if len(holding) <= few && len(holding) < len(lines) {
			places = append(places, fault.Lines(sideNames[side], holding))
		}
	}
	if places == nil {
		return ""
	}
	return " (only in " + strings.Join(places, "; ") + ")"
}

// endsInTotals reports whether the last line of a side sums the values or the
// presences of the others. A line of 0 and 1 can do that by chance.
func (s *survey) endsInTotals(side matrix.Side) bool {
	lines := s.lines[side]
	sumsValues, sumsPresences := true, true
	for _, crossing := range s.lines[side.Other()] {
		sumsValues = sumsValues && math.Abs(crossing.last-crossing.sum) <= 1e-6*crossing.sum
		sumsPresences = sumsPresences && crossing.last == crossing.presences
	}
	return len(lines) > 2 && lines[len(lines)-1].holdsCounts && (sumsValues || sumsPresences)
}
