"""Distances, masks and coordinates are read from files as the data is."""

import io
import tracemalloc
import warnings

import baberuth
import numpy as np
import pandas as pd
import polars as pl
import pyarrow.csv
import pytest
from baberuth import BaberuthError, TooLargeError, babe_ruth, matrix_statistics
from baberuth._input.tables import side_table
from scipy.spatial.distance import pdist, squareform

RNG = np.random.default_rng(1)
M = pd.DataFrame(RNG.random((7, 6)) < 0.5, [f"plot{k}" for k in range(7)], list("abcdef")).astype(int)
PLACES = pd.DataFrame(RNG.random((6, 2)).round(3), M.columns, ["x", "y"])
TABLES = {
    "distances": (
        pd.DataFrame(squareform(pdist(PLACES)).round(3), M.columns, M.columns),
        lambda table: matrix_statistics(M, "beta_mpd", distances=table).tolist(),
    ),
    "mask": (
        pd.DataFrame(np.eye(7, 6, dtype=int), M.index, M.columns)[::-1],
        lambda table: babe_ruth(M, 3, seed=1, fixed_cells=table).tolist(),
    ),
    "coordinates": (PLACES, lambda table: [np.array(x).tolist() for x in side_table(table, "coordinates")]),
}
READERS = {
    "pandas": lambda text: pd.read_csv(io.StringIO(text)),
    "index_col": lambda text: pd.read_csv(io.StringIO(text), index_col=0),
    "polars": lambda text: pl.read_csv(text.encode()),
    "pyarrow": lambda text: pyarrow.csv.read_csv(io.BytesIO(text.encode())),
}
each_table = pytest.mark.parametrize(("table", "use"), TABLES.values(), ids=TABLES)


@each_table
@pytest.mark.parametrize("read", READERS.values(), ids=READERS)
def test_blank_lines_are_dropped_with_a_note(table, use, read):
    lines, blank = table.to_csv().splitlines(), "," * table.shape[1]
    assert use(read("\n".join(lines))) == use(table)
    for changed in ([line + "," for line in lines], [*lines[:3], blank, *lines[3:], blank]):
        with pytest.warns(baberuth.BlankWarning, match="dropped . blank"):
            assert use(read("\n".join(changed))) == use(table)


@each_table
def test_a_misread_file_is_explained(table, use):
    read = READERS["pandas"]
    for frame, words in [
        (read(table.to_csv(sep=";")), "separated by semicolons"),
        (pd.read_csv(io.StringIO((table + 0.5).to_csv(sep=";", decimal=",")), sep=";"), "decimal commas"),
        (read("Title" + "," * table.shape[1] + "\n" + table.to_csv()), "look like a title"),
    ]:
        with pytest.raises(BaberuthError, match=words):
            use(frame)


def test_a_dense_mask_is_not_copied():
    m = np.zeros((2000, 1000), bool)
    for mask in (~m, np.asfortranarray(~m)):
        tracemalloc.start()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", baberuth.FrozenWarning)
            assert baberuth.NullSampler(m, fixed_cells=mask).fixed_count == m.size
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < m.size


@pytest.mark.parametrize("value", [True, 1, 1.0, np.float32(1)])
def test_a_copy_that_would_not_fit_is_refused(value):
    huge = np.broadcast_to(value, (10**6, 10**6))
    for options in ({"fixed_cells": huge}, {"distances": huge}):
        with pytest.raises(TooLargeError, match="a dense copy of"):
            baberuth.site_test(M, "mpd", **{"distances": TABLES["distances"][0]} | options)


def test_names_that_differ_by_spaces_or_case_are_pointed_out():
    with pytest.raises(BaberuthError, match=r'differ only by spaces.*" A" for "a"'):
        babe_ruth(M, fixed_cells=(M > 1).rename(columns={"a": " A"}))


def test_a_mask_from_a_table_with_a_stored_index_fits_it():
    frame = pl.DataFrame({"a": [1, None, 0], "b": [0, 1, 1], "c": [1, 0, 1], "__index_level_0__": [2, 5, 7]})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        null = babe_ruth(frame, fixed_cells=frame.select(pl.all().is_null()))[0]
    assert np.argwhere(null.mask).tolist() == [[1, 0]]
