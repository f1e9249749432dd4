"""What traces and tests of the matrix or of pairs return. Pickles name these classes, so they stay here."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from baberuth._display import summaries
from baberuth._display.words import check_saved, html, report, table
from baberuth._library.records import Fields, ask
from baberuth.errors import BaberuthError

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Floats = NDArray[np.float64]

TEST_COLUMNS = ("observed", "mean", "sd", "ses", "p_value")
PAIR_COLUMNS = (
    "observed",
    "mean",
    "sd",
    "ses",
    "p_less",
    "p_greater",
    "p_less_adjusted",
    "p_greater_adjusted",
)
BETA_COLUMNS = (*PAIR_COLUMNS, "raup_crick")
_FINDINGS = ("ses", "p_less_adjusted", "p_greater_adjusted")  # what summaries and plots read


class NamedValues(np.ndarray[Any, np.dtype[np.float64]]):
    """An array with an entry for each statistic, which can also be indexed by name.

    Examples
    --------
    >>> values = NamedValues([0.5, 2], ["a", "b"])
    >>> float(values["b"]), float(values[0])
    (2.0, 0.5)
    """

    names: tuple[str, ...] = ()

    def __new__(cls, values: ArrayLike, names: Iterable[Any]) -> "NamedValues":
        """Give each value a name."""
        array = np.array(values, np.float64).view(cls)
        array.names = tuple(names)
        return array

    def keys(self) -> tuple[str, ...]:
        """Return the names, so that `dict` accepts the array."""
        return self.names

    def __getitem__(self, key: Any) -> Any:
        """Index by name, or as a plain array."""
        if isinstance(key, str) and key not in self.names:
            raise KeyError(key)
        return np.asarray(self)[self.names.index(key) if isinstance(key, str) else key]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """Make arithmetic give plain arrays."""
        return np.asarray(array)[()]

    def __float__(self) -> float:
        """Return the only value."""
        return float(self.item())

    def __reduce__(self) -> tuple[Any, ...]:
        """Keep the names when pickled."""
        return NamedValues, (self.tolist(), self.names)

    def __deepcopy__(self, memo: Any) -> "NamedValues":
        """Keep the names when copied."""
        return NamedValues(self, self.names)

    def __repr__(self) -> str:
        """Show each name with its value."""
        if not self.names:
            return repr(np.asarray(self))
        entries = (f"{name}={value:.10g}" for name, value in zip(self.names, self, strict=True))
        return f"NamedValues({', '.join(entries)})"

    __str__ = __repr__


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """Records how the nulls were made, and the versions of the saved format and random streams."""

    seed: int
    # Those with defaults can be missing from what was saved.
    model: str = "margins"
    abundances: bool | str = False
    method: str | None
    steps: int | None
    strata: NDArray[np.int32] | None
    column_strata: NDArray[np.int32] | None = None
    fixed_count: int = 0
    missing_count: int = 0
    bipartite: bool = False
    format_version: int
    stream_version: int

    def _columns(self) -> dict[str, Any]:
        raise NotImplementedError

    def _summary(self) -> dict[str, Any]:
        raise NotImplementedError

    def _words(self) -> Fields:
        raise NotImplementedError

    def summary(self) -> "pd.DataFrame":
        """Return a short pandas data frame, with a row for each statistic, class or measure."""
        import pandas as pd

        return pd.DataFrame(self._summary())

    def _repr_html_(self) -> str:
        return html(self._words()["heading"], self._summary(), 4, [])

    def to_frame(self) -> "pd.DataFrame":
        """Return the result as a pandas data frame, with the columns that R gives."""
        import pandas as pd

        return pd.DataFrame(self._columns())

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore a pickled result."""
        check_saved(state)
        vars(self).update(state)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NullTest(Result):
    """The result of `null_test`.

    Attributes
    ----------
    observed, mean, sd, ses, p_value
        For each statistic: its value on the data, its mean and standard deviation on
        the nulls, the standardized effect size, and the p-value.
    missing, note
        For each statistic: on how many nulls it was missing, and the result in words.
    simulated
        A row for each null and a column for each statistic.
    weights
        That of each null under the method "reweighted_swap", and otherwise None.
    """

    observed: NamedValues
    mean: NamedValues
    sd: NamedValues
    ses: NamedValues
    p_value: NamedValues
    missing: NamedValues
    note: dict[str, str]
    simulated: Floats
    weights: Floats | None = None
    n: int
    alternative: str
    species: str

    def _columns(self) -> dict[str, Any]:
        return {"statistic": self.observed.names} | {c: np.asarray(getattr(self, c)) for c in TEST_COLUMNS}

    def plot(self, axes: "Axes | Iterable[Axes] | None" = None) -> "Figure":
        """Draw a histogram of the nulls for each statistic, with the observed value marked."""
        from baberuth._display.plots import plot_test

        return plot_test(self._columns(), self.simulated, self.weights, axes)

    def _summary(self) -> dict[str, Any]:
        notes = [self.note[name] for name in self.observed.names]
        return summaries.of_nulls(self._columns(), self.simulated, self.weights, notes)

    def _words(self) -> Fields:
        return report(
            vars(self),
            test="null_test",
            n=self.n,
            species=str(self.species),
            alternative=self.alternative,
            statistic=self.observed.names,
            note=[self.note[name] for name in self.observed.names],
            missing=np.asarray(self.missing),
        )

    def _repr_html_(self) -> str:
        words = self._words()
        return html(words["heading"], self._columns(), 4, words["notes"])

    def __repr__(self) -> str:
        """Report the test."""
        words = self._words()
        return "\n".join([*words["heading"], "", table(self._columns(), 4), "", *words["notes"]])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BothTails(Result):
    """What the tests of many sites or pairs have in common."""

    observed: Floats
    mean: Floats
    sd: Floats
    ses: Floats
    p_less: Floats
    p_greater: Floats
    p_less_adjusted: Floats
    p_greater_adjusted: Floats
    n: int
    adjust: str

    _noun: ClassVar[str] = "pair"

    def _findings(self) -> dict[str, Floats]:
        return {name: getattr(self, name) for name in _FINDINGS}

    def _report(self, **of_test: Any) -> Fields:
        adjusted = {name: getattr(self, name) for name in ("p_less_adjusted", "p_greater_adjusted")}
        return report(vars(self), n=self.n, adjust=self.adjust, **adjusted, **of_test)

    def _largest(self) -> tuple[str, dict[str, Any]]:
        """Return the rows with the ten largest effects, and the words that introduce them."""
        extreme = np.argsort(-np.abs(self.ses), kind="stable")[:10]
        lead = f"The largest effects (to_frame() has every {self._noun}):"
        return lead, {name: values[extreme] for name, values in self._columns().items()}

    def _repr_html_(self) -> str:
        lead, largest = self._largest()
        return html([*self._words()["heading"], lead], largest, 3, [])

    def __repr__(self) -> str:
        """Report the test."""
        lead, largest = self._largest()
        return "\n".join([*self._words()["heading"], "", lead, table(largest, 3)])


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PairTest(BothTails):
    """The result of `pair_test`.

    Attributes
    ----------
    species, positions
        The names of all the species, and the places of each pair's two among them.
    observed, mean, sd, ses
        For each pair: the shared sites, their mean and standard deviation on the nulls,
        and the standardized effect size, which is infinite if the nulls all agree and
        the data differs.
    p_less, p_greater, p_less_adjusted, p_greater_adjusted
        For each pair: the p-value of each tail, and the same adjusted over all pairs.
    """

    species: NDArray[Any]
    positions: NDArray[np.intp]

    @property
    def species_1(self) -> NDArray[Any]:
        """The name of each pair's first species."""
        return self.species[self.positions[:, 0]]

    @property
    def species_2(self) -> NDArray[Any]:
        """The name of each pair's second species."""
        return self.species[self.positions[:, 1]]

    def _columns(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("species_1", "species_2", *PAIR_COLUMNS)}

    def plot(self, axes: "Axes | None" = None) -> "Figure":
        """Draw a heat map of the effect sizes, with like species together and a dot on significant pairs.

        Of more than 60 species, it shows those with the most significant pairs and the largest effects.
        """
        from baberuth._display.pair_plots import plot_pairs

        return plot_pairs([self._findings()], self.species, self.positions, axes)

    def _summary(self) -> dict[str, Any]:
        return summaries.of_tails(self._findings(), ["shared_sites"])

    def _words(self) -> Fields:
        return self._report(test="pair_test")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BetaTest(BothTails):
    """The result of `beta_test`. Its columns have all the pairs for one statistic, then for the next.

    Attributes
    ----------
    sites, positions, statistics
        The names of all the sites, the places of each pair's two among them, and the names
        of the statistics. The pairs are in the order of SciPy's `pdist`.
    observed, mean, sd, ses
        The dissimilarity, its mean and standard deviation on the nulls, and the standardized
        effect size. They are NaN where it is undefined, as for two empty sites.
    p_less, p_greater, p_less_adjusted, p_greater_adjusted
        The p-value of each tail, and the same adjusted over the pairs.
    raup_crick
        From -1, if every null differs more than the data, to 1.
    added
        How many species ``pool="tree"`` added.
    """

    sites: NDArray[Any]
    positions: NDArray[np.int32]
    statistics: tuple[str, ...]
    raup_crick: Floats
    species: str
    added: int = 0

    @property
    def site_1(self) -> NDArray[Any]:
        """The name of each row's first site."""
        return np.tile(self.sites[self.positions[:, 0]], len(self.statistics))

    @property
    def site_2(self) -> NDArray[Any]:
        """The name of each row's second site."""
        return np.tile(self.sites[self.positions[:, 1]], len(self.statistics))

    @property
    def statistic(self) -> NDArray[Any]:
        """The name of each row's statistic."""
        return np.repeat(np.array(self.statistics, object), len(self.positions))

    def _columns(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("site_1", "site_2", "statistic", *BETA_COLUMNS)}

    def _of_statistic(self, statistic: str | None) -> dict[str, Floats]:
        if statistic not in self.statistics and (statistic is not None or len(self.statistics) > 1):
            raise BaberuthError(f"`statistic` must be one of {', '.join(self.statistics)}")
        first = 0 if statistic is None else self.statistics.index(statistic) * len(self.positions)
        return {name: getattr(self, name)[first : first + len(self.positions)] for name in BETA_COLUMNS}

    def to_matrix(self, value: str = "ses", statistic: str | None = None) -> Floats:
        """Return a column as a symmetric matrix in the order of `sites`, with 0 on the diagonal.

        `statistic` says which one, if the test has several.
        """
        if value not in BETA_COLUMNS:
            raise BaberuthError(f"`value` must be one of {', '.join(BETA_COLUMNS)}, not {value!r}")
        square, (first, second) = np.zeros((len(self.sites),) * 2), self.positions.T
        square[first, second] = square[second, first] = self._of_statistic(statistic)[value]
        return square

    def plot(self, axes: "Axes | Iterable[Axes] | None" = None) -> "Figure":
        """Draw a heat map of the effect sizes for each statistic, with a dot on significant pairs."""
        from baberuth._display.pair_plots import plot_pairs

        parts = [
            {"statistic": name} | {column: self._of_statistic(name)[column] for column in _FINDINGS}
            for name in self.statistics
        ]
        return plot_pairs(parts, self.sites, self.positions, axes)

    def _summary(self) -> dict[str, Any]:
        return summaries.of_tails(self._findings(), self.statistics)

    def _words(self) -> Fields:
        pairs = np.full(len(self.statistics), len(self.positions))
        return self._report(
            test="beta_test", species=self.species, added=self.added, statistic=self.statistics, rows=pairs
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MixingTrace(Result):
    """The result of `mixing_trace`. `steps` is the chosen length.

    Attributes
    ----------
    step
        The steps taken at each point.
    perturbation, checkerboards
        A row for each chain and a column for each point. The perturbation is the
        percent of cells that differ from the data.
    """

    step: NDArray[np.int64]
    perturbation: Floats
    checkerboards: Floats

    def _columns(self) -> dict[str, Any]:
        chain, point = np.indices(self.perturbation.shape).reshape(2, -1)
        values = {"perturbation": self.perturbation.ravel(), "checkerboards": self.checkerboards.ravel()}
        return {"chain": chain, "step": self.step[point]} | values

    def plot(self, axes: "Iterable[Axes] | None" = None) -> "Figure":
        """Draw both measures against the steps, with the chosen length marked."""
        from baberuth._display.plots import plot_trace

        return plot_trace(self.step, self.perturbation, self.checkerboards, self.steps, axes)

    def _summary(self) -> dict[str, Any]:
        measured = {name: values for name, values in self._columns().items() if name != "chain"}
        return ask("trace_summary", steps=self.steps, **measured)

    def _words(self) -> Fields:
        return report(vars(self), test="mixing_trace")

    def __repr__(self) -> str:
        """Describe the chains."""
        chains, how = len(self.perturbation), report(vars(self))["how"][0]
        return f"<MixingTrace of {chains} chains over {self.step[-1]} steps. {how}>"
