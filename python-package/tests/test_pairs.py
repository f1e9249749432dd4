import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, FewNullsWarning, babe_ruth, beta_test, pair_test

DISCOVERED = [
    ("PIK3CA", "TP53"),
    ("PIK3CA", "AKT1"),
    ("PIK3CA", "USH2A"),
    ("TP53", "CDH1"),
    ("TP53", "MAP2K4"),
]


@pytest.fixture
def planted():
    m = np.random.default_rng(1).random((60, 100)) < 0.3
    m[:, 99], m[:, 98] = m[:, 0], m[:, 1]
    return m


@pytest.mark.parametrize("genes", [30, 300])
def test_the_five_exclusive_pairs_of_discover_come_first(real_data, genes):
    m = pd.read_csv(real_data / "matrices" / "brca_mutations.csv.gz", index_col=0) > 0
    m = m.T if len(m) > m.shape[1] else m
    pairs = pair_test(m, among=m.sum().nlargest(genes).index, adjust="empirical_fdr", seed=1).to_frame()
    first = pairs.nsmallest(5, "p_less_adjusted")
    assert set(map(frozenset, zip(first.species_1, first.species_2, strict=True))) == set(
        map(frozenset, DISCOVERED)
    )
    assert first.p_less_adjusted.max() <= 0.05


@pytest.mark.parametrize("adjust", ["empirical_fdr", "westfall_young"])
def test_both_passes_run_on_workers_or_on_your_own_nulls(planted, executor, adjust, monkeypatch):
    submitted, submit = [], executor.submit
    monkeypatch.setattr(executor, "submit", lambda *job: submitted.append(len(job[3])) or submit(*job))
    here = pair_test(planted, 99, adjust=adjust, seed=1).to_frame()
    assert pair_test(planted, 99, adjust=adjust, seed=1, executor=executor).to_frame().equals(here)
    assert sum(submitted) == 2 * 99
    assert pair_test(planted, adjust=adjust, nulls=babe_ruth(planted, 99, seed=1)).to_frame().equals(here)


def test_the_empirical_rate_is_suggested_for_pairs_of_species_only(planted):
    with pytest.warns(FewNullsWarning, match='adjust = "empirical_fdr"'):
        pair_test(planted, 99, seed=1)
    with pytest.raises(BaberuthError, match='"empirical_fdr" is only for pair_test'):
        beta_test(planted, adjust="empirical_fdr")


def test_the_figure_shows_the_few_with_findings_in_the_users_word(planted):
    pairs = pair_test(planted, 199, adjust="empirical_fdr", seed=1)
    panel = pairs.plot(noun="genes").axes[0]
    assert panel.get_title() == "Co-occurrence of genes"
    assert "the 4 of 100 genes" in panel.get_xlabel()
    names = {label.get_text() for label in panel.get_xticklabels() + panel.get_yticklabels()}
    assert names == {"0", "1", "98", "99"}
    assert "60 of 100 species" in pairs.plot(only_findings=False).axes[0].get_xlabel()
    released = pair_test(planted, 199, adjust="westfall_young", seed=1)
    assert "60 of 100 species" in released.plot().axes[0].get_xlabel()
    assert "the 4 of 100 species" in released.plot(only_findings=True).axes[0].get_xlabel()
    few = pair_test(planted, 199, among=[0, 1, 99], adjust="empirical_fdr", seed=1)
    assert "the 2 of 3 species" in few.plot(only_findings=True).axes[0].get_xlabel()
