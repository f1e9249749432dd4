package analysis

import (
	"baberuth/core/fault"
	"baberuth/core/matrix"
)

// ParseSpecies returns the side that holds the species.
func ParseSpecies(name string) (matrix.Side, error) {
	side, err := fault.Choose("species", name, []string{"rows", "columns"})
	return matrix.Side(side), err
}
