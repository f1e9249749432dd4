"""Finds types that can hold every value of a null."""

import dataclasses
from typing import Any

import numpy as np

from baberuth._input.template import Template
from baberuth._library.records import Fields


@dataclasses.dataclass(frozen=True)
class Bounds:
    """The most presences and the largest value that a null can have."""

    presences: int
    has_values: bool
    largest: float
    whole: bool

    @classmethod
    def from_library(cls, about: Fields) -> "Bounds":
        if "largest" not in about:
            return cls(about["room"].item(), has_values=False, largest=1, whole=True)
        return cls(about["room"].item(), True, about["largest"].item(), about["whole"].item())

    def fits(self, dtype: np.dtype[Any]) -> bool:
        if dtype.kind in "fc":
            limits = np.finfo(dtype)
            return bool(self.largest <= (2 ** (limits.nmant + 1) if self.whole else float(limits.max)))
        return self.whole and self.largest <= (np.iinfo(dtype).max if dtype.kind in "iu" else 1)

    def default_type(self, own: np.dtype[Any]) -> np.dtype[Any]:
        """Counts come back as integers, and cover as doubles."""
        if not self.has_values or (own.kind in "iu" and self.fits(own)):
            return own
        return np.dtype(np.int64 if self.whole else np.float64)

    def widen(self, template: Template) -> Template:
        """Values move between columns, so those all get one type that is wide enough."""
        if self.whole and self.largest == 1:
            return template
        if not self.fits(template.dtype):
            return dataclasses.replace(template, dtype=self.default_type(template.dtype), column_types=[])
        alike = len(set(template.column_types)) == 1
        return template if alike else dataclasses.replace(template, column_types=[])
