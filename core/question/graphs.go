package question

import (
	"fmt"

	"baberuth/core/base/work"
	"baberuth/core/host/record"
	"baberuth/core/matrix"
	"baberuth/core/model"
	"baberuth/core/sampler"
	"baberuth/core/statistics"
)

// ReadsGraph reports whether any of those statistics is one of graphs.
func ReadsGraph(names []string) bool { return anyNeeds(names, statistics.Vertices) }

func needsGraph(s statistics.Statistic) bool { return s.Needs.Any(statistics.Vertices) }

// graphFor returns the kind of graph whose model is the default for a matrix with that purpose. It is NoGraph
// where the call has options that such a model would refuse, and noGraphs then warns.
func graphFor(t *work.Task, data *matrix.Data, given record.Record) matrix.Graph {
	shape := data.Shape()
	if !given.Flag(t, "draws") || !ReadsGraph(given.Texts(t, "statistic")) || shape[matrix.Rows] != shape[matrix.Cols] {
		return matrix.NoGraph
	}
	graph := graphOf(t, data)
	if given.Text(t, "method", model.DefaultMethod) != model.DefaultMethod ||
		graph == matrix.Undirected && given.Flag(t, "has_column_strata") ||
		!work.Succeeds(func(t *work.Task) { sampler.ReadModel(t, given, graph) }) {
		return matrix.NoGraph
	}
	return graph
}

func graphOf(t *work.Task, square *matrix.Data) matrix.Graph {
	if model.AsymmetricCell(t, square) == nil {
		return matrix.Undirected
	}
	return matrix.Directed
}

func noGraphs(t *work.Task, q Question) string {
	kind, ofGraphs := q.model(t), q.those(needsGraph)
	if ofGraphs == "" || kind.Graph != matrix.NoGraph {
		return ""
	}
	return fmt.Sprintf("the matrix is a graph to %s, but the nulls of model %q are not graphs like it, since they gain "+
		"loops and lose any symmetry; use model = %q", ofGraphs, kind.Name, model.DefaultFor(graphOf(t, q.Study.Data)))
}
