"""Takes igraph and NetworkX graphs apart into edges, and builds graphs like them."""

import itertools
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import is_instance
from baberuth.errors import BaberuthError


@dataclass
class Parts:
    """What a graph object holds."""

    ends: NDArray[np.int32]  # a row for each edge
    weights: list[Any] | None
    types: list[Any] | None
    names: list[Any] | None
    edge_attributes: set[Any]
    # All but the edges, in plain values. Saved samplers store it, so it is part of the saved format.
    outline: dict[str, Any]

    def fields(self) -> dict[str, Any]:
        """Return the graph as the library takes it."""
        if self.weights is not None and not _are_numbers(self.weights):
            raise BaberuthError("the `weight` of every edge must be a number")
        return {
            "vertices": self.outline["vertices"],
            "directed": self.outline["directed"],
            "from": self.ends[:, 0],
            "to": self.ends[:, 1],
            "weights": None if self.weights is None else np.array(self.weights, np.float64),
            "types": np.array(self.types, np.float64) if self.types and _are_numbers(self.types) else None,
        }


def _are_numbers(values: list[Any]) -> bool:
    return all(issubclass(kind, numbers.Real | np.bool_) for kind in set(map(type, values)))


def is_graph(m: object) -> bool:
    return is_instance(m, "igraph", "Graph") or is_instance(m, "networkx", "Graph")


def take_apart(graph: Any) -> Parts:
    return _from_igraph(graph) if is_instance(graph, "igraph", "Graph") else _from_networkx(graph)


def _ends(pairs: Any, count: int) -> NDArray[np.int32]:
    """Read the edges one at a time, since a list of them takes ten times the memory."""
    return np.fromiter(itertools.chain.from_iterable(pairs), np.int32, 2 * count).reshape(count, 2)


def _from_igraph(graph: Any) -> Parts:
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    outline = {
        "class": type(graph),
        "vertices": graph.vcount(),
        "directed": graph.is_directed(),
        "graph_attributes": {name: graph[name] for name in graph.attributes()},
        "vertex_attributes": attributes,
    }
    ends, on_edges = _ends((edge.tuple for edge in graph.es), graph.ecount()), set(graph.es.attributes())
    weights = graph.es["weight"] if "weight" in on_edges else None
    return Parts(ends, weights, attributes.get("type"), attributes.get("name"), on_edges, outline)


def _from_networkx(graph: Any) -> Parts:
    nodes = {node: dict(attributes) for node, attributes in graph.nodes(data=True)}
    outline = {
        "class": type(graph),
        "vertices": len(nodes),
        "directed": graph.is_directed(),
        "graph_attributes": dict(graph.graph),
        "nodes": nodes,
    }
    number = {node: n for n, node in enumerate(nodes)}
    ends = _ends(((number[u], number[v]) for u, v in graph.edges()), graph.number_of_edges())
    on_edges = {name for _, _, attributes in graph.edges(data=True) for name in attributes}
    # NetworkX itself takes a missing weight for 1.
    weights = [w for _, _, w in graph.edges(data="weight", default=1)] if "weight" in on_edges else None
    types = [attributes.get("bipartite") for attributes in nodes.values()]
    return Parts(ends, weights, types, list(nodes), on_edges, outline)


def build(null: Any, outline: dict[str, Any]) -> Any:
    """Return the graph of a sparse null, given its outline with what the library added to that."""
    cells = null.tocoo()
    keep = cells.row <= cells.col if outline["graph"] == "undirected" else slice(None)
    ends = np.column_stack([outline["rows"][cells.row[keep]], outline["columns"][cells.col[keep]]])
    if outline["from_columns"]:
        ends = ends[:, ::-1]
    weights = cells.data[keep].tolist() if outline["weighted"] else None
    return (_to_networkx if "nodes" in outline else _to_igraph)(ends, weights, outline)


def _to_igraph(ends: NDArray[np.int32], weights: list[Any] | None, outline: dict[str, Any]) -> Any:
    edges = zip(map(int, ends[:, 0]), map(int, ends[:, 1]), strict=True)
    return outline["class"](
        outline["vertices"],
        edges,
        directed=outline["directed"],
        graph_attrs=outline["graph_attributes"],
        vertex_attrs=outline["vertex_attributes"],
        edge_attrs={} if weights is None else {"weight": weights},
    )


def _to_networkx(ends: NDArray[np.int32], weights: list[Any] | None, outline: dict[str, Any]) -> Any:
    graph, nodes = outline["class"](), list(outline["nodes"])
    graph.graph.update(outline["graph_attributes"])
    graph.add_nodes_from(outline["nodes"].items())
    edges = ((nodes[u], nodes[v]) for u, v in ends.tolist())
    if weights is None:
        graph.add_edges_from(edges)
    else:
        graph.add_weighted_edges_from((*edge, weight) for edge, weight in zip(edges, weights, strict=True))
    return graph
