"""The rules that the library holds for both wrappers."""

import inspect
import re

import baberuth
import numpy as np
import pandas as pd
import polars as pl
import pytest
from baberuth import errors
from baberuth._library.records import ask
from baberuth._sampling.provenance import Provenance
from test_parity import M, in_r


@pytest.mark.parametrize(
    "option", ['alternative="two-sided"', 'alternative="two.s"', 'alternative="g"', 'species="r"']
)
def test_both_take_each_spelling_of_a_choice(option):
    printed = str(eval(f"baberuth.null_test(M, n=19, seed=1, {option})")).splitlines()
    assert in_r(f"capture.output(null_test(m, n = 19, seed = 1, {option}))") == printed
    assert re.fullmatch("19 nulls, species in (rows|columns), alternative: (two-sided|greater)", printed[1])


@pytest.mark.parametrize(
    ("r", "python", "words"),
    [
        ('sum, species = "banana"', lambda: baberuth.null_test(M, np.sum, species="banana"), "`species`"),
        ('alternative = ""', lambda: baberuth.null_test(M, alternative=""), "`alternative`"),
        ('function(x) "a"', lambda: baberuth.null_test(M, lambda _: "a"), "must return numbers"),
    ],
)
def test_both_refuse_in_the_same_words(r, python, words):
    with pytest.raises(baberuth.BaberuthError, match=words) as caught:
        python()
    assert in_r(f"tryCatch(null_test(m, {r}), error = conditionMessage)") == str(caught.value)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ('babe_ruth(m, model="sim9")', "`model` must be one of"),
        ('babe_ruth(m, abundances="yes")', "`abundances` must be one of"),
        ("babe_ruth(m, abundances=1)", "`abundances` must be true, false or one string"),
        ('babe_ruth(m, model="rows", method="swap")', "runs no chain, so it takes no `method`"),
        ('null_test(m, model="fill", steps=9)', "runs no chain, so it takes no `steps`"),
        ('mixing_trace(m, model="table")', "nothing to trace"),
        ('babe_ruth(m, model="rows", abundances="columns")', "needs each column to keep"),
        ('babe_ruth(m, model="columns", abundances="regional")', "needs each row to keep"),
        ('babe_ruth(m, model="table", abundances="rows")', "deals out the individuals itself"),
        ('babe_ruth(m / 2, model="table")', "needs whole counts, but there are fractions in 52 cells"),
        ('pair_test(m / 2, abundances="regional")', "needs whole counts"),
        ('babe_ruth(m * 2**52, model="table")', "fewer than 2^53"),
        ('babe_ruth(m * 2**53, abundances="rows")', "2^53 or more"),
    ],
)
def test_both_say_why_options_have_no_meaning(call, words):
    with pytest.raises(baberuth.BaberuthError, match=re.escape(words)) as caught:
        eval(call, vars(baberuth) | {"m": M})
    from_one = str(caught.value).replace("row 0, column 0", "row 1, column 1")
    assert in_r(f"tryCatch({call}, error = conditionMessage)") == from_one


@pytest.mark.filterwarnings("ignore::baberuth.QuestionWarning")
def test_both_report_a_model_alike():
    call = 'null_test(3 * m, model="rows_weighted", abundances="regional", seed=2)'
    assert in_r(f"capture.output({call})") == str(eval(call, vars(baberuth) | {"m": M})).splitlines()


def test_both_read_a_statistic_alike():
    def statistic(x):
        return {"b": x[1, 1], "a": x[0, 1]} if x[0, 0] else None

    with pytest.warns(baberuth.UndefinedWarning):
        result = baberuth.null_test(M, statistic, 50, seed=1)
    in_list = "function(x) if (x[1, 1]) list(b = x[2, 2], a = x[1, 2])"
    r = in_r(f"suppressWarnings(null_test(m, {in_list}, 50, seed = 1))[c('mean', 'missing')]")
    assert 0 < result.missing["a"] < 50
    assert r == {"mean": pytest.approx(result.mean.tolist()), "missing": result.missing.tolist()}


def test_many_missing_statistics_share_one_warning():
    with pytest.warns(baberuth.UndefinedWarning, match="and 6 more were each missing") as caught:
        baberuth.null_test(M, lambda x: x.sum(axis=1) if x[0, 0] else None, 50, seed=1)
    assert len(caught) == 1


def test_both_read_factors_of_0_and_1():
    expected = baberuth.shuffle_matrix(M, seed=1).tolist()
    for frame in (
        pd.DataFrame(M).astype("category"),
        pd.DataFrame(M).astype(str).astype("category"),
        pl.DataFrame(M).cast(pl.String).cast(pl.Categorical),
    ):
        assert baberuth.babe_ruth(frame, seed=1)[0].tolist() == expected
        assert baberuth.shuffle_matrix(frame, seed=1).to_numpy().tolist() == expected
    for cells in ("m", "m > 0"):
        factors = f"as.data.frame(lapply(as.data.frame({cells}), factor))"
        assert in_r(f"as.matrix(shuffle_matrix({factors}, seed = 1))") == expected


def test_both_refuse_a_result_of_a_later_format():
    code = "x <- null_test(m, n = 9); x$format_version <- 99L; tryCatch(print(x), error = conditionMessage)"
    assert "later release" in in_r(code)


def test_every_notice_has_its_class():
    names = {f"{name.title().replace('_', '')}Warning" for name in ask("catalogue")["notice"]}
    assert names == {kind.__name__ for kind in errors.BaberuthWarning.__subclasses__()}


@pytest.mark.parametrize(
    "name", ["babe_ruth", "shuffle_matrix", "null_test", "pair_test", "mixing_trace", "NullSampler"]
)
def test_help_shows_every_option(name):
    function = getattr(baberuth, name)
    for option in ask("catalogue")["option"]:
        assert option in inspect.signature(function).parameters
        assert f"\n{option}\n" in inspect.getdoc(function)
    with pytest.raises(TypeError, match="'sed'"):
        function(M, sed=1)


def test_python_reads_answers_by_name_and_records_every_option():
    catalogue = ask("catalogue")
    assert set(catalogue["provenance"]) == set(Provenance.__annotations__)
    with pytest.raises(TypeError, match="by name"):
        catalogue.values()
