"""The steps that every test of sites or pairs takes."""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from baberuth._analysis.executor import parts_held
from baberuth._analysis.run import Analysis
from baberuth._analysis.subject import Subject
from baberuth._input.relatives import complete_design, relatives_from
from baberuth._library.arguments import names_in, one_string, whole_number
from baberuth._library.records import Fields
from baberuth._sampling.options import Sampling, SamplingOptions


@dataclass
class Outcome:
    """What a test gave. `common` has the long columns, `n`, and how the nulls were made."""

    subject: Subject
    plan: Fields
    table: Fields
    common: dict[str, Any]

    @property
    def species(self) -> str:
        return str(self.plan["species"][0])

    @property
    def sites(self) -> NDArray[Any]:
        return self.subject.labels("rows" if self.species == "columns" else "columns")

    def of_statistics(self) -> dict[str, Any]:
        """Return the attributes that a site test and a beta test both have."""
        own = {"sites": self.sites, "statistics": tuple(self.plan["statistic"]), "species": self.species}
        return self.common | own | {"added": len(self.plan.get("added_names", []))}


def analyse(m: Any, design: dict[str, Any], options: SamplingOptions, executor: Executor | None) -> Outcome:
    sampling = Sampling(options)
    with sampling.context as context:
        subject = Subject(m, sampling)
        design = complete_design(design, subject.data, subject.model) | {"parts": parts_held(executor)}
        test = Analysis(subject.data.handle, design, context)
        if "added" in test.plan:
            subject.add_species(test.plan["species"][0], test.plan["added_names"])
            test.options = complete_design(design, subject.data)
        source, record = subject.open(test.plan)
        table = test.run(source, design["n"], executor)
    columns = {name: table[name] for name in test.plan["long_columns"]}
    return Outcome(subject, test.plan, table, columns | record | {"n": design["n"]})


def design_of(test: str, n: int, species: str | None, **choices: str) -> dict[str, Any]:
    checked = {name: one_string(choice, name) for name, choice in choices.items()}
    return {"test": test, "n": whole_number(n, "n")} | species_of(species) | checked


def species_of(species: str | None) -> dict[str, Any]:
    return {"species": None if species is None else one_string(species, "species")}


def statistics_of(statistic: object, tree: Any, distances: Any) -> dict[str, Any]:
    return {"statistic": names_in(statistic)} | relatives_from(tree, distances)
