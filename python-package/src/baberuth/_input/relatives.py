"""Turns a tree or distances into the options of a test. The library checks and matches them."""

import math
import os
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from baberuth._input.frames import is_instance
from baberuth._input.names import texts_of
from baberuth._input.reader import Input
from baberuth._input.tables import as_numbers, side_table
from baberuth._library.arguments import describe, one_string
from baberuth._library.records import ask
from baberuth.errors import BaberuthError

_HIERARCHY = "scipy.cluster.hierarchy"
_Node = tuple[Iterable[Any], Any, Any]
"""The children, the label and the length of a library's node."""


def complete_design(design: dict[str, Any], data: Input, model: str | None = None) -> dict[str, Any]:
    """Add to a test's options a data object's side, and the names that other options are matched to."""
    own_side = None if "species" in design else data.template.species
    design = {"species": own_side} | design
    has_relatives = design.keys() & {"newick", "tips", "distances", "traits"}
    if own_side and has_relatives:
        ask("check_side", species=own_side, model=model)
    if not has_relatives and not design.keys() & {"groups", "among", "among_flags", "own"}:
        return design | (data.line_fields() if data.shape[0] == data.shape[1] else {})  # those of a graph
    # pandas numbers the lines that have no names. Such numbers may match a tree's tips or the values of a
    # statistic, but must not stop distances or traits from going by position.
    return design | data.line_fields(
        None if design.keys() & {"distances", "traits"} else (data.template.rows, data.template.columns)
    )


def tree_fields(tree: Any) -> dict[str, Any]:
    if isinstance(tree, str | bytes | os.PathLike):
        return {"newick": one_string(os.fsdecode(tree), "tree")}
    if is_instance(tree, "skbio", "TreeNode"):
        return _branches(tree, lambda node: (node.children, node.name, node.length))
    if is_instance(tree, "dendropy", "Tree"):
        return _branches(tree.seed_node, _dendropy_node, is_rooted=bool(tree.is_rooted))
    if any(is_instance(tree, "Bio.Phylo.BaseTree", name) for name in ("Tree", "Clade")):
        return _branches(tree.root, _biopython_node, is_rooted=getattr(tree, "rooted", False))
    is_linkage = getattr(tree, "shape", ())[1:] == (4,) or is_instance(tree, _HIERARCHY, "ClusterNode")
    raise BaberuthError(
        f"`tree` must be Newick text or a tree from scikit-bio, DendroPy or Biopython, not {describe(tree)}"
        + is_linkage * "; a linkage has no names, so pass skbio.TreeNode.from_linkage_matrix(linkage, names)"
    )


def _dendropy_node(node: Any) -> _Node:
    return node.child_nodes(), node.label if node.taxon is None else node.taxon.label, node.edge_length


def _biopython_node(node: Any) -> _Node:
    return node.clades, node.name, node.branch_length


def _branches(root: Any, read: Callable[[Any], _Node], *, is_rooted: bool = False) -> dict[str, Any]:
    """Number the nodes as Newick text has them. The libraries' own walks can overflow the stack."""
    parents: list[int] = []
    lengths, tips = [], []
    waiting, seen = [(root, -1)], set()
    while waiting:
        node, parent = waiting.pop()
        if id(node) in seen:
            raise BaberuthError("the tree is malformed: a node has more than one parent")
        seen.add(id(node))
        children, label, length = read(node)
        below = [(child, len(parents)) for child in children]
        parents.append(parent)
        lengths.append(math.nan if length is None else length)
        waiting += reversed(below)
        if not below:
            tips.append(label)
    return {
        "branch_from": np.array(parents[1:], np.int64),
        "branch_to": np.arange(1, len(parents)),
        "branch_length": as_numbers(lengths[1:], "the lengths of the tree"),
        "tips": texts_of(tips),
        "rooted": bool(is_rooted) or read(root)[2] is not None,
    }


def distance_fields(distances: Any) -> dict[str, Any]:
    if is_instance(distances, "skbio", "DistanceMatrix"):
        cells, rows, columns = as_numbers(distances.data, "`distances`"), None, texts_of(distances.ids)
    else:
        cells, rows, columns = side_table(distances, "distances")
    return {
        "distances": cells,
        "distances_shape": None if cells.ndim == 1 else np.array(cells.shape, np.int64),
        "distances_rows": rows,
        "distances_columns": columns,
    }
