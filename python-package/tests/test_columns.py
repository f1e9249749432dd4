import io
import warnings

import baberuth
import numpy as np
import pandas as pd
import polars as pl
import pytest
from baberuth import BaberuthError, babe_ruth, matrix_statistics, shuffle_matrix
from numpy.testing import assert_array_equal

pytestmark = pytest.mark.filterwarnings("ignore::baberuth.CountsWarning")


@pytest.fixture
def counts():
    return pd.DataFrame(np.random.default_rng(1).poisson(1.5, (20, 12))).add_prefix("sp")


def test_reset_index_gives_the_row_names_back(counts):
    with pytest.warns(baberuth.IdentifiersWarning, match='column "index"'):
        null = babe_ruth(counts[::-1].reset_index(), output="list")[0]
    assert (null.index.tolist(), null.columns.tolist()) == (list(range(19, -1, -1)), counts.columns.tolist())


@pytest.mark.parametrize("index", [list("abc"), [101, 102, 103]])
def test_a_species_called_x_stays_in_a_frame_that_has_names(index):
    frame = pd.DataFrame({"X": [2, 5, 9], "oak": [1, 0, 1], "ash": [0, 1, 0]}, index)
    assert babe_ruth(frame).shape == (1, 3, 3)


def test_lines_that_are_not_species_are_kept_and_named(counts):
    variables = counts.assign(Latitude=60 + np.linspace(0, 1, 20), Depth=range(201, 221))
    for frame, words in [
        (variables, 'column "Latitude" and column "Depth" .named like a site variable'),
        (variables.astype(pd.SparseDtype(float, 0)), '"Latitude"'),
        (variables.T, 'row "Latitude"'),
        ((counts.assign(Area=5) > 0).astype(pd.SparseDtype(int, 0)), '"Area"'),
        (variables.to_numpy(), "column 13 .consecutive numbers.; column 12 .fractions"),
        (pl.DataFrame(counts.assign(**{"Number of flowers": counts.sp0}).to_dict("list")), "flowers"),
        (pd.concat([(counts > 0).sum().to_frame("first").T, counts]), 'row "first" .the totals'),
    ]:
        with pytest.warns(baberuth.NotSpeciesWarning, match=words):
            assert babe_ruth(frame).shape[1:] == frame.shape


def test_real_matrices_raise_no_suspicion(real_data):
    for file in sorted((real_data / "matrices").iterdir()):
        frame = pd.read_csv(file, index_col=0)
        for m in (frame, frame.T):  # any other warning is an error
            assert matrix_statistics(m, "perturbation")[0] == 0


def test_messages_shorten_what_they_quote():
    header = ";".join(f"species{j}" for j in range(300))
    with pytest.raises(BaberuthError, match=r'^.{100,250}sep = ";"$'):
        babe_ruth(pd.read_csv(io.StringIO(f"{header}\nA;1;0\n")))


@pytest.mark.parametrize(
    "frame",
    [
        pl.DataFrame({"a": [1, 0], "b": [[1, 0], [0, 1]]}),
        pl.DataFrame({"a": [1, 0], "b": [[1], [0]]}, {"a": pl.Int8, "b": pl.Array(pl.Int8, 1)}),
        pl.DataFrame({"a": [1, 0], "b": [{"x": 1}, {"x": 0}]}),
        pd.DataFrame({"a": [1, 0], "b": [np.ones(2), np.ones(2)]}),
    ],
)
def test_nested_columns_are_refused_by_name(frame):
    with pytest.raises(BaberuthError, match='column "b" holds lists or records'):
        babe_ruth(frame)


def test_wide_integers_and_sparse_frames_filled_with_na(m):
    want, wide = babe_ruth(m, seed=1), pl.DataFrame(m).cast(pl.Int128)
    assert shuffle_matrix(wide, seed=1).equals(pl.DataFrame(want[0]).cast(pl.Int128))
    assert_array_equal(babe_ruth(wide.select(pl.all() * pl.lit(2**100, pl.Int128)), seed=1), want)
    filled_with_na = pd.SparseDtype(float, pd.NA)
    assert_array_equal(shuffle_matrix(pd.DataFrame(m).astype(filled_with_na), seed=1), want[0])
    with pytest.raises(BaberuthError, match="missing"):
        babe_ruth(pd.DataFrame(np.where(m, 1, np.nan)).astype(filled_with_na))


def test_masked_and_timed_numbers_are_not_read_as_plain_ones(m):
    with pytest.raises(BaberuthError, match="whole numbers"):
        baberuth.from_margins(np.ma.array([1, 1], mask=[0, 1]), [1, 1])
    with pytest.raises(BaberuthError, match="`n` must be a whole number"):
        babe_ruth(m, np.timedelta64(3))
    with pytest.warns(baberuth.UndefinedWarning):
        assert baberuth.null_test(m, lambda _: np.ma.array([1, 2], mask=[0, 1]), 9).missing.tolist() == [0, 9]


def suspicions(m):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        matrix_statistics(m, "perturbation")
    return [str(warning.message) for warning in caught if warning.category is not baberuth.CountsWarning]


def by_abundance(frame):
    rows, columns = (np.argsort(-frame.sum(axis=axis).to_numpy(), kind="stable") for axis in (1, 0))
    return frame.iloc[rows, columns]


def test_no_real_table_raises_suspicion_however_it_is_sorted(real_data):
    for file in sorted([*(real_data / "webs").iterdir(), *(real_data / "matrices").iterdir()]):
        frame = by_abundance(pd.read_csv(file, index_col=0))
        for m in (frame, frame.T, frame.iloc[::-1, ::-1]):
            assert suspicions(m) == [], file


@pytest.mark.parametrize(("sites", "species", "spread"), [(12, 6, 0), (15, 30, 1), (15, 30, 1.5)])
def test_simulated_counts_seldom_raise_suspicion(sites, species, spread):
    rng = np.random.default_rng(1)
    means = rng.lognormal(1 if spread else 7, spread, (100, species))
    tables = [by_abundance(pd.DataFrame(rng.poisson(own, (sites, species)))).to_numpy() for own in means]
    assert sum(bool(suspicions(m)) + bool(suspicions(m.T)) for m in tables) <= 10


def test_qiimes_export_is_explained_however_it_was_misread():
    text = "# Constructed from biom file\n#OTU ID\tA\tB\tC\tD\tE\n" + (
        "44\t516.0\t9726.0\t390.0\t0.0\t88.0\n46\t120.0\t3000.0\t0.0\t14.0\t40.0\n50\t7.0\t0.0\t210.0\t3.0\t0.0"
    )
    for index in (None, 0):
        lost = pd.read_csv(io.StringIO(text), sep="\t", comment="#", index_col=index)
        assert suspicions(lost)[0].endswith('sep="\\t", skiprows=1)')
    for separator in ",\t":
        with pytest.raises(BaberuthError, match='"# Constructed from biom file", is a title'):
            babe_ruth(pd.read_csv(io.StringIO(text), sep=separator))
    assert babe_ruth(pd.read_csv(io.StringIO(text), sep="\t", skiprows=1)).shape == (1, 3, 5)
