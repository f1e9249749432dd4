package graphs

import (
	"math"

	"baberuth/core/base/kernel"
	"baberuth/core/base/work"
	"baberuth/core/matrix"
	"baberuth/core/statistics"
)

// The statistics of graphs read a presence as an edge from its row to its column. They follow igraph's
// defaults, and are NaN wherever igraph's are.
func init() {
	for _, statistic := range []statistics.Statistic{
		statistics.Scalar("transitivity", "fewer triangles than expected", "more triangles than expected", transitivity),
		statistics.Scalar("assortativity", "vertices of unlike degree join more than expected",
			"vertices of like degree join more than expected", assortativity),
		statistics.Scalar("reciprocity", "fewer mutual edges than expected", "more mutual edges than expected", reciprocity),
	} {
		statistic.Needs = statistics.Vertices
		statistics.Register(statistic)
	}
}

func isUndirected(in *statistics.Input) bool { return in.Data.Graph == matrix.Undirected }

// loopAt returns 1 if a vertex has a loop, and otherwise 0.
func loopAt(rows matrix.Matrix, vertex int) int {
	if rows.Has(vertex, vertex) {
		return 1
	}
	return 0
}

// reciprocity is the share of edges whose reverse is an edge too, leaving out loops.
func reciprocity(*work.Task, statistics.Study) statistics.Formula {
	return func(t *work.Task, in *statistics.Input) float64 {
		if isUndirected(in) {
			return 1
		}
		view, loops := in.View(t), 0
		rows := view.Lines(t, matrix.Rows)
		for vertex := range in.Lines(matrix.Rows) {
			loops += loopAt(rows, vertex)
			t.Spend(10)
		}
		return float64(rows.Overlap(t, view.Lines(t, matrix.Cols))-loops) / float64(view.Presences()-loops)
	}
}

// assortativity is the correlation, over the edges, between the out-degree of the first end and the
// in-degree of the second. An undirected edge counts in both directions, even if it is a loop.
func assortativity(t *work.Task, study statistics.Study) statistics.Formula {
	vertices := study.Lines(matrix.Rows)
	buffer, loops := work.Make[uint32](t, vertices), work.Make[int](t, vertices)
	degrees := [2][]int{work.Make[int](t, vertices), work.Make[int](t, vertices)}
	return func(t *work.Task, in *statistics.Input) float64 {
		view := in.View(t)
		rows := view.Lines(t, matrix.Rows)
		for side := range matrix.Side(2) {
			for vertex, total := range view.Totals(t, side) {
				t.Spend(10)
				if isUndirected(in) {
					loops[vertex] = loopAt(rows, vertex)
				}
				degrees[side][vertex] = total + loops[vertex]
			}
		}
		outDegrees, inDegrees := degrees[matrix.Rows], degrees[matrix.Cols]
		meanOut, squaresOut := spreadOverEdges(outDegrees)
		meanIn, squaresIn := spreadOverEdges(inDegrees)
		// Sum the products of the deviations over the edges, grouped by their first end. reached is the
		// sum of the in-degrees at the second ends.
		products := 0.0
		for vertex, degree := range outDegrees {
			reached := loops[vertex] * inDegrees[vertex]
			for _, other := range rows.Row(vertex, buffer) {
				reached += inDegrees[other]
			}
			products += float64((float64(degree) - meanOut) * (float64(reached) - float64(float64(degree)*meanIn)))
			t.Spend(rows.RowCost(0) + 2*degree)
		}
		if squaresOut == 0 || squaresIn == 0 {
			return math.NaN()
		}
		return products / math.Sqrt(squaresOut*squaresIn)
	}
}

// spreadOverEdges returns the mean degree at one end of the edges, and the sum of squares about it.
func spreadOverEdges(degrees []int) (mean, squares float64) {
	edges, sum := 0, 0
	for _, degree := range degrees {
		edges, sum = edges+degree, sum+degree*degree
	}
	mean = float64(sum) / float64(edges)
	for _, degree := range degrees {
		deviation := float64(degree) - mean
		squares += float64(float64(degree) * deviation * deviation)
	}
	return mean, squares
}

// transitivity is the share of the paths of two edges that a third edge closes into a triangle,
// ignoring loops and direction.
//
// The vertices are ranked by degree, and each lists only its neighbours of higher rank, which keeps
// every list short. A triangle is then found exactly once, from its lowest vertex: the highest vertex
// is in both that vertex's list and the list of the middle one.
func transitivity(t *work.Task, study statistics.Study) statistics.Formula {
	// A rank holds the degree above the vertex's number, which breaks ties and fits in this many bits.
	const vertexBits = 31
	vertices := study.Lines(matrix.Rows)
	// The buffer has three parts: for a vertex's row, its column, and their union.
	buffer, isHigher := work.Make[uint32](t, 3*vertices), work.Make[uint8](t, vertices)
	ranks, starts := work.Make[uint64](t, vertices), work.Make[int](t, vertices+1)
	var higher []uint32 // vertex v lists higher[starts[v]:starts[v+1]]
	return func(t *work.Task, in *statistics.Input) float64 {
		view := in.View(t)
		outDegrees, inDegrees := view.Totals(t, matrix.Rows), view.Totals(t, matrix.Cols)
		for vertex := range ranks {
			ranks[vertex] = uint64(outDegrees[vertex]+inDegrees[vertex])<<vertexBits | uint64(vertex)
		}
		rows, cols, maxEdges := view.Lines(t, matrix.Rows), matrix.Matrix(nil), view.Presences()/2
		if !isUndirected(in) {
			cols, maxEdges = view.Lines(t, matrix.Cols), view.Presences()
		}
		higher = work.Resize(t, higher, maxEdges+1)
		paths := 0
		for vertex, rank := range ranks {
			neighbours, listed := rows.Row(vertex, buffer), starts[vertex]
			if cols != nil {
				neighbours = kernel.Merge(buffer[2*vertices:], neighbours, cols.Row(vertex, buffer[vertices:]))
			}
			degree := len(neighbours)
			for _, other := range neighbours {
				other &^= kernel.SharedFlag
				higher[listed] = other
				if int(other) == vertex {
					degree--
				}
				listed += int((rank - ranks[other]) >> 63) // keeps the entry if its rank is higher, without a branch
			}
			starts[vertex+1], paths = listed, paths+degree*(degree-1)/2
			t.Spend(rows.RowCost(0) + 4*degree)
		}
		return 3 * float64(countTriangles(t, starts, higher, isHigher)) / float64(paths)
	}
}

// countTriangles counts the triangles from each vertex's list of higher neighbours. marks has an entry
// for each vertex, and is all 0 before and after.
func countTriangles(t *work.Task, starts []int, higher []uint32, marks []uint8) (triangles int) {
	for vertex := range marks {
		own, cost := higher[starts[vertex]:starts[vertex+1]], 0
		if len(own) < 2 {
			continue
		}
		for _, other := range own {
			marks[other] = 1
		}
		for _, other := range own {
			theirs := higher[starts[other]:starts[other+1]]
			for _, third := range theirs {
				triangles += int(marks[third])
			}
			cost += 10 + len(theirs)
		}
		for _, other := range own {
			marks[other] = 0
		}
		t.Spend(cost)
	}
	return triangles
}
