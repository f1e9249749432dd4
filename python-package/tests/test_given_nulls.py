"""The user's own nulls in place of a model."""

import pickle

import networkx as nx
import numpy as np
import pytest
from baberuth import (
    BaberuthError,
    CountsWarning,
    NullSampler,
    babe_ruth,
    beta_test,
    canape,
    matrix_statistics,
    null_test,
    pair_test,
    site_test,
    species_test,
)
from scipy.stats import random_table

pytestmark = pytest.mark.filterwarnings(
    "ignore::baberuth.FewNullsWarning", "ignore::baberuth.UndefinedWarning"
)


@pytest.mark.filterwarnings("ignore::baberuth.QuestionWarning")
@pytest.mark.parametrize("model", ["margins", "table"])
@pytest.mark.parametrize(
    "run",
    [
        lambda m, tree, **o: null_test(m, ["c_score", "modularity", "beta_mpd"], tree=tree, **o),
        lambda m, tree, **o: site_test(m, ["mpd", "pd"], tree=tree, **o),
        lambda m, _, **o: beta_test(m, "bray_curtis", groups=[0, 1] * 7, **o),
        lambda m, _, **o: species_test(m, lambda x: x.max(), **o),
        lambda m, _, **o: pair_test(m, adjust="westfall_young", among=range(5), **o),
        canape,
    ],
)
def test_the_nulls_of_a_seed_give_the_table_of_that_seed(frame, newick, run, model):
    counts, drawing = frame * (1 + np.arange(16) % 3), {"seed": 2, "model": model, "abundances": True}
    wanted = run(counts, newick, n=29, **drawing).to_frame()
    for output in ("array", "list", "sparse"):
        result = run(counts, newick, nulls=babe_ruth(counts, 29, output=output, **drawing), abundances=True)
        assert result.to_frame().equals(wanted)
    assert (result.n, result.seed, result.model, result.format_version) == (29, None, "given", 5)
    assert "valid only if" in repr(pickle.loads(pickle.dumps(result)))


def test_a_function_makes_the_nulls(frame):
    def run(data, nulls):
        return null_test(data, "bray_curtis", 9, nulls=nulls, abundances=True).simulated.tolist()

    def maker():
        rng = np.random.default_rng(1)
        return lambda x: random_table.rvs(x.sum(axis=1), x.sum(axis=0), random_state=rng)

    make = maker()
    wanted = run(frame, [make(frame) for _ in range(9)])
    assert run(frame, maker()) == run(frame.reset_index(), maker()) == wanted


def test_a_function_that_shuffles_in_place_leaves_the_data(m):
    before = m.copy()
    null_test(m, n=3, nulls=lambda x: np.random.default_rng(1).permuted(x, axis=0, out=x))
    assert (m == before).all()


def test_your_function_gets_each_null_whole(frame):
    result = null_test(
        frame * 2, lambda x: x.loc["site0"].sum(), nulls=[frame.to_numpy() / 4], abundances=True
    )
    assert result.simulated.item() == frame.iloc[0].sum() / 4


def test_nulls_without_abundances_are_warned_of(m):
    with pytest.warns(CountsWarning, match="every null has only 0 and 1"):
        null_test(3 * m, "bray_curtis", nulls=babe_ruth(m, 5), abundances=True)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda x: x[1:], "its shape is 13 x 16"),
        (lambda x: x.T, ".*transpose it"),
        (lambda x: x[::-1], "its row names"),
        (lambda x: x.add_prefix("X"), "its column names"),
        (lambda x: x.where(x > 0), ".*missing"),
        (lambda x: -x.to_numpy(), ".*negative"),
        (lambda _: None, "it must be a matrix"),
    ],
)
def test_a_bad_null_is_an_error_that_gives_its_number(frame, spoil, message):
    for call in (lambda x: null_test(frame, nulls=x), lambda x: matrix_statistics(x, "nodf")):
        with pytest.raises(BaberuthError, match=f"^null 2: {message}"):
            call([frame, frame, spoil(frame)])


@pytest.mark.parametrize(
    "option", [{"seed": 1}, {"rng": 1}, {"model": "rows"}, {"steps": 2}, {"abundances": "rows"}, {"n": 5}]
)
def test_options_are_refused_beside_nulls(m, option):
    with pytest.raises(BaberuthError, match=f"`{next(iter(option))}`"):
        null_test(m, nulls=[m, m], **option)


def test_other_things_are_no_nulls(m):
    for nulls in (m, "quasiswap", NullSampler(m), iter([m])):
        with pytest.raises(BaberuthError, match="must be a list or"):
            null_test(m, nulls=nulls)


def test_graphs_as_nulls():
    graph = nx.Graph(nx.karate_club_graph().edges)
    given = null_test(graph, "transitivity", nulls=babe_ruth(graph, 9, seed=1, output="list"))
    assert (given.simulated == null_test(graph, "transitivity", 9, seed=1).simulated).all()


def test_matrix_statistics_gives_a_row_for_each(m):
    names, nulls = ["nodf", "c_score"], babe_ruth(m, 5, seed=1)
    wanted = null_test(m, names, 5, seed=1).simulated
    for form in (nulls, list(nulls), nulls.tolist(), babe_ruth(m, 5, seed=1, output="sparse")):
        values = matrix_statistics(form, names)
        assert values.tolist() == wanted.tolist()
    assert values["c_score"].tolist() == wanted[:, 1].tolist()
    assert repr(values).startswith("NamedValues(nodf=[")
