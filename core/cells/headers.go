package cells

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Names holds those of the rows and of the columns. Either may be nil, or cut short.
type Names [2][]string

func (n Names) of(side matrix.Side, line int) string {
	if line >= len(n[side]) {
		return ""
	}
	return n[side][line]
}

var (
	// byteOrderMarks has one as it is, and as R's readers spell it in other encodings.
	byteOrderMarks = []string{"\ufeff", "ï»¿", "ï..", "X.U.FEFF.", "X..."}
	// neverASpecies matches what readers call a first column with no header, and QIIME's header.
	neverASpecies = regexp.MustCompile(`^(|\.\.\.1|Unnamed(: |\.\.)0|(#|X\.)OTU[ .]ID)$`)
	// madeUpHeader matches what readers call any column with no header.
	madeUpHeader   = regexp.MustCompile(`^(|X(\.\d+)?|(V|\.\.\.|Unnamed: |_duplicated_)\d+)$`)
	numberedHeader = regexp.MustCompile(`^V\d+$`)
)

func withoutByteOrderMark(header string) string {
	for _, mark := range byteOrderMarks {
		if rest, found := strings.CutPrefix(header, mark); found {
			return rest
		}
	}
	return header
}

// mayBeBlank reports whether a first header is what read.csv or fread puts for a blank one.
// A species can have either name, and X before Y, or V1 before V2, is one of a series.
func mayBeBlank(first, second string) bool {
	return first == "X" && !strings.EqualFold(second, "Y") || first == "V1" && !numberedHeader.MatchString(second)
}

// longestHeader is more than any header that is looked for, in bytes.
const longestHeader = 60

// words splits a header at punctuation and at the humps of camelCase, in lower case.
func words(header string) []string {
	if len(header) > longestHeader {
		return nil
	}
	var spaced strings.Builder
	spaced.Grow(2 * len(header))
	previous := ' '
	for _, letter := range strings.TrimPrefix(withoutByteOrderMark(header), "X.") { // R's stand-in for a leading # or %
		if !unicode.IsLetter(letter) && !unicode.IsNumber(letter) {
			letter = ' '
		} else if unicode.IsLower(previous) && unicode.IsUpper(letter) && letter != 'H' { // as in pH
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
	// units are what people number, where the bare word is an identifier's header.
	units = wordSet(`site plot subplot quadrat quadrate quad sample sampleunit samplingunit station transect
		relevé releve locality location stand island trap cell gridcell unit point replicate record row obs observation
		subject patient participant specimen individual otu asv taxon species`)
	// numberedThings could be the name of a site or a species, unless a suffix follows.
	numberedThings = wordSet(`lake pond stream river reef patch fragment field forest grid pixel polygon survey visit event
		core host tree plant nest feature object seq sequence gene sp spp taxa line serial s sl f u loc stn`)
	identifierSuffixes = strings.Fields("id ids identifier no nr num number code name names index key label")
	otherIdentifiers   = wordSet("idx rn level0 unnamed0 nº")
)

// namesIdentifier reports whether people use the header for an identifier, in any case or punctuation.
func namesIdentifier(words []string) bool {
	header := strings.Join(words, "")
	return units[header] || otherIdentifiers[header] || slices.ContainsFunc(identifierSuffixes, func(suffix string) bool {
		thing, found := strings.CutSuffix(header, suffix)
		return found && (thing == "" || units[thing] || numberedThings[thing])
	})
}

var (
	variables = wordSet(`latitude longitude easting northing utm coordinate coord elevation elev altitude depth area
		perimeter slope aspect distance isolation temperature temp precipitation rainfall humidity moisture salinity
		conductivity turbidity oxygen ph year month day date time season treatment habitat effort richness abundance
		total totals sum frequency biomass cover height age`)
	// shortVariables could be the name of a site or a species.
	shortVariables = wordSet("x y lat lon long lng alt dist block group n")
	// qualifiers and units of measure may stand beside a variable.
	qualifiers = wordSet(`mean average avg max min maximum minimum annual decimal log log10 ln grand soil water air sea
		surface island site plot patch lake species canopy sampling survey dissolved type of in to mainland
		m km cm mm m2 km2 m² km² sq ha asl masl c deg degrees dd e w s percent pct ppt psu`)
	countingWords = wordSet("number numbers no nr num n")
	countedThings = wordSet("plots sites samples releves relevés visits surveys species individuals flowers traps reads")
)

// namesVariable reports whether a header is made of variables and their qualifiers, or
// counts something. Every word must fit, so that a site called Picnic Area is left alone.
func namesVariable(words []string, short bool) bool {
	if len(words) > 1 && countingWords[words[0]] && (words[1] == "of" || len(words) == 2 && countedThings[words[1]]) {
		return true
	}
	if len(words) > 1 && words[0] == "total" {
		return true
	}
	isVariable := func(word string) bool { return variables[word] || short && shortVariables[word] }
	return slices.ContainsFunc(words, isVariable) && !slices.ContainsFunc(words, func(word string) bool {
		return !isVariable(word) && !qualifiers[word] && !shortVariables[word]
	})
}

// renamedRepeat matches what readr and polars add to a header that repeats an earlier one.
var renamedRepeat = regexp.MustCompile(`(\.\.\.|_duplicated_)\d+$`)

// notifyIfHeaderIsData looks for headers that are cells, with the repeats that cells have
// and names do not: "1, 0, 1.1" in pandas, and "X1, X0, X1.1" in R.
func notifyIfHeaderIsData(t *work.Task, headers []string) {
	seen, binary, repeats, renamedZeros := map[string]int{}, true, false, false
	var asWritten []float64
	for j, header := range headers {
		text := strings.TrimPrefix(withoutByteOrderMark(header), "X")
		cell := renamedRepeat.ReplaceAllString(text, "")
		if dot := strings.LastIndexByte(cell, '.'); dot > 0 && seen[cell[:dot]] > 0 && cell[dot+1:] == strconv.Itoa(seen[cell[:dot]]) {
			cell = cell[:dot]
		}
		value, isCell := parseCell(cell)
		if !isCell && j > 0 { // the first may be a site's name
			return
		}
		binary = binary && (value == 0 || value == 1 || j == 0)
		repeats = repeats || seen[cell] > 0
		renamedZeros = renamedZeros || isCell && value == 0 && cell != text
		written, _ := parseCell(text)
		seen[cell], asWritten = seen[cell]+1, append(asWritten, written)
		t.Spend(500)
	}
	// Headers along a gradient, such as the depths 0, 0.1 and 0.5, can look renamed too.
	if binary && repeats || renamedZeros && !slices.IsSorted(asWritten) {
		t.Notify(fault.NoHeader, "the column names (%s) look like a row of data, so the first row of the file may be lost; "+
			"if the file has no header, read it again and say so", fault.List(headers[:min(len(headers), 3)], fault.Quote))
	}
}

func parseCell(text string) (value float64, isCell bool) {
	if word := strings.ToLower(strings.TrimSuffix(text, ".")); word == "true" || word == "false" {
		return float64(bit(word == "true")), true
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}
