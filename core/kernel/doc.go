// Package kernel holds the inner loops: the pairing, the trades on packed bits and
// index lists, the transpose, and the statistics' counts of bits and sums of distances.
//
// Each has a portable Go version, which is its definition, and most have amd64 assembly
// that gives the same bits. The assembly is written by the program in generate.
// The build tag noasm leaves it out.
package kernel

//go:generate go -C generate run . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel
