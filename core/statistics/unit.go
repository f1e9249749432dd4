package statistics

import (
	"strings"

	"baberuth/core/matrix"
)

// Unit says what a statistic gives one value for. There are no units but those below.
type Unit struct {
	name      string
	lines     int // how many lines a value belongs to
	ofSpecies bool
}

// The units. Pairs are in the order (0,1), (0,2), ..., (1,2), and so on, as in R's dist.
var (
	PerMatrix      = Unit{name: "matrix"}
	PerSite        = Unit{name: "site", lines: 1}
	PerSpecies     = Unit{name: "species", lines: 1, ofSpecies: true}
	PerSitePair    = Unit{name: "site pair", lines: 2}
	PerSpeciesPair = Unit{name: "species pair", lines: 2, ofSpecies: true}
)

func (u Unit) String() string { return u.name }

// IsPair reports whether a value belongs to two lines.
func (u Unit) IsPair() bool { return u.lines == 2 }

// OfSpecies reports whether values belong to species, and not to sites or the whole matrix.
func (u Unit) OfSpecies() bool { return u.ofSpecies }

// Noun returns what messages call the thing that a value belongs to.
func (u Unit) Noun() string {
	if u.IsPair() {
		return "pair"
	}
	return u.name
}

// LineNoun returns "site" or "species".
func (u Unit) LineNoun() string { return strings.TrimSuffix(u.name, " pair") }

// Side returns the side whose lines the values belong to, given the side of the species.
func (u Unit) Side(species matrix.Side) matrix.Side {
	if u.ofSpecies {
		return species
	}
	return species.Other()
}

// Among returns the number of values for that many lines.
func (u Unit) Among(lines int) int { return [3]int{1, lines, Pairs(lines)}[u.lines] }

// Pairs returns the number of pairs among n lines.
func Pairs(n int) int { return n * (n - 1) / 2 }

// PairOffset locates pairs of n lines: the pair (i, j) with i < j has the index PairOffset(n, i) + j.
func PairOffset(n, i int) int { return Pairs(n) - Pairs(n-i) - i - 1 }
