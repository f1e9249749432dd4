"""The one way to run a test."""

from typing import Any

import numpy as np

from baberuth._analysis.analysis import Analysis
from baberuth._analysis.executor import parts_held
from baberuth._analysis.own import OwnStatistic
from baberuth._analysis.subject import Subject
from baberuth._input.relatives import complete_design, distance_fields, tree_fields
from baberuth._library.arguments import names_in, one_string, whole_number
from baberuth._sampling.options import Readers, Sampling, fields_of
from baberuth._sampling.provenance import provenance_from

_READERS: Readers = {
    "n": whole_number,
    "statistic": lambda names, _: names_in(names),
    "tree": lambda tree, _: tree_fields(tree),
    "distances": lambda distances, _: distance_fields(distances),
    **dict.fromkeys(("species", "adjust", "alternative", "pool"), one_string),
}
_OPTIONAL = ("species", "tree", "distances")


def design_of(arguments: dict[str, Any]) -> dict[str, Any]:
    """Return the library's fields for the arguments of a test."""
    given = {name: value for name, value in arguments.items() if value is not None or name not in _OPTIONAL}
    return fields_of(given, _READERS)


def run_test(test: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """Run a test with the `locals()` of its function, and return all that a result may hold.

    That is the test's columns and settings, how its nulls were made, its `statistics`, the names of
    its `lines`, and the `positions` among those of each row's.
    """
    m, options, executor = (arguments[name] for name in ("m", "options", "executor"))
    is_own = test == "null_test" and callable(arguments["statistic"])
    function = arguments["statistic"] if is_own else None
    arguments = {name: value for name, value in arguments.items() if not (is_own and name == "statistic")}
    design, sampling = design_of(arguments), Sampling(options)
    design.update(test=test, parts=parts_held(executor))
    with sampling.context as context:
        subject = Subject(m, sampling)
        own = None if function is None else OwnStatistic(function, subject.data, context)
        design |= {"observed": own.observed, "names": own.names} if own else {}
        analysis = Analysis(
            subject.data.handle, complete_design(design, subject.data, subject.model), context
        )
        table = analysis.run(subject.open(analysis.plan), design["n"], executor, own)
    plan = analysis.plan
    settings = design | {name: np.asarray(plan[name]).item() for name in plan["settings"] if name in plan}
    places = [table.pop(name) for name in plan["line_columns"]]
    for name in table.keys() & plan["columns"]:  # some are given once for all the statistics
        column = np.array(table[name], object) if isinstance(table[name], list) else table[name]
        table[name] = np.resize(column, plan["rows"]) if len(column) < plan.get("rows", 0) else column
    return (
        table
        | provenance_from(table)
        | {name: settings[name] for name in plan["settings"] if name in settings}
        | {
            "statistics": tuple(plan.get("statistic", ())),
            "lines": subject.data.labels(plan["side"][0]),
            "positions": np.column_stack(places) if places else None,
        }
    )
