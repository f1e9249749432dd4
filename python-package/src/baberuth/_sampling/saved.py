"""Checks the fields of an unpickled sampler against its state, which has a checksum."""

from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np

from baberuth._input.bounds import Bounds
from baberuth._input.template import Template
from baberuth._library.records import Fields
from baberuth._sampling.output import Form
from baberuth._sampling.provenance import Provenance, provenance_from
from baberuth.errors import BaberuthError


def check_fields(attributes: Mapping[str, Any], form: Form, template: Template, about: Fields) -> None:
    """Refuse a sampler that would give its nulls a wrong shape, names or description."""
    for name, own in provenance_from(about).items():
        if not np.array_equal(attributes.get(name, getattr(Provenance, name, None)), own):
            refuse_changed(name)
    bounds, (rows, cols) = Bounds.from_library(about), about["shape"].tolist()
    missing = np.asarray(about.get("missing_cells", []), "<i8").tobytes()
    if form != Form(rows, cols, bounds.presences, form.dtype, form.sparse, bounds.has_values, missing):
        refuse_changed("shape")
    if not all(isinstance(own, np.dtype) and bounds.fits(own) for own in (form.dtype, template.dtype)):
        refuse_changed("dtype")
    as_objects = attributes["_output"] == "list" and template.outline is not None
    if form.sparse != (template.is_sparse if as_objects else attributes["_output"] == "sparse"):
        refuse_changed("output")
    of_graph = template.outline if template.kind == "graph" and template.outline else {}
    for count, lists in [
        (rows, [template.rows, template.names_column, of_graph.get("rows")]),
        (cols, [template.columns, template.column_types or None, of_graph.get("columns")]),
    ]:
        if any(own is not None and len(own) != count for own in lists):
            refuse_changed("names")


def refuse_changed(field: str) -> NoReturn:
    raise BaberuthError(
        f"the sampler's `{field}` does not agree with the data and options that it was made from, "
        "so it has been changed or damaged; make a new one with NullSampler()"
    )
