// Package names matches the parts of a user's input by name, so that their order cannot change a result.
//
// Every match looks up a list of wanted names in a list of given ones (match.go). The other files
// apply that, each with its own rules and error messages:
//
//   - species.go matches a matrix's species to the tips of a tree or to a table of distances.
//   - labels.go matches labels, such as strata, to the rows or the columns.
//   - values.go matches the values that a user's statistic returns on a null to those on the data.
//
// A line is a row or a column, and a side is all the rows or all the columns.
package names
