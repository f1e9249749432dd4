"""Draws a test of the whole matrix as curves, or its groups side by side. Importing this needs matplotlib."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from baberuth._display.drawing import ACCENT, AS_TEXT, name_ticks, panels_for
from baberuth._display.words import Columns
from baberuth._library.records import Fields

_SIDE_POINTS = 270  # about the width of a panel


def plot_curves(curves: Fields, summary: Columns, axes: Any) -> Figure:
    figure, panels = panels_for(axes, len(curves["titles"]), (5.5, 4))
    figure.supxlabel(curves["caption"][0], fontsize=9)
    for k, panel in enumerate(panels):
        own = curves["panel"] == k
        at, passed = curves["x"][own], curves["passed"][own]
        low, median, high, observed = (
            np.ma.masked_invalid(summary[name][curves["value"][own]])
            for name in ("null_low", "null_median", "null_high", "observed")
        )
        if curves["joined"][k]:
            panel.fill_between(at, low, high, color="0.85")
            panel.plot(at, median, color="0.45", linewidth=1)
            panel.plot(at, observed, color=ACCENT, label="observed")
        else:
            panel.bar(at, (high - low).filled(np.nan), 0.6, low.filled(np.nan), color="0.85")
            panel.hlines(median, at - 0.3, at + 0.3, color="0.45", linewidth=1)
            panel.use_sticky_edges = False
        panel.scatter(at, observed, 24, np.where(passed, ACCENT, "white"), edgecolors=ACCENT, zorder=3)
        panel.set_title(curves["titles"][k], **AS_TEXT)
        panel.set_ylabel("Value")
        if curves["named"][k]:
            name_ticks(panel, "x", at, np.array(curves["ticks"], object)[own], _SIDE_POINTS)
    return figure
