"""What a test returns if it has no class of its own. Pickles name this class, so it stays here."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._display.result import BothTails, Grouped, declaration, result_of
from baberuth._display.words import Columns


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Table(BothTails, Grouped):
    """The result of `species_test`. Each of the columns that the test's help lists is an attribute.

    Attributes
    ----------
    test, settings
        The name of the test, and its options as they were resolved.
    lines, statistics
        The names of the tested sites or species, and of the statistics, each once.
    """

    test: str
    settings: dict[str, Any]
    lines: NDArray[Any]
    positions: NDArray[np.int32]
    statistics: tuple[str, ...]
    own_columns: Columns

    _lines_field = "lines"

    def _setting(self, name: str) -> Any:
        return self.settings.get(name)

    def __getattr__(self, name: str) -> Any:
        """Return a column that only this test has."""
        if name.startswith("_") or "test" not in vars(self) or name not in self._declared["columns"]:
            raise AttributeError(name)
        return self.own_columns[name] if name in self.own_columns else self._column(name)


def table_of(outcome: dict[str, Any]) -> Table:
    """Make a table of what `run_test` returned."""
    declared = declaration(outcome["test"])
    own = set(declared["columns"]) - {
        *declared["line_columns"],
        "statistic",
        *(f.name for f in fields(Table)),
    }
    return result_of(Table, outcome | {"own_columns": {name: outcome[name] for name in own}})
