package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// A suspect is a row or column that seems to be neither a species nor a site, such as a
// column of latitudes. It is named in a notice and kept, since the guess can be wrong.

// clue is one reason to suspect a line.
type clue struct {
	reason string
	fits   func(line int) bool
	// onlyIfRare says that the clue counts only if few lines fit it. What many lines have in common
	// is a feature of the data.
	onlyIfRare bool
}

const (
	// Values are compared only if there are at least minCompared lines, of at least that many cells.
	minCompared = 5
	// A line needs minLongLine cells before it is odd that it hardly varies, or is always the
	// largest.
	minLongLine = 10
	// A line is steady if its largest value is at most steadyRatio times its smallest. A dominant
	// species can be that steady on a cover scale, but those scales stay below minSteadyValue.
	steadyRatio, minSteadyValue = 1.1, 10
	// A steady line is not unlike the others if any of them is within nearlySteadyRatio, as large counts are.
	nearlySteadyRatio = 1.3
	// A line is above the others if its smallest value is this many times their largest. A dominant species often
	// is by a little.
	gapAboveRare, gapAboveCommon = 2, 8
	// A clue is rare if it fits at most maxUnusual lines, and at most one line in unusualOneIn.
	maxUnusual, unusualOneIn = 8, 3
)

// notifyOfSuspects gives one notice that lists the suspects, each with the first clue that it fits.
// It skips the lines that another notice has named.
func (s *survey) notifyOfSuspects(t *work.Task, named [2][]int) {
	var findings []string
	for side := range matrix.Side(2) {
		count := s.shape[side]
		found := work.Make[bool](t, count)
		for _, line := range named[side] {
			found[line] = true
		}
		for _, c := range slices.Concat(s.headerClues(t, side), s.valueClues(t, side)) {
			var lines []int
			for line := range count {
				t.Spend(200)
				if !found[line] && c.fits(line) {
					lines = append(lines, line)
				}
			}
			if lines == nil || c.onlyIfRare && len(lines) > min(maxUnusual, count/unusualOneIn) {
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

// headerClues returns the clues that come from the names of a side's lines.
func (s *survey) headerClues(t *work.Task, side matrix.Side) []clue {
	if s.Names[side] == nil {
		return nil
	}
	name := func(line int) string { return s.Names.of(side, s.table.position(side, line)) }
	length := s.shape[side.Other()]
	holdsCounts := func(line int) bool { return s.counts > 0 && s.lines[side][line].holdsCounts }
	// A name that a species could also have is suspect only over values that a species would hardly
	// have: counts with at most one absence. The one absence allows for identifiers that count from 0.
	filled := func(line int) bool { return holdsCounts(line) && s.lines[side][line].presences >= length-1 }
	numbered := func(line int) bool { return filled(line) && length >= minCompared }
	amongCodes := sync.OnceValue(func() bool { return areMostlyCodes(t, s.Names[side]) })
	isCode := func(line int) bool { return codePattern.MatchString(name(line)) && amongCodes() }
	return []clue{
		{reason: "named like an identifier", fits: func(line int) bool {
			if !filled(line) {
				return false
			}
			parts := words(name(line))
			if !namesIdentifier(parts) {
				return numbered(line) && (endsInID(parts) || line == 0 && mayBeBlank(name(0), s.Names.of(side, 1)))
			}
			return !mayBeCode(parts) || numbered(line) && isWholeWord(parts[0]) && !isCode(line)
		}},
		{reason: "named like a site variable or a total", fits: func(line int) bool {
			parts := words(name(line))
			if !namesVariable(parts, numbered(line)) {
				return false
			}
			if !isCode(line) && (!mayBeCode(parts) || holdsCounts(line)) {
				return true
			}
			// "AREA" may well be a species if it has absences. Turned into presences, an area has none.
			s.measure(t)
			return numbered(line) || s.lines[side][line].presences == length
		}},
	}
}

func areMostlyCodes(t *work.Task, names []string) bool {
	codes := 0
	for _, name := range names {
		codes += int(bit(codePattern.MatchString(name)))
		t.Spend(200)
	}
	return 2*codes > len(names)
}

// valueClues returns the clues that come from the values in a side's lines.
func (s *survey) valueClues(t *work.Task, side matrix.Side) []clue {
	if s.counts == 0 || s.shape[side.Other()] < minCompared {
		return nil
	}
	lines, length := s.lines[side], s.shape[side.Other()]
	full := func(line int) bool { return lines[line].presences == length }
	clues := []clue{
		{reason: "the totals of the others", fits: func(line int) bool { return s.holdsTotals(t, side, line) }},
		{reason: "consecutive numbers", onlyIfRare: true, fits: func(line int) bool {
			return lines[line].countsUp(length)
		}},
		{reason: "numbers that only rise", onlyIfRare: true, fits: func(line int) bool {
			return line == 0 && full(0) && !lines[0].falls && lines[0].fractions == 0 && length > minCompared &&
				!slices.IsSortedFunc(s.lines[side.Other()], func(a, b lineSurvey) int { return cmp.Compare(a.sum, b.sum) })
		}},
		{reason: "the same number throughout", onlyIfRare: true, fits: func(line int) bool {
			return full(line) && lines[line].smallest == lines[line].largest && lines[line].smallest >= minSteadyValue
		}},
	}
	if len(lines) < minCompared {
		return clues
	}
	withFractions, steady := 0, 0
	for line, l := range lines {
		withFractions += min(l.fractions, 1)
		steady += int(bit(full(line) && l.largest > steadyRatio*l.smallest && l.largest <= nearlySteadyRatio*l.smallest))
	}
	ceiling := ceilingOfOrdinary(t, lines, length)
	return append(clues,
		clue{reason: "fractions, where the others hold whole numbers", onlyIfRare: true, fits: func(line int) bool {
			return 2*lines[line].fractions > length && withFractions <= maxUnusual
		}},
		clue{reason: "values above all the others'", onlyIfRare: true, fits: func(line int) bool {
			return full(line) && lines[line].smallest > ceiling
		}},
		clue{reason: "never absent and hardly varying, unlike the others", onlyIfRare: true, fits: func(line int) bool {
			l := lines[line]
			return full(line) && length >= minLongLine && l.smallest >= minSteadyValue &&
				l.largest <= steadyRatio*l.smallest && steady == 0
		}},
		// The first or last row of a synoptic table gives the number of plots behind each column.
		clue{reason: "the largest value of every column", onlyIfRare: true, fits: func(line int) bool {
			atEdge := side == matrix.Rows && (line == 0 || line == len(lines)-1)
			return atEdge && full(line) && lines[line].smallest > 1 && length >= minLongLine &&
				!growsToward(lines, line) && s.isMaxOfEveryCrossing(t, side, line)
		}},
	)
}

// ceilingOfOrdinary returns the largest value below a wide gap that sets a few lines of that length apart from the
// rest, or infinity if there is no such gap.
func ceilingOfOrdinary(t *work.Task, lines []lineSurvey, length int) float64 {
	var full []lineSurvey
	ceiling := 0.0
	for _, l := range lines {
		if l.presences == length {
			full = work.Append(t, full, l)
		} else {
			ceiling = max(ceiling, l.largest)
		}
	}
	t.Spend(5*len(lines) + 100*len(full))
	if ceiling == 0 { // every line is present throughout, so none stands out by that
		return math.Inf(1)
	}
	slices.SortFunc(full, func(a, b lineSurvey) int { return cmp.Compare(a.smallest, b.smallest) })
	for n, l := range full {
		// If lines below are never absent either, this is more likely to be just the commonest of them.
		gap := [2]float64{gapAboveRare, gapAboveCommon}[min(n, 1)]
		if len(full)-n <= maxUnusual && l.smallest > gap*ceiling {
			return ceiling
		}
		ceiling = max(ceiling, l.largest)
	}
	return math.Inf(1)
}

// growsToward reports whether the other lines are roughly sorted by their sums, with the largest beside the one at
// that edge. It is then no surprise if that is the largest of all.
func growsToward(lines []lineSurvey, edge int) bool {
	const nearlyLargest, exceptionOneIn = 0.8, 5
	from := func(distance int) float64 { return lines[max(edge-distance, distance-edge)].sum }
	half, exceptions := (len(lines)-1)/2, 0
	for near := 1; near <= half; near++ {
		if from(1) < nearlyLargest*max(from(near), from(near+half)) {
			return false
		}
		exceptions += int(bit(from(near) < from(near+half)))
	}
	return exceptionOneIn*exceptions <= half
}

// isMaxOfEveryCrossing reports whether each cell of a line is the largest in its crossing line.
func (s *survey) isMaxOfEveryCrossing(t *work.Task, side matrix.Side, line int) bool {
	return slices.EqualFunc(s.values(t, side, line), s.lines[side.Other()], func(value float64, crossing lineSurvey) bool {
		return value == crossing.largest
	})
}

// holdsTotals reports whether each cell of a line is the sum of the other lines' values at that
// place, or else each is the number of their presences. A line of 0 and 1 can be so by chance, and
// does not count.
func (s *survey) holdsTotals(t *work.Task, side matrix.Side, line int) bool {
	l := s.lines[side][line]
	// A line of totals is half of the grand sum. Checking that first spares most lines a pass over
	// the matrix.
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

// totalsTolerance is a relative tolerance that allows for totals that were rounded when the file was written.
const totalsTolerance = 1e-6

func nearly(a, b float64) bool { return max(a-b, b-a) <= totalsTolerance*b }
