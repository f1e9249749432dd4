"""Finds the modules of a web."""

from typing import Any

import numpy as np

from baberuth._analysis.analysis import Analysis
from baberuth._library.arguments import one_flag
from baberuth._sampling.options import Sampling
from baberuth._sampling.provenance import provenance_from
from baberuth.modules import Modules


def find_modules(m: Any, abundances: bool = False, *, fixed_cells: Any = None) -> Modules:
    """Divide the rows and columns into the modules with the highest modularity that the search finds.

    That is the value of "modularity" in `null_test`, or with `abundances` of "weighted_modularity".
    Random webs have modules too, so test it before you interpret them.

    Parameters
    ----------
    m, fixed_cells
        As in `matrix_statistics`.
    abundances
        Whether a link counts by its value, in the search and in `c` and `z`.

    Examples
    --------
    >>> modules = find_modules([[9, 1, 0], [0, 4, 3]], abundances=True)
    >>> modules.module.tolist()
    [1, 2, 1, 2, 2]
    """
    sampling = Sampling({"abundances": one_flag(abundances, "abundances"), "fixed_cells": fixed_cells})
    with sampling.context as context:
        data = sampling.load(m)
        found = Analysis(data.handle, {"test": "find_modules"}, context, data.names).plan
    side, positions = np.array(found["side"], object), found["name"]
    names = [data.labels(f"{own}s")[positions[side == own]] for own in ("row", "column")]
    return Modules(
        side=side,
        name=np.concatenate(names),
        links={name: found[name] for name in found if name.startswith("link_")},
        **{name: found[name] for name in ("module", "c", "z")},
        **{name: found[name].item() for name in found["settings"]},
        **provenance_from(found),
    )
