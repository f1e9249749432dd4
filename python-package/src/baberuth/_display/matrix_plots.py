"""Draws the data beside some nulls. Importing this needs matplotlib."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from baberuth._display.drawing import COLOURS, colour_scale, name_ticks, panels_for
from baberuth._library import Labels
from baberuth._library.records import ask

_SIDE_POINTS = 190  # about the length of a panel's side


def plot_matrices(
    shape: tuple[int, int], cells: Iterable[tuple[NDArray[Any], ...]], names: Labels, axes: Any
) -> Figure:
    """`cells` has the rows and columns of the missing cells, the data's presences and each null's."""
    rows, columns = zip(*cells, strict=True)
    given = {"rows": np.concatenate(rows), "columns": np.concatenate(columns)}
    layout = ask("matrices", shape=np.array(shape), counts=np.array([len(own) for own in rows]), **given)
    images = layout["shades"].reshape(-1, *layout["pixels"])
    figure, panels = panels_for(axes, len(images), (4.2, 3.8), across=2 if len(images) <= 4 else 3)
    colours = colour_scale("presences", COLOURS["missing"][0])
    for k, (panel, image) in enumerate(zip(panels, images, strict=True)):
        panel.imshow(image, cmap=colours, vmin=0, vmax=1, aspect="auto", interpolation="nearest")
        panel.set(title=f"Null {k - 1}" if k else "Data", xticks=[], yticks=[])
        for side, own, lines in zip(
            "yx", names, (layout["named_rows"], layout["named_columns"]), strict=True
        ):
            if own is not None and len(lines):
                name_ticks(panel, side, range(len(lines)), [own[line] for line in lines], _SIDE_POINTS)
    figure.supxlabel("\n".join(layout["caption"]), fontsize=9)
    return figure
