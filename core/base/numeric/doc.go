// Package numeric provides arithmetic whose results are exactly reproducible.
//
// The standard library's math.Exp and math.Log round differently on different CPUs. [Exp], [Log]
// and [Pow] use only operations that round alike everywhere, and wrap products in float64() so that
// the compiler cannot fuse them with an addition. They are accurate to about 15 digits.
//
// A floating-point sum depends on the order of its terms, and so on how threads shared the work.
// [Int128] holds large sums exactly.
package numeric
