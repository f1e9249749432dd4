import base64
import csv
import itertools
import math
import pickle
import warnings
from pathlib import Path

import baberuth
import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, NullSampler, babe_ruth, shuffle_matrix
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

HERE = Path(__file__).parent
GOLDEN = list(csv.DictReader((HERE.parents[1] / "bindings/conformance/golden.csv").read_text().splitlines()))
SIDES = st.sampled_from([1, 2, 63, 64, 65, 511, 512, 513])


@pytest.mark.filterwarnings("ignore::baberuth.BiasWarning")
@pytest.mark.parametrize("golden", GOLDEN)
def test_golden_draws(golden):
    g = {name: int(value) for name, value in golden.items() if name != "method"}
    i, j = np.indices((g["rows"], g["cols"]))
    hashed = (31 * i * i + 17 * j * j + 7 * i * j + i + 3 * j) % 10007
    m = hashed % g["modulus"] <= g["slope"] * (i + j) // (g["rows"] + g["cols"])
    options = {"seed": g["seed"], "method": golden["method"], "steps": g["steps"] or None}
    for threads in (1, 2, 7):
        sampler = NullSampler(
            m, strata=i[:, 0] % g["strata"] if g["strata"] else None, threads=threads, **options
        )
        assert ((np.flatnonzero(sampler[g["number"]]) % 65521) ** 2 % 65521).sum() == g["checksum"]


@pytest.mark.filterwarnings("ignore::baberuth.FrozenWarning")
@given(SIDES, SIDES, st.sampled_from([0, 0.002, 0.1, 0.5, 0.99, 1]), st.integers(0, 2**64 - 1))
def test_nulls_keep_the_margins(rows, cols, fill, seed):
    m = np.random.default_rng(seed).random((rows, cols)) < fill
    before, nulls = m.copy(), babe_ruth(m, 2, seed=seed)
    assert nulls.shape == (2, rows, cols)
    assert (nulls.sum(1) == m.sum(0)).all()
    assert (nulls.sum(2) == m.sum(1)).all()
    assert_array_equal(m, before)


@pytest.mark.filterwarnings("ignore::baberuth.BaberuthWarning")
def test_real_matrices_keep_margins_and_names(real_data):
    for file in pd.read_csv(real_data / "reference.csv").file:
        frame = pd.read_csv(real_data / file, index_col=0)
        before, null = frame.copy(), shuffle_matrix(frame, seed=1)
        assert null.sum().equals((frame > 0).sum().astype(null.sum().dtype))
        assert (null.sum(axis=1) == (frame > 0).sum(axis=1)).all()
        assert frame.equals(before)


def test_seeds(m):
    assert_array_equal(
        babe_ruth(m, seed=np.random.default_rng(1)), babe_ruth(m, seed=np.random.default_rng(1))
    )
    generator = np.random.default_rng(1)
    assert (babe_ruth(m, seed=generator) != babe_ruth(m, seed=generator)).any()
    sampler = NullSampler(m)
    assert_array_equal(babe_ruth(m, seed=sampler.seed, steps=sampler.steps), sampler[:1])


def test_outputs_hold_the_same_nulls(m):
    nulls = babe_ruth(m, 3, seed=1)
    assert_array_equal(babe_ruth(m, 3, seed=1, output="list"), nulls)
    assert_array_equal([null.toarray() for null in babe_ruth(m, 3, seed=1, output="sparse")], nulls)
    assert babe_ruth(m, dtype=np.float32).dtype == np.float32
    frame = pd.DataFrame(m).add_prefix("sp")
    assert babe_ruth(frame, 3, seed=1, output="list")[2].equals(pd.DataFrame(nulls[2], columns=frame.columns))


def test_sampler_draws_by_number(m):
    nulls, sampler = babe_ruth(m, 9, seed=1), NullSampler(m, seed=1)
    for index in [4, np.int64(4), slice(2, 5), slice(None, 9, 4), slice(3, 3), [7, 1, 7]]:
        assert_array_equal(sampler[index], nulls[index])
    assert_array_equal(list(itertools.islice(sampler, 9)), nulls)
    assert_array_equal(pickle.loads(pickle.dumps(sampler))[:9], nulls)
    for index in [-1, 1.5, slice(2, None), [-1], "a", (1, 2)]:
        with pytest.raises(BaberuthError):
            sampler[index]


def test_objects_saved_in_format_1_open_whole():
    saved = pickle.loads(base64.b64decode((HERE / "saved" / "format-1.pickle.txt").read_text()))
    for sampler, nulls in saved["samplers"]:
        assert sampler[:2].tolist() == nulls
    for result, printed, columns in saved["results"]:
        assert (repr(result), result.to_frame().to_dict("list")) == (printed, columns)


def test_a_later_format_is_refused(m):
    sampler = NullSampler(m)
    sampler.format_version += 1
    with pytest.raises(BaberuthError, match="later release"):
        pickle.loads(pickle.dumps(sampler))


def test_strata_keep_their_column_totals(m):
    strata = ["b", "a", "b", "b", "alone", "a", "a", "b", "a"]
    null = shuffle_matrix(m, seed=1, strata=strata)
    assert pd.DataFrame(null).groupby(strata).sum().equals(pd.DataFrame(m).groupby(strata).sum())
    assert_array_equal(shuffle_matrix(m, seed=1, strata=pd.Categorical(strata)), null)
    for bad in [strata[1:], [None, *strata[1:]], [np.nan] * 9, [pd.NA] * 9, "abcdefghi", m]:
        with pytest.raises(BaberuthError, match="`strata`"):
            babe_ruth(m, strata=bad)


@pytest.mark.parametrize("name", ["n", "seed", "steps", "threads"])
@pytest.mark.parametrize("value", [-1, 1.5, np.nan, np.inf, "2", [1], True, 2**70])
def test_bad_numbers_are_named(m, name, value):
    with pytest.raises(BaberuthError, match=f"`{name}` must be a whole number"):
        babe_ruth(m, **{name: value})


def test_warnings_have_classes_and_point_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert babe_ruth([[2, 1], [1, 0]]).tolist() == [[[1, 1], [1, 0]]]
    assert [(w.category, w.filename) for w in caught] == [
        (baberuth.CountsWarning, __file__),
        (baberuth.FrozenWarning, __file__),
    ]


def test_margins():
    assert baberuth.count_matrices(baberuth.from_margins([1, 2, 1], [1, 2, 1])) == 5
    with pytest.raises(BaberuthError, match="Gale-Ryser"):
        baberuth.from_margins([2, 0], [2, 0])
    assert baberuth.count_matrices(np.eye(2000, dtype=bool)) == math.factorial(2000)
    with pytest.raises(baberuth.TooLargeError, match='"global"'):
        baberuth.count_matrices(np.random.default_rng(1).random((100, 100)) < 0.5)
