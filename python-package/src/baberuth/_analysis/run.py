"""The one way to run a test."""

import contextlib
from typing import Any, Literal

import numpy as np

from baberuth._analysis.analysis import Analysis
from baberuth._analysis.executor import parts_held, sending_function
from baberuth._analysis.given import GivenNulls
from baberuth._analysis.own import OwnStatistic
from baberuth._analysis.subject import Subject
from baberuth._input.labels import among_fields, read_labels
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
    settings = design | {name: np.asarray(plan[name]).item() for name in plan["settings"] if name in plan}
    settings = {name: settings[name] for name in plan["settings"] if name in settings}
    return settings | _outcome(table, plan, data, levels) | {"test": test, "settings": settings}


def _vectorized(value: Any, function: Any) -> bool:
    if one_flag(value, "vectorized") and function is None:
        raise BaberuthError("`vectorized` says how to call your own function, but `statistic` has names")
    return bool(value)


def _fields_of_lines(arguments: dict[str, Any], data: Input) -> tuple[dict[str, Any], list[Any]]:
    """Return the fields for `groups` and `among`, and the label that has each of the groups' codes."""
    groups, among = arguments.get("groups"), arguments.get("among")
    fields, levels = ({}, []) if groups is None else read_labels(groups, "groups", data)
    if among is not None:
        in_rows = (arguments["species"] or data.template.species or "columns").startswith("r")
        fields |= among_fields(among, data.names[not in_rows])
    return fields, levels


def _outcome(table: Fields, plan: Fields, data: Input, levels: list[Any]) -> dict[str, Any]:
    places = [table.pop(name) for name in plan["line_columns"]]
    lines, positions = data.labels(plan["side"][0]), np.column_stack(places) if places else None
    if "among" in plan and positions is not None:
        lines, positions = lines[plan["among"]], np.searchsorted(plan["among"], positions)
    if "group" in table:
        table["groups"] = np.fromiter((levels[code] for code in plan["group_codes"]), object)
        table["group_codes"] = table.pop("group")
    for name in table.keys() & plan["columns"]:  # some are given once for all the statistics
        column = np.array(table[name], object) if isinstance(table[name], list) else table[name]
        table[name] = np.resize(column, plan["rows"]) if len(column) < plan.get("rows", 0) else column
    table["cautions"] = tuple(table.get("cautions", ()))
    statistics = tuple(plan.get("statistic", ()))
    return table | provenance_from(table) | {"statistics": statistics, "lines": lines, "positions": positions}
