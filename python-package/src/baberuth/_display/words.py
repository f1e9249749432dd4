"""Sets the columns of a result as text or as HTML."""

from typing import Any

from baberuth._library.records import ask

Columns = dict[str, Any]
"""Those of a result's data frame, or of its summary."""


def _as_text(columns: Columns, digits: int) -> list[list[str]]:
    """Return each column's header and cells."""
    return [
        [name, *(f"{v:.{digits}g}" if isinstance(v, float) else str(v) for v in values)]
        for name, values in columns.items()
    ]


def table(columns: Columns, digits: int) -> str:
    texts = _as_text(columns, digits)
    widths = [max(map(len, column)) for column in texts]
    padded = [[text.rjust(width) for text in column] for column, width in zip(texts, widths, strict=True)]
    return "\n".join(" " + " ".join(row) for row in zip(*padded, strict=True))


def html(heading: list[str], columns: Columns, digits: int, notes: list[str]) -> str:
    header, *rows = zip(*_as_text(columns, digits), strict=True)
    cells = [cell for row in rows for cell in row]
    return str(ask("html", heading=heading, header=header, cells=cells, notes=notes)["html"][0])
