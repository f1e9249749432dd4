"""Draws a test of the whole matrix, and a trace. Importing this needs matplotlib."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from baberuth._display.drawing import ACCENT, AS_TEXT, labels_of, panels_for
from baberuth._display.words import Columns
from baberuth._library.records import ask

Floats = NDArray[np.float64]
Parts = list[tuple[str | None, Columns]]
"""For each panel: the name of its statistic, if the user chose that, and its effect sizes and p-values."""


def plot_test(columns: Columns, simulated: Floats, weights: Floats | None, axes: Any) -> Figure:
    layout = ask("panels", ses=columns["ses"])
    shown, caption = layout["shown"], layout["caption"]
    if axes is not None and np.size(axes) >= simulated.shape[1]:
        shown, caption = range(simulated.shape[1]), []
    figure, panels = panels_for(axes, len(shown))
    if caption:
        figure.supxlabel(caption[0], fontsize=9)
    for k, panel in zip(shown, panels, strict=True):
        observed, sd, ses, p = (columns[column][k] for column in ("observed", "sd", "ses", "p_value"))
        bins = ask("histogram", values=simulated[:, k], weights=weights, sd=sd)
        edges, heights = bins["edges"], bins["heights"]
        panel.bar(edges[:-1], heights, np.diff(edges), align="edge", color="0.65", edgecolor="0.65")
        panel.axvline(observed, color=ACCENT, label="observed")
        panel.set_xlabel(labels_of([columns["statistic"][k]])[0], **AS_TEXT)
        adjusted = f", adjusted {columns['p_adjusted'][k]:.3g}" if "p_adjusted" in columns else ""
        panel.set(ylabel="Nulls", title=f"SES = {ses:.2f}, p = {p:.3g}{adjusted}")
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
