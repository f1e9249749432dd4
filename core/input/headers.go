package input

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Names holds the row names and the column names, indexed by side. Either list may be nil, or
// shorter than its side.
type Names [2][]string

// of returns the name of a line, or "" if it has none.
func (n Names) of(side matrix.Side, line int) string {
	if line >= len(n[side]) {
		return ""
	}
	return n[side][line]
}

var (
	// byteOrderMarks lists the forms that a file's byte order mark takes at the start of its first
	// header: unchanged, and as R's readers spell it when they assume another encoding.
	byteOrderMarks = []string{"\ufeff", "ï»¿", "ï..", "X.U.FEFF.", "X..."}
	// rowNamesHeader matches headers that can only stand over row names: those that file readers
	// generate for a first column with no header, and QIIME's "#OTU ID".
	rowNamesHeader = regexp.MustCompile(`^(|\.\.\.1|Unnamed(: |\.\.)0|(#|X\.)OTU[ .]ID)$`)
	// generatedHeader matches the names that file readers generate for any column with no header.
	generatedHeader = regexp.MustCompile(`^(|X(\.\d+)?|(V|\.\.\.|Unnamed: |_duplicated_)\d+)$`)
	numberedHeader  = regexp.MustCompile(`^V\d+$`)
)

func withoutByteOrderMark(header string) string {
	for _, mark := range byteOrderMarks {
		if rest, found := strings.CutPrefix(header, mark); found {
			return rest
		}
	}
	return header
}

// mayBeBlank reports whether the first of two headers may have been blank in the file: read.csv
// turns a blank into "X", and fread into "V1". This is only a hint, since a species can have either
// name. "X" before "Y", or "V1" before another such as "V2", is part of a series and does not count.
func mayBeBlank(first, second string) bool {
	return first == "X" && !strings.EqualFold(second, "Y") || first == "V1" && !numberedHeader.MatchString(second)
}

// longestHeader is a length in bytes that no header we look for exceeds. Longer ones are not
// examined.
const longestHeader = 60

// words splits a header into lower-case words, at spaces, punctuation and the capitals of camelCase.
func words(header string) []string {
	if len(header) > longestHeader {
		return nil
	}
	var spaced strings.Builder
	spaced.Grow(2 * len(header))
	previous := ' '
	// R replaces a leading # or % by "X.".
	for _, letter := range strings.TrimPrefix(withoutByteOrderMark(header), "X.") {
		if !unicode.IsLetter(letter) && !unicode.IsNumber(letter) {
			letter = ' '
		} else if unicode.IsLower(previous) && unicode.IsUpper(letter) && letter != 'H' { // "pH" is one word
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(letter))
		previous = letter
	}
	return strings.Fields(spaced.String())
}

func wordSet(text string) map[string]bool {
	set := map[string]bool{}
	for _, word := range strings.Fields(text) {
		set[word] = true
	}
	return set
}

var (
	// samplingUnits are things that people number. Each of these words alone is the header of an
	// identifier.
	samplingUnits = wordSet(`site plot subplot quadrat quadrate quad sample sampleunit samplingunit station transect
		relevé releve locality location stand island trap cell gridcell unit point replicate record row obs observation
		subject patient participant specimen individual otu asv taxon species`)
	// numberedThings could be the name of a site or a species, so they mark an identifier only
	// before one of the identifierSuffixes, as in "lake_id".
	numberedThings = wordSet(`lake pond stream river reef patch fragment field forest grid pixel polygon survey visit event
		core host tree plant nest feature object seq sequence gene sp spp taxa line serial s sl f u loc stn`)
	identifierSuffixes = strings.Fields("id ids identifier no nr num number code name names index key label")
	otherIdentifiers   = wordSet("idx rn level0 unnamed0 nº")
)

// namesIdentifier reports whether the words of a header are a usual name for a column of
// identifiers.
func namesIdentifier(words []string) bool {
	header := strings.Join(words, "")
	return samplingUnits[header] || otherIdentifiers[header] ||
		slices.ContainsFunc(identifierSuffixes, func(suffix string) bool {
			thing, found := strings.CutSuffix(header, suffix)
			return found && (thing == "" || samplingUnits[thing] || numberedThings[thing])
		})
}

var (
	// variables are the usual names of site variables and totals.
	variables = wordSet(`latitude longitude easting northing utm coordinate coord elevation elev altitude depth area
		perimeter slope aspect distance isolation temperature temp precipitation rainfall humidity moisture salinity
		conductivity turbidity oxygen ph year month day date time season treatment habitat effort richness abundance
		total totals sum frequency biomass cover height age`)
	// shortVariables are names of variables that could also be the name of a site or a species.
	shortVariables = wordSet("x y lat lon long lng alt dist block group n")
	// qualifiers are the words, units of measure among them, that may stand beside a variable's
	// name.
	qualifiers = wordSet(`mean average avg max min maximum minimum annual decimal log log10 ln grand soil water air sea
		surface island site plot patch lake species canopy sampling survey dissolved type of in to mainland
		m km cm mm m2 km2 m² km² sq ha asl masl c deg degrees dd e w s percent pct ppt psu`)
	countingWords = wordSet("number numbers no nr num n")
	countedThings = wordSet("plots sites samples releves relevés visits surveys species individuals flowers traps reads")
)

// namesVariable reports whether the words of a header name a site variable, a count or a total, such
// as "Mean depth (m)" or "Number of flowers". For a variable, every word must be a variable or a
// qualifier, so that a site called "Picnic Area" is left alone. One of the shortVariables is enough
// only if allowShort is set.
func namesVariable(words []string, allowShort bool) bool {
	if len(words) > 1 && countingWords[words[0]] && (words[1] == "of" || len(words) == 2 && countedThings[words[1]]) {
		return true
	}
	if len(words) > 1 && words[0] == "total" {
		return true
	}
	isVariable := func(word string) bool { return variables[word] || allowShort && shortVariables[word] }
	return slices.ContainsFunc(words, isVariable) && !slices.ContainsFunc(words, func(word string) bool {
		return !isVariable(word) && !qualifiers[word] && !shortVariables[word]
	})
}

// renamedRepeat matches what readr and polars add to a header that repeats an earlier one.
var renamedRepeat = regexp.MustCompile(`(\.\.\.|_duplicated_)\d+$`)

// notifyIfHeaderIsData gives a notice if the column names look like a row of data, as they do when a
// file with no header is read as if it had one. The sign is that the names are numbers and some
// repeat, which cells do and real names do not. Most readers add a suffix to each repeat, so the
// cells 1, 0, 1 become "1, 0, 1.1" in pandas and "X1, X0, X1.1" in R.
func notifyIfHeaderIsData(t *work.Task, headers []string) {
	seen, binary, repeats, repeatedZeros := map[string]int{}, true, false, false
	var asWritten []float64
	for j, header := range headers {
		text := strings.TrimPrefix(withoutByteOrderMark(header), "X")
		cell := renamedRepeat.ReplaceAllString(text, "")
		// pandas and read.csv append ".k" to the kth repeat of a name.
		dot := strings.LastIndexByte(cell, '.')
		if dot > 0 && seen[cell[:dot]] > 0 && cell[dot+1:] == strconv.Itoa(seen[cell[:dot]]) {
			cell = cell[:dot]
		}
		value, isCell := parseCell(cell)
		if !isCell && j > 0 { // the first may be a site's name
			return
		}
		binary = binary && (value == 0 || value == 1 || j == 0)
		repeats = repeats || seen[cell] > 0
		repeatedZeros = repeatedZeros || isCell && value == 0 && (cell != text || seen[cell] > 0)
		written, _ := parseCell(text)
		seen[cell], asWritten = seen[cell]+1, append(asWritten, written)
		t.Spend(500)
	}
	// Real headers along a gradient, such as the depths 0, 0.1 and 0.5, can look like renamed zeros
	// too. They are told apart by being in ascending order.
	if binary && repeats || repeatedZeros && !slices.IsSorted(asWritten) {
		const examples = 3 // enough for the user to recognize the row
		t.Notify(fault.NoHeader, "the column names (%s) look like a row of data, so the first row of the file may be lost; "+
			"if the file has no header, read it again and say so",
			fault.List(headers[:min(len(headers), examples)], fault.Quote))
	}
}

// parseCell reads text as a number, or as true or false.
func parseCell(text string) (value float64, isCell bool) {
	if word := strings.ToLower(strings.TrimSuffix(text, ".")); word == "true" || word == "false" {
		return float64(bit(word == "true")), true
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}
