"""The statistics that search, round or sum floats have the same digits in R and Python."""

import baberuth
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial.distance import pdist
from test_parity import M, in_r

WHOLE = ["temperature", "modularity", "turnover"]
TREE = "(((0:0.1,1:0.7):1.3,(2:1,3:0,4:3):0.3):3,((5:2,6:2.2):1,((7:1,8:0.9):2,(9:1,x:4):2):2):2);"
OF_WEBS = [
    "h2",
    "weighted_nodf",
    "weighted_modularity",
    "interaction_evenness",
    "generality",
    "spectral_radius",
]
VISITS, R_VISITS = (M.T * range(1, 13)).T * range(1, 11), "m * outer(1:12, 1:10)"
NAMED = "`colnames<-`(m, 0:9)"
FUNCTIONAL = ("rao", "fdis", "feve", "fric", "fdiv", "cwm", "mntd")
OF_AMOUNTS = ("unifrac", "weighted_unifrac", "ruzicka", "relative_bray_curtis")
POWERS = np.arange(10)[:, None] ** range(1, 5) % 11
TRAITS = pd.DataFrame(
    {
        "size": [None, *(np.arange(1, 10) / 7)],
        "flies": np.arange(10) % 3 == 0,
        "diet": list("abcabcacbb"),
        "rank": pd.Categorical(list("zzyyxxzxzz"), list("zxy"), ordered=True),
    }
)
R_TRAITS = """data.frame(size = c(NA, 1:9 / 7), flies = 0:9 %% 3 == 0, diet = strsplit("abcabcacbb", "")[[1]],
    rank = ordered(strsplit("zzyyxxzxzz", "")[[1]], c("z", "x", "y")))"""


@pytest.mark.parametrize(
    ("r_call", "python_call"),
    [
        (
            "null_test(m, c('temperature', 'modularity', 'turnover'), 99, seed = 3)",
            lambda: baberuth.null_test(M, WHOLE, 99, seed=3),
        ),
        (
            "beta_test(m * 1:12, c('jaccard', 'bray_curtis'), seed = 3, abundances = TRUE, adjust='none')",
            lambda: baberuth.beta_test(
                (M.T * range(1, 13)).T, ["jaccard", "bray_curtis"], seed=3, abundances=True, adjust="none"
            ),
        ),
        (
            "pair_test(m, seed = 3, adjust = 'westfall_young')",
            lambda: baberuth.pair_test(M, seed=3, adjust="westfall_young"),
        ),
        (
            f"site_test({NAMED}, c('pd', 'mpd', 'mntd', 'rpd'), tree = '{TREE}', seed = 3, adjust = 'none')",
            lambda: baberuth.site_test(
                pd.DataFrame(M), ["pd", "mpd", "mntd", "rpd"], tree=TREE, seed=3, adjust="none"
            ),
        ),
        (
            f"beta_test({NAMED}, 'beta_mntd', 2000, '{TREE}', pool = 'tree', model = 'rows', seed = 3)",
            lambda: baberuth.beta_test(
                pd.DataFrame(M), "beta_mntd", 2000, tree=TREE, pool="tree", model="rows", seed=3
            ),
        ),
        (f"canape({NAMED}, '{TREE}', seed = 3)", lambda: baberuth.canape(pd.DataFrame(M), TREE, seed=3)),
        (
            "beta_test(m, dist, groups = rep(1:2, 6), pool = 'group', seed = 3, adjust = 'none')",
            lambda: baberuth.beta_test(M, pdist, groups=[1, 2] * 6, pool="group", seed=3, adjust="none"),
        ),
        (
            "species_test(m, function(x) colSums(x * 1:12) / 7, among = 2:9, seed = 3)",
            lambda: baberuth.species_test(M, lambda x: range(1, 13) @ x / 7, among=range(1, 9), seed=3),
        ),
        (
            "null_test(m, 'nodf', groups = rep(1:2, 6), adjust = 'holm', nulls = babe_ruth(m, 99, 3))",
            lambda: baberuth.null_test(
                M, "nodf", groups=[1, 2] * 6, adjust="holm", nulls=baberuth.babe_ruth(M, 99, seed=3)
            ),
        ),
        (
            f"null_test({R_VISITS}, c{tuple(OF_WEBS)}, 99, seed = 3, model = 'vazquez', threads = 1)",
            lambda: baberuth.null_test(VISITS, OF_WEBS, 99, seed=3, model="vazquez", threads=3),
        ),
        (
            f"null_test({R_VISITS} / 7, c{tuple(OF_WEBS)}, 99, seed = 3, threads = 3)",
            lambda: baberuth.null_test(VISITS / 7, OF_WEBS, 99, seed=3, threads=1),
        ),
        (
            f"species_test({R_VISITS}, c('d_prime', 'niche_breadth'), seed = 3, threads = 1)",
            lambda: baberuth.species_test(VISITS, ["d_prime", "niche_breadth"], seed=3, threads=3),
        ),
        (
            f"site_test({R_VISITS}, c{FUNCTIONAL}, traits = {R_TRAITS}, seed = 3, abundances = TRUE)",
            lambda: baberuth.site_test(VISITS, FUNCTIONAL, traits=TRAITS, seed=3, abundances=True, threads=3),
        ),
        (
            f"site_test(m, c{FUNCTIONAL}, traits = outer(0:9, 1:4, `^`) %% 11, axes = 2, seed = 3)",
            lambda: baberuth.site_test(M, FUNCTIONAL, traits=POWERS, axes=2, seed=3),
        ),
        (
            f"beta_test({NAMED} * outer(1:12, 1:10), c{OF_AMOUNTS}, 2000, '{TREE}', seed = 3)",
            lambda: baberuth.beta_test(pd.DataFrame(VISITS), OF_AMOUNTS, 2000, tree=TREE, seed=3),
        ),
        (
            f"assembly_test({NAMED} * outer(1:12, 1:10), '{TREE}', rep(1:2, 6), seed = 3)",
            lambda: baberuth.assembly_test(pd.DataFrame(VISITS), TREE, [1, 2] * 6, seed=3),
        ),
        (
            f"assembly_test({NAMED} * outer(1:12, 1:10), '{TREE}', bins = 5, seed = 3)",
            lambda: baberuth.assembly_test(pd.DataFrame(VISITS), TREE, bins=5, seed=3),
        ),
        (
            f"stochasticity({R_VISITS}, rep(1:2, 6), seed = 3)",
            lambda: baberuth.stochasticity(VISITS, [1, 2] * 6, seed=3),
        ),
        (f"find_modules({R_VISITS}, TRUE)", lambda: baberuth.find_modules(VISITS, abundances=True)),
    ],
)
@pytest.mark.filterwarnings("ignore::baberuth.QuestionWarning")
def test_same_digits_and_heading(r_call, python_call):
    # JSON would round the numbers, so they come in hexadecimal.
    r = in_r(f"""x <- {r_call}
        list(numbers = lapply(Filter(is.double, as.data.frame(x)), sprintf, fmt = "%a"),
             columns = names(as.data.frame(x)), text = capture.output(x))""")
    result = python_call()
    frame = result.to_frame()
    assert r["columns"] == list(frame)
    assert {"ses", "rpe_upper", "z", "drift", "nst"} & set(r["numbers"])
    for name, column in r["numbers"].items():
        assert_array_equal([float.fromhex(value) for value in column], frame[name])
    assert r["text"][: r["text"].index("")] == str(result).split("\n\n")[0].splitlines()


@pytest.mark.parametrize("model", ["margins", "directed", "undirected", "fill"])
@pytest.mark.filterwarnings("ignore::baberuth.QuestionWarning")
def test_masks_and_graphs_agree(model):
    i, j = np.indices((14, 14))
    mask = (i + j) % 9 == 0
    cells = np.where(mask, np.nan, (i * j + i + j) % 5 < 2)
    result = baberuth.null_test(cells, "transitivity", 99, model=model, fixed_cells=mask, seed=3)
    assert repr(result).splitlines() == in_r(f"""
        mask <- outer(0:13, 0:13, "+") %% 9 == 0
        cells <- replace(outer(0:13, 0:13, function(i, j) (i * j + i + j) %% 5 < 2), mask, NA)
        result <- null_test(cells, "transitivity", 99, model = "{model}", fixed_cells = mask, seed = 3)
        capture.output(result)""")


@pytest.mark.parametrize("model", ["margins", "sites", "species"])
def test_probabilities_and_the_empirical_rate_agree(model):
    i, j = np.indices(M.shape)
    options = {"probabilities": (1 + (i * j + i) % 9) / 10, "model": model, "adjust": "empirical_fdr"}
    r = in_r(f"""
        p <- outer(0:11, 0:9, function(i, j) (1 + (i * j + i) %% 9) / 10)
        x <- pair_test(m, 99, probabilities = p, model = "{model}", adjust = "empirical_fdr", seed = 3)
        sprintf("%a", x$p_less_adjusted)""")
    assert_array_equal(baberuth.pair_test(M, 99, seed=3, **options).p_less_adjusted, [*map(float.fromhex, r)])
