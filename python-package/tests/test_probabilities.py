import base64
import itertools
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from baberuth import (
    BaberuthError,
    FrozenWarning,
    NullSampler,
    QuestionWarning,
    babe_ruth,
    beta_test,
    mixing_trace,
    null_test,
    pair_test,
    shuffle_matrix,
    site_test,
)
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse


@pytest.fixture
def chances(frame):
    drawn = np.random.default_rng(3).uniform(0.05, 0.95, frame.shape)
    return pd.DataFrame(drawn, frame.index, frame.columns)


def test_a_matrix_is_as_likely_as_the_odds_of_its_presences():
    p = np.array([[0.8, 0.3, 0.5], [0.2, 0.6, 0.1], [0.5, 0.5, 0.7]])
    orders = list(itertools.permutations(range(3)))
    weights = np.array([(p / (1 - p))[range(3), order].prod() for order in orders])
    nulls = babe_ruth(np.eye(3), 20_000, probabilities=p, seed=1).argmax(axis=2)
    assert_allclose(
        [(nulls == order).all(axis=1).mean() for order in orders], weights / weights.sum(), atol=0.01
    )


def test_they_are_matched_by_name_or_position_in_any_form(frame, chances):
    expected = babe_ruth(frame, 3, probabilities=chances, seed=1)
    numbered = chances.set_axis(range(1, 15))  # as R's fitted values are
    for same in (
        chances.iloc[::-1, ::-1].assign(spare=2.0),
        chances.reset_index(),
        numbered,
        pl.from_pandas(chances),
        np.asfortranarray(chances),
        np.ascontiguousarray(chances),
        sparse.csr_array(chances.to_numpy()),
    ):
        assert_array_equal(babe_ruth(frame, 3, probabilities=same, seed=1), expected)
    assert_array_equal(babe_ruth(frame.reset_index(), 3, probabilities=chances[::-1], seed=1), expected)
    with pytest.warns(QuestionWarning, match="named 1, 2, 3 and so on"):
        babe_ruth(frame.set_axis(range(14, 0, -1)), probabilities=numbered)


@pytest.mark.parametrize(
    ("value", "present", "message"),
    [
        (0, 1, "is 0 at {}, where the data has a presence"),
        (1, 0, "is 1 at {}, where the data has an absence"),
        (np.nan, 1, r"is missing \(NA\) at {}"),
        (1.0000001, 1, "is 1.0000001 at {}, which is outside 0 to 1"),
        (-np.inf, 0, "is -Inf at {}"),
    ],
)
def test_a_bad_value_is_named(frame, chances, value, present, message):
    frame.iloc[2, 5], chances.iloc[2, 5] = present, value
    with pytest.raises(BaberuthError, match=message.format('row "site2", column "sp5"')):
        null_test(frame.reset_index(), probabilities=chances[::-1])


def test_what_cannot_take_them_says_so(frame, chances, newick):
    wider = f"({newick[:-1]},other:1);"
    for call, message in [
        (lambda: babe_ruth(frame, probabilities=chances.T), "transpose it"),
        (lambda: babe_ruth(frame, probabilities=chances.assign(sp3=np.nan)), 'missing .* column "sp3"'),
        (lambda: babe_ruth(frame, probabilities=chances, model="fill"), "takes no `probabilities`"),
        (lambda: babe_ruth(frame, probabilities=chances, method="exact"), 'use method "global"'),
        (lambda: null_test(frame, probabilities=chances, nulls=[frame]), "leave one out"),
        (lambda: null_test(NullSampler(frame), probabilities=chances), "would change them"),
        (lambda: site_test(frame, "pd", tree=wider, pool="tree", probabilities=chances), "has none for"),
    ]:
        with pytest.raises(BaberuthError, match=message):
            call()
    with pytest.warns(FrozenWarning, match="probability of 0 or 1"):
        babe_ruth(frame, probabilities=frame)


@pytest.mark.parametrize("model", ["margins", "sites", "species"])
def test_they_join_strata_masks_and_abundances(frame, chances, model):
    i, j = np.indices(frame.shape)
    unknown, certain, strata = (i + j) % 11 == 0, (i * j) % 7 == 3, np.arange(14) % 2
    counts = (frame * (1 + i + j)).mask(unknown)
    p = chances.mask(certain, frame).mask(unknown)
    options = {"fixed_cells": unknown, "strata": strata, "abundances": True, "model": model, "seed": 1}
    null = shuffle_matrix(counts, probabilities=p, **options)
    assert not null.equals(counts)
    assert null.where(certain | unknown).equals(counts.where(certain | unknown))
    if model == "sites":
        assert null.sum(axis=1).equals(counts.sum(axis=1))
    else:
        assert null.groupby(strata).sum().equals(counts.groupby(strata).sum())


def test_each_group_draws_with_its_own(frame, chances):
    groups = np.arange(14) % 2
    whole = beta_test(frame, groups=groups, pool="group", probabilities=chances, adjust="none", seed=1)
    own = frame[groups == 1].loc[:, lambda rows: rows.any()]
    alone = beta_test(own, probabilities=chances, adjust="none", seed=1)
    assert_array_equal(whole.to_frame().query("group == 1")["mean"], alone.mean)


def test_samplers_keep_them_and_workers_get_them(frame, chances, executor):
    sampler = pickle.loads(pickle.dumps(NullSampler(frame, probabilities=chances, seed=1)))
    assert (sampler.format_version, sampler.has_probabilities) == (6, True)
    here = null_test(frame, probabilities=chances, seed=1)
    assert "weighted by the probabilities" in repr(here)
    assert repr(null_test(sampler, probabilities=chances[::-1], executor=executor)) == repr(here)
    assert mixing_trace(sampler).perturbation.max() > 0
    with pytest.raises(BaberuthError, match="would change them"):
        null_test(sampler, probabilities=chances / 2)


def test_a_null_that_knows_the_habitat_explains_a_community_drawn_from_it(real_data):
    chances = pd.read_csv(real_data / "habitat" / "alpine_probabilities.csv", index_col=0)
    m = chances > np.random.default_rng(1).random(chances.shape)
    assert null_test(m, "c_score", 199, seed=1).ses[0] > 10
    assert abs(null_test(m.T, "c_score", 199, probabilities=chances.T, species="rows", seed=1).ses[0]) < 3
    pairs = pair_test(m, 199, probabilities=chances, adjust="empirical_fdr", seed=1)
    assert min(pairs.p_less_adjusted.min(), pairs.p_greater_adjusted.min()) > 0.05


def test_samplers_saved_in_format_6_open_whole():
    text = (Path(__file__).parent / "saved" / "format-6.pickle.txt").read_text()
    saved = pickle.loads(base64.b64decode(text))
    assert [case["sampler"].stream_version for case in saved] == [2, 3, 2]
    for case in saved:
        assert case["sampler"][1].tolist() == case["null"]
        assert repr(case["test"]) == case["printed"] == repr(null_test(case["sampler"], n=19))
