"""Finds the real matrices, and writes measured tables into the docs."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("BABERUTH_DATA", ROOT.parent / "shared" / "data"))
HAS_DATA = (DATA / "reference.csv").exists()
# Only a run with the real matrices replaces the published figures.
FIGURES = ROOT / "docs" / "figures" if HAS_DATA else ROOT / "build" / "figures"
FIGURES.mkdir(parents=True, exist_ok=True)


def figure(value: float | None, scale: float = 1) -> str:
    return "not installed" if value is None else f"{float(f'{value * scale:.3g}'):.12g}"


def table(header: list[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def publish(page: str, name: str, text: str) -> None:
    """Print the text, and put it between the page's two comments of that name."""
    print(text, end="\n\n", flush=True)
    if HAS_DATA:
        path = ROOT / "docs" / page
        section = rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)"
        path.write_text(re.sub(section, lambda m: f"{m[1]}{text}\n{m[2]}", path.read_text(), flags=re.DOTALL))


def save(figure: Figure, name: str) -> None:
    """Write an SVG that is small, and the same whenever the picture is."""
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "baberuth"}):
        figure.savefig(FIGURES / f"{name}.svg", metadata={"Date": None, "Creator": None})
