"""Groups of sites, a choice of species, and their figures."""

import base64
import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from anndata import AnnData
from baberuth import BaberuthError, NullSampler, beta_test, matrix_statistics, null_test, pair_test, site_test
from biom import Table
from pandas.testing import assert_frame_equal
from scipy import sparse
from scipy.spatial.distance import pdist

pytestmark = pytest.mark.filterwarnings("ignore::baberuth.BaberuthWarning")
GROUPS = np.repeat(["wet", "dry", "wet", "rock"], [3, 5, 3, 3])


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def unadjusted(table):
    return table.loc[:, ~table.columns.str.endswith(("_adjusted", "group"))].reset_index(drop=True)


def test_groups_change_only_what_is_reported(frame, newick):
    sites = site_test(frame, ["mpd", "pd"], 29, tree=newick, seed=1, groups=GROUPS).to_frame()
    assert sites.pop("group").tolist() == [*GROUPS, *GROUPS]
    assert sites.equals(site_test(frame, ["mpd", "pd"], 29, tree=newick, seed=1).to_frame())
    of = pd.Series(GROUPS, frame.index)
    whole, pairs = beta_test(frame, n=29, seed=1), beta_test(frame, n=29, seed=1, groups=of[::-1])
    within = of[whole.site_1].to_numpy() == of[whole.site_2].to_numpy()
    assert_frame_equal(unadjusted(pairs.to_frame()), unadjusted(whole.to_frame()[within]))
    assert pairs.group.tolist() == of[pairs.site_1].tolist()
    assert dict(zip(pairs.summary().group, pairs.summary().tested, strict=True)) == {
        "wet": 15,
        "dry": 10,
        "rock": 3,
    }
    assert (np.isnan(pairs.to_matrix()) == (GROUPS[:, None] != GROUPS)).all()


def test_a_pool_for_each_group_agrees_with_a_loop(frame, newick, executor):
    for statistic, options in [("beta_mntd", {"tree": newick, "model": "column_labels"}), (pdist, {})]:
        options |= {"n": 29, "seed": 3}
        pooled = beta_test(frame, statistic, groups=GROUPS, pool="group", **options).to_frame()
        for group in set(GROUPS):
            part = frame[group == GROUPS]
            alone = beta_test(part.loc[:, part.any()], statistic, **options).to_frame()
            assert_frame_equal(unadjusted(pooled[pooled.group == group]), unadjusted(alone), rtol=1e-10)
        spread = beta_test(frame, statistic, groups=GROUPS, pool="group", executor=executor, **options)
        assert spread.to_frame().equals(pooled)


def as_objects(frame):
    cells, samples = frame.to_numpy(), pd.DataFrame({"soil": GROUPS}, frame.index)
    return [
        AnnData(cells, samples),
        Table(cells.T, frame.columns, frame.index, sample_metadata=samples.to_dict("records")),
        xr.DataArray(frame, dims=["site", "species"]).assign_coords(soil=("site", GROUPS)),
    ]


def test_null_test_measures_each_group_in_the_type_of_the_data(frame):
    names, cells = ["c_score", "nodf"], frame.to_numpy()
    wanted = null_test(frame, names, 9, seed=1, groups=GROUPS)
    assert wanted.observed["dry:nodf"] == matrix_statistics(frame[GROUPS == "dry"], "nodf").item()
    assert wanted.to_frame().group.tolist() == ["wet", "wet", "dry", "dry", "rock", "rock"]
    columns = frame.to_dict("list")
    for data in (
        frame,
        cells,
        cells.tolist(),
        sparse.coo_array(cells),
        pl.DataFrame(columns),
        pa.table(columns),
    ):
        seen = set()
        own = null_test(
            data,
            lambda x, seen=seen: seen.add(type(x)) or matrix_statistics(x, names),
            9,
            seed=1,
            groups=GROUPS,
        )
        assert own.to_frame().equals(wanted.to_frame())
        assert seen == {type(data)}


def test_a_data_object_gives_a_column_of_its_sample_data(frame):
    for data in as_objects(frame):
        for source in (data, NullSampler(data, seed=1)):
            own = null_test(source, lambda x: matrix_statistics(x, "c_score"), 9, seed=1, groups="soil")
            assert own.to_frame().equals(null_test(data, "c_score", 9, seed=1, groups=GROUPS).to_frame())
        with pytest.raises(BaberuthError, match=r"its columns are: .*soil"):
            null_test(data, groups="ph")


def test_groups_keep_their_type_and_the_order_of_categories(m):
    result = beta_test(m, n=9, groups=pd.Categorical([3, 1, 2] * 3, [1, 9, 2, 3]))
    assert result.groups.tolist() == result.summary().group.tolist() == [1, 2, 3]


def test_among_gives_the_rows_of_the_full_test(frame, executor):
    chosen, whole = ["sp9", "sp2", "sp15"], pair_test(frame, 99, seed=1).to_frame()
    wanted = unadjusted(whole[whole.species_1.isin(chosen) & whole.species_2.isin(chosen)])
    for among in (chosen, set(chosen), [9, 2, 15], frame.columns.isin(chosen), pd.Index(chosen)):
        result = pair_test(frame, 99, seed=1, among=among, executor=executor)
        assert_frame_equal(unadjusted(result.to_frame()), wanted)
    square = result.to_matrix("observed", named=True)
    assert list(square) == ["sp2", "sp9", "sp15"]
    assert square.loc["sp9", "sp2"] == frame.sp9 @ frame.sp2
    numbered = frame.set_axis(range(15, -1, -1), axis=1)
    assert pair_test(numbered, 9, among=[0, 1]).species.tolist() == [1, 0]


def test_figures_go_by_group(frame, newick):
    (panel, *_) = site_test(frame, "pd", 9, tree=newick, groups=GROUPS).plot().axes
    order = [f"site{i}" for i in (0, 1, 2, 8, 9, 10, 3, 4, 5, 6, 7, 11, 12, 13)]
    assert [tick.get_text() for tick in panel.get_xticklabels()] == order
    (panel, *_) = beta_test(frame, n=9, groups=GROUPS).plot().axes
    assert [text.get_text() for text in panel.texts] == ["wet", "dry", "rock"]
    assert [tick.get_text() for tick in panel.get_yticklabels()] == order[1:]
    panels = null_test(frame, ["nodf", "checker"], 9, groups=list("abcdefg") * 2).plot().axes
    assert [panel.get_title() for panel in panels] == ["nodf", "checker"]


@pytest.mark.parametrize(
    ("labels", "curves"),
    [(None, 1), (range(2, 42, 2), 1), ([f"k{k}" for k in range(20)], 1), ("abcdefghijklmnopqrst", 0)],
)
def test_many_ordered_values_make_a_curve(m, labels, curves):
    def exceeding(x):
        values = (x.T @ x > np.arange(20)[:, None, None] / 4).sum(axis=(1, 2))
        return values if labels is None else pd.Series(values, list(labels))

    result = null_test(m, exceeding, 39, seed=1)
    assert len(result.plot().axes) == (curves or 12)
    assert len(result.plot(kind="histogram").axes) == 12
    (panel,) = result.plot(kind="curve").axes
    assert panel.lines[-1].get_ydata().tolist() == result.observed.tolist()


def test_results_saved_in_format_5_open_whole():
    saved = pickle.loads(
        base64.b64decode((Path(__file__).parent / "saved" / "format-5.pickle.txt").read_text())
    )
    assert len(saved) == 5
    for case in saved:
        assert (repr(case["result"]), case["result"].format_version) == (case["printed"], 5)
