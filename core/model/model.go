package model

import (
	"cmp"
	"fmt"
	"slices"

	"baberuth/core/base/work"
	"baberuth/core/matrix"
)

// Model draws nulls of one matrix. Goroutines may share it.
type Model interface {
	Traits() Traits
	NewNull(t *work.Task) Null
}

// Null is a workspace that holds one drawn matrix at a time. Only one goroutine may use it at once.
type Null interface {
	// Draw replaces the matrix by the null with that number.
	Draw(t *work.Task, number int)
	// View returns the matrix, which is valid until the next draw.
	View(t *work.Task) *matrix.View
}

// Weigher is a Null with an importance weight, by which summaries correct for a biased method.
type Weigher interface {
	Weight() float64
}

// Reordering is a Null that is the data with the lines of one side in a uniformly random order. A
// statistic can read the data through that order, so that the matrix need never be built.
type Reordering interface {
	// Sources returns, for each line of the null on that side, the line of the data that was moved
	// there, or NoSource if that line is empty. It returns nil for the side that keeps its order.
	Sources(t *work.Task, side matrix.Side) []int32
}

// NoSource stands for any empty line of the data. Empty lines are all alike, so they are not
// tracked.
const NoSource = -1

// Chain is a Model that runs a Markov chain, which can be followed step by step as it moves away
// from the data. Traces use it to show how fast the chain mixes.
type Chain interface {
	NewWalk(t *work.Task) Walk
	// Stride returns the number of steps that are best taken together, such as a round of each side.
	Stride() int
}

// Walk is one run of a Chain.
type Walk interface {
	Null
	// Start resets the matrix to the data, and selects the random stream with that number.
	Start(t *work.Task, number int)
	// Advance takes that many more steps.
	Advance(t *work.Task, steps int)
}

// Traits is what callers need to know about a model's nulls.
type Traits struct {
	Steps int // the length of the chain that was chosen, or 0 if the model runs none
	// StreamVersion is that of the random stream that was chosen, or 0 if the model is the same in all.
	StreamVersion int
	Frozen        string // why no presence can move, or "" if some can
	Bias          string // a warning, if the nulls are known to be biased

	Nanoseconds int     // a rough estimate of the time to draw one null
	Bytes       float64 // a rough estimate of the memory that each Null takes
	Divisible   bool    // whether threads can share the drawing of one null
	// CapsWorkerMemory says that the sampler should cap the total memory of the Nulls, by drawing on fewer
	// threads if each is large, even when more memory is free.
	CapsWorkerMemory bool
	// Sequential says that each null is made from the last, so they are best drawn in order.
	Sequential bool
	// Weighted says that every Null is a Weigher, and that the weights remove the Bias.
	Weighted bool
}

// Kind is an entry in the catalogue of models.
type Kind struct {
	Name  string
	Roles *Roles // nil unless the name says a side
	// Keeps describes what the nulls keep, in words that complete "Null-model test with ...".
	Keeps string
	// KeepsFill says that every null has the data's number of presences, within each stratum. Without it,
	// values cannot be dealt over the presences, and outputs make room for MaxPresences.
	KeepsFill bool
	// MaxPresences bounds the presences of a null, for a model that does not keep the fill. If it is nil,
	// every cell may be present.
	MaxPresences func(t *work.Task, data *matrix.Data) int
	// Totals says, for each side, whether every line keeps its number of presences.
	Totals [2]bool
	// Reorders says that a null is the data with the whole lines of the side in Roles in another order.
	Reorders bool
	// Weighs says that each line of the side in Roles draws the crossing lines by how common they are.
	Weighs bool
	// Natural is the treatment of values that suits the model, which `abundances = TRUE` selects.
	// It is Presences for a model that has none.
	Natural Abundances
	// Counts says that the model always reads whole counts, and places the individuals itself.
	Counts bool
	// KeepsSums says that such a model keeps the sum of every line. Otherwise it keeps only that of them all.
	KeepsSums bool
	// Graph is the kind of graph whose adjacency matrix the model takes, or NoGraph.
	Graph matrix.Graph
	// FixesCells says that the model supports fixed cells, which keep their value in every null.
	FixesCells bool
	// TakesProbabilities says that it can weigh each matrix by the odds of its presences. It must also fix cells.
	TakesProbabilities bool
	// Methods are the ways to draw, the default first. A model that is drawn directly has none.
	Methods []Method
	// Open prepares the model for some data. The options have been resolved and checked. The data
	// has values only if the abundances are Carried, and has no presences in its fixed cells, which
	// include the diagonal of a graph.
	Open func(t *work.Task, data *matrix.Data, options Options) Model
}

// Method names a way to draw the nulls of a model.
type Method struct {
	Name string
	Step string // what messages call one step of the method
}

// Default is the name of the model that is used unless another is asked for.
const Default = "margins"

// DefaultForCounts takes its place for whole counts, if a statistic needs them and the call says nothing of its nulls.
const DefaultForCounts = "table"

// DefaultMethod is the default method of the Default model. The models that have no methods accept
// it too, as if none were given, because R passes it as the default of its `method` argument.
const DefaultMethod = "global"

var catalogue []Kind

// Register adds a model to the catalogue. The file that defines the model calls it from init.
func Register(kind Kind) {
	if !kind.KeepsFill && (kind.Totals != [2]bool{} || kind.Natural != Carried && kind.Natural != Presences) {
		panic(fmt.Sprintf("the model %q keeps totals or deals values, so it must declare KeepsFill", kind.Name))
	}
	catalogue = append(catalogue, kind)
	slices.SortFunc(catalogue, func(a, b Kind) int { return cmp.Compare(a.Name, b.Name) })
}

// Catalogue returns the models, sorted by name.
func Catalogue() []Kind { return catalogue }

// Method returns the model's method with that name.
func (k Kind) Method(t *work.Task, name string) Method {
	return work.Find(t, "method", name, k.Methods, func(method Method) string { return method.Name })
}
