// Package relatedness holds the statistics that read a tree, distances or traits of the species. They share
// the work in communities.go, which lists the species of each site in the order that suits those.
package relatedness
