"""The one way to run a test."""

import contextlib
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from baberuth._analysis.analysis import Analysis
from baberuth._analysis.executor import parts_held, sending_function
from baberuth._analysis.given import GivenNulls
from baberuth._analysis.own import OwnStatistic
from baberuth._analysis.subject import Subject
from baberuth._input.labels import among_fields, read_bins, read_labels
from baberuth._input.reader import Input
from baberuth._input.relatives import complete_design, distance_fields, tree_fields
from baberuth._input.traits import trait_fields
from baberuth._library.arguments import names_in, one_flag, one_string, whole_number
from baberuth._library.records import Fields
from baberuth._sampling.options import Readers, Sampling, fields_of
from baberuth._sampling.provenance import provenance_from
from baberuth.errors import BaberuthError

Adjustment = Literal["BH", "BY", "holm", "hochberg", "bonferroni", "none"]

_READERS: Readers = {
    "n": whole_number,
    "statistic": lambda names, _: names_in(names),
    "tree": lambda tree, _: tree_fields(tree),
    "distances": lambda distances, _: distance_fields(distances),
    "traits": lambda traits, _: trait_fields(traits),
    "axes": whole_number,
    **dict.fromkeys(("species", "adjust", "alternative", "pool"), one_string),
}
_OPTIONAL = ("species", "tree", "distances", "traits")
_Levels = dict[str, list[Any]]
"""For "group" and "bin", the user's label that has each code."""


def design_of(arguments: dict[str, Any]) -> dict[str, Any]:
    """Return the library's fields for the arguments of a test."""
    given = {name: value for name, value in arguments.items() if value is not None or name not in _OPTIONAL}
    return fields_of(given, _READERS)


def run_test(test: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """Run a test with the `locals()` of its function, and return all that a result may hold.

    That is the test's name, columns and settings, how its nulls were made, its `statistics` and any `groups`,
    the names of its `lines`, and the `positions` among those of each row's.
    """
    arguments, sampling = dict(arguments), Sampling(arguments["options"], arguments["species"])
    m, nulls, executor = (arguments[name] for name in ("m", "nulls", "executor"))
    function = arguments.pop("statistic") if callable(arguments.get("statistic")) else None
    vectorized = _vectorized(arguments.get("vectorized", False), function)
    given = None if nulls is None else GivenNulls(nulls, m, arguments["n"], sampling)
    design = design_of(arguments) | {"test": test, "parts": parts_held(executor)}
    design |= ({"own": True} if function is not None else {}) | (
        {"given_nulls": True, "n": given.n} if given else {}
    )
    with sampling.context as context:
        subject = Subject(
            m,
            sampling,
            test=test,
            statistic=design.get("statistic"),
            draws=not given,
            has_column_strata="column_strata" in sampling.given,
            **fields_of(sampling.given, {"method": one_string}),
        )
        data, source = subject.data, None
        of_lines, levels = _fields_of_lines(arguments | sampling.asked, data)
        options = complete_design(design | sampling.asked | of_lines, data, subject.model)
        analysis = Analysis(data.handle, options, context, data.names)
        if function is not None:
            analysis.use(OwnStatistic(function, data, analysis.plan, context, vectorized=vectorized))
        with contextlib.nullcontext() if function is None or executor is None else sending_function():
            if given:
                analysis.add_given(given, data, executor)
            else:
                source = subject.open(analysis.plan)
                analysis.add_drawn(source, executor)
        table = analysis.tabulate(source)
    plan = analysis.plan
    found = table | plan
    settings = design | {name: np.asarray(found[name]).item() for name in plan["settings"] if name in found}
    settings = {name: settings[name] for name in plan["settings"] if name in settings}
    return _outcome(table, plan, data, levels) | settings | {"test": test, "settings": settings}


def _vectorized(value: Any, function: Any) -> bool:
    if one_flag(value, "vectorized") and function is None:
        raise BaberuthError("`vectorized` says how to call your own function, but `statistic` has names")
    return bool(value)


def _fields_of_lines(arguments: dict[str, Any], data: Input) -> tuple[dict[str, Any], _Levels]:
    """Return the fields for `groups`, `bins` and `among`, and the levels of the first two."""
    groups, bins, among = (arguments.get(name) for name in ("groups", "bins", "among"))
    levels: _Levels = {}
    fields, levels["group"] = ({}, []) if groups is None else read_labels(groups, "groups", data)
    if bins is not None:
        of_bins, levels["bin"] = read_bins(bins, data)
        fields |= of_bins
    if among is not None:
        in_rows = (arguments["species"] or data.template.species or "columns").startswith("r")
        fields |= among_fields(among, data.names[not in_rows])
    return fields, levels


def _outcome(table: Fields, plan: Fields, data: Input, levels: _Levels) -> dict[str, Any]:
    places = [table.pop(name) for name in plan["line_columns"]]
    lines, positions = data.labels(plan["side"][0]), np.column_stack(places) if places else None
    if "among" in plan and positions is not None:
        lines, positions = lines[plan["among"]], np.searchsorted(plan["among"], positions)
    if "group" in table:
        table["groups"] = _labels("group", plan, levels, plan["groups"])
        table["group_codes"] = table.pop("group")
    if "species_bins" in plan:
        table |= _of_bins(table, plan, _labels("bin", plan, levels, range(1, plan["bin_count"][0] + 1)))
    # Some columns are given once for all the statistics.
    for name in table.keys() & {*plan["columns"], *plan.get("class_column", ())}:
        column = np.array(table[name], object) if isinstance(table[name], list) else table[name]
        table[name] = np.resize(column, plan["rows"]) if len(column) < plan.get("rows", 0) else column
    table["cautions"] = tuple(table.get("cautions", ()))
    statistics = tuple(plan.get("statistic", ()))
    return table | provenance_from(table) | {"statistics": statistics, "lines": lines, "positions": positions}


def _labels(kind: str, plan: Fields, levels: _Levels, library_labels: Iterable[Any]) -> NDArray[Any]:
    """Return the user's label for each group or bin, or if the library made those, its own."""
    codes = plan.get(f"{kind}_codes")
    return np.fromiter(library_labels if codes is None else (levels[kind][code] for code in codes), object)


def _of_bins(table: Fields, plan: Fields, labels: NDArray[Any]) -> dict[str, Any]:
    by_bin = {name.removeprefix("by_bin_"): table[name] for name in table if name.startswith("by_bin_")}
    by_bin["bin"], group_codes = labels[by_bin["bin"]], by_bin.pop("group")
    if "groups" in table:
        by_bin["group"] = table["groups"][group_codes]
    return {"bins": labels[plan["species_bins"]], "by_bin": by_bin}
