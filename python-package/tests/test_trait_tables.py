import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from baberuth import BaberuthError, BlankWarning, IdentifiersWarning, TraitsWarning, site_test
from numpy.testing import assert_array_equal

pytestmark = pytest.mark.filterwarnings("ignore::baberuth.FewNullsWarning")


@pytest.fixture
def traits(frame):
    columns = {
        "diet": [*"xyzxyzxxyyzxyzx", None],
        "mass": np.r_[np.nan, np.arange(15) ** 1.5],
        "flies": np.arange(16) % 3 == 0,
        "size": pd.Categorical([*"smlssmlsssmlsmms"], [*"sml"], ordered=True),
        "clutch": pd.Categorical([1, 2, 4, 4] * 4),
    }
    return pd.DataFrame(columns, frame.columns)


def observed(m, traits):
    result = site_test(m, ["rao", "cwm"], 1, traits=traits, nulls=[m])
    return dict(zip(result.statistics, result.observed.reshape(-1, len(m)), strict=True))


def assert_same(got, want):
    assert list(got) == list(want)
    assert_array_equal(list(got.values()), list(want.values()))


def test_every_kind_of_table_is_read_alike(frame, traits):
    want = observed(frame, traits)
    levels = ["diet:x", "diet:y", "diet:z", "mass", "flies", "size:s", "size:m", "size:l"]
    assert list(want) == ["rao", *(f"cwm:{name}" for name in [*levels, "clutch:1", "clutch:2", "clutch:4"])]
    named = traits[::-1].reset_index(names="species")
    in_polars = pl.DataFrame(named.astype(object).where(named.notna(), None).to_dict("list")).with_columns(
        pl.col("size").cast(pl.Enum([*"sml"])), pl.col("clutch").cast(str).cast(pl.Categorical)
    )
    spaced = traits.assign(diet=traits.diet + np.where(traits.flies, " ", ""))
    for table in (named, named.convert_dtypes(), pa.Table.from_pandas(named), in_polars, spaced):
        assert_same(observed(frame, table), want)
    assert_same(observed(frame.to_numpy(), traits.reset_index(drop=True)), want)
    numbers = dict(zip(frame.columns, range(900, 884, -1), strict=True))
    assert_same(
        observed(frame.rename(columns=numbers), named.assign(species=named.species.map(numbers))), want
    )
    assert_array_equal(
        observed(frame, traits.mass.fillna(1))["rao"], observed(frame.values, [1, *traits.mass[1:]])["rao"]
    )


def test_a_level_may_be_spaced_or_encoded_in_several_ways(frame, traits):
    typed = ["en \u00e9t\u00e9", "en\u00a0e\u0301te\u0301", "en  \u00e9t\u00e9", "hiver"]
    got = observed(frame, traits.assign(season=typed * 4))
    assert_array_equal(got["rao"], observed(frame, traits.assign(season=[*"aaab"] * 4))["rao"])


def test_what_is_left_out_is_named(frame, traits):
    want = observed(frame, traits)
    for table, words in [
        (traits.assign(latin=traits.index), 'column "latin" has the names of the species'),
        (traits.assign(latin=traits.index).reset_index(drop=True), 'column "latin" has the names'),
        (traits.reset_index().reset_index(names="Unnamed: 0"), '"Unnamed: 0" numbers the rows|"index" has'),
    ]:
        with pytest.warns(IdentifiersWarning, match=words):
            assert_same(observed(frame, table), want)
    with pytest.warns(BlankWarning, match='dropped 1 blank column: column "Unnamed: 6"'):
        assert_same(observed(frame, traits.assign(**{"Unnamed: 6": np.nan})), want)


def read_back(traits, **options):
    return pd.read_csv(io.StringIO(traits.to_csv(**options)))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda x: x.drop(["sp3", "sp7"]), '`traits` lacks 2 of the 16 species: "sp3" and "sp7"'),
        (lambda x: x.rename(str.upper), 'differ only by .* "SP0" for "sp0"'),
        (lambda x: x.rename(str.upper).reset_index(), 'differ only by .* "SP0" for "sp0"'),
        (lambda x: pd.concat([x, x[:1]]).reset_index(), 'more than one species called "sp0"'),
        (lambda x: x.reset_index(drop=True), "matched to `traits` by name, but it has no names"),
        (lambda x: x.T, "the species are in the columns"),
        (lambda x: x.assign(wood=np.nan), 'none of the matrix\'s species has a value of "wood"'),
        (lambda x: x.assign(wood=2, leaf="broad"), 'do not differ in "wood" and "leaf"'),
        (lambda x: x.reindex([*x.index, "spare"]).assign(wood=[0] * 16 + [1]), 'do not differ in "wood"'),
        (lambda x: x[["diet", "mass"]], '"sp0" and "sp15" have no trait in common'),
        (lambda x: x[["mass"]], 'no value at all for "sp0"'),
        (lambda x: x.assign(label="Genus " + x.index), 'names or notes in column "label"'),
        (lambda x: x.assign(Family=[*"ab"] * 8), 'names or notes in column "Family"'),
        (lambda x: x.assign(obs=["check", "from a flora", *[None] * 14]), 'names or notes in column "obs"'),
        (lambda x: x.assign(taxon_id=range(16)), 'column "taxon_id" seems to hold identifiers'),
        (
            lambda x: x.assign(mass=[*"123456789", "<0.1", *"123456"]),
            '"<0.1" at row "sp9", column "mass", among',
        ),
        (lambda x: x.assign(mass=["g", *"123456789123456"]), "row of units"),
        (lambda x: x.assign(mass=["1,5", "2"] * 8), "decimal commas"),
        (lambda x: x.assign(mass=["1.5", "2"] * 8), "numbers stored as text"),
        (lambda x: x.assign(mass=[-np.inf, *range(15)]), 'row "sp0" has -Inf in column "mass"'),
        (lambda x: x.rename(columns={"flies": "mass"}), 'more than one column is called "mass"'),
        (lambda x: read_back(x, sep=";"), "separated by semicolons"),
        (lambda x: x[[]].reset_index(), "names but no traits"),
        (lambda x: x[[]], "the table is empty"),
        (lambda x: x.to_dict(), "must be a data frame, a Series or an array"),
    ],
)
def test_bad_traits_are_refused_by_name(frame, traits, spoil, words):
    with pytest.raises(BaberuthError, match=words):
        site_test(frame, "rao", traits=spoil(traits))


@pytest.mark.parametrize(
    ("column", "words"),
    [
        (
            pd.Categorical([*"abcdefghijklmnop"]),
            'names or notes in column "new", but factors are read as traits',
        ),
        (["wind", "Wind", "bird", "bird"] * 4, 'both "Wind" and "wind"'),
        (["by wind", "by-wind.", "bird", "bird"] * 4, 'both "by wind" and "by-wind."'),
        (["wind", "?", "bird", "bird"] * 4, '"[?]", which is read as a category'),
        ([-999, *range(15)], "-999, which is read as a value"),
    ],
)
def test_doubtful_columns_are_kept_with_a_warning(frame, traits, column, words):
    with pytest.warns(TraitsWarning, match=words):
        assert any(name.startswith("cwm:new") for name in observed(frame, traits.assign(new=column)))
