"""The header and the sections that every engine shares."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from reportgen.errors import suggest
from reportgen.stock.schema.base import (
    Identifier,
    MassColumns,
    MassSeries,
    NonNegative,
    Positive,
    Section,
    Source,
    Text,
    Year,
)
from reportgen.stock.schema.records import Hauls, Logbook

DocumentName = Literal["assessment", "reference-points", "bound"]


class Index(Source):
    id: Identifier
    name: Text | None = None
    nominal_column: str | None = None
    logbook: Logbook | None = None
    hauls: Hauls | None = None

    @model_validator(mode="after")
    def _one_origin(self) -> "Index":
        if sum(map(bool, (self.logbook, self.hauls, self.column or self.nominal_column))) > 1:
            raise ValueError("Give only one of column, logbook and hauls")
        return self


class Environment(Source):
    """Shown against later recruitment, and not fitted."""

    minimum = float("-inf")

    id: Identifier
    name: Text = Field(description="With its unit.")
    lag: int = Field(ge=0, le=50, description="Years from this series to the recruitment that it may affect.")


class Effort(Source):
    """Shown in the report, and not fitted."""

    id: Identifier
    name: Text = Field(description="The fishery.")
    unit_name: Text = Field(description="What is counted, such as hauls.")
    cpue: dict[str, Text] = Field(default_factory=dict, description="Columns of nominal CPUE, with their labels.")


class Data(Section):
    catch: MassSeries | None = None
    catch_by_fishery: MassColumns | None = None
    catch_history: MassColumns | None = Field(None, description="Other series of catch, shown and not fitted.")
    effort: tuple[Effort, ...] = ()
    environment: tuple[Environment, ...] = ()
    index: Any = ()
    provisional_years: int = Field(0, ge=0, le=10)

    @model_validator(mode="after")
    def _distinct_indices(self) -> "Data":
        if any(
            len({entry.id for entry in entries}) < len(entries)
            for entries in (self.index, self.effort, self.environment)
        ):
            raise ValueError("Two entries have the same id. Give each its own")
        return self

    def sources(self) -> Iterator[tuple[str, Source]]:
        """Every table to read, under the name that it has in `Stock.inputs`."""
        for name, setting in self:
            if isinstance(setting, Source):
                yield name, setting
        for series in self.environment:
            yield f"environment.{series.id}", series
        for effort in self.effort:
            yield f"effort.{effort.id}", effort
            for number, column in enumerate(effort.cpue, 1):
                yield f"effort.{effort.id}.cpue{number}", Source(file=effort.file, sheet=effort.sheet, column=column)
        for index in self.index:
            yield f"index.{index.id}", index
            if index.nominal_column:
                yield (
                    f"nominal_index.{index.id}",
                    Source(file=index.file, sheet=index.sheet, column=index.nominal_column),
                )


class Model(Section):
    kind: str


class Overrule(Section):
    verdict: str
    reason: Text


class Status(Section):
    trend_years: int = Field(5, ge=2, le=50)
    stable_within_percent: NonNegative = 1.0
    current_f_years: int = Field(3, ge=1, le=20)
    significance: float = Field(0.05, gt=0, lt=1)
    mohn_rho_within: tuple[Annotated[float, Field(lt=0)], Positive] = (-0.15, 0.20)
    overrule: dict[str, Overrule] = Field(default_factory=dict)


class Report(Section):
    documents: tuple[DocumentName, ...] = Field(("assessment",), min_length=1)
    number: str = ""
    institute: Text | None = None
    authors: tuple[Text, ...] = ()
    participants: tuple[Text, ...] = ()
    notice: Text | None = None
    sources: dict[str, Text] = Field(default_factory=dict)
    counted_as: str = Field("fish", description="The English plural after a count, such as crabs.")
    simulated: bool = False
    fishing_year_starts: int = Field(1, ge=1, le=12)
    numbering: Literal["chapter", "flat"] = "chapter"
    placement: Literal["end", "inline"] = "end"
    omit: tuple[Literal["ecology", "fishery"], ...] = ()
    attach_results: bool = True


class Definition(Section):
    format: Literal[1]
    id: Identifier
    year: Year
    name: Text
    area: Text
    seed: int = Field(1, ge=0)
    data: Data
    model: Model
    status: Status = Status()
    report: Report = Report()

    @model_validator(mode="after")
    def _sources_name_data(self) -> "Definition":
        known = [*(name for name, setting in self.data if setting), *(index.id for index in self.data.index)]
        for name in self.report.sources:
            if name not in known:
                raise ValueError(f'report.sources has "{name}", which is not in [data]. {suggest(name, known)[:-1]}')
        if self.model.kind in ("length", "index") and set(self.report.documents) != {"assessment"}:
            raise ValueError("This kind of model gives an assessment only. Remove report.documents")
        return self

    def proposal(self) -> Self | None:
        """The settings of the reference-points document, where they differ from the assessment's."""
        return None
