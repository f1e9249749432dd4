import base64
import pickle
from pathlib import Path

import baberuth
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from baberuth import (
    BaberuthError,
    NullSampler,
    babe_ruth,
    find_modules,
    matrix_statistics,
    null_test,
    species_test,
)
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

OF_WEBS = [
    "h2",
    "weighted_nodf",
    "weighted_modularity",
    "interaction_evenness",
    "generality",
    "vulnerability",
]
GUILDS = pd.DataFrame(
    [[9, 5, 0, 1, 0], [4, 0, 0, 0, 0], [0] * 5, [0, 0, 2, 3, 0]], ["a", "b", "none", "c"], list("vwxyz")
)


@pytest.fixture
def visits(m):
    return m * np.add.outer(range(1, 10), range(12, 0, -1))


def test_the_statistics_choose_the_nulls_that_a_call_leaves_open(visits):
    def run(m, **options):
        return null_test(m, OF_WEBS, 19, seed=1, **options)

    implied = run(visits)
    assert (implied.model, run(visits / 8).model, run(visits, abundances=True).model) == (
        "table",
        "margins",
        "margins",
    )
    assert run(visits, model="sites").abundances == "rows"
    assert_array_equal(implied.observed, matrix_statistics(sparse.csr_array(visits), OF_WEBS))
    nulls = babe_ruth(visits, 19, model="table", seed=1)
    assert_array_equal(null_test(visits, OF_WEBS, nulls=nulls).simulated, implied.simulated)
    assert_array_equal(matrix_statistics(nulls, OF_WEBS), implied.simulated)


def test_groups_are_webs_of_their_own(visits):
    result = null_test(visits, ["h2", "weighted_modularity"], 19, groups=[0] * 4 + [1] * 5, seed=1)
    last = babe_ruth(visits, 19, model="table", seed=1)[-1]
    assert_array_equal(result.simulated[-1, 2:], matrix_statistics(last[4:], ["h2", "weighted_modularity"]))


def test_real_webs_give_bipartites_values(real_data):
    values = pd.read_csv(real_data / "webs_values.csv", index_col=0).loc["safariland"]
    web = pd.read_csv(real_data / "webs" / "safariland.csv")
    exact = ["weighted_nodf", "generality", "vulnerability", "spectral_radius"]
    assert_allclose(matrix_statistics(web, exact), values[exact], rtol=1e-8)
    plants = species_test(web, "d_prime", species="rows", seed=1)
    assert_allclose(plants.observed, pd.read_csv(real_data / "webs_d_prime.csv").d_prime[:9])


def test_niche_breadth_is_levins(visits):
    def run(statistic):
        return species_test(visits, statistic, model="vazquez", among=[1, 4], adjust="none", seed=1)

    assert_allclose(run("niche_breadth").ses, run(lambda x: x.sum(0) ** 2 / (x**2.0).sum(0)).ses)


def test_vazquez_works_with_strata_pickles_and_executors(visits, executor):
    sampler = NullSampler(visits, model="vazquez", strata=[0] * 4 + [1] * 5, seed=1)
    null = pickle.loads(pickle.dumps(sampler))[2]
    assert_array_equal(null, sampler[2])
    for rows in (slice(4), slice(4, None)):
        assert (null[rows].sum(), np.count_nonzero(null[rows])) == (
            visits[rows].sum(),
            np.count_nonzero(visits[rows]),
        )
    assert_array_equal(
        null_test(sampler, OF_WEBS, 19, executor=executor).simulated,
        null_test(sampler, OF_WEBS, 19).simulated,
    )


def test_vazquez_widens_a_type_that_its_counts_could_outgrow():
    nulls = babe_ruth(np.array([[255, 250], [0, 9]], np.uint8), 20, model="vazquez", seed=1)
    assert (nulls.sum(axis=(1, 2)) == 514).all()
    assert nulls.max() > 255


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda m: null_test(m > 0, "h2"), "only 0 and 1"),
        (lambda m: null_test(m / 8, "h2", model="table"), "needs whole counts"),
        (lambda m: species_test(m[:1], "d_prime"), "has 1 such row"),
        (lambda m: null_test(NullSampler(m > 0), "h2"), "only presences were kept"),
        (lambda m: find_modules(m, abundances="rows"), "True or False"),
        (lambda m: find_modules(m, abundances=True).plot(kind="web"), "`kind` must be"),
    ],
)
def test_what_cannot_be_a_web_of_counts_is_refused(visits, call, words):
    with pytest.raises(BaberuthError, match=words):
        call(visits)


def test_modules_have_their_members_roles_and_the_statistics_modularity(m):
    modules = find_modules(GUILDS, abundances=True)
    frame = modules.to_frame()
    assert list(frame) == ["side", "name", "module", "c", "z"]
    assert ("".join(frame.name), frame.module.tolist()) == ("abcvwxy", [1, 1, 2, 1, 1, 2, 2])
    assert_allclose(frame.z, np.array([1, -1, 0, 1, -1, -1, 1]) / 2**0.5)
    assert modules.modularity == matrix_statistics(GUILDS, "weighted_modularity")[0]
    assert find_modules(m).modularity == matrix_statistics(m, "modularity")[0]
    assert find_modules(GUILDS.to_numpy(), abundances=True).name.tolist() == [0, 1, 3, 0, 1, 2, 3]
    assert modules.summary().rows.tolist() == [2, 1]
    assert "no link: 2 lines" in modules._repr_html_()
    with pytest.warns(baberuth.CountsWarning):
        find_modules(GUILDS)


def test_both_figures_name_the_lines():
    panel = find_modules(GUILDS, abundances=True).plot().axes[0]
    assert [label.get_text() for label in panel.get_xticklabels()] == list("vwyx")
    assert [box.get_bbox().bounds for box in panel.patches] == [(0, 0, 2, 2), (2, 2, 2, 1)]
    hub = pd.DataFrame(np.vstack([np.ones(5), np.eye(5), np.eye(5)]), ["hub", *"abcdefghij"])
    assert "hub" in [text.get_text() for text in find_modules(hub).plot(kind="roles").axes[0].texts]
    plt.close("all")


def test_saved_samplers_and_results_of_webs_open_whole():
    saved = pickle.loads(base64.b64decode((Path(__file__).parent / "saved" / "webs.pickle.txt").read_text()))
    assert_array_equal(saved["sampler"][:2], saved["nulls"])
    assert [repr(saved["modules"]), repr(saved["test"])] == saved["printed"]
    assert saved["modules"].plot().axes[0].patches
    plt.close("all")
