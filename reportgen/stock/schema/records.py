"""Settings of what is made from raw records: logbooks, survey hauls, and the widths measured in them."""

from typing import Any, Literal

from pydantic import Field, field_serializer, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import Identifier, Positive, Section, Span

# Levels of other factors may name a vessel or an operator, and so never reach the results.
PUBLIC_FACTORS = ("month", "quarter", "season", "月", "四半期", "季節")


class Logbook(Section):
    """`file` then holds a row for each operation. Strings here name its columns."""

    method: Literal["delta_lognormal", "tweedie"] = Field("delta_lognormal", description="The model of catch rates.")
    year: str = Field("year", description="The year.")
    catch: str = Field("catch", description="The catch, with zeros.")
    effort: str | None = Field(None, description="By default, 1 for each row.")
    factors: tuple[str, ...] = Field((), max_length=8, description="Such as month, area and vessel.")
    interactions: tuple[tuple[str, str], ...] = Field(
        (), max_length=8, description="Pairs of factors, the year included."
    )
    select: bool = Field(
        True, description="Delta-lognormal: rank all subsets by BIC. If false, fit the full model alone."
    )
    mean_over: dict[str, tuple[str | int, ...]] = Field(
        default_factory=dict, description="By factor, the levels that the year means cover; by default all."
    )
    position: tuple[str, str] | None = Field(None, description="Tweedie: longitude and latitude.")
    species: tuple[str, ...] = Field((), description="Tweedie: catches by species, whose composition shows targeting.")
    components: int = Field(2, ge=1, le=4, description="Tweedie: principal components of that composition.")

    @model_validator(mode="after")
    def _consistent(self) -> "Logbook":
        named = {*(factor for pair in self.interactions for factor in pair), *self.mean_over}
        if unknown := sorted(named - {self.year, *self.factors}):
            raise ValueError(Message('"{unknown}" is not among the factors. Add it there.', unknown=unknown[0]))
        if len({self.year, *self.factors}) <= len(self.factors) or any(a == b for a, b in self.interactions):
            raise ValueError(Message("Name each factor once, and leave the year out of factors."))
        if self.method != "tweedie" and (self.position or self.species):
            raise ValueError(Message('position and species need method = "tweedie".'))
        if self.species and len(self.species) <= self.components:
            raise ValueError(Message("Give more species than components."))
        return self

    @field_serializer("mean_over")
    def _without_names(self, mean_over: dict[str, tuple[Any, ...]]) -> dict[str, list[Any]]:
        return {f: [*levels] if f.lower() in PUBLIC_FACTORS else ["*"] * len(levels) for f, levels in mean_over.items()}


class Hauls(Section):
    """`file` then holds a row for each haul of a stratified survey. Strings here name its columns."""

    strata: dict[str, Positive] = Field(min_length=1, description="The area of each stratum, in the unit of `swept`.")
    year: str = Field("year", description="The year.")
    stratum: str = Field("stratum", description="The stratum.")
    station: str = Field("station", description="Read with `widths` only: names the haul within its year.")
    swept: str = Field("swept", description="The area swept.")
    count: str = Field("count", description="Individuals caught. With `widths`, those measured are raised to it.")
    position: tuple[str, str] | None = Field(None, description="Longitude and latitude in degrees, for a map.")
    net: str | None = Field(None, description="The net in use, where efficiency differs by net.")
    efficiency: Positive | dict[str, Positive] = Field(1.0, description="The share caught: one number, or one by net.")


class WidthGroup(Section):
    instars: Span = Field(description="The first and the last.")
    mature: bool | None = Field(None, description="By default, both.")
    sex: str | None = Field(None, description="A value of the sex column; by default all.")
    efficiency: Positive | dict[str, Positive] | None = Field(None, description="By default, that of the hauls.")


class Widths(Section):
    """A row for each individual or size class, by the hauls' year and station. Strings here name its columns."""

    file: str = Field(description="The file.")
    sheet: str | None = Field(None, description="Its sheet, in a workbook.")
    width: str = Field("width", description="The width.")
    mature: str | None = Field(None, description="1 for mature, and 0 for not.")
    sex: str | None = Field(None, description="Each sex is split on its own.")
    count: str | None = Field(None, description="By default, 1 for each row.")
    instars: Span = Field(description="The first and the last that the survey catches.")
    last_instar: dict[str, int] = Field(default_factory=dict, description="By sex, where it ends sooner.")
    guess: tuple[Positive, Positive] = Field(description="Rough mean widths of the first and the last instar.")
    smoothing_sd: Positive = Field(
        0.01, description="Of the second differences of each stratum's year effects on ln width."
    )
    groups: dict[Identifier, WidthGroup] = Field(min_length=1, description="The columns of the survey table, by id.")

    @model_validator(mode="after")
    def _within_instars(self) -> "Widths":
        first, last = self.instars
        if not (1 <= first < last <= first + 30 and self.guess[0] < self.guess[1]):
            raise ValueError(Message("Give two or more instars, from 1 up, and the smaller guess first."))
        spans = [*(group.instars for group in self.groups.values()), *((n - 1, n) for n in self.last_instar.values())]
        if not all(first <= low <= high <= last for low, high in spans):
            raise ValueError(
                Message("Keep every group and last_instar within instars {first} to {last}.", first=first, last=last)
            )
        if any(
            (group.mature is not None and not self.mature) or (group.sex and not self.sex)
            for group in self.groups.values()
        ):
            raise ValueError(Message("A group is split by maturity or sex. Name that column too."))
        return self
