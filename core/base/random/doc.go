// Package random provides the random streams and the discrete distributions that nulls are drawn
// with.
//
// A [Stream] is a generator with one word of state, so every null, round and trade can have its
// own. [Stream.Child] and [Stream.Sibling] derive a new stream from an existing one and a number. A
// result therefore does not depend on which thread computes it, or in what order.
//
// Every draw is the same on every CPU. The package uses integers and basic floating-point
// operations, with products wrapped in float64() so that the compiler cannot fuse them with an
// addition. It avoids logarithms, whose last digit differs between CPUs. A seed must give the same
// nulls in every release, so the thresholds that choose between two algorithms must not change.
package random
