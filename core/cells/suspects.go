package cells

import (
	"fmt"
	"slices"
	"strings"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// A suspect is a row or column that seems to be neither a species nor a site, such as a
// column of latitudes. It is named in a notice and kept, since the guess can be wrong.

// clue is one ground for suspicion.
type clue struct {
	reason string
	fits   func(line int) bool
	// byContrast says that the clue means something only while few lines fit it.
	byContrast bool
}

const (
	// Values are compared only among this many lines or more, of this many cells or more.
	fewestCompared = 5
	// More cells are needed before it is odd that a line is steady, or always the largest.
	fewestForRun = 10
	// A steady line lies within this factor. Cover scales, on which a dominant species can
	// be that steady, stay under leastSteadyValue.
	steadyRatio, leastSteadyValue = 1.1, 10
	// mostContrasting is the most lines that can stand out together.
	mostContrasting = 8
)

// notifyOfSuspects names them, apart from the lines that another notice has named.
func (s *survey) notifyOfSuspects(t *work.Task, named [2][]int) {
	var findings []string
	for side := range matrix.Side(2) {
		count := s.shape[side]
		found := work.Make[bool](t, count)
		for _, line := range named[side] {
			found[line] = true
		}
		for _, c := range slices.Concat(s.headerClues(side), s.valueClues(t, side)) {
			var lines []int
			for line := range count {
				if t.Spend(200); !found[line] && c.fits(line) {
					lines = append(lines, line)
				}
			}
			if lines == nil || c.byContrast && len(lines) > min(mostContrasting, count/3) {
				continue
			}
			for _, line := range lines {
				found[line] = true
			}
			findings = append(findings, fmt.Sprintf("%s (%s)", s.mention(side, lines), c.reason))
		}
	}
	if findings != nil {
		t.Notify(fault.NotSpecies, "these were kept as data, so remove them if they are not species or sites: %s",
			strings.Join(findings, "; "))
	}
}

func (s *survey) headerClues(side matrix.Side) []clue {
	if s.Names[side] == nil {
		return nil
	}
	name := func(line int) string { return s.Names.of(side, s.table.position(side, line)) }
	// A short word is suspect only over numbers that a species would hardly have. An
	// identifier that counts from 0 has one absence.
	numbered := func(line int) bool {
		return s.counts > 0 && s.lines[side][line].holdsCounts && s.lines[side][line].presences >= s.shape[side.Other()]-1 &&
			s.shape[side.Other()] >= fewestCompared
	}
	return []clue{
		{reason: "named like an identifier", fits: func(line int) bool {
			return numbered(line) && (namesIdentifier(words(name(line))) || line == 0 && mayBeBlank(name(0), s.Names.of(side, 1)))
		}},
		{reason: "named like a site variable or a total", fits: func(line int) bool { return namesVariable(words(name(line)), numbered(line)) }},
	}
}

func (s *survey) valueClues(t *work.Task, side matrix.Side) []clue {
	if s.counts == 0 || s.shape[side.Other()] < fewestCompared {
		return nil
	}
	lines, length := s.lines[side], s.shape[side.Other()]
	clues := []clue{{reason: "the totals of the others", fits: func(line int) bool { return s.holdsTotals(t, side, line) }}}
	if len(lines) < fewestCompared {
		return clues
	}
	full := func(line int) bool { return lines[line].presences == length }
	withFractions, ordinaryMost := 0, 0.0 // the largest value in a line with absences, as species have
	for line, l := range lines {
		if withFractions += min(l.fractions, 1); !full(line) {
			ordinaryMost = max(ordinaryMost, l.most)
		}
	}
	t.Spend(5 * len(lines))
	return append(clues,
		clue{"consecutive numbers", func(line int) bool { return lines[line].countsUp(length) }, true},
		clue{"fractions, where the others hold whole numbers", func(line int) bool {
			return 2*lines[line].fractions > length && withFractions <= mostContrasting
		}, true},
		clue{"values above all the others'", func(line int) bool {
			return full(line) && ordinaryMost > 0 && lines[line].least > ordinaryMost
		}, true},
		clue{"never absent and hardly varying, unlike the others", func(line int) bool {
			l := lines[line]
			return full(line) && length >= fewestForRun && l.least >= leastSteadyValue && l.most <= steadyRatio*l.least
		}, true},
		// The head or foot of a synoptic table gives each column's number of plots.
		clue{"the largest value of every column", func(line int) bool {
			atEdge := side == matrix.Rows && (line == 0 || line == len(lines)-1)
			return atEdge && full(line) && lines[line].least > 1 && length >= fewestForRun && s.topsEveryCrossing(t, side, line)
		}, true},
	)
}

func (s *survey) topsEveryCrossing(t *work.Task, side matrix.Side, line int) bool {
	return slices.EqualFunc(s.values(t, side, line), s.lines[side.Other()], func(value float64, crossing lineSurvey) bool {
		return value == crossing.most
	})
}

// holdsTotals reports whether a line sums the values or the presences of the others.
// A line of 0 and 1 can do that by chance.
func (s *survey) holdsTotals(t *work.Task, side matrix.Side, line int) bool {
	l := s.lines[side][line]
	sumsValues, sumsPresences := nearly(2*l.sum, s.sum), l.sum == float64(s.presences-l.presences)
	if len(s.lines[side]) <= 2 || !l.holdsCounts || !sumsValues && !sumsPresences {
		return false
	}
	for place, value := range s.values(t, side, line) {
		crossing := s.lines[side.Other()][place]
		sumsValues = sumsValues && nearly(2*value, crossing.sum)
		sumsPresences = sumsPresences && value == float64(crossing.presences-int(bit(value > 0)))
	}
	return sumsValues || sumsPresences
}

// nearly allows for totals that were rounded when the file was written.
func nearly(a, b float64) bool { return max(a-b, b-a) <= 1e-6*b }
