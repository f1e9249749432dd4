"""Puts samplers and results into words, most of which the library supplies."""

from collections.abc import Iterable, Mapping
from typing import Any

from baberuth._library.records import Fields, ask

_PROVENANCE = (
    "seed",
    "model",
    "abundances",
    "method",
    "steps",
    "strata",
    "column_strata",
    "fixed_count",
    "missing_count",
    "bipartite",
    "format_version",
    "stream_version",
)


def _provenance(state: Mapping[str, Any]) -> dict[str, Any]:
    return {name: state.get(name) for name in _PROVENANCE}


def check_saved(state: Mapping[str, Any]) -> None:
    """Refuse the attributes of an object that a later release saved."""
    ask("check_saved", **_provenance(state))


def report(state: Mapping[str, Any], **of_test: Any) -> Fields:
    """Return the library's words for an object with these attributes."""
    return ask("report", **_provenance(state), **of_test)


def _as_text(columns: dict[str, Iterable[Any]], digits: int) -> list[list[str]]:
    """Return each column's header and cells."""
    return [
        [name, *(f"{v:.{digits}g}" if isinstance(v, float) else str(v) for v in values)]
        for name, values in columns.items()
    ]


def table(columns: dict[str, Iterable[Any]], digits: int) -> str:
    texts = _as_text(columns, digits)
    widths = [max(map(len, column)) for column in texts]
    padded = [[text.rjust(width) for text in column] for column, width in zip(texts, widths, strict=True)]
    return "\n".join(" " + " ".join(row) for row in zip(*padded, strict=True))


def html(heading: list[str], columns: dict[str, Iterable[Any]], digits: int, notes: list[str]) -> str:
    header, *rows = zip(*_as_text(columns, digits), strict=True)
    cells = [cell for row in rows for cell in row]
    return str(ask("html", heading=heading, header=header, cells=cells, notes=notes)["html"][0])
