import base64
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import baberuth
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, NullSampler, matrix_statistics, mixing_trace, null_test, pair_test
from numpy.testing import assert_allclose, assert_array_equal


def corners(x):
    return pd.Series({"a": x[:4, :4].sum(), "b": x[4:, 4:7].sum(), "c": x[:6, 8:11].sum()})


def test_a_statistics_values_are_matched_by_name(m):
    want, got = (null_test(m, f, 50, seed=1) for f in (corners, lambda x: corners(x).sort_values()))
    assert_array_equal(got.simulated[:, np.argsort(got.observed.names)], want.simulated)
    with pytest.warns(baberuth.QuestionWarning, match="matched by position"):
        null_test(m, lambda x: {"a": 1, "b" if (x == m).all() else "z": 2})


def test_ties_follow_the_scale_of_the_statistic(m):
    want = null_test(m, seed=1)
    tiny = null_test(m, lambda x: 1e-9 * matrix_statistics(x, "c_score"), seed=1)
    assert_allclose([tiny.ses, tiny.p_value], [want.ses, want.p_value])
    huge = null_test(m, lambda x: (x @ (1e12 * np.log(np.arange(2, 14)))).sum(), seed=1)
    assert np.ptp(huge.simulated) > 0
    assert (huge.sd[0], huge.ses[0], huge.p_value[0]) == (0, 0, 1)
    for result in (tiny, huge):
        assert sum(bar.get_height() for bar in result.plot().axes[0].patches) == 999
    plt.close("all")


@pytest.mark.filterwarnings("ignore::baberuth.FewNullsWarning")
def test_a_pair_that_meets_only_in_the_data_has_an_infinite_effect():
    m = np.zeros((3000, 4), int)
    m[0, :2] = m[1:1500, 2] = m[1500:, 3] = 1
    pairs = pair_test(m, 19, seed=1)
    assert (pairs.observed[0], pairs.sd[0], pairs.ses[0]) == (1, 0, np.inf)
    panel = pairs.plot().axes[0]
    image, order = panel.images[0], [panel.get_xticklabels()[0], *panel.get_yticklabels()]
    column, row = (place for place, name in enumerate(order) if name.get_text() in ("0", "1"))
    assert image.get_array()[row, column] == image.get_clim()[1] < np.inf
    plt.close("all")


@pytest.mark.parametrize(
    "test",
    [
        lambda m, **options: null_test(m, ["nodf", "checker"], 99, **options),
        lambda m, **options: null_test(m, lambda x: x.sp1["b"] + (x.sp2 & x.sp3).sum(), 99, **options),
        lambda m, **options: pair_test(m, 1500, executor=ThreadPoolExecutor(2), **options),
        mixing_trace,
    ],
)
def test_a_saved_sampler_gives_the_result_of_the_original_call(m, test):
    frame = pd.DataFrame(m, list("abcdefghi")).add_prefix("sp")
    options = {"seed": 5, "method": "curveball", "strata": [1] * 4 + [2] * 5}
    sampler, want = pickle.loads(pickle.dumps(NullSampler(frame, **options))), test(frame, **options)
    for got in (test(sampler), test(sampler, **options)):
        assert got.to_frame().equals(want.to_frame())
        assert repr(got) == repr(want)
    changes = {"seed": 6, "method": "global", "steps": 1, "strata": range(9), "column_strata": range(12)}
    for name, value in changes.items():
        with pytest.raises(BaberuthError, match=f"`{name}` would change"):
            test(sampler, **{name: value})


@pytest.mark.filterwarnings("ignore::baberuth.BiasWarning")
def test_samplers_saved_in_format_1_serve_the_tests():
    saved = pickle.loads(base64.b64decode((Path(__file__).parent / "saved/format-1.pickle.txt").read_text()))
    for sampler, nulls in saved["samplers"]:
        result = null_test(sampler, np.ravel, 2)
        assert result.simulated.tolist() == np.reshape(nulls, (2, -1)).tolist()
        assert (result.stream_version, result.column_strata) == (1, None)
    with pytest.raises(BaberuthError, match="only the tests take"):
        baberuth.babe_ruth(sampler)


def test_the_default_chain_mixes_a_slow_corner():
    r = np.random.default_rng(0)
    x = np.zeros((1002, 166), np.uint8)
    x[2:, :150] = r.random((1000, 150)) < r.uniform(0.1, 0.7, 150)
    x[:2, :150] = x[0, 150:158] = x[1, 158:] = x[2, 150] = 1

    def excess_at_home(steps):
        nulls = (baberuth.babe_ruth(x, 2, seed=seed, steps=steps) for seed in range(100))
        at_home, away = np.mean([null[:, :2, 150:158].sum(axis=2) for null in nulls], axis=(0, 1))
        return (at_home - away) / 2

    # By symmetry the two mainlands hold as many of the first one's endemics, with an sd of 1.
    assert abs(excess_at_home(None)) < 0.25 < excess_at_home(2)
