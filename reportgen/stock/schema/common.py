"""The header and the sections that every engine shares."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, field_validator, model_validator

from reportgen.errors import suggest
from reportgen.runtime.messages import Message
from reportgen.stock.schema.alternatives import Alternative
from reportgen.stock.schema.base import (
    Identifier,
    Language,
    MassColumns,
    MassGaps,
    MassSeries,
    NonNegative,
    Positive,
    Section,
    Source,
    Text,
    Year,
    with_one_language_for_both,
)
from reportgen.stock.schema.changes import kept_by, with_changes
from reportgen.stock.schema.faults import fault_of
from reportgen.stock.schema.figures import FigureSettings
from reportgen.stock.schema.maps import Biology, Map
from reportgen.stock.schema.records import Hauls, Logbook
from reportgen.stock.schema.sections import SectionOrder
from reportgen.stock.schema.surveys import Eddy, NetEfficiency

if TYPE_CHECKING:
    from reportgen.stock.schema.index import RuleSettings

DocumentName = Literal["assessment", "reference-points", "bound", "digest"]


class Index(Source):
    id: Identifier = Field(description="Names it in the results, as in `index.cpue`.")
    name: Text | None = Field(None, description="What the report calls it.")
    unit: Literal[""] | Text = Field(
        "", union_mode="left_to_right", description="Shown on its tables and axes, such as kg/haul."
    )  # type: ignore[assignment]
    nominal_column: str | None = Field(None, description="The column before standardising, shown beside it.")
    logbook: Logbook | None = Field(None, description="Makes the index from logbook rows.")
    hauls: Hauls | None = Field(None, description="Makes the index from survey hauls.")

    @property
    def factor(self) -> float:
        return 1.0

    @model_validator(mode="after")
    def _one_origin(self) -> "Index":
        if sum(map(bool, (self.logbook, self.hauls, self.column or self.nominal_column))) > 1:
            raise ValueError(Message("Give only one of column, logbook and hauls."))
        return self


class Environment(Source):
    """Shown against later recruitment, and not fitted."""

    minimum = float("-inf")
    one_percent = 1.0

    id: Identifier = Field(description="Names it in the results.")
    name: Text = Field(description="With its unit.")
    lag: int = Field(ge=0, le=50, description="Years from this series to the recruitment that it may affect.")
    stage: Identifier | None = Field(None, description="For `stage`: one whose numbers take the place of recruitment.")
    eddy: Eddy | None = Field(None, description="Makes the series from water temperatures.")


class Effort(Source):
    """Shown in the report, and not fitted."""

    id: Identifier = Field(description="Names it in the results.")
    name: Text = Field(description="The fishery.")
    unit_name: Text = Field(description="What is counted, such as hauls.")
    cpue: dict[str, Text] = Field(default_factory=dict, description="Columns of nominal CPUE, with their labels.")


class MassByArea(MassColumns):
    by: Text = Field(Text(ja="海域", en="area"), description="What the columns divide the catch by.")


class Data(Section):
    catch: MassSeries | None = Field(None, description="Official landings; by default, the model's own catch.")
    catch_by_fishery: MassColumns | None = Field(None, description="Catch with a column for each fishery or area.")
    catch_by_area: MassByArea | None = Field(None, description="A second breakdown, drawn beside that by fishery.")
    catch_history: MassColumns | None = Field(None, description="Other series of catch, shown and not fitted.")
    tac: MassGaps | None = Field(None, description="The TAC by year, shown against the catch.")
    tac_catch: MassGaps | None = Field(None, description="The catch that counts against the TAC, where not all does.")
    effort: tuple[Effort, ...] = ()
    environment: tuple[Environment, ...] = ()
    net_efficiency: NetEfficiency | None = None
    index: Any = ()
    provisional_years: int = Field(0, ge=0, le=10, description="How many of the last years are marked as provisional.")
    closed_years: tuple[Year, ...] = Field(
        (), description="Each year in which the fishery was closed, such as `[2011, 2012]`. Its catch and its F are 0."
    )

    @field_validator("closed_years")
    @classmethod
    def _in_order(cls, years: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(sorted(set(years)))

    @model_validator(mode="after")
    def _distinct_indices(self) -> "Data":
        if any(
            len({entry.id for entry in entries}) < len(entries)
            for entries in (self.index, self.effort, self.environment)
        ):
            raise ValueError(Message("Two entries have the same id. Give each its own."))
        if sum(bool(series.eddy) for series in self.environment) > 1:
            raise ValueError(Message("Only one environmental series may be an eddy's area. Remove the others."))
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
                yield f"effort.{effort.id}.cpue{number}", effort.beside(column)
        for index in self.index:
            yield f"index.{index.id}", index
            if index.nominal_column:
                yield f"nominal_index.{index.id}", index.beside(index.nominal_column)


class Model(Section):
    kind: str = Field(description="The engine.")
    alternative: tuple[Alternative, ...] = Field((), max_length=12)

    @model_validator(mode="after")
    def _alternatives_in_order(self) -> "Model":
        ids = [alternative.id for alternative in self.alternative]
        if len(set(ids)) < len(ids):
            raise ValueError(Message("Two entries have the same id. Give each its own."))
        for number, alternative in enumerate(self.alternative):
            if alternative.builds_on not in (None, *ids[:number]):
                raise ValueError(
                    Message(
                        '"{alternative}" builds on "{builds_on}", which is not above it. Move it.',
                        alternative=alternative.id,
                        builds_on=alternative.builds_on,
                    )
                )
        return self


class Overrule(Section):
    verdict: str = Field(description="The word to use, such as `stable`.")
    reason: Text = Field(description="Printed in the report, and recorded in the results.")


class StatusLevels(Section):
    """Judges the series that gives the trend as high, medium or low (高位, 中位, 低位)."""

    boundaries: tuple[Positive, Positive] | None = Field(
        None, description="The lower and the upper, in tonnes or the index's unit. By default, thirds of its range."
    )

    @model_validator(mode="after")
    def _ascending(self) -> "StatusLevels":
        if self.boundaries and self.boundaries[0] >= self.boundaries[1]:
            raise ValueError(Message("Write the smaller number first."))
        return self


class Status(Section):
    trend_years: int = Field(5, ge=2, le=50, description="The recent years whose slope of log biomass gives the trend.")
    stable_within_percent: NonNegative = Field(1.0, description="A yearly change within this is stable.")
    current_f_years: int = Field(3, ge=1, le=20, description="The recent years with fishing whose mean is current F.")
    current_f_of: tuple[Year, ...] = Field((), description="Any years, in place of those recent ones.")
    significance: float = Field(0.05, gt=0, lt=1, description="The level of the tests on residuals.")
    mohn_rho_within: tuple[Annotated[float, Field(lt=0)], Positive] = Field(
        (-0.15, 0.20), description="A Mohn's ρ outside this fails."
    )
    levels: StatusLevels | None = None
    overrule: dict[str, Overrule] = Field(
        default_factory=dict, description="By the name of a verdict, such as `trend`."
    )

    def years_of_current_f(self, years: range, closed_years: tuple[int, ...] = ()) -> list[int]:
        """Those that are named, or else the last ones with fishing. A closed year has no selectivity to offer."""
        fished = [year for year in years if year not in closed_years]
        return sorted(set(self.current_f_of)) or fished[-self.current_f_years :]


class Report(Section):
    documents: tuple[DocumentName, ...] = Field(
        ("assessment",), min_length=1, description="What `build` makes. `bound` is the first two as one."
    )
    languages: tuple[Language, ...] = Field(
        ("ja", "en"), min_length=1, description="Those that are built and checked, unless `--lang` names others."
    )
    sections: SectionOrder = Field(
        (), description="Chapters and appendices of the assessment, in the order wanted. The rest follow as usual."
    )
    number: str = Field("", description="At the head of each page; by default the id and year.")
    institute: Text | None = Field(None, description="Under the title.")
    centre: Text | None = Field(None, description="The authors' centre, under the institute. Their names follow it.")
    authors: tuple[Text, ...] = Field((), description="Under the title.")
    participants: tuple[Text, ...] = Field((), description="参画機関.")
    notice: Text | None = Field(None, description="A note on the first page.")
    sources: dict[str, Text] = Field(
        default_factory=dict, description="Where the data come from, by key of [data] or index id."
    )
    counted_as: str = Field("fish", description="The English plural after a count, such as crabs.")
    simulated: bool = Field(False, description="Says so in the title and every caption.")
    fishing_year_starts: int = Field(1, ge=1, le=12, description="The month. Other than 1, years are fishing years.")
    numbering: Literal["chapter", "flat"] = Field("chapter", description="図 4-2, or 図 12.")
    placement: Literal["end", "inline"] = Field(
        "end", description="Figures and tables after the text, or at their first mention."
    )
    omit: tuple[Literal["ecology", "fishery"], ...] = Field((), description="Author's sections to leave out.")
    figures: dict[str, FigureSettings] = Field(default_factory=dict, description="By the name of the figure's file.")
    map: Map | None = None
    biology: tuple[Biology, ...] = Field((), max_length=8)
    attach_results: bool = Field(True, description="Puts results.json into each PDF, for `diff`.")


class Definition(Section):
    format: Literal[1] = Field(description="The version of this file's format.")
    id: Identifier = Field(description="Names the output folder.")
    year: Year = Field(description="The assessment's fiscal year.")
    name: Text = Field(description="The species.")
    area: Text = Field(description="The stock (系群).")
    seed: int = Field(1, ge=0, description="Of every simulation.")
    data: Data
    model: Model
    status: Status = Status()
    report: Report = Report()

    @model_validator(mode="before")
    @classmethod
    def _one_language_is_enough(cls, settings: Any) -> Any:
        report = settings.get("report") if isinstance(settings, dict) else None
        languages = report.get("languages") if isinstance(report, dict) else None
        if languages in (["ja"], ["en"]):
            return with_one_language_for_both(settings, languages[0])
        return settings

    @model_validator(mode="after")
    def _sources_name_data(self) -> "Definition":
        known = [*(name for name, setting in self.data if setting), *(index.id for index in self.data.index)]
        for name in self.report.sources:
            if name not in known:
                raise ValueError(
                    Message(
                        'report.sources has "{name}", which is not in [data]. {cure}',
                        name=name,
                        cure=suggest(name, known),
                    )
                )
        if self.status.levels and self.model.kind == "index" and not self.data.index:
            raise ValueError(Message("[status.levels] needs an index or a model's estimates. Remove it."))
        stages = [stage.id for stage in getattr(self.model, "stage", ())]
        for stage in (series.stage for series in self.data.environment if series.stage not in (None, *stages)):
            raise ValueError(
                Message('data.environment has the stage "{stage}", which the model lacks. Remove it.', stage=stage)
            )
        if self.model.kind in ("length", "index") and set(self.report.documents) - {"assessment", "digest"}:
            raise ValueError(Message("This kind of model gives an assessment only. Remove report.documents."))
        return self

    @model_validator(mode="after")
    def _alternatives_are_valid(self) -> "Definition":
        for alternative in self.model.alternative:
            try:
                self.changed(alternative)
            except ValidationError as error:
                detail = error.errors()[0]
                key = ".".join(str(part) for part in detail["loc"] if not re.search(r"[<\[]", str(part)))
                reason = fault_of(detail)
                raise ValueError(
                    Message(
                        'In the alternative "{alternative}", {key} is not valid. {reason}',
                        alternative=alternative.id,
                        key=key,
                        reason=reason,
                    )
                ) from None
        return self

    def changed(self, alternative: Alternative) -> "Definition":
        """With the changes of those that it builds on, and then its own."""
        from reportgen.stock.schema import DEFINITIONS

        before = next((each for each in self.model.alternative if each.id == alternative.builds_on), None)
        base = self.changed(before) if before else self
        settings = base.model_dump(exclude_unset=True, exclude={"model": {"alternative"}, "report": True})
        definition = DEFINITIONS.get(str(alternative.model.get("kind")), type(base))
        if definition is not type(base):
            settings = kept_by(definition, with_changes(settings, base.implied()))
        return definition.model_validate(with_changes(settings, alternative.changes))

    def implied(self) -> dict[str, Any]:
        """What this engine takes for granted, in the settings of another that is run beside it."""
        return {}

    def own_sources(self) -> Iterator[tuple[str, Source]]:
        """Those of [data], and the tables that other sections name."""
        return self.data.sources()

    def sources(self) -> Iterator[tuple[str, Source]]:
        """With those that an alternative reads in their place."""
        own = dict(self.own_sources())
        yield from own.items()
        for alternative in self.model.alternative:
            for name, source in self.changed(alternative).own_sources():
                if name not in own or source.reading != own[name].reading:
                    yield f"alternative.{alternative.id}.{name}", source

    @property
    def is_adopted(self) -> bool:
        """Whether its reference points and its rule are in force, and no longer proposals."""
        return False

    @property
    def index_rule(self) -> "RuleSettings | None":
        """The settings of the type 2 or type 3 rule, for a stock that is advised by one."""
        return None

    @property
    def rule_index(self) -> Index | None:
        """The index that the type 2 rule judges, for a stock that is advised by that rule."""
        return None

    @property
    def rule_index_id(self) -> str | None:
        """The id of that index, as in the result `index.<id>`."""
        return self.rule_index.id if self.rule_index else None

    @property
    def advice_kind(self) -> str:
        """The kind of model whose advice the stock gets. It is "index" for a model that only supplies an index."""
        return "index" if self.index_rule else self.model.kind

    def proposal(self) -> Self | None:
        """The settings of the reference-points document, where they differ from the assessment's."""
        return None
