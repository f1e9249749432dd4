// Package modularity searches for the partition of a matrix's rows and columns into modules that has the
// highest bipartite modularity (Barber 2007).
//
// The matrix is read as a bipartite graph, in which each presence is a link between its row and its
// column. A row or a column is called a line. The modularity of a partition is the fraction of the
// links that lie within modules, minus the fraction expected by chance from the row and column totals.
// In weighted modularity a presence stands for as many links as its value (weighing.go).
//
// No fast search is sure to find the maximum. [Search] is an iterated local search: it reaches a local
// maximum by the Leiden method (leiden.go), and then repeatedly perturbs a good partition and runs the
// method again (search.go). The method works on a hierarchy of levels. Each is a graph (graph.go) whose
// nodes are groups of the nodes of the level before.
//
// The search computes in integers and always uses the same random stream, so its result depends on
// the matrix alone. [Find] gives the modules themselves, and the role of each line in them (modules.go).
package modularity
