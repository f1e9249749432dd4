"""Draws the results that have a value for each group of sites. Importing this needs matplotlib."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from baberuth._display.drawing import ACCENT, COLOURS, labels_of, name_ticks, panels_for
from baberuth._display.words import Columns
from baberuth._library.records import ask

_SIDE_POINTS = 270  # about the width of a panel
_LETTER_POINTS = 6
_WORDS = ask("_group_figures")


def _name_groups(panel: Any, groups: Any) -> None:
    """Names that have room lie flat."""
    name_ticks(panel, "x", range(len(groups)), groups, _SIDE_POINTS)
    if len(groups) * max(map(len, labels_of(groups))) * _LETTER_POINTS < _SIDE_POINTS:
        panel.tick_params("x", labelrotation=0)


def plot_stacked_bars(summary: Columns, axes: Any) -> Figure:
    figure, (panel,) = panels_for(axes, 1, (7, 4.5))
    count = len(_WORDS["processes"])
    percents = 100 * np.reshape(summary["share"], (-1, count)).T
    at, bottoms = np.arange(percents.shape[1]), np.cumsum(percents, axis=0) - percents
    for k, (name, colour) in enumerate(zip(_WORDS["processes"], COLOURS["processes"], strict=True)):
        panel.bar(at, percents[k], bottom=bottoms[k], color=colour, edgecolor="white", label=name)
    handles, labels = panel.get_legend_handles_labels()
    panel.legend(handles[::-1], labels[::-1], loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    panel.set(ylim=(0, 100), ylabel=_WORDS["share_label"][0])
    panel.spines[["top", "right"]].set_visible(False)
    _name_groups(panel, summary["group"][::count] if "group" in summary else _WORDS["whole"])
    return figure


def plot_intervals(columns: Columns, axes: Any) -> Figure:
    figure, (panel,) = panels_for(axes, 1, (5.5, 4.5))
    at = np.arange(len(columns["nst"]))
    panel.axhline(_WORDS["even"][0], color="0.45", linestyle="--", linewidth=1)
    panel.vlines(at, columns["nst_low"], columns["nst_high"], color="0.25")
    panel.scatter(at, columns["nst"], 40, ACCENT, zorder=3)
    panel.set(xlim=(-0.5, len(at) - 0.5), ylim=(-0.04, 1.04), ylabel=_WORDS["ratio_label"][0])
    panel.set_xlabel(_WORDS["ratio_caption"][0], fontsize=9)
    _name_groups(panel, columns["group"])
    return figure
