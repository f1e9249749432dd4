package input

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics/relatedness/traits"
	"baberuth/core/statistics/relatedness/tree"
)

// Any column could pass for a trait, so these rules look for those that are something else.

var (
	// notTraits are the usual headers of names and notes, alone or as the last word, as in "common name".
	notTraits = wordSet(`name names species taxon binomial genus family subfamily tribe phylum kingdom author authors
		authority synonym synonyms note notes comment comments remark remarks reference references citation`)
	// notTraitsAlone are such headers only by themselves, unlike in "size class" or "food source".
	notTraitsAlone = wordSet("order class source sources")
	// standIns are what people write for a missing value.
	standIns = wordSet("na n/a n.a. nan null #n/a ? - – -- . unknown missing nd n.d.")
)

// slips matches what is easily added to a word or left out: a final stop, and a space or a dash between letters.
var slips = regexp.MustCompile(`[.,;]$|(\pL)[ _.-](\pL)`)

// missingCodes are the numbers that databases give for a missing value.
var missingCodes = []float64{-999, -9999}

func (tb *traitTable) readColumns(t *work.Task) (table traits.Table) {
	var labels, factors []int // the columns of names or notes that are text, and those that are factors
	seen := map[string]bool{}
	for _, column := range tb.Cols {
		trait := traits.Trait{Name: tb.header(column), Values: work.Make[float64](t, len(tb.Rows))}
		if trait.Name == "" {
			trait.Name = fmt.Sprint("trait_", column+1)
		}
		if seen[trait.Name] {
			t.Fail(fault.Data, "more than one column is called %s", fault.Quote(trait.Name))
		}
		seen[trait.Name] = true
		if tb.Text[column] == nil {
			tb.readNumbers(t, column, &trait)
		} else {
			tb.readCategories(t, column, &trait)
		}
		switch {
		case trait.Kind != traits.Nominal || !holdsLabels(t, trait):
		case tb.kinds[column] == ofText:
			labels = append(labels, column)
		default:
			factors = append(factors, column)
		}
		table = append(table, trait)
	}
	if labels != nil {
		t.Fail(fault.Data, "there seem to be names or notes in %s; remove such columns, or make one a factor (a "+
			"categorical) if it is a trait", fault.Lines(matrix.Cols, labels))
	}
	if factors != nil {
		t.Notify(fault.Traits, "there seem to be names or notes in %s, but factors are read as traits; "+
			"remove any that is none", fault.Lines(matrix.Cols, factors))
	}
	return table
}

func (tb *traitTable) readNumbers(t *work.Task, column int, trait *traits.Trait) {
	if tb.kinds[column] == ofLogicals {
		trait.Kind = traits.Logical
	}
	for n, row := range tb.Rows {
		trait.Values[n] = tb.Numbers.at(row, column)
		if math.Abs(trait.Values[n]) >= tree.LengthLimit {
			t.Fail(fault.Data, "row #%d has %g in column #%d, but traits must be finite; make it missing (NA) if it "+
				"is the logarithm of 0", row, trait.Values[n], column)
		}
		t.Spend(5)
	}
	if tb.holdsNumbering(t, column) {
		t.Fail(fault.Data, "column #%d seems to hold identifiers; remove it, or give it another header if it is a trait",
			column)
	}
	for _, code := range missingCodes {
		if slices.Contains(trait.Values, code) {
			t.Notify(fault.Traits, "column #%d has %g, which is read as a value; make it NA if it means missing",
				column, code)
		}
	}
}

// levelKey is the same for texts that differ only in their spacing, or in how Unicode writes their letters.
func levelKey(text string) string { return strings.Join(strings.Fields(norm.NFKC.String(text)), " ") }

// readCategories gives text its levels in the order of their bytes.
func (tb *traitTable) readCategories(t *work.Task, column int, trait *traits.Trait) {
	tb.refuseNumbersAsText(t, column)
	trait.Kind, trait.Levels = traits.Nominal, []string{}
	if tb.kinds[column] == ofOrderedFactor {
		trait.Kind = traits.Ordered
	}
	indices := map[string]float64{"": math.NaN()}
	for _, text := range slices.Concat(tb.levels[column], slices.Sorted(slices.Values(tb.Text[column]))) {
		key := levelKey(text)
		if _, isListed := indices[key]; !isListed {
			indices[key], trait.Levels = float64(len(trait.Levels)), append(trait.Levels, strings.TrimSpace(text))
		}
		t.Spend(300)
	}
	for n, row := range tb.Rows {
		trait.Values[n] = indices[levelKey(tb.Text[column][row])]
		t.Spend(300)
	}
	*trait = trait.WithUsedLevels(t)
	notifyOfDoubtfulLevels(t, column, trait.Levels)
}

// refuseNumbersAsText fails if a column would be numbers, but for a few cells or the way it was read. The user has
// made a factor of a few numbers on purpose, though a file reader may have made one of many.
func (tb *traitTable) refuseNumbersAsText(t *work.Task, column int) {
	const fewLevels = 10
	c := newTextColumn(t, column, tb.Text[column], tb.Rows)
	isMeant := tb.kinds[column] == ofOrderedFactor ||
		tb.kinds[column] == ofFactor && (len(tb.levels[column]) <= fewLevels || c.numbers == c.cells)
	switch found := foundText([]textColumn{c}, c); {
	case isMeant || 2*(c.numbers+c.commas) <= c.cells:
	case c.hasHeading():
		t.Fail(fault.Data, "%s, above numbers; remove any title, second header or row of units, and make a "+
			"missing value NA", found)
	case c.numbers < c.cells && !c.hasDecimalCommas():
		t.Fail(fault.Data, "%s, among numbers; correct such cells, and make a missing value NA", found)
	default:
		refuseMisreading(t, []textColumn{c}, 1)
	}
}

func notifyOfDoubtfulLevels(t *work.Task, column int, levels []string) {
	spellings := map[string]string{}
	for _, level := range levels {
		lower := strings.ToLower(levelKey(level))
		plain := slips.ReplaceAllString(lower, "$1$2")
		if standIns[lower] && (lower != "-" || !slices.Contains(levels, "+")) {
			t.Notify(fault.Traits, "column #%d has %s, which is read as a category; make it NA if it means missing",
				column, fault.Quote(level))
		} else if other, isTaken := spellings[plain]; isTaken {
			t.Notify(fault.Traits, "column #%d has both %s and %s, which are read as different categories",
				column, fault.Quote(other), fault.Quote(level))
			return
		}
		spellings[plain] = level
	}
}

// holdsLabels reports whether a categorical column seems to be names or notes, by its header or because few species
// share a value.
func holdsLabels(t *work.Task, trait traits.Trait) bool {
	const (
		fewSpecies = 5  // that few can all differ in a true trait
		fewLevels  = 12 // a true trait can have that many, however few species share them
	)
	header, levels, known := words(trait.Name), len(trait.Levels), len(trait.Known(t))
	if len(header) > 0 && notTraits[header[len(header)-1]] || len(header) == 1 && notTraitsAlone[header[0]] {
		return known > 0
	}
	isSparse := 2*known < len(trait.Values)
	return levels == known && (known > fewSpecies || isSparse && known > 1) || levels > fewLevels && 2*levels > known
}
