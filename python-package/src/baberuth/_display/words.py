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


def table(columns: dict[str, Iterable[Any]], digits: int) -> str:
    texts = [
        [name, *(f"{v:.{digits}g}" if isinstance(v, float) else str(v) for v in values)]
        for name, values in columns.items()
    ]
    padded = [[text.rjust(max(map(len, column))) for text in column] for column in texts]
    return "\n".join(" " + " ".join(row) for row in zip(*padded, strict=True))
