// Package nestedness holds the statistics that ask whether poor sites have subsets of the species of
// rich ones: NODF and its weighted form, nested subsets and the temperature.
//
// # Temperature
//
// This is the temperature of Atmar & Patterson (1993), as vegan's nestedtemp defines it.
//
// The matrix is first packed: its rows and columns are reordered so that the presences gather in one
// corner, the full corner (packing.go). It is then scaled to the unit square. The isocline is the curve
// that would separate the presences from the absences if a matrix with the same fill, or share of
// presences, were perfectly nested (isocline.go). A cell is unexpected if it is an absence on the full
// side of the curve or a presence on the empty side. The temperature is proportional to the sum of the
// squared distances of the unexpected cells from the curve.
package nestedness
