import base64
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, NullSampler, babe_ruth, null_test, shuffle_matrix
from numpy.testing import assert_array_equal

LABELS = list("nnnnsssss")


@pytest.fixture
def frame(m):
    return pd.DataFrame(m, list("cafbihdge")).add_prefix("sp")


def draw(m, strata):
    return babe_ruth(m, 3, seed=1, strata=strata)


def test_a_series_is_matched_by_its_index(frame):
    g, want = pd.Series(LABELS, frame.index), draw(frame, LABELS)
    spare = pd.concat([g[::-1], pd.Series({"spare": None})])
    for strata in [g, g.sort_index(), g.sort_index().astype("category"), spare, g.add_prefix("other")]:
        assert_array_equal(draw(frame, strata), want)
    assert_array_equal(draw(frame.reset_index(), g.sort_index()), want)
    assert (draw(frame, g.sort_index().tolist()) != want).any()
    for strata, message in [
        (g.drop("f"), 'no label for "f"'),
        (pd.concat([g, g[["a"]]]), 'more than one label for "a"'),
        (g.where(g.index != "b").sort_index(), 'row "b" is missing'),
        (pd.Series(LABELS, frame.columns[:9]), "pass them as `column_strata`"),
    ]:
        with pytest.raises(BaberuthError, match=message):
            draw(frame, strata)


@pytest.mark.filterwarnings("ignore::baberuth.IdentifiersWarning")
def test_default_numbering_is_no_names(m):
    want, numbered = draw(m, LABELS), pd.DataFrame(m, pd.Index(range(9, 0, -1), name="site"))
    assert_array_equal(draw(numbered, pd.Series(LABELS)), want)
    assert_array_equal(draw(numbered, pd.Series(LABELS, numbered.index).sort_index()), want)
    assert_array_equal(draw(pd.DataFrame(m), pd.Series(LABELS, range(8, -1, -1))), want)
    # A column of the same frame goes with its rows, although the identifiers are numbers too.
    filtered = numbered.reset_index().set_axis(range(1, 10))
    assert_array_equal(draw(filtered, pd.Series(LABELS, filtered.index)), want)


def test_totals_hold_where_strata_cross(frame):
    guild = pd.Series(list("abc") * 4, frame.columns)
    null = shuffle_matrix(frame, seed=1, strata=LABELS, column_strata=guild.sort_values())
    assert null.T.groupby(guild).sum().equals(frame.T.groupby(guild).sum())
    assert null.groupby(LABELS).sum().equals(frame.groupby(LABELS).sum())
    assert not null.equals(frame)
    assert "within 2 strata and 3 column strata" in str(null_test(frame, strata=LABELS, column_strata=guild))
    with pytest.raises(BaberuthError, match=r"`column_strata` .* 12 columns, not 9; .* rows, .* `strata`"):
        babe_ruth(frame, column_strata=LABELS)


def test_only_column_strata_need_format_2_which_opens_whole(m):
    assert NullSampler(m, strata=LABELS).format_version == 1
    sampler = NullSampler(m, column_strata=np.arange(12) % 2)
    assert sampler.format_version == 2
    sampler.format_version += 1
    with pytest.raises(BaberuthError, match="later release"):
        pickle.loads(pickle.dumps(sampler))
    saved = pickle.loads(base64.b64decode((Path(__file__).parent / "saved/format-2.pickle.txt").read_text()))
    assert saved["sampler"][:2].tolist() == saved["nulls"]
    assert repr(saved["test"]) == saved["printed"]
    assert_array_equal(null_test(saved["sampler"], n=19).simulated, saved["test"].simulated)
