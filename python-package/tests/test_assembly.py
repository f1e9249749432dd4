import pickle

import anndata
import baberuth
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, assembly_test, stochasticity
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal
from scipy.spatial.distance import pdist

PROCESSES = [
    "heterogeneous_selection",
    "homogeneous_selection",
    "dispersal_limitation",
    "homogenizing_dispersal",
    "drift",
]
HALVES = ["wet", "dry"] * 7


@pytest.fixture
def counts(frame):
    return frame * np.random.default_rng(3).integers(1, 30, frame.shape) + np.eye(*frame.shape, dtype=int)


def test_without_bins_it_joins_two_beta_tests(counts, newick):
    options = {"n": 99, "seed": 1, "groups": HALVES, "tree": newick}
    result = assembly_test(counts, **options)
    options["adjust"] = "none"
    nti = baberuth.beta_test(counts, "beta_mntd", model="species_labels", abundances=True, **options)
    rc = baberuth.beta_test(
        counts, "relative_bray_curtis", model="sites_weighted", abundances="regional_shares", **options
    )
    assert_array_equal(result.to_matrix("beta_nti"), nti.to_matrix("ses"))
    assert_array_equal(result.raup_crick, rc.raup_crick)
    table = result.to_frame()
    assert list(table) == ["site_1", "site_2", *PROCESSES, "beta_nti", "raup_crick", "process", "group"]
    assert table[PROCESSES].idxmax(axis=1).tolist() == result.process.tolist()
    assert (result.site_2[0], result.group[0], result.bins) == ("site2", "wet", None)


def test_real_data_gives_the_values_of_icamp_and_nst(real_data):
    def read(name):
        return pd.read_csv(real_data / "assembly" / f"{name}.csv", index_col=0)

    counts, bins = read("globalpatterns"), read("globalpatterns_bins").bin
    tree = (real_data / "assembly" / "globalpatterns.nwk").read_text()
    result = assembly_test(counts.T, tree, bins=bins, species="rows", seed=1)
    assert_allclose(result.summary().share, read("globalpatterns_icamp").iloc[:, 1:].mean(), atol=0.03)
    assert assembly_test(counts, tree, bins=24, n=9, seed=1).bins.tolist() == bins[counts.columns].tolist()
    ratios = stochasticity(read("dune"), read("dune_groups").treatment, seed=1)
    assert ratios.group.tolist() == ["Treat", "Control"]
    assert_allclose([ratios.st, ratios.mst], [[0.81, 0.83], [0.56, 0.53]], atol=0.01)
    assert_allclose(ratios.nst, [0.745, 0.74], atol=0.03)


def test_bins_are_summed_up_and_can_be_given_again(counts, newick):
    result = assembly_test(counts, newick, HALVES, 5, 99, seed=1)
    by_bin, by_group = result.summary(by="bin"), result.summary()
    assert list(by_bin) == ["bin", "species", "abundance", *PROCESSES, "process", "group"]
    weighted = by_bin[PROCESSES].mul(by_bin.abundance, axis=0).groupby(by_bin.group, sort=False).sum()
    assert_allclose(weighted.to_numpy().ravel(), by_group.share)
    named = pd.Series([f"bin {number}" for number in result.bins], counts.columns)[::-1]
    again = assembly_test(counts, newick, HALVES, named, 99, seed=1)
    assert_frame_equal(again.to_frame(), result.to_frame())
    assert again.bins.tolist() == named[::-1].tolist()


def test_a_data_object_gives_its_groups(counts, newick):
    data = anndata.AnnData(counts, obs=pd.DataFrame({"use": HALVES}, counts.index))
    for test, options in ((assembly_test, {"tree": newick, "bins": 5}), (stochasticity, {})):
        assert_frame_equal(
            test(data, groups="use", n=99, seed=1, **options).to_frame(),
            test(counts, groups=HALVES, n=99, seed=1, **options).to_frame(),
        )


def test_stochasticity_takes_a_function_and_nulls(counts):
    want = stochasticity(counts, HALVES, "bray_curtis", 99, seed=1)
    own = stochasticity(counts, HALVES, lambda x: pdist(x, "braycurtis"), 99, seed=1)
    assert_frame_equal(own.to_frame(), want.to_frame())
    nulls = baberuth.babe_ruth(counts, 99, seed=1, model="sites_weighted", abundances=True)
    assert_allclose(stochasticity(counts, HALVES, "bray_curtis", nulls=nulls).nst, want.nst)
    assert (want.statistic, want.limit, want.model) == ("bray_curtis", 1, "rows_weighted")
    assert stochasticity(counts, n=9, seed=1).summary().group.tolist() == ["all"]


@pytest.mark.parametrize(
    ("test", "options"),
    [
        (assembly_test, {}),
        (assembly_test, {"bins": 5, "groups": HALVES, "pool": "group"}),
        (stochasticity, {"statistic": "beta_mntd", "groups": HALVES}),
    ],
)
def test_threads_an_executor_and_a_pickle_change_nothing(test, options, counts, newick, executor):
    options = options | {"tree": newick, "n": 101, "seed": 1}
    want = test(counts, threads=1, **options)
    others = [test(counts, threads=3, **options), test(counts, executor=executor, **options)]
    for other in [*others, pickle.loads(pickle.dumps(want))]:
        assert_frame_equal(other.to_frame(), want.to_frame(), check_exact=True)
        assert_frame_equal(other.summary(), want.summary(), check_exact=True)
        assert (repr(other), other._repr_html_()) == (repr(want), want._repr_html_())


def test_what_cannot_be_answered_gets_a_clear_message(counts, newick):
    for test, options in ((assembly_test, {"tree": newick}), (stochasticity, {})):
        with pytest.raises(BaberuthError, match=r"need whole counts.*multiply each site's shares"):
            test(counts.div(counts.sum(axis=1), axis=0), **options)
        with pytest.raises(BaberuthError, match='no species; drop row "site2"'):
            test(counts.mul(counts.index != "site2", axis=0), **options)
        with pytest.warns(baberuth.UndefinedWarning, match="alone in its group"):
            test(counts, groups=["wt", *HALVES[1:]], n=99, seed=1, **options)
    for bins in (True, "Family", 1):
        with pytest.raises(BaberuthError, match="least size of a bin"):
            assembly_test(counts, newick, bins=bins)
    with pytest.raises(BaberuthError, match="run with `bins`"):
        assembly_test(counts, newick, n=9, seed=1).summary(by="bin")
    with pytest.warns(baberuth.QuestionWarning, match='use statistic = "beta_mntd"'):
        stochasticity(counts, tree=newick, n=9, seed=1)


def test_figures_show_the_summaries(counts, newick):
    result, ratios = (
        assembly_test(counts, newick, HALVES, n=99, seed=1),
        stochasticity(counts, HALVES, seed=1),
    )
    (bars,), (points,) = result.plot().axes, ratios.plot().axes
    heights = np.reshape([bar.get_height() for bar in bars.patches], (5, 2))
    assert_allclose(heights.T.ravel(), 100 * result.summary().share)
    assert_allclose(
        np.array(points.collections[0].get_segments())[:, :, 1].T, [ratios.nst_low, ratios.nst_high]
    )
    for panel in (bars, points):
        assert [label.get_text() for label in panel.get_xticklabels()] == ["wet", "dry"]
    plt.close("all")
