"""Turns a tree or distances into the options of a test. The library checks and matches them."""

import math
import os
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import from_pandas, from_polars, is_instance
from baberuth._input.load import Input
from baberuth._input.names import own_names, texts_of
from baberuth._library.arguments import describe, one_string, quoted
from baberuth.errors import BaberuthError

_Node = tuple[Iterable[Any], Any, Any]
"""The children, the label and the length of a library's node."""


def relatives_from(tree: Any, distances: Any) -> dict[str, Any]:
    return ({} if tree is None else tree_fields(tree)) | (
        {} if distances is None else _distance_fields(distances)
    )


def with_matrix_names(design: dict[str, Any], data: Input) -> dict[str, Any]:
    """Return a test's options, with the names that any tree or distances are matched to."""
    if not design.keys() & {"newick", "tips", "distances"}:
        return design
    # pandas numbers the lines that have no names. Such numbers may match a tree's tips, but must
    # not stop distances from going by position.
    rows, columns = data.names if "distances" in design else (data.likeness.rows, data.likeness.columns)
    return design | {"row_names": texts_of(rows), "column_names": texts_of(columns)}


def tree_fields(tree: Any) -> dict[str, Any]:
    if isinstance(tree, str | bytes | os.PathLike):
        return {"newick": one_string(os.fsdecode(tree), "tree")}
    if is_instance(tree, "skbio", "TreeNode"):
        return _branches(tree, lambda node: (node.children, node.name, node.length))
    if is_instance(tree, "dendropy", "Tree"):
        return _branches(tree.seed_node, _dendropy_node)
    if any(is_instance(tree, "Bio.Phylo.BaseTree", name) for name in ("Tree", "Clade")):
        return _branches(tree.root, lambda node: (node.clades, node.name, node.branch_length))
    raise BaberuthError(
        f"`tree` must be Newick text or a tree from scikit-bio, DendroPy or Biopython, not {describe(tree)}"
    )


def _dendropy_node(node: Any) -> _Node:
    return node.child_nodes(), node.label if node.taxon is None else node.taxon.label, node.edge_length


def _branches(root: Any, read: Callable[[Any], _Node]) -> dict[str, Any]:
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
        "branch_length": _numbers(lengths[1:], "the lengths of the tree"),
        "tips": texts_of(tips),
    }


def _distance_fields(distances: Any) -> dict[str, Any]:
    if is_instance(distances, "skbio", "DistanceMatrix"):
        cells, rows, columns = _numbers(distances.data, "`distances`"), None, texts_of(distances.ids)
    else:
        cells, rows, columns = labelled_cells(distances, "`distances`")
    return {
        "distances": cells,
        "distances_shape": None if cells.ndim == 1 else np.array(cells.shape, np.int64),
        "distances_rows": rows,
        "distances_columns": columns,
    }


def labelled_cells(
    table: Any, what: str, width: int | None = None
) -> tuple[NDArray[np.float64], list[str] | None, list[str] | None]:
    """Return the numbers, row names and column names of a table of that width, or else a square one.

    A data frame's first column gives the row names if it is text, or is one more than there should be.
    """
    is_pandas = is_instance(table, "pandas", "DataFrame")
    if not is_pandas and not is_instance(table, "polars", "DataFrame"):
        return _numbers(table, what), None, None
    rows, headers = (own_names(table.index), own_names(table.columns)) if is_pandas else (None, table.columns)
    columns = from_pandas(table) if is_pandas else from_polars(table)
    with_text = [j for j, text in enumerate(columns.text) if text is not None and any(text)]
    first = int(table.shape[1] == 1 + (len(table) if width is None else width) or 0 in with_text)
    if with_text and (with_text[-1] > 0 or table.shape[1] == 1):
        raise BaberuthError(
            f"{what} must hold only numbers after any first column of names, but the column "
            f"{quoted(table.columns[with_text[-1]])} has text; check how the file was read"
        )
    if first:
        rows = table.iloc[:, 0] if is_pandas else table.to_series(0)
    cells = _numbers(columns.numbers[:, first:], what)
    return cells, texts_of(rows), texts_of(None if headers is None else headers[first:])


def _numbers(values: Any, what: str) -> NDArray[np.float64]:
    try:
        numbers = np.ma.filled(np.ma.asarray(values, np.float64), math.nan)
    except (TypeError, ValueError):
        numbers = None
    if numbers is None or numbers.ndim == 0:
        raise BaberuthError(f"{what} must be an array or a data frame of numbers, not {describe(values)}")
    return np.asarray(numbers)
