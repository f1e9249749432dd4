"""Draws the modules of a web. Importing this needs matplotlib."""

import itertools
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from baberuth._display.drawing import (
    ACCENT,
    AS_TEXT,
    COLOURS,
    colour_scale,
    labels_of,
    name_ticks,
    panels_for,
)
from baberuth._display.words import Columns
from baberuth._library.records import ask

_SIDE_POINTS = {"x": 520, "y": 260}  # about the lengths of the matrix's sides


def plot_module_map(lines: Columns, links: Columns, axes: Any) -> Figure:
    layout = ask("_module_map", side=lines["side"], module=lines["module"], **links)
    figure, (panel,) = panels_for(axes, 1, (10, 6))
    rows, columns = layout["size"]
    panel.imshow(
        layout["shades"].reshape(layout["pixels"]),
        cmap=colour_scale("presences"),
        vmin=0,
        vmax=1,
        aspect="auto",
        interpolation="nearest",
        extent=(0, columns, rows, 0),
    )
    left, top = layout["box_columns"], layout["box_rows"]
    for x, y, width, height in zip(left[:-1], top[:-1], np.diff(left), np.diff(top), strict=True):
        outline = Rectangle(
            (x, y), width, height, fill=False, color=ACCENT, linewidth=2, clip_on=False, zorder=3
        )
        panel.add_patch(outline)
    panel.spines[:].set_color("0.65")
    names = {"y": lines["name"][layout["named_rows"]], "x": lines["name"][rows + layout["named_columns"]]}
    for side, own in names.items():
        name_ticks(panel, side, np.arange(len(own)) + 0.5, own, _SIDE_POINTS[side])
    for number, place in zip(layout["numbers"], layout["number_places"], strict=True):
        panel.annotate(f"{number:.0f}", (place, 0), (0, 4), textcoords="offset points", ha="center", size=9)
    panel.set_xlabel(layout["caption"][0], fontsize=9)
    return figure


def plot_roles(lines: Columns, axes: Any) -> Figure:
    c, z = lines["c"], lines["z"]
    layout = ask("_roles", c=c, z=z)
    figure, (panel,) = panels_for(axes, 1, (7, 5))
    of_rows, (row_colour, column_colour) = lines["side"] == "row", COLOURS["sides"]
    panel.scatter(c[of_rows], z[of_rows], color=row_colour, marker="^", label="rows")
    panel.scatter(c[~of_rows], z[~of_rows], facecolors="none", edgecolors=column_colour, label="columns")
    for draw, threshold in zip((panel.axvline, panel.axhline), layout["thresholds"], strict=True):
        draw(threshold, color="0.45", linestyle="--", linewidth=1)
    corners = itertools.product(((0.98, "top"), (0.02, "bottom")), ((0.02, "left"), (0.98, "right")))
    for ((y, up), (x, across)), name in zip(corners, layout["corners"], strict=True):
        panel.text(x, y, name, ha=across, va=up, color="0.45", fontsize=9, transform=panel.transAxes)
    named, edge = layout["named"], 1.04
    for line, label, height in zip(
        named, labels_of(lines["name"][named]), layout["name_heights"], strict=True
    ):
        panel.plot((c[line], edge), (z[line], height), color="0.75", linewidth=0.5, zorder=0)
        panel.text(edge + 0.01, height, label, va="center", fontsize=8, **AS_TEXT)
    across, up = layout["axes"]
    panel.set(xlim=(1 - edge, edge), ylim=layout["range"], ylabel=up)
    panel.set_xlabel("\n".join([across, *layout["caption"]]))
    panel.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return figure
