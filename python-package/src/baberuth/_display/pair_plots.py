"""Draws the results for pairs of species or of sites. Importing this needs matplotlib."""

from typing import Any

from matplotlib.figure import Figure
from numpy.typing import NDArray

from baberuth._display.drawing import AS_TEXT, colour_scale, name_ticks, panels_for
from baberuth._display.plots import Parts
from baberuth._library.records import Fields, ask

_SIDE_POINTS = 380  # about the length of the triangle's side


def plot_pairs(
    parts: Parts, _: Fields, names: NDArray[Any], positions: NDArray[Any], axes: Any, **choices: Any
) -> Figure:
    places = {"count": len(names), "first": positions[:, 0], "second": positions[:, 1]}
    maps = [ask("pair_map", statistic=statistic, **places, **part, **choices) for statistic, part in parts]
    figure, panels = panels_for(axes, len(maps), (7.5, 7.5), across=2)
    for panel, layout in zip(panels, maps, strict=True):
        _draw_triangle(panel, layout, names[layout["named"]])
    return figure


def _draw_triangle(panel: Any, layout: Fields, names: NDArray[Any]) -> None:
    size, pixels, limit = (layout[name].item() for name in ("size", "pixels", "limit"))
    first = 0 if len(names) else 1  # sites that are only numbered count from 1 in both languages
    low, high = first - 0.5, first + size - 0.5
    image = panel.imshow(
        layout["shades"].reshape(pixels, pixels),
        cmap=colour_scale("effects"),
        vmin=-limit,
        vmax=limit,
        extent=(low, high, high, low),
        interpolation="nearest",
    )
    dot = min(7, 0.4 * _SIDE_POINTS / size)
    panel.scatter(
        layout["marked_columns"], layout["marked_rows"], dot**2, "white", edgecolors="black", linewidths=0.5
    )
    # The first line has no row in the triangle, and the last no column. The key needs a corner.
    across = max(size - 1, 2)
    panel.set(xlim=(low, low + across), ylim=(high, high - across), frame_on=False)
    if len(names):
        name_ticks(panel, "x", range(size - 1), names[:-1], _SIDE_POINTS)
        name_ticks(panel, "y", range(1, size), names[1:], _SIDE_POINTS)
    panel.set_title(layout["title"][0], **AS_TEXT)
    panel.set_xlabel("\n".join(layout["caption"]), fontsize=9, labelpad=8, **AS_TEXT)
    for label, start, middle in zip(
        *(layout[f"group_{name}"] for name in ("labels", "starts", "middles")), strict=True
    ):
        is_upper = middle < size / 2  # each name goes on the side that has more space
        x, align = (middle + 0.01 * size, "left") if is_upper else (start - 0.01 * size, "right")
        panel.text(first + x, first + middle, label, ha=align, va="center", fontsize=9, **AS_TEXT)
    _draw_key(panel, image, limit, layout["key"], layout["key_at"])


def _draw_key(panel: Any, image: Any, limit: float, meanings: list[str], corner: Any) -> None:
    """Draw in a corner that is empty."""
    key = panel.figure.colorbar(image, cax=panel.inset_axes([*corner, 0.035, 0.25]))
    panel.child_axes.remove(key.ax)  # programs look for the key among the figure's own axes
    panel.figure.add_axes(key.ax)
    labels = [f"{-limit:g} or less: {meanings[0]}", "0", f"{limit:g} or more: {meanings[1]}"]
    key.set_ticks([-limit, 0, limit], labels=labels, fontsize=9)
    key.ax.set_title("SES", fontsize=9)
    key.outline.set_visible(False)
