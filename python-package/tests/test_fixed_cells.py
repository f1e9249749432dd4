import base64
import io
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import baberuth
import numpy as np
import pandas as pd
import polars as pl
import pytest
from baberuth import BaberuthError, NullSampler, babe_ruth, null_test, shuffle_matrix
from scipy import sparse

RNG = np.random.default_rng(3)
M = (RNG.random((9, 7)) < 0.5).astype(int)
MASK = RNG.random(M.shape) < 0.2
HOLES = np.where(MASK, np.nan, M)
FRAME = pd.DataFrame(M, list("abcdefghi"), list("STUVWXY"))
NULLS = babe_ruth(M, 40, fixed_cells=MASK, seed=1)


def test_fixed_cells_keep_their_values_and_the_rest_move():
    assert (NULLS[:, MASK] == M[MASK]).all()
    assert (NULLS.sum(1) == M.sum(0)).all()
    assert (NULLS.sum(2) == M.sum(1)).all()
    assert len(np.unique(NULLS, axis=0)) == len(NULLS)


@pytest.mark.parametrize(
    "form",
    [np.ndarray.tolist, sparse.csc_array, pd.DataFrame, np.matrix, np.ma.array, lambda mask: 1.0 * mask],
)
def test_every_form_of_mask_gives_the_same_nulls(form):
    assert (babe_ruth(M, 40, fixed_cells=form(MASK), seed=1) == NULLS).all()


def test_sparse_data_and_threads_give_the_same_nulls():
    nulls = babe_ruth(sparse.csr_array(M), 40, fixed_cells=MASK, seed=1, output="sparse", threads=3)
    assert (np.array([null.toarray() for null in nulls]) == NULLS).all()


def test_a_mask_of_nothing_changes_nothing():
    sampler = baberuth.NullSampler(M, fixed_cells=np.isnan(M), seed=1)
    assert (sampler[:5] == babe_ruth(M, 5, seed=1)).all()
    assert sampler.format_version == 1


def test_a_mask_is_matched_by_name():
    named = pd.DataFrame(MASK, FRAME.index, FRAME.columns)
    mixed = named.iloc[::-1, [3, 1, 0, 2, 6, 5, 4]].assign(extra=True)
    for mask in (mixed, mixed.reset_index(), pl.from_dict(mixed.reset_index().to_dict("list"))):
        assert (babe_ruth(FRAME, 40, fixed_cells=mask, seed=1) == NULLS).all()
    numbered = FRAME.set_axis(range(101, 110)).rename_axis("site_id").reset_index()
    with pytest.warns(baberuth.IdentifiersWarning):
        nulls = babe_ruth(numbered, 40, fixed_cells=mixed.set_axis(range(109, 100, -1)), seed=1)
    assert (nulls == NULLS).all()
    with pytest.raises(BaberuthError, match='has no row for the row "a"'):
        babe_ruth(FRAME, fixed_cells=named[1:])
    with pytest.raises(BaberuthError, match="transpose it"):
        babe_ruth(FRAME, fixed_cells=named.T)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fixed_cells": MASK.T}, "shape of the matrix, 9 x 7, but it is 7 x 9"),
        ({"fixed_cells": MASK.ravel()}, "must be a matrix of true and false"),
        ({"fixed_cells": True}, "must be an array or a data frame"),
        ({"fixed_cells": 2 * MASK}, "but one is 2"),
        ({"fixed_cells": HOLES}, "some are missing"),
        ({"fixed_cells": MASK, "method": "curveball"}, "cannot reach every matrix"),
        ({"fixed_cells": MASK, "model": "row_labels"}, 'cannot leave cells alone.*"fill"'),
    ],
)
def test_bad_masks_say_why(options, message):
    with pytest.raises(BaberuthError, match=message):
        babe_ruth(M, **options)


def test_missing_cells_need_the_mask():
    with pytest.raises(BaberuthError, match=r"fixed_cells=m\.isna\(\)"):
        babe_ruth(HOLES)
    with pytest.raises(BaberuthError, match=r"1 cell is missing .* not in `fixed_cells`, at row 0, column 1"):
        babe_ruth([[np.nan, np.nan], [1, 0]], fixed_cells=[[True, False], [False, False]])


@pytest.mark.parametrize("dtype", [None, bool, np.int32, np.float16])
@pytest.mark.parametrize("data", [HOLES, np.ma.array(M, mask=MASK), sparse.csr_array(HOLES)])
def test_missing_cells_are_masked_in_every_null(data, dtype):
    nulls = babe_ruth(data, 20, fixed_cells=MASK, seed=1, dtype=dtype)
    assert (nulls.mask == MASK).all()
    assert (nulls.filled(0) == babe_ruth(M * ~MASK, 20, fixed_cells=MASK, seed=1)).all()


def test_frames_come_back_with_their_missing_cells():
    text = "site,a,b,c,d\nx,1,,0,\ny,0,1,1,\nz,,,,\nw,1,0,,\nv,0,1,0,\n"
    for frame in (pd.read_csv(io.StringIO(text)), pd.read_csv(io.StringIO(text)).convert_dtypes()):
        null = shuffle_matrix(frame, fixed_cells=frame.isna(), seed=2)
        assert null.isna().equals(frame.isna())
        assert null.dtypes.equals(frame.dtypes)
        assert null.sum(numeric_only=True).equals(frame.sum(numeric_only=True))
    frame = pl.read_csv(io.StringIO(text), schema_overrides={"d": pl.Int64})
    mask = frame.select(pl.all().is_null())
    null = shuffle_matrix(frame, fixed_cells=mask, seed=2)
    assert null.schema == frame.schema
    assert null.select(pl.all().is_null()).equals(mask)
    assert shuffle_matrix([[1, 0, None], [0, 1, 1]], fixed_cells=np.eye(2, 3, 2))[0][2] is None


def test_sparse_output_refuses_missing_cells():
    with pytest.raises(BaberuthError, match="missing cells, which sparse"):
        babe_ruth(HOLES, fixed_cells=MASK, output="sparse")


def test_statistics_read_missing_cells_as_absences_and_say_so():
    result, zeros = (null_test(m, "nodf", 99, fixed_cells=MASK, seed=1) for m in (HOLES, M * ~MASK))
    assert (result.simulated == zeros.simulated).all()
    assert result.observed[0] == baberuth.matrix_statistics(HOLES, "nodf", fixed_cells=MASK)[0]
    assert f"{MASK.sum()} of them missing, which built-in statistics read as absences" in repr(result)
    assert "missing" not in repr(zeros)
    own = null_test(HOLES, lambda m: m.mask.sum() + m[0, 0], 20, fixed_cells=MASK, seed=1)
    assert set(own.simulated[:, 0]) == {MASK.sum(), MASK.sum() + 1}


def test_a_sampler_keeps_its_mask():
    sampler = pickle.loads(pickle.dumps(baberuth.NullSampler(HOLES, fixed_cells=MASK, seed=1)))
    assert (sampler.format_version, sampler.fixed_count) == (4, MASK.sum())
    assert (sampler[3].mask == MASK).all()
    with ThreadPoolExecutor(2) as executor:
        again = null_test(sampler, n=50, fixed_cells=MASK, executor=executor)
    assert repr(again) == repr(null_test(HOLES, n=50, fixed_cells=MASK, seed=1))
    with pytest.raises(BaberuthError, match="this `fixed_cells` would change them"):
        null_test(sampler, fixed_cells=~MASK)


def test_a_mask_that_leaves_one_matrix_warns():
    with pytest.warns(baberuth.FrozenWarning, match="no other matrix has these fixed cells"):
        assert shuffle_matrix([[1, 0], [0, 1]], fixed_cells=[[0, 1], [0, 0]]) == [[1, 0], [0, 1]]


def test_a_trace_goes_around_fixed_cells():
    trace = baberuth.mixing_trace(M, fixed_cells=MASK, seed=1)
    assert (trace.perturbation[:, 0] == 0).all()
    assert (trace.perturbation[:, -1] > 0).all()
    assert trace.checkerboards[0, 0] == baberuth.matrix_statistics(M, "checkerboards")[0]


def test_objects_saved_in_format_4_open_whole():
    saved = pickle.loads(
        base64.b64decode((Path(__file__).parent / "saved" / "format-4.pickle.txt").read_text())
    )
    assert len(saved) == 5
    for case in saved:
        null = case["sampler"][1]
        assert (sorted(null.edges(data=True)) if hasattr(null, "edges") else null.tolist()) == case["null"]
        assert repr(case["test"]) == case["printed"] == repr(null_test(case["sampler"], n=19))


def test_a_survey_with_three_forms_mixes_and_its_sampler_can_be_saved():
    i, j = np.indices((120, 30))
    form = (j // 10 - i // 40) % 3
    m = np.where(form == 2, np.nan, (i + j) % 10 < np.where(form == 0, 7, 3))
    sampler = NullSampler(m, fixed_cells=form == 2, seed=1)
    result = null_test(sampler, lambda x: x[form == 0].mean())
    assert abs(result.mean[0] - 0.5) < 0.1 * result.sd[0]  # every line is half full
    assert result.stream_version == 3
    assert (pickle.loads(pickle.dumps(sampler))[5] == sampler[5]).all()
