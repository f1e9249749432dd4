import io
import json
import re
import warnings
from pathlib import Path

import baberuth
import numpy as np
import pandas as pd
import polars as pl
import pytest
from baberuth import BaberuthError, babe_ruth, shuffle_matrix
from numpy.testing import assert_array_equal
from scipy import sparse

CASES = json.loads((Path(__file__).parents[2] / "bindings/conformance/tables.json").read_text("utf-8"))


def with_notices(m, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("ignore", baberuth.FrozenWarning)
        return babe_ruth(m, **options)[0], [str(w.message) for w in caught]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_tables_give_the_results_and_words_that_r_gives(case, library):
    text = io.StringIO(case["csv"])
    frame = pd.read_csv(text) if library == "pandas" else pl.read_csv(text, null_values="NA")
    if library == "polars" and "Inf" in case["csv"]:
        frame = frame.with_columns(pl.col("b").cast(float))
    if "error" in case:
        with pytest.raises(BaberuthError, match=re.escape(case["error"])):
            babe_ruth(frame)
        return
    null, notices = with_notices(frame, output="list")
    assert null.to_numpy().sum() == case["presences"]
    assert all(want in got for want, got in zip(case.get("notices", []), notices, strict=True))
    if library == "pandas" and "rows" in case:
        assert null.index.map(str).tolist() == case["rows"]


@pytest.mark.parametrize("dtype", [*"?bBhHiIlLefdgFD", ">i4", ">f8", ">u2"])
def test_nulls_have_the_dtype_of_the_data(m, dtype):
    nulls = babe_ruth(m.astype(dtype), 5, seed=1)
    assert nulls.dtype == np.dtype(dtype)
    assert_array_equal(nulls, babe_ruth(m, 5, seed=1))


def field_of_records(m):
    records = np.zeros(m.shape, [("flag", "u1"), ("cell", "i4")])
    records["cell"] = m
    return records["cell"]


def named(m):
    return pd.DataFrame(m, list("abcdefgha"), ["松"] * 12)


CONTAINERS = [
    np.asfortranarray,
    lambda m: np.flip(np.flip(m).copy()),
    lambda m: np.repeat(m, 3, axis=1)[:, ::3],
    lambda m: np.broadcast_to(m, m.shape),
    field_of_records,
    lambda m: np.ma.array(m, mask=False),
    lambda m: m.view(np.matrix),
    np.ndarray.tolist,
    named,
    lambda m: named(m).astype("Int8"),
    lambda m: pd.DataFrame(m).astype({0: "boolean", 1: float, 2: bool}),
    lambda m: pd.DataFrame(m).assign(site=list("abcdefghi"))[["site", *range(12)]],
    lambda m: pd.DataFrame(m).astype(pd.SparseDtype(int, 0)),
    lambda m: (
        pl.DataFrame(m).cast({"column_1": pl.Boolean}).insert_column(0, pl.Series("site", list("abcdefghi")))
    ),
    *(
        getattr(sparse, f"{f}_{kind}")
        for f in ["csr", "csc", "coo", "lil", "dok", "bsr"]
        for kind in ["array", "matrix"]
    ),
]


@pytest.mark.parametrize("contain", CONTAINERS)
def test_every_container_gives_the_same_null_in_its_own_type(m, contain):
    null = babe_ruth(m, seed=1)[0]
    assert_array_equal(babe_ruth(contain(m), seed=1)[0], null)
    got, want = shuffle_matrix(contain(m), seed=1), contain(null)
    assert type(got) is type(want)
    if hasattr(got, "equals"):
        assert got.equals(want)
    else:
        assert_array_equal(*(x.toarray() if sparse.issparse(x) else x for x in (got, want)))


def test_sparse_input_is_never_made_dense_or_changed():
    lines = np.arange(500) * 2000
    huge = sparse.coo_array((np.ones(500), (lines, lines)), (10**6, 10**6))
    assert_array_equal(shuffle_matrix(huge).sum(axis=0), huge.sum(axis=0))
    untidy = sparse.csr_array(([1, 0, 1], [2, 0, 1], [0, 2, 3]), (2, 3))
    assert babe_ruth(untidy)[0].sum(0).tolist() == [0, 1, 1]
    assert untidy.indices.tolist() == [2, 0, 1]
    untidy.indices[0] = 7
    with pytest.raises(BaberuthError, match="malformed"):
        babe_ruth(untidy)


@pytest.mark.parametrize(
    ("m", "message"),
    [
        ("birds.csv", "reads no files"),
        (Path("birds.csv"), "reads no files"),
        (None, "two dimensions"),
        ([1, 0], "1 dimensional"),
        ([[1, 0], [1]], "same length"),
        ([[1, None], [0, 1]], "1 cell is missing .* row 0, column 1.*fillna"),
        ([[1, "?"], [0, 1]], r'"\?" at row 0, column 1'),
        (np.ma.array(np.eye(2), mask=[[0, 0], [1, 0]]), "missing .* row 1, column 0"),
        (np.array([[1, -1]], np.int8), "negative"),
        (np.array([[1j]]), "not complex"),
        (np.zeros((0, 3)), "0 x 3"),
        (pd.DataFrame(), "0 x 0"),
        (pd.DataFrame({"a": [1, None], "b": [0, 1]}, dtype="Int64"), 'missing .* row 1, column "a"'),
        (pd.DataFrame({"site": ["a", "a"], "species": ["u", "v"]}), "crosstab"),
    ],
)
def test_what_is_not_a_matrix_of_numbers_gets_a_remedy(m, message):
    with pytest.raises(BaberuthError, match=message):
        babe_ruth(m)


def test_files_as_people_save_them(real_data):
    def read(file, **options):
        return pd.read_csv(real_data / "as_saved" / file, **options)

    def check(frame, size, *wanted):
        null, notices = with_notices(frame)
        assert (*null.shape, null.sum()) == size
        assert all(re.search(want, got) for want, got in zip(wanted, notices, strict=True))

    check(read("wol_M_SD_001.csv"), (7, 21, 50), "counts")
    check(read("BirdSpecies.csv"), (10, 28, 196))
    check(read("jordano_sdw01_adj_vis.csv", comment="#"), (26, 36, 236), "counts")
    riau, haila = read("riau_birds_2021.csv"), read("haila1983_birds.csv")
    otus = read("GP_otu_table_rand_short.txt.gz", sep="\t", skiprows=1)
    for frame, text in [(riau, "Scientific Name.*Endemic"), (otus, "Consensus Lineage")]:
        with pytest.raises(BaberuthError, match=text):
            babe_ruth(frame)
    riau = riau.drop(columns=riau.columns[1:3])
    assert "total number of species" in with_notices(riau)[1][-1]
    check(riau[:-1], (322, 94, 2968))
    check(haila, (73, 44, 783), "blank row", "Area.*sp.r")
    check(haila[:71], (71, 44, 695))
    check(otus.iloc[:, :-1], (500, 28, 3093), "counts")
