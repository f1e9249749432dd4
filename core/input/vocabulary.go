package input

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// What people call the columns that are not species.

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
		core host tree plant nest feature object seq sequence gene sp spp taxa line serial s sl f u loc stn id`)
	identifierSuffixes = strings.Fields("id ids identifier no nr num number code name names index key label")
	otherIdentifiers   = wordSet("idx rn level0 unnamed0 nº")
	// plainIdentifiers are too well known for anyone to use as the code of a species.
	plainIdentifiers = wordSet("site plot id ids otu asv fid uid")
	// codePattern matches the short names in capitals that many surveys give their species.
	codePattern = regexp.MustCompile(`^[A-Z]{2,6}\d?$`)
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

// endsInID reports whether a header is like "Bird_ID". So is "No ID", for what was not identified.
func endsInID(words []string) bool { return len(words) > 1 && words[len(words)-1] == "id" }

// mayBeCode reports whether a name is short enough to be a species' too, like "trap", "sid" or "area".
func mayBeCode(words []string) bool {
	const longestCode = 4
	return len(words) == 1 && len(words[0]) <= longestCode && !plainIdentifiers[words[0]]
}

// isWholeWord tells "trap" and "idx" from "sid" and "fnr", which name identifiers only when they are taken apart.
func isWholeWord(word string) bool {
	return samplingUnits[word] || otherIdentifiers[word] || slices.Contains(identifierSuffixes, word)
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
	countedThings = wordSet("plots sites samples releves relevés visits surveys species individuals flowers traps reads " +
		"taxa otus asvs seqs sequences")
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
