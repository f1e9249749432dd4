// Package graphs holds the statistics of a graph, whose rows and columns are the same vertices.
package graphs
