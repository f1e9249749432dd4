// Package abundance gives counts or cover values to the presences in the nulls of any model.
//
// It wraps a base model. The base model draws the presences of a null, and the wrapper then assigns
// their values in the way that [model.Abundances] names:
//
//   - WithinRows and WithinColumns shuffle the data's values within each line.
//   - Anywhere shuffles them over all the presences.
//   - Regional keeps each line's sum, and draws its individuals again in proportion to the sums of
//     the crossing lines. RegionalShares takes their mean shares of the lines in place of those sums.
//
// With strata, all of this happens within each submatrix (see package model for the terms). The
// values come from a random stream of their own, so a null has the same presences with and without them.
//
// [Over] wraps a model of matrices or of directed graphs. [OverEdges] wraps a model of undirected
// graphs, where the two cells of an edge must get the same value.
package abundance
