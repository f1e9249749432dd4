package matrix

// Side is the rows or the columns of a matrix.
type Side int

// The sides.
const (
	Rows Side = iota
	Cols
)

// String returns what messages call a line of the side.
func (s Side) String() string { return [2]string{"row", "column"}[s] }

// Other returns the opposite side.
func (s Side) Other() Side { return 1 - s }
