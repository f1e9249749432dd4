// Package relatedness holds the statistics that read a tree or distances between the species. They share
// the work in communities.go, which lists the species of each site in the order that suits those.
package relatedness
