// Package model says what a null model is.
//
// A Kind is an entry in the catalogue, such as "margins". Opening it on data gives a Model,
// which goroutines share. Each of them asks it for a Null: room in which it draws one null
// after another. Null i depends only on the data, the options and i.
package model

import (
	"cmp"
	"slices"

	"baberuth/core/fault"
	"baberuth/core/matrix"
	"baberuth/core/work"
)

// Model draws nulls of one matrix. Goroutines may share it.
type Model interface {
	Traits() Traits
	NewNull(t *work.Task) Null
}

// Null is a drawn matrix. One goroutine uses it at a time.
type Null interface {
	// Draw makes it the null of that number.
	Draw(t *work.Task, number int)
	// View returns the matrix, which is valid until the next draw.
	View(t *work.Task) *matrix.View
}

// Weigher is a null that counts for more or less than others.
type Weigher interface {
	Weight() float64
}

// Reordering is a null that is the data with all the lines of one side in a uniform order.
type Reordering interface {
	// Sources returns, for each line of a side, the line of the data that stands there, or
	// NoSource if that is an empty one. It returns nil for the side that keeps its order.
	Sources(t *work.Task, side matrix.Side) []int32
}

// NoSource stands for any empty line.
const NoSource = -1

// Chain is a model that can also be watched as it moves away from the data.
type Chain interface {
	NewWalk(t *work.Task) Walk
	// Stride is the number of steps that are best taken together.
	Stride() int
}

// Walk is a run of a chain.
type Walk interface {
	Null
	// Start puts it on the data, with the random stream of that number.
	Start(t *work.Task, number int)
	Advance(t *work.Task, steps int)
}

// Traits is what callers need to know about a model's nulls.
type Traits struct {
	Steps  int    // as chosen, or 0 if it runs no chain
	Frozen string // why no presence can move, if none can
	Bias   string // a warning, if the nulls are known to be biased

	Nanoseconds int     // about what one null takes
	Bytes       float64 // about what each Null holds
	Divisible   bool    // whether threads can share the drawing of one null
	// Frugal says that nulls are to be drawn on fewer threads where they would take much memory.
	Frugal bool
	// Sequential says that each null is made from the last, so they are best drawn in order.
	Sequential bool
	// Weighted says that every Null is a Weigher, and that the weights remove the Bias.
	Weighted bool
}

// Kind is an entry in the catalogue of models.
type Kind struct {
	Name string
	// Keeps completes "Null-model test with ...".
	Keeps string
	// Totals says, for each side, whether every line keeps its number of presences.
	Totals [2]bool
	// Natural is what `abundances = TRUE` stands for.
	Natural Abundances
	// Counts says that the model always reads whole counts, and deals out the individuals.
	Counts bool
	// Graph is the kind of graph that the model reads its square matrix as, if any.
	Graph matrix.Graph
	// FixesCells says that the model can leave some cells alone.
	FixesCells bool
	// Methods are the ways to draw, the default first. A model that is drawn directly has none.
	Methods []Method
	// Open gets options that have been checked. The data has values only if those are Carried.
	// It has no presences in its fixed cells, which include the diagonal of a graph.
	Open func(t *work.Task, data *matrix.Data, options Options) Model
}

// Method names a way to draw the nulls of a model.
type Method struct {
	Name string
	Step string // what one step is called
}

// Default is the name of the model that is used unless another is asked for.
const Default = "margins"

// DefaultMethod is the first of that model. The others accept it in place of none, since it is
// the default of an argument in R.
const DefaultMethod = "global"

var catalogue []Kind

// Register adds a model to the catalogue. Its file calls this from init.
func Register(kind Kind) {
	catalogue = append(catalogue, kind)
	slices.SortFunc(catalogue, func(a, b Kind) int { return cmp.Compare(a.Name, b.Name) })
}

// Catalogue lists the models by name.
func Catalogue() []Kind { return catalogue }

// Find returns the model with that name.
func Find(name string) (Kind, error) {
	return fault.Find("model", name, catalogue, func(kind Kind) string { return kind.Name })
}

// Method returns the model's method with that name.
func (k Kind) Method(name string) (Method, error) {
	return fault.Find("method", name, k.Methods, func(method Method) string { return method.Name })
}
