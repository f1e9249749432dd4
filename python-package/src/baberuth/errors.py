"""Errors and warnings. `warnings.simplefilter("ignore", CountsWarning)` silences one kind."""


class BaberuthError(ValueError):
    """The data or an argument cannot be used."""


class TooLargeError(BaberuthError, MemoryError):
    """The request does not fit in memory, or in the exact method's budget."""


class BaberuthWarning(UserWarning):
    """The base of all our warnings."""


class CountsWarning(BaberuthWarning):
    """Counts or cover values were read as presences."""


class TotalsWarning(BaberuthWarning):
    """The last row or column is the sum of the others."""


class BlankWarning(BaberuthWarning):
    """Wholly blank rows or columns were dropped."""


class FrozenWarning(BaberuthWarning):
    """The model allows no other presences."""


class MixingWarning(BaberuthWarning):
    """Calibration reached its budget before the chain had mixed."""


class BiasWarning(BaberuthWarning):
    """The method is known to be biased."""


class FewNullsWarning(BaberuthWarning):
    """There are too few nulls for a pair to pass the adjustment on its own."""


class UndefinedWarning(BaberuthWarning):
    """A statistic was missing on some nulls."""


class SlowLinesWarning(BaberuthWarning):
    """A few rows or columns need a far longer chain than the rest."""


class IdentifiersWarning(BaberuthWarning):
    """A first column of numbers was taken for the row names."""


class NotSpeciesWarning(BaberuthWarning):
    """Some rows or columns look like neither species nor sites. They were kept."""


class NoHeaderWarning(BaberuthWarning):
    """The column names look like a first row of data."""


class AttributesWarning(BaberuthWarning):
    """A graph's edges had attributes, or a data object had other matrices, that its null lacks."""


class QuestionWarning(BaberuthWarning):
    """The test answers another question than is likely to be meant. The result repeats this in `cautions`."""


class TraitsWarning(BaberuthWarning):
    """A column of `traits` may not be read as it was meant. It was kept."""
