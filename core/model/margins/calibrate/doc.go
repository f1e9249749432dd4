// Package calibrate chooses how many steps a chain must take to mix. It looks only at the margins
// of a block and at any fixed cells, never at the free cells, so that the choice cannot invalidate
// a p-value. There is one function for each chain of package chain that is calibrated: [Rounds],
// [MaskedRounds], [Curveball], [Original] and [TrialSwaps]. Each combines two estimates.
//
// # Pilot chains
//
// The overlap of two matrices is the number of presences that they share. Pilot chains run in
// pairs, from two opposite extremes that have the given margins: one nested and one segregated.
// Their excess overlap is their mean overlap with their own start, less that with the other start.
// It decays about exponentially to zero as they mix.
//
// The excess overlap is measured after every interval, which is a few rounds or a comparable number
// of smaller steps, until it falls to the level of its sampling noise (pilot.go). Its half-life at
// that point is then used to extrapolate to a bias of about 0.02 standard deviations (decay.go).
//
// # Slow lines
//
// A few rows or columns can mix far more slowly than the rest, and be too few to show in the
// overlap. So their rate of mixing is calculated instead. Lines with similar totals are merged into
// classes (classes.go), and a logistic model gives the chance of a presence where any two classes
// cross (odds.go). A pattern is the number of presences in some submatrix, and the model gives each
// pattern's decay rate: the fraction of its autocorrelation that it loses in one step
// (patterns.go). If the slowest pattern needs more steps than the pilots chose, the chain is
// lengthened, or if that would take too long the result says how many are wanted (slow_lines.go).
//
// # Hard cases
//
// Calibration also chooses the random stream (hard_cases.go). A block gets extra trades if slow lines
// set its length and those would shorten it. A masked block gets worms if some flow of presences
// outlasts all the others under trades (flows.go), and worms.go then gives its length.
//
// # Probabilities
//
// With probabilities it reads those too. [UnevenRounds] uses the same pilots, and follows a flow to find the slowest
// part under trades (uneven_flows.go). Where worms would be quicker, the block gets those instead (uneven.go).
//
// # Reproducibility
//
// The result is the same on every CPU. Seeds are fixed. Budgets count costs, which are rough fixed
// estimates in nanoseconds, and never elapsed time. Every floating-point product that feeds a sum
// is wrapped in float64(), which keeps the compiler from fusing the two operations. Changing a
// constant here, even a cost, can change the default number of steps.
package calibrate
