// Package present puts results into words, short tables and HTML, so that R and Python say the same.
// Package figure does the same for plots.
//
// Users save results and select rows from them, so nothing here needs the test that made one. The host
// describes a result in a record, as result.go explains, and what is said of it follows from its test's
// declaration in package analysis.
package present
