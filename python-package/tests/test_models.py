import base64
import csv
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse as sp
from baberuth import (
    BaberuthError,
    BiasWarning,
    CountsWarning,
    NullSampler,
    babe_ruth,
    mixing_trace,
    null_test,
    pair_test,
    shuffle_matrix,
)
from numpy.testing import assert_array_equal

HERE = Path(__file__).parent
GOLDEN = (HERE.parents[1] / "bindings/conformance/golden_models.csv").read_text().splitlines()
EVERY_MODEL = [
    {"model": "rows"},
    {"model": "columns", "abundances": True},
    {"model": "fill", "abundances": True},
    {"model": "rows_weighted", "abundances": True},
    {"model": "columns_weighted"},
    {"model": "row_labels"},
    {"model": "column_labels", "abundances": True},
    {"model": "table"},
    {"abundances": True},
    {"method": "reweighted_swap", "steps": 50, "abundances": "regional"},
]
quietly = pytest.mark.filterwarnings(
    *(f"ignore::baberuth.{kind}Warning" for kind in ("Bias", "Counts", "FewNulls", "Question"))
)


@pytest.fixture
def counts(m):
    return m * np.random.default_rng(2).integers(1, 10, m.shape)


@quietly
@pytest.mark.parametrize("golden", list(csv.DictReader(GOLDEN)))
def test_golden_draws(golden):
    g = {name: int(value) for name, value in golden.items() if value.isdigit()}
    i, j = np.indices((g["rows"], g["cols"]))
    hashed = (31 * i * i + 17 * j * j + 7 * i * j + i + 3 * j) % 10007
    present = hashed % g["modulus"] <= g["slope"] * (i + j) // (g["rows"] + g["cols"])
    sampler = NullSampler(
        present * (1 + (37 * i + 11 * j) % g["largest"]),
        model=golden["model"],
        abundances={"true": True, "false": False}.get(golden["abundances"], golden["abundances"]),
        method=golden["method"],
        seed=g["seed"],
        steps=g["steps"] or None,
        strata=i[:, 0] % g["strata"] if g["strata"] else None,
        column_strata=j[0] % g["column_strata"] if g["column_strata"] else None,
    )
    assert sampler[g["number"]].ravel() @ ((np.arange(i.size) % 65521) ** 2 % 65521) == g["checksum"]


@quietly
@pytest.mark.parametrize("model", EVERY_MODEL, ids=str)
def test_every_container_output_and_route_gives_the_same_nulls(counts, model, executor):
    options = model | {"seed": 1, "column_strata": [0, 1] * 6}
    nulls = babe_ruth(counts, 5, **options)
    for same in (np.asfortranarray(counts), pd.DataFrame(counts), pl.DataFrame(counts), counts.tolist()):
        assert_array_equal(shuffle_matrix(same, **options), nulls[0])
    for same in (sp.csr_array(counts), sp.csc_array(counts), sp.coo_matrix(counts)):
        assert_array_equal(shuffle_matrix(same, **options).toarray(), nulls[0])
    assert_array_equal([null.toarray() for null in babe_ruth(counts, 5, output="sparse", **options)], nulls)
    saved = pickle.loads(pickle.dumps(NullSampler(counts, **options)))
    assert_array_equal(saved[[4, 1]], nulls[[4, 1]])
    assert_array_equal(null_test(saved, np.ravel, 5).simulated, nulls.reshape(5, -1))
    for statistic in ("nodf", np.var):
        remote, local = (
            null_test(saved, statistic, 30, executor=executor),
            null_test(counts, statistic, 30, **options),
        )
        assert (repr(remote), remote.mean.tolist()) == (repr(local), local.mean.tolist())
    assert (
        pair_test(saved, 30, executor=executor).to_frame().equals(pair_test(counts, 30, **options).to_frame())
    )


def test_counts_come_back_as_integers_and_cover_as_doubles(counts):
    assert babe_ruth(counts + 0.0, abundances=True).dtype == np.int64
    assert shuffle_matrix(counts + 0.0, abundances=True).dtype == np.float64
    cover = babe_ruth((counts / 7).astype(np.float32), abundances=True)
    assert (cover.dtype, set(cover.flat)) == (np.float64, set((counts / 7).astype(np.float32).flat))
    for dtype in (np.int8, np.uint16, np.uint64, np.float16, ">i4"):
        narrow = babe_ruth(counts, 3, abundances=True, seed=1, dtype=dtype)
        assert_array_equal(narrow, babe_ruth(counts, 3, abundances=True, seed=1))
    assert babe_ruth(counts * 7000, abundances=True, dtype=np.uint16).max() == 63000
    for data, dtype in [
        (counts, bool),
        (counts * 100, np.uint8),
        (counts / 2, int),
        (counts * 999, np.float16),
    ]:
        with pytest.raises(BaberuthError, match="too narrow"):
            babe_ruth(data, abundances=True, dtype=dtype)


def test_types_are_widened_to_hold_the_nulls(m):
    for data in (m > 0, (200 * m).astype(np.uint8), pd.DataFrame(m > 0), pl.DataFrame(m > 0)):
        null = shuffle_matrix(data, model="table", seed=1)
        assert_array_equal(np.asarray(null).sum(axis=1), np.asarray(data).sum(axis=1))
    columns = {"a": [1, 0, 2], "b": [0.5, 1.5, 0], "c": [True, False, True]}
    for frame in (pd.DataFrame(columns), pl.DataFrame(columns, strict=False)):
        for seed in range(5):
            null = shuffle_matrix(frame, model="fill", abundances=True, seed=seed)
            assert sorted(null.to_numpy().flat) == [0, 0, 0, 0.5, 1, 1, 1, 1.5, 2]


def test_a_fraction_is_named_by_its_place_in_the_frame():
    frame = pd.DataFrame({"site": ["a", None, "b"], "x": [1, None, 0], "y": [2, None, 0.5]})
    with pytest.raises(BaberuthError, match=r'such as 0\.5 at row "b", column "y"'):
        babe_ruth(frame, model="table")


def test_repeated_sparse_entries_add_up():
    data = sp.csr_array(([2, 3, 0, 4], [0, 0, 1, 1], [0, 3, 4]), (2, 2))
    assert sorted(shuffle_matrix(data, abundances="anywhere").data) == [4, 5]


def test_natural_abundances_stay_within_each_species(counts):
    result = null_test(counts, lambda x: x.sum(axis=1), 9, species="rows", abundances=True)
    assert (result.abundances, result.sd.max()) == ("rows", 0)
    sampler = NullSampler(counts, abundances=np.True_)
    assert "shuffled within each column" in repr(sampler)
    with pytest.raises(BaberuthError, match="`abundances` would change"):
        null_test(sampler, abundances=False)
    assert mixing_trace(sampler).abundances == "columns"
    with pytest.warns(CountsWarning, match="`abundances`"):
        babe_ruth(counts)


def test_the_reweighted_swap_is_summarized_with_its_weights(m):
    result = null_test(m, "checkerboards", 500, method="reweighted_swap", alternative="less", seed=1)
    values, weights = result.simulated[:, 0], result.weights
    assert weights == pytest.approx(1 / values / np.mean(1 / values))
    assert result.mean[0] == pytest.approx(np.average(values, weights=weights))
    assert result.sd[0] ** 2 == pytest.approx(weights @ (values - result.mean[0]) ** 2 / 499)
    assert result.p_value[0] == pytest.approx((weights[values <= result.observed[0]].sum() + 1) / 501)
    bars = result.plot().axes[0].patches
    assert bars[0].get_height() == pytest.approx(weights[values < bars[1].get_x()].sum())
    with pytest.warns(BiasWarning, match="only null_test"):
        pair_test(m, 2000, method="reweighted_swap", seed=1)


@quietly
def test_objects_saved_in_format_3_open_whole():
    saved = pickle.loads(base64.b64decode((HERE / "saved" / "format-3.pickle.txt").read_text()))
    assert len(saved) == 6
    for case in saved:
        assert case["sampler"][:2].tolist() == case["nulls"]
        assert repr(case["test"]) == case["printed"] == repr(null_test(case["sampler"], n=19))


@pytest.mark.parametrize("name", ["model", "abundances", "method"])
def test_a_name_from_a_later_release_is_refused(counts, name):
    sampler = NullSampler(counts, abundances=True)
    setattr(sampler, name, "unheard_of")
    with pytest.raises(BaberuthError, match="later release"):
        pickle.loads(pickle.dumps(sampler))
