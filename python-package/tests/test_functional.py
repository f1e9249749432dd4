import io
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, QuestionWarning, beta_test, matrix_statistics, null_test, site_test
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import eigh
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import ConvexHull
from scipy.spatial.distance import pdist, squareform
from scipy.stats import zscore
from skbio import TreeNode
from skbio.diversity import beta_diversity

pytestmark = pytest.mark.filterwarnings(
    "ignore::baberuth.FewNullsWarning", "ignore::baberuth.UndefinedWarning", "ignore::baberuth.FrozenWarning"
)

INDICES = ["rao", "fdis", "feve", "fric", "fdiv"]
MODELS = ["margins", "fill", "table", "vazquez", "sites", "species", "sites_weighted", "species_weighted"]
MODELS += ["site_labels", "species_labels"]


@pytest.fixture
def counts(frame):
    return frame * np.random.default_rng(3).integers(1, 9, frame.shape)


@pytest.fixture
def numeric(frame):
    return pd.DataFrame(
        np.random.default_rng(4).normal(size=(16, 4)) * [1, 10, 1e-3, 5], frame.columns, [*"abcd"]
    )


@pytest.fixture
def mixed(numeric):
    return numeric.assign(
        a=numeric.a.mask(numeric.b > 8),
        woody=numeric.c > 0,
        diet=[*"xyzxyzxxyyzxyzx", None],
        size=pd.Categorical([*"smlssmlsssmlsmms"], [*"sml"], ordered=True),
    )


def gower(traits):
    parts = []
    for _, column in traits.items():
        is_nominal = column.dtype == object or column.dtype == "str"
        codes = pd.Series(pd.factorize(column)[0], column.index).where(column.notna())
        x = (codes if is_nominal else column.rank() if column.dtype == "category" else column).to_numpy(float)
        apart = abs(x[:, None] - x)
        parts.append(np.sign(apart) if is_nominal else apart / np.nanmax(apart))
    return np.nanmean(parts, axis=0)


def principal_coordinates(distances, axes):
    centring = np.eye(len(distances)) - 1 / len(distances)
    values, vectors = eigh(centring @ distances**2 @ centring / -2)
    return vectors[:, -axes:] * np.sqrt(values[-axes:])


def hull_indices(points, shares):
    if len(points) <= points.shape[1] or np.linalg.matrix_rank(points - points[0], 1e-9) < points.shape[1]:
        return np.nan, np.nan
    if points.shape[1] == 1:
        volume, vertices = np.ptp(points), [points.argmin(), points.argmax()]
    else:
        hull = ConvexHull(points, qhull_options="Qt Q12")
        volume, vertices = hull.volume, hull.vertices
    radii = np.linalg.norm(points - points[vertices].mean(axis=0), axis=1)
    deviations = radii - radii.mean()
    return volume, (shares @ deviations + radii.mean()) / (shares @ abs(deviations) + radii.mean())


def naive(distances, traits):
    space = principal_coordinates(distances, 3)
    columns = pd.get_dummies(traits, prefix_sep=":", dtype=float).astype(float).add_prefix("cwm:")
    for name in traits:
        columns.loc[traits[name].isna(), columns.columns.str.startswith(f"cwm:{name}")] = np.nan
    cells = columns.to_numpy()

    def of_site(site):
        has = site > 0
        p, d = site[has] / site.sum(), distances[np.ix_(has, has)]
        rao, feve = p @ d**2 @ p / 2 if has.any() else np.nan, np.nan
        if len(p) > 2:
            tree = minimum_spanning_tree(d).tocoo()
            e, even = tree.data / (p[tree.row] + p[tree.col]), 1 / (len(p) - 1)
            feve = (np.minimum(e / e.sum(), even).sum() - even) / (1 - even)
        fdis = p @ np.sqrt(abs(d**2 @ p - rao)) if has.any() else np.nan
        with np.errstate(invalid="ignore"):
            means = p @ np.nan_to_num(cells[has]) / (p @ ~np.isnan(cells[has]))
        return rao, fdis, feve, *hull_indices(space[has], p), *means

    return lambda x: pd.DataFrame(list(map(of_site, x.to_numpy(float))), x.index, [*INDICES, *columns])


def by_statistic(result):
    return result.to_frame().sort_values("statistic", kind="stable").reset_index(drop=True)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("abundances", [False, True])
def test_each_index_is_right_on_the_nulls_of_every_model(counts, numeric, mixed, model, abundances):
    m = counts if abundances or model in ("table", "vazquez") else counts > 0
    options = {"n": 9, "model": model, "seed": 1} | ({"abundances": True} if abundances else {})
    for traits, distances in [(numeric, squareform(pdist(zscore(numeric, ddof=1)))), (mixed, gower(mixed))]:
        ours = by_statistic(site_test(m, [*INDICES, "cwm"], traits=traits[::-1], **options))
        theirs = by_statistic(site_test(m, naive(distances, traits), **options))
        assert_array_equal(ours.statistic, theirs.statistic)
        for column in ("observed", "mean", "sd", "p_less", "p_greater"):
            assert_allclose(ours[column], theirs[column], rtol=1e-8, atol=1e-12)


def test_the_values_are_those_of_dbfd(real_data):
    def read(name):  # "None" is a level
        return pd.read_csv(
            real_data / f"traits/{name}.csv", index_col=0, keep_default_na=False, na_values="NA"
        )

    m, traits, want = map(read, ["tussock", "tussock_traits", "tussock_values"])
    options = {"n": 1, "abundances": True, "model": "species_labels", "seed": 1}
    mixed = site_test(m, ["rao", "fdis"], traits=traits, **options)
    assert_allclose(mixed.observed, want[["rao", "fdis"]].T.to_numpy().ravel(), rtol=0, atol=1e-8)
    assert "Gower's distances from 16 traits, with values missing in seedmass (11), LDMC (2)" in repr(mixed)
    numeric = traits[["height", "LDMC", "leafN", "SLA", "leafsize"]].dropna()
    result = site_test(m[numeric.index].T, [*INDICES, "cwm"], traits=numeric, species="rows", **options)
    assert_allclose(result.observed[:180], want.iloc[:, 2:].T.to_numpy().ravel(), rtol=0, atol=1e-8)


def cloud(rng, kind, dimensions):
    count = 90 if dimensions < 5 else 45
    if kind == "lattice":
        return rng.integers(0, 3 if dimensions > 1 else 9, (count, dimensions)).astype(float)
    if kind == "skewed":  # as seed masses are
        return zscore(rng.lognormal(0, 3, (60, dimensions)))
    points = rng.normal(size=(count, dimensions))
    if kind == "coplanar":  # as a trait of two levels gives
        points[:, 0] = points[:, 0] > 0
    return points[rng.integers(0, count // 2, count)] if kind == "repeated" else points


@pytest.mark.parametrize("dimensions", range(1, 7))
@pytest.mark.parametrize("kind", ["general", "repeated", "coplanar", "lattice", "skewed"])
def test_hulls_are_those_of_qhull(dimensions, kind):
    rng = np.random.default_rng(dimensions)
    points = cloud(rng, kind, dimensions)
    has = rng.random((40, len(points))) < np.linspace(0.03, 1, 40)[:, None]
    m = has * rng.integers(1, 9, has.shape)
    result = site_test(m, ["fric", "fdiv"], 1, distances=pdist(points), axes=6, nulls=[m], abundances=True)
    want = np.array([hull_indices(points[x > 0], x[x > 0] / x.sum()) for x in m]).T
    assert result.axes == dimensions
    assert np.isfinite(want).mean() > 0.7
    assert_allclose(result.observed, want.ravel(), rtol=1e-8)


def test_no_vertex_is_lost_among_the_thin_facets_of_skewed_traits():
    rng = np.random.default_rng(1)
    for _ in range(60):
        traits, m = rng.lognormal(0, 4, (30, 6)), np.ones((1, 30))
        result = site_test(m, ["fric", "fdiv"], 1, traits=traits, axes=6, nulls=[m])
        assert_allclose(result.observed, hull_indices(zscore(traits, ddof=1), m[0] / 30), rtol=1e-8)


def test_traits_serve_wherever_distances_do(counts, mixed):
    distances = pd.DataFrame(gower(mixed), mixed.index, mixed.index)
    for test, names in [
        (site_test, ["mpd", "mntd", *INDICES]),
        (beta_test, ["beta_mpd", "beta_mntd"]),
        (null_test, ["beta_mpd"]),
    ]:
        a, b = (
            test(counts, names, 19, abundances=True, seed=1, **given)
            for given in ({"traits": mixed}, {"distances": distances})
        )
        assert_allclose(a.ses, b.ses, rtol=1e-7)
        assert (a.metric.split()[0], b.metric) == ("Gower's", None)


def test_groups_share_the_scale_and_the_space_of_the_whole(counts, numeric, mixed, executor):
    distances = pd.DataFrame(gower(mixed), mixed.index, mixed.index)
    groups = np.arange(14) % 5
    for given in ({"traits": numeric}, {"traits": mixed}, {"distances": distances}):
        names = [*INDICES, "mpd", *["cwm"] * ("traits" in given)]
        options = {
            "n": 19,
            "abundances": True,
            "model": "species_labels",
            "seed": 1,
            "groups": groups,
        } | given
        whole, own = (site_test(counts, names, pool=pool, **options) for pool in ("matrix", "group"))
        assert_allclose(own.observed, whole.observed, rtol=1e-12)
        assert not np.allclose(own.mean, whole.mean, equal_nan=True)
        assert_array_equal(site_test(counts, names, pool="group", executor=executor, **options).sd, own.sd)


def test_the_pool_can_gain_the_species_of_the_traits(frame, numeric, executor):
    options = {"traits": numeric, "model": "species_labels", "seed": 1}
    added = site_test(frame.iloc[:, :-3], "fdis", 19, pool="tree", executor=executor, **options)
    padded = frame.iloc[:, :-3].reindex(columns=frame.columns, fill_value=0)
    assert added.added == 3
    assert_array_equal(added.ses, site_test(padded, "fdis", 19, **options).ses)


def test_tied_distances_give_one_evenness_in_any_order(counts, mixed):
    def evenness(m):
        return site_test(
            m, "feve", 1, traits=mixed[["woody", "diet", "size"]], abundances=True, seed=1
        ).observed

    assert_allclose(evenness(counts.sample(frac=1, axis=1, random_state=1)), evenness(counts), atol=1e-14)


def test_the_result_tells_of_its_space(frame, numeric):
    result = pickle.loads(pickle.dumps(site_test(frame, "fric", 19, traits=numeric, seed=1)))
    values = np.linalg.eigvalsh(numeric.corr())
    assert (result.axes, result.quality, result.format_version) == (3, pytest.approx(1 - values[0] / 4), 5)
    assert f"3 axes, which keeps {result.quality:.0%} of the squared distances" in repr(result)
    assert f"at {(frame.sum(axis=1) < 4).sum()} of 14 sites the species are too few" in repr(result)
    assert site_test(frame, "fric", 19, traits=numeric[["a", "b"]], seed=1).axes == 2
    assert site_test(frame, "fdis", 19, traits=numeric, seed=1).axes is None
    gappy = numeric.assign(b=[np.nan, *range(15)])
    assert "with values missing in b (1)" in repr(site_test(frame, "cwm", 19, traits=gappy, seed=1))
    with pytest.raises(BaberuthError, match="`axes` must be from 1 to 6, not 7"):
        site_test(frame, "fric", traits=numeric, axes=7)


def test_questions_that_the_traits_do_not_answer(frame, numeric):
    with pytest.warns(QuestionWarning, match='no statistic reads it.*"beta_mntd" and "beta_mpd"'):
        beta_test(frame, "sorensen", 19, traits=numeric, seed=1)
    with pytest.warns(QuestionWarning, match="axes 2 and 3 of the space are equally long"):
        site_test(frame, "fric", 19, traits=pd.Series([*"wxyz"] * 4, frame.columns), axes=2, seed=1)
    with pytest.raises(BaberuthError, match='"cwm" needs `traits`'):
        site_test(frame.to_numpy(), "cwm", distances=pdist(numeric))
    with pytest.raises(BaberuthError, match="needs a `tree` in place of `traits`"):
        beta_test(frame, "unifrac", traits=numeric)


def test_of_many_means_the_heading_and_the_figure_show_the_findings(frame):
    traits = pd.DataFrame(np.random.default_rng(1).normal(size=(16, 20)), frame.columns)
    traits[19] = frame.iloc[0]
    result = site_test(frame, "cwm", 2000, traits=traits, model="species_labels", seed=1)
    assert "cwm:trait_20: of 14 sites, 1 higher" in repr(result)
    assert "of the 20 statistics have no adjusted p <= 0.05" in repr(result)
    figure = result.plot()
    assert len(figure.axes) == 12
    assert figure.axes[-1].get_title().startswith("cwm:trait_20")
    plt.close(figure)


def test_numeric_traits_need_no_table_of_species(in_fresh_python):
    printed = in_fresh_python("""
        import warnings
        from scipy import sparse
        warnings.simplefilter("ignore")
        m = sparse.eye(3, 400_000) + sparse.eye(3, 400_000, 5)
        traits = np.arange(800_000.0).reshape(-1, 2)
        indices = ["rao", "fdis", "cwm"]
        result = baberuth.site_test(m, indices, 3, traits=traits, model="species_labels", seed=1)
        print(np.isclose(result.observed[3], 2.5 * np.sqrt(2) / np.std(range(400_000), ddof=1)))
        traits[0, 0] = np.nan
        print(baberuth.site_test(m, "cwm", 3, traits=traits, seed=1).observed[0])
        try:
            baberuth.site_test(m, "rao", traits=traits)
        except MemoryError as error:
            print(error)
    """).splitlines()
    assert printed[:2] == ["True", "10.0"]
    assert printed[2].startswith("the distances among 400000 species would take 1.28 TB")


def with_polytomies(rng, names):
    nodes = [f"{name}:{rng.random():.3f}" for name in rng.permutation(names)]
    while len(nodes) > 2:  # scikit-bio wants two branches at the root
        count = min(rng.integers(2, 6), len(nodes) - 1)
        nodes = [*nodes[count:], f"({','.join(nodes[:count])}):{rng.integers(3) * rng.random():.3f}"]
    return f"({','.join(nodes)});"


@pytest.mark.parametrize("seed", range(5))
def test_unifrac_is_that_of_scikit_bio(counts, seed):
    newick = with_polytomies(np.random.default_rng(seed), [*counts, "spare", "extra"])
    tree, names = TreeNode.read(io.StringIO(newick)), ["unifrac", "weighted_unifrac"]
    want = [
        beta_diversity(name, counts.to_numpy(), taxa=list(counts), tree=tree, **options).condensed_form()
        for name, options in [("unweighted_unifrac", {}), ("weighted_unifrac", {"normalized": True})]
    ]
    result = beta_test(counts.T, names, 19, tree=tree, species="rows", seed=1)
    assert_allclose(result.observed, np.ravel(want), atol=1e-12)
    assert result.model == "table"
    assert_allclose(matrix_statistics(counts, names, tree=newick), np.mean(want, axis=1))


def test_like_sites_differ_by_exactly_nothing_and_empty_ones_have_no_shares(counts, newick):
    m = pd.DataFrame([counts.iloc[0] / 7, counts.iloc[0] / 7, counts.iloc[0] * 0, counts.iloc[1]], [*"abcd"])
    names = ["unifrac", "phylosor", "weighted_unifrac", "ruzicka", "relative_bray_curtis"]
    observed = beta_test(m, names, 1, tree=newick, model="sites", seed=1).observed.reshape(5, 6)
    assert_array_equal(observed[:, :2], [[0, 1], [0, 1], [0, np.nan], [0, 1], [0, np.nan]])
    with pytest.raises(BaberuthError, match=r'only 0 and 1.*such as "unifrac"'):
        beta_test(counts > 0, "weighted_unifrac", tree=newick)
