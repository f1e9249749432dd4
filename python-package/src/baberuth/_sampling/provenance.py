"""What samplers and results record about how their nulls were made."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._library.records import Fields


class Provenance:
    """The attributes. Those with defaults can be missing from what was saved."""

    seed: int | None  # None for the user's own nulls
    model: str = "margins"
    abundances: bool | str = False
    method: str | None
    steps: int | None
    strata: NDArray[np.int32] | None
    column_strata: NDArray[np.int32] | None = None
    pools: NDArray[np.int32] | None = None
    fixed_count: int = 0
    missing_count: int = 0
    bipartite: bool = False
    has_probabilities: bool = False
    format_version: int
    stream_version: int


def provenance_from(about: Fields) -> dict[str, Any]:
    """Return the attributes from the library's description of a sampler, or its table of results."""
    found = {name: getattr(Provenance, name, None) for name in Provenance.__annotations__}
    for name in found.keys() & about.keys():
        is_array = "ndarray" in str(Provenance.__annotations__[name]).lower()
        found[name] = about[name] if is_array else np.asarray(about[name]).item()
    return found | ({"seed": about["seed"].view(np.uint64).item()} if "seed" in about else {})


def provenance_of(state: Mapping[str, Any]) -> dict[str, Any]:
    """Return those of an object's attributes, as the library takes them."""
    return {name: state.get(name) for name in Provenance.__annotations__}
