package query

import (
	"slices"

	"baberuth/core/base/fault"
	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
)

// graph is a host's graph object, and where its vertices lie in its matrix.
type graph struct {
	kind     matrix.Graph
	directed bool
	from, to []int32
	weights  []float64 // nil unless they are kept

	isColumn []bool     // for each vertex of a bipartite graph
	place    []int32    // each vertex's number among the rows, or among the columns
	vertices [2][]int32 // the vertex of each row, and of each column
}

// readGraph turns a list of edges into a compressed matrix. docs/c-abi.md has the fields.
func readGraph(t *work.Task, given record.Record) record.Record {
	given.Allow(t, "vertices", "from", "to", "directed", "weights", "types", "by_columns", "model", "abundances", "attributes")
	g := &graph{directed: given.Flag(t, "directed"), from: given.Words(t, "from"), to: given.Words(t, "to")}
	count, weights, types := given.Whole(t, "vertices", 0), given.Numbers(t, "weights"), given.Numbers(t, "types")
	if count < 1 || count > matrix.MaxLines {
		t.Fail(fault.Data, "the graph must have from 1 to %d vertices, not %d", matrix.MaxLines, count)
	}
	isStray := func(vertex int32) bool { return vertex < 0 || int(vertex) >= count }
	if len(g.to) != len(g.from) || weights != nil && len(weights) != len(g.from) || types != nil && len(types) != count ||
		slices.ContainsFunc(g.from, isStray) || slices.ContainsFunc(g.to, isStray) {
		t.Fail(fault.Argument, "the graph is malformed: its edges, weights and types do not fit its vertices")
	}
	g.chooseKind(t, given.Text(t, "model", ""), types)
	o, _ := sampler.ReadOptions(t, model.Options{Model: model.DefaultFor(g.kind)}, given).Resolve(t)
	g.placeVertices(t, count)
	g.readWeights(t, weights, o.Abundances != model.Presences)
	if lost := given.Texts(t, "attributes"); len(lost) > 0 {
		t.Notify(fault.Attributes, "the edges of a null are new, so they do not have the attributes %s", fault.List(lost, fault.Quote))
	}
	side := matrix.Rows
	if given.Flag(t, "by_columns") {
		side = matrix.Cols
	}
	return append(g.compress(t, side), record.Of("graph", matrix.GraphNames[g.kind]), record.Of("rows", g.vertices[matrix.Rows]...),
		record.Of("columns", g.vertices[matrix.Cols]...), record.Of("from_columns", g.pointsFromColumns()))
}

// chooseKind takes a graph for bipartite if its vertices are of the types 0 and 1, unless the model says otherwise.
func (g *graph) chooseKind(t *work.Task, modelName string, types []float64) {
	if g.kind = matrix.Undirected; g.directed {
		g.kind = matrix.Directed
	}
	own := model.DefaultFor(g.kind)
	isTyped := slices.Contains(types, 0) && slices.Contains(types, 1) && !slices.ContainsFunc(types, func(x float64) bool { return x != 0 && x != 1 })
	if modelName == own || modelName == "" && !isTyped {
		return
	}
	if modelName != "" && (model.Find(t, modelName).Graph != matrix.NoGraph || !isTyped) {
		t.Fail(fault.Argument, "the graph is %s, so it cannot take model %q; leave `model` out, or pass its adjacency matrix", own, modelName)
	}
	g.kind, g.isColumn = matrix.Bipartite, work.Make[bool](t, len(types))
	for vertex, own := range types {
		g.isColumn[vertex] = own == 1
	}
	for n, from := range g.from {
		if t.Spend(5); g.isColumn[from] == g.isColumn[g.to[n]] {
			t.Fail(fault.Data, "the graph's vertices have two types, as in a bipartite graph, but vertex #%d and vertex #%d are of "+
				"one type and are joined; to ignore the types, pass model = %q", from, g.to[n], own)
		} else if g.directed && g.isColumn[from] != g.pointsFromColumns() {
			t.Fail(fault.Data, "the edges of a bipartite graph must all point from one type to the other, but that from vertex #%d "+
				"to vertex #%d points back; make the graph undirected, or pass model = %q with the types as both strata", from, g.to[n], own)
		}
	}
}

func (g *graph) pointsFromColumns() bool {
	return g.kind == matrix.Bipartite && g.directed && len(g.from) > 0 && g.isColumn[g.from[0]]
}

func (g *graph) placeVertices(t *work.Task, count int) {
	g.place = work.Make[int32](t, count)
	for vertex := range g.place {
		side := matrix.Rows
		if g.kind == matrix.Bipartite && g.isColumn[vertex] {
			side = matrix.Cols
		}
		g.place[vertex], g.vertices[side] = int32(len(g.vertices[side])), work.Append(t, g.vertices[side], int32(vertex))
		t.Spend(10)
	}
	if g.kind != matrix.Bipartite {
		g.vertices[matrix.Cols] = g.vertices[matrix.Rows]
	}
}

func (g *graph) readWeights(t *work.Task, weights []float64, keep bool) {
	if !keep {
		if slices.ContainsFunc(weights, func(weight float64) bool { return weight != 1 }) {
			t.Notify(fault.Counts, "the weights of the edges were ignored, and the nulls have none unless you set `abundances`")
		}
		return
	}
	if n := slices.IndexFunc(weights, func(weight float64) bool { return !(weight > 0 && weight < matrix.MaxValue) }); n >= 0 {
		t.Fail(fault.Data, "weights that are kept must be above 0 and below 2^53, but the edge from vertex #%d to vertex #%d has %g",
			g.from[n], g.to[n], weights[n])
	}
	g.weights = weights
}

// eachCell visits the cells of each edge, as a row and a column.
func (g *graph) eachCell(t *work.Task, visit func(cell [2]int32, edge int)) {
	for n, from := range g.from {
		to := g.to[n]
		if g.kind == matrix.Bipartite && g.isColumn[from] {
			from, to = to, from
		}
		if visit([2]int32{g.place[from], g.place[to]}, n); g.kind == matrix.Undirected && from != to {
			visit([2]int32{to, from}, n)
		}
		t.Spend(20)
	}
}

// compress returns the matrix in compressed sparse form, by rows or by columns, and fails if an edge is repeated.
func (g *graph) compress(t *work.Task, side matrix.Side) record.Record {
	lines := len(g.vertices[side])
	starts := work.Make[int64](t, lines+1)
	g.eachCell(t, func(cell [2]int32, _ int) { starts[cell[side]+1]++ })
	for line := range lines {
		starts[line+1] += starts[line]
	}
	indices, next, values := work.Make[int32](t, int(starts[lines])), work.Append(t, nil, starts...), []float64(nil)
	if g.weights != nil {
		values = work.Make[float64](t, len(indices))
	}
	g.eachCell(t, func(cell [2]int32, edge int) {
		if indices[next[cell[side]]] = cell[side.Other()]; values != nil {
			values[next[cell[side]]] = g.weights[edge]
		}
		next[cell[side]]++
	})
	lastLine := work.Make[int](t, len(g.vertices[side.Other()])) // for each index, 1 + the last line that had it
	for line := range lines {
		own := indices[starts[line]:starts[line+1]]
		for _, index := range own {
			if lastLine[index] == line+1 {
				g.failOnRepeat(t, side, int32(line), index)
			}
			lastLine[index] = line + 1
		}
		if t.Spend(20 * len(own)); values == nil { // sorted lines of presences load fastest
			slices.Sort(own)
		}
	}
	compressed := record.Record{record.Of("starts", starts...), record.Of("indices", indices...)}
	if values != nil {
		compressed = append(compressed, record.Of("values", values...))
	}
	return compressed
}

func (g *graph) failOnRepeat(t *work.Task, side matrix.Side, line, index int32) {
	var ends [2]int32
	ends[side], ends[side.Other()] = g.vertices[side][line], g.vertices[side.Other()][index]
	if g.pointsFromColumns() || !g.directed && ends[0] > ends[1] {
		slices.Reverse(ends[:])
	}
	t.Fail(fault.Data, "the graph has more than one edge from vertex #%d to vertex #%d; merge repeated edges, "+
		"and keep their number as a weight if it matters", ends[0], ends[1])
}
