"""Draws the results for each site. Importing this needs matplotlib."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from baberuth._display.drawing import ACCENT, AS_TEXT, COLOURS, labels_of, name_ticks, panels_for
from baberuth._display.plots import Floats, Parts
from baberuth._library.records import Fields, ask

_SIDE_POINTS = 330  # about the width of a panel


def plot_effects(
    parts: Parts, declared: Fields, names: NDArray[Any], positions: NDArray[Any], axes: Any
) -> Figure:
    figure, panels = panels_for(axes, len(parts), (6, 4 if parts[0][1]["groups"] is None else 5.5))
    at = np.arange(len(positions))
    for (statistic, part), panel in zip(parts, panels, strict=True):
        layout = ask("_effects", noun=declared["noun"], **part)
        shown, passed, limit = layout["heights"], layout["passed"], 1.04 * layout["limit"][0]
        size = 30 if layout["named"] else 6
        panel.scatter(at[~passed], shown[~passed], size, facecolors="none", edgecolors="0.45", linewidths=0.7)
        panel.scatter(at[passed], shown[passed], size, ACCENT)
        panel.axhline(0, color="0.45", linestyle="--", linewidth=1)
        panel.set(ylim=(-limit, limit), xlabel=layout["label"][0], ylabel="SES")
        panel.set_title(f"{labels_of([statistic])[0]} ({layout['key'][0]})", **AS_TEXT)
        if layout["named"]:
            name_ticks(panel, "x", at, names[positions[layout["order"], 0]], _SIDE_POINTS)
        if layout["group_labels"]:
            panel.vlines(layout["group_starts"][1:], -limit, limit, "0.8", linewidth=1)
            name_ticks(
                panel.secondary_xaxis("top"),
                "x",
                layout["group_middles"],
                layout["group_labels"],
                _SIDE_POINTS,
            )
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
