// Package dissimilarity holds the statistics that compare the species lists or abundances of two sites.
package dissimilarity
