"""Draws the results for each site. Importing this needs matplotlib."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from baberuth._display.drawing import ACCENT, AS_TEXT, COLOURS, labels_of, name_ticks, panels_for
from baberuth._display.plots import Floats
from baberuth._display.summaries import Columns

_MOST_NAMES = 60  # more would overlap
_SIDE_POINTS = 330  # about the width of a panel


def plot_effects(columns: Columns, statistics: Sequence[str], sites: NDArray[Any], axes: Any) -> Figure:
    figure, panels = panels_for(axes, len(statistics), (6, 4))
    at, named = np.arange(len(sites)), len(sites) <= _MOST_NAMES
    adjusted = np.minimum(columns["p_less_adjusted"], columns["p_greater_adjusted"])
    by_statistic = (np.split(values, len(statistics)) for values in (columns["ses"], adjusted <= 0.05))
    for name, panel, ses, passed in zip(statistics, panels, *by_statistic, strict=True):
        limit = 1.05 * np.max(np.abs(ses), initial=2, where=np.isfinite(ses))
        shown, size = ses.clip(-limit, limit), 30 if named else 6  # an infinite SES goes to the edge
        panel.scatter(at[~passed], shown[~passed], size, facecolors="none", edgecolors="0.45", linewidths=0.7)
        panel.scatter(at[passed], shown[passed], size, ACCENT)
        panel.axhline(0, color="0.45", linestyle="--", linewidth=1)
        panel.set(
            ylim=(-1.04 * limit, 1.04 * limit), ylabel="SES", title=f"{name} (filled: adjusted p <= 0.05)"
        )
        if named:
            name_ticks(panel, "x", at, sites, _SIDE_POINTS)
        else:
            panel.set_xlabel("Site, in the order of the data")
    return figure


def plot_endemism(classes: NDArray[Any], places: Floats, titles: list[str], axes: Any) -> Figure:
    figure, (panel,) = panels_for(axes, 1, (8, 6))
    side = min(16, 260 / np.sqrt(len(places)))  # in points: about that of a grid's cells
    for name, colour in zip(COLOURS["endemism_classes"], COLOURS["endemism"], strict=True):
        own = places[classes == name]
        # The rarer classes go on top.
        layer = 2 - len(own) / len(places)
        panel.scatter(
            *own.T, side**2, colour, marker="s", linewidths=0, zorder=layer, label=f"{name} ({len(own)})"
        )
    panel.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, markerscale=9 / side)
    panel.set(title="Centres of endemism", aspect="equal", adjustable="datalim")
    across, up = labels_of(titles)
    panel.set_xlabel(across, **AS_TEXT)
    panel.set_ylabel(up, **AS_TEXT)
    return figure
