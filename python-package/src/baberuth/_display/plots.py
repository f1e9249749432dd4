"""Draws results. Importing this needs matplotlib."""

from typing import Any, cast

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Columns = dict[str, Any]
"""Those of a result's data frame."""

ACCENT = "#b2182b"
_MOST_LABELS = 100
# More dots than that would hide the colours of a map with more lines than that.
_MOST_DOTS, _CROWDED = 1000, 200


def panels_for(axes: Any, count: int, size: tuple[float, float] = (4.5, 3.4)) -> tuple[Figure, list[Any]]:
    if axes is None:
        rows, cols = -(-count // 3), min(count, 3)
        figure = plt.figure(figsize=(size[0] * cols, size[1] * rows), layout="constrained")
        axes = [figure.add_subplot(rows, cols, k + 1) for k in range(count)]
    panels = list(np.ravel(axes))[:count]
    return cast("Figure", panels[0].figure), panels


def _bins(values: Any, sd: float) -> Any:
    distinct = np.unique(values)
    if len(distinct) > 1 and sd != 0:
        return min(30, len(distinct))
    # Values that differ only by rounding leave NumPy no room for bins.
    centre = distinct[0] if len(distinct) else 0
    half_width = max(0.5, abs(centre) / 100)
    return [centre - half_width, centre + half_width]


def plot_test(columns: Columns, simulated: Floats, weights: Floats | None, axes: Any) -> Figure:
    figure, panels = panels_for(axes, simulated.shape[1])
    for k, (name, panel) in enumerate(zip(columns["statistic"], panels, strict=True)):
        finite = np.isfinite(simulated[:, k])
        values, own_weights = simulated[finite, k], None if weights is None else weights[finite]
        observed, sd, ses, p = (columns[column][k] for column in ("observed", "sd", "ses", "p_value"))
        panel.hist(values, bins=_bins(values, sd), weights=own_weights, color="0.65", edgecolor="0.65")
        panel.axvline(observed, color=ACCENT, label="observed")
        panel.set(xlabel=name, ylabel="Nulls", title=f"SES = {ses:.2f}, p = {p:.3g}")
        panel.legend()
    return figure


def plot_trace(
    step: NDArray[np.int64], perturbation: Floats, checkerboards: Floats, chosen: int | None, axes: Any
) -> Figure:
    figure, panels = panels_for(axes, 2)
    curves = {"Cells changed (%)": perturbation, "Checkerboard units": checkerboards}
    for (label, values), panel in zip(curves.items(), panels, strict=True):
        panel.plot(step, values.T, color="0.4", linewidth=1)
        panel.axvline(chosen, color=ACCENT, linestyle="--", label="chosen length")
        panel.set(xlabel="Steps", ylabel=label)
        panel.legend()
    return figure


def plot_pairs(columns: Columns, species: NDArray[Any], positions: NDArray[np.intp], axes: Any) -> Figure:
    figure, (panel,) = panels_for(axes, 1, (8, 7))
    _pair_map(panel, columns, species, positions, "Co-occurrence of species pairs", ("apart", "together"))
    return figure


def plot_sites(
    by_statistic: dict[str, Columns], sites: NDArray[Any], positions: NDArray[Any], axes: Any
) -> Figure:
    figure, panels = panels_for(axes, len(by_statistic), (8, 7))
    for (name, columns), panel in zip(by_statistic.items(), panels, strict=True):
        _pair_map(panel, columns, sites, positions, f"Sites by {name}", ("alike", "different"))
    return figure


def _pair_map(
    panel: Any,
    columns: Columns,
    names: NDArray[Any],
    positions: NDArray[Any],
    title: str,
    meanings: tuple[str, str],
) -> None:
    """`meanings` are those of a low and a high effect size."""
    count, (first, second) = len(names), positions.T
    ses = np.full((count, count), np.nan)
    ses[first, second] = ses[second, first] = columns["ses"]
    limit = np.max(np.abs(ses), initial=2, where=np.isfinite(ses))
    # An infinite SES gets the deepest colour.
    image = panel.imshow(ses.clip(-limit, limit), cmap="RdBu_r", vmin=-limit, vmax=limit)
    panel.figure.colorbar(image, ax=panel, shrink=0.7, label="SES (blue: {}, red: {})".format(*meanings))
    passed = positions[np.minimum(columns["p_less_adjusted"], columns["p_greater_adjusted"]) <= 0.05]
    size = min(9, 400 / count)
    if count <= _CROWDED or len(passed) <= _MOST_DOTS:
        dots = np.vstack([passed, passed[:, ::-1]]).T
        panel.scatter(*dots, s=2 * size, c="white", edgecolors="black", linewidths=0.5)
        title += " (dots: adjusted p <= 0.05)"
    if count <= _MOST_LABELS:
        labels = [str(name) for name in names]
        panel.set_xticks(range(count), labels, rotation=90, fontsize=size)
        panel.set_yticks(range(count), labels, fontsize=size)
    panel.set_title(title)
