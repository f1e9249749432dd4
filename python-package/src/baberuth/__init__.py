"""Uniformly random presence-absence matrices with fixed row and column totals.

Start with `null_test` for a p-value, or `babe_ruth` for the matrices themselves.
Every function takes its matrix as a NumPy array, nested lists, a pandas, polars or
pyarrow data frame, a SciPy sparse matrix, a graph, AnnData, a biom table or an xarray array.
"""

from importlib.metadata import version

from baberuth._analysis.assembly import assembly_test, stochasticity
from baberuth._analysis.beta_test import beta_test
from baberuth._analysis.find_modules import find_modules
from baberuth._analysis.mixing import mixing_trace
from baberuth._analysis.null_test import matrix_statistics, null_test
from baberuth._analysis.pair_test import pair_test
from baberuth._analysis.site_test import canape, site_test
from baberuth._analysis.species_test import species_test
from baberuth._library import LibraryInfo, get_include, get_library_path, library_info
from baberuth._sampling.margins import count_matrices, from_margins
from baberuth._sampling.nulls import babe_ruth, shuffle_matrix
from baberuth.assembly_results import AssemblyTest, Stochasticity
from baberuth.errors import (
    AttributesWarning,
    BaberuthError,
    BaberuthWarning,
    BiasWarning,
    BlankWarning,
    CountsWarning,
    FewNullsWarning,
    FrozenWarning,
    IdentifiersWarning,
    MixingWarning,
    NoHeaderWarning,
    NotSpeciesWarning,
    QuestionWarning,
    SlowLinesWarning,
    TooLargeError,
    TotalsWarning,
    TraitsWarning,
    UndefinedWarning,
)
from baberuth.modules import Modules
from baberuth.results import BetaTest, MixingTrace, NamedValues, NullTest, PairTest
from baberuth.sampler import NullSampler
from baberuth.site_results import Canape, SiteTest
from baberuth.tables import Table

__version__ = version("baberuth")

__all__ = [
    "AssemblyTest",
    "AttributesWarning",
    "BaberuthError",
    "BaberuthWarning",
    "BetaTest",
    "BiasWarning",
    "BlankWarning",
    "Canape",
    "CountsWarning",
    "FewNullsWarning",
    "FrozenWarning",
    "IdentifiersWarning",
    "LibraryInfo",
    "MixingTrace",
    "MixingWarning",
    "Modules",
    "NamedValues",
    "NoHeaderWarning",
    "NotSpeciesWarning",
    "NullSampler",
    "NullTest",
    "PairTest",
    "QuestionWarning",
    "SiteTest",
    "SlowLinesWarning",
    "Stochasticity",
    "Table",
    "TooLargeError",
    "TotalsWarning",
    "TraitsWarning",
    "UndefinedWarning",
    "assembly_test",
    "babe_ruth",
    "beta_test",
    "canape",
    "count_matrices",
    "find_modules",
    "from_margins",
    "get_include",
    "get_library_path",
    "library_info",
    "matrix_statistics",
    "mixing_trace",
    "null_test",
    "pair_test",
    "shuffle_matrix",
    "site_test",
    "species_test",
    "stochasticity",
]
