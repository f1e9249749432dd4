import pickle

import baberuth
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, babe_ruth, matrix_statistics, null_test, shuffle_matrix
from scipy import sparse

NAMES = ["transitivity", "assortativity", "reciprocity"]


def random_graph(directed, seed=1, vertices=25, chance=0.2):
    cells = np.random.default_rng(seed).random((vertices, vertices)) < chance
    edges = np.argwhere(cells if directed else np.triu(cells)).tolist()
    names = {"name": [f"v{n}" for n in range(vertices)], "size": list(range(vertices))}
    return igraph.Graph(vertices, edges, directed, graph_attrs={"title": "web"}, vertex_attrs=names)


def cells_of(graph):
    cells = np.zeros((graph.vcount(),) * 2, int)
    cells[tuple(np.transpose(graph.get_edgelist()))] = 1
    return cells if graph.is_directed() else cells | cells.T


def by_igraph(graph):
    return [graph.transitivity_undirected(), graph.assortativity_degree(), graph.reciprocity()]


@pytest.mark.parametrize("directed", [False, True])
def test_a_null_graph_keeps_degrees_loops_and_attributes(directed):
    graph = random_graph(directed)
    null = shuffle_matrix(graph, seed=1)
    assert (null.indegree(), null.outdegree()) == (graph.indegree(), graph.outdegree())
    assert (null.is_directed(), null["title"], null.vs["size"]) == (directed, "web", graph.vs["size"])
    assert np.diag(cells_of(null)).tolist() == np.diag(cells_of(graph)).tolist() != [0] * 25
    assert not null.has_multiple()
    assert (cells_of(null) != cells_of(graph)).any()


@pytest.mark.parametrize("model", ["directed", "undirected"])
def test_every_form_of_a_graph_gives_the_same_nulls(model):
    graph = random_graph(model == "directed")
    cells, nulls = cells_of(graph), babe_ruth(graph, 5, seed=1)
    other = nx.from_numpy_array(cells, create_using=nx.DiGraph if model == "directed" else nx.Graph)
    for data in (cells, sparse.csc_array(cells), pd.DataFrame(cells), other):
        assert (babe_ruth(data, 5, model=model, seed=1) == nulls).all()
    assert (nx.to_numpy_array(shuffle_matrix(other, seed=1)) == nulls[0]).all()
    assert (cells_of(babe_ruth(graph, 5, seed=1, output="list")[4]) == nulls[4]).all()
    sampler = pickle.loads(pickle.dumps(baberuth.NullSampler(graph, seed=1, output="list")))
    assert (cells_of(sampler[4]) == nulls[4]).all()


@pytest.mark.parametrize("directed", [False, True])
def test_statistics_equal_those_of_igraph(directed):
    for seed, chance in enumerate([0, 0.01, 0.1, 0.5, 1]):
        graph = random_graph(directed, seed, chance=chance)
        assert list(matrix_statistics(graph, NAMES)) == pytest.approx(
            by_igraph(graph), nan_ok=True, abs=1e-12
        )
    graph = random_graph(directed)
    built_in, own = (null_test(graph, statistic, 30, seed=1) for statistic in (NAMES, by_igraph))
    assert built_in.simulated == pytest.approx(own.simulated, abs=1e-12)
    assert built_in.model == ("directed" if directed else "undirected")


def test_weights_travel_with_abundances():
    graph = nx.karate_club_graph()
    with pytest.warns(baberuth.CountsWarning, match="weights of the edges were ignored"):
        bare = shuffle_matrix(graph, seed=1)
    null = shuffle_matrix(graph, abundances=True, seed=1)
    assert (set(null.edges), dict(null.nodes(data=True))) == (set(bare.edges), dict(graph.nodes(data=True)))
    assert not nx.get_edge_attributes(bare, "weight")
    weights = [sorted(nx.get_edge_attributes(g, "weight").values()) for g in (null, graph)]
    assert weights[0] == weights[1]
    ring = igraph.Graph.Ring(6)
    ring.es["weight"], ring.es["colour"] = [0.5, 1, 2, 3, 4, 5], "red"
    with pytest.warns(baberuth.AttributesWarning, match='"colour"'):
        assert sorted(shuffle_matrix(ring, abundances=True).es["weight"]) == ring.es["weight"]
    ring.es[1]["weight"] = 0
    with pytest.raises(BaberuthError, match="from vertex 1 to vertex 2 has 0"):
        babe_ruth(ring, abundances=True)


def test_a_bipartite_graph_gets_fixed_margins():
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    cells = nx.bipartite.biadjacency_matrix(graph, women, events).toarray()
    null = shuffle_matrix(graph, seed=1)
    assert (nx.bipartite.biadjacency_matrix(null, women, events) == shuffle_matrix(cells, seed=1)).all()
    assert null_test(graph, "nodf", 20, seed=1).model == "margins"
    square = igraph.Graph.Bipartite([1, 0, 1, 0], [(0, 1), (2, 3)], directed=True)
    assert {tuple(sorted(shuffle_matrix(square, seed=s).get_edgelist())) for s in range(20)} == {
        ((0, 1), (2, 3)),
        ((0, 3), (2, 1)),
    }
    with pytest.raises(BaberuthError, match="not bipartite"):
        null_test(pickle.loads(pickle.dumps(baberuth.NullSampler(square))), "transitivity")
    graph.add_edge(*women[:2])
    with pytest.raises(BaberuthError, match='vertex "Evelyn Jefferson" and vertex "Laura Mandeville"'):
        shuffle_matrix(graph)
    assert dict(shuffle_matrix(graph, model="undirected").degree) == dict(graph.degree)


def test_strata_and_masks_apply_to_vertices():
    graph = random_graph(directed=False)
    cells, groups, mask = cells_of(graph), np.arange(25) % 2, np.eye(25, k=1, dtype=bool)
    for null in babe_ruth(graph, 10, strata=groups, fixed_cells=mask, seed=1):
        assert (null == null.T).all()
        assert (null[mask] == cells[mask]).all()
        assert (null @ groups == cells @ groups).all()
        assert (null != cells).any()


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (nx.MultiGraph(["ab", "bc", "ba"]), {}, 'more than one edge from vertex "a" to vertex "b"'),
        (igraph.Graph([(1, 0), (1, 0)], directed=True), {}, "more than one edge from vertex 1 to vertex 0"),
        (nx.Graph(), {}, "from 1 to .* vertices, not 0"),
        (nx.Graph([(0, 1, {"weight": "far"})]), {}, "must be a number"),
        (nx.path_graph(4), {"model": "directed"}, 'is undirected, so it cannot take model "directed"'),
        (nx.path_graph(4), {"model": "margins"}, "pass its adjacency matrix"),
        (nx.path_graph(4), {"abundances": "rows"}, 'use "anywhere"'),
        (nx.path_graph(4), {"method": "swap"}, '`method` must be one of "global"'),
        (nx.path_graph(4), {"column_strata": [0, 0, 1, 1]}, "leave `column_strata` out"),
        (np.eye(3, k=1), {"model": "undirected"}, "row 0, column 1 differs from that at row 1, column 0"),
        ([[0, 2], [3, 0]], {"model": "undirected", "abundances": True}, "row 0, column 1 differs"),
        (np.eye(3, 4), {"model": "directed"}, "needs a square matrix"),
        (pd.DataFrame(np.eye(2), ["a", "b"], ["b", "a"]), {"model": "directed"}, "different orders"),
    ],
)
def test_bad_graphs_say_why(data, options, message):
    with pytest.raises(BaberuthError, match=message):
        babe_ruth(data, **options)


def test_a_graph_that_its_degrees_settle_warns():
    with pytest.warns(baberuth.FrozenWarning, match="no other graph has these degrees"):
        assert set(shuffle_matrix(nx.star_graph(4)).edges) == set(nx.star_graph(4).edges)
    with pytest.raises(BaberuthError, match="counted only by their totals"):
        baberuth.count_matrices(nx.star_graph(4))
