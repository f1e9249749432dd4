package matrix

import "baberuth/core/base/work"

// Side is the rows or the columns of a matrix.
type Side int

// The sides.
const (
	Rows Side = iota
	Cols
)

// ParseSpecies returns the side that the option `species` names: "columns", "rows", or a prefix of
// either.
func ParseSpecies(t *work.Task, name string) Side {
	return Side(t.ChooseByPrefix("species", name, []string{Cols.Plural(), Rows.Plural()})).Other()
}

// Plural returns "rows" or "columns".
func (s Side) Plural() string { return s.String() + "s" }

// String returns "row" or "column".
func (s Side) String() string { return [2]string{"row", "column"}[s] }

// Other returns the opposite side.
func (s Side) Other() Side { return 1 - s }
