"""Settings of reference points, and the definition of a stock that advice is built on."""

from collections.abc import Iterator
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import NonNegative, Percent, Positive, Section, Source, Span, Standing, Text
from reportgen.stock.schema.common import Definition
from reportgen.stock.schema.projection import Projection
from reportgen.stock.schema.recruitment import Recruitment


class AdoptedPoints(Section):
    """Reference points that a meeting has fixed, in tonnes."""

    source: Text = Field(description="Who adopted them, and when.")
    msy: Positive = Field(description="MSY.")
    sb_msy: Positive = Field(description="SBmsy.")
    limit: Positive = Field(description="The limit reference point.")
    ban: NonNegative = Field(description="The fishing ban level.")
    fmsy: Positive | None = Field(None, description="F at the oldest age, or on the reference grade.")
    fmsy_spr_percent: Percent | None = Field(None, description="Fmsy as %SPR, in place of `fmsy`.")
    fmsy_at_age: tuple[NonNegative, ...] | None = Field(
        None, description="For models by age: in place of `fmsy` and `data.selectivity`."
    )
    target: Positive | None = Field(None, description="The target spawning biomass, where it is not SBmsy.")
    target_spr_percent: Percent | None = Field(None, description="The target's F as %SPR.")
    target_catch: Positive | None = Field(None, description="The mean catch at the target.")

    @model_validator(mode="after")
    def _ordered(self) -> "AdoptedPoints":
        if not self.ban < self.limit <= (self.target or self.sb_msy):
            raise ValueError(Message("The ban level must be below the limit, and the limit at or below the target."))
        if self.fmsy_at_age is not None and (self.fmsy or self.fmsy_spr_percent or not any(self.fmsy_at_age)):
            raise ValueError(
                Message("Give fmsy_at_age some positive values, and no fmsy or fmsy_spr_percent beside it.")
            )
        return self

    @property
    def reference_f(self) -> float | None:
        """Fmsy as a multiplier on a selectivity of 1 at the oldest age, or at the highest where that has no F."""
        return (self.fmsy_at_age[-1] or max(self.fmsy_at_age)) if self.fmsy_at_age else self.fmsy


class Levels(Section):
    status: Standing | None = Field(
        None,
        description="Proposals carry 案, and give an indicative ABC. By default `adopted` only with adopted values.",
    )
    interim: bool = Field(False, description="Calls the target interim (暫定).")
    limit: Literal["msy_fraction", "lowest"] = Field(
        "msy_fraction", description="By `limit_msy_fraction`, or the lowest spawning biomass seen."
    )
    limit_msy_fraction: float = Field(0.6, gt=0, lt=1, description="The share of MSY that the limit gives.")
    ban_msy_fraction: float = Field(0.1, ge=0, lt=1, description="The share of MSY that the ban level gives.")

    @model_validator(mode="after")
    def _ban_is_lower(self) -> "Levels":
        if self.ban_msy_fraction >= self.limit_msy_fraction:
            raise ValueError(Message("ban_msy_fraction must be smaller than limit_msy_fraction."))
        return self


class ReferencePoints(Levels):
    target: Literal["msy", "spr", "f0.1", "fmax", "catch_of_ages"] = Field(
        "msy", description="What the target F maximises or equals."
    )
    target_spr_percent: Percent = Field(30.0, description="For the target `spr`.")
    target_ages: Span | None = Field(None, description="For the target `catch_of_ages`.")
    target_name: str | None = Field(
        None, min_length=1, max_length=16, description="Follows SB and F in the symbols, as in SB84%msy."
    )
    biology_years: int = Field(
        3, ge=1, le=50, description="The recent years whose weights, maturity and M are averaged."
    )
    generations: int = Field(20, ge=5, le=100, description="The length of the simulation to equilibrium.")
    simulations: int = Field(1000, ge=10, le=20_000, description="At each F.")
    adopted: AdoptedPoints | None = None
    propose: Literal["estimated", "adopted"] = Field(
        "estimated", description="What the reference-points document works from, where a curve or points are adopted."
    )

    @model_validator(mode="after")
    def _consistent(self) -> "ReferencePoints":
        if (self.target == "catch_of_ages") != (self.target_ages is not None):
            raise ValueError(Message('target = "catch_of_ages" and target_ages = [first, last] go together.'))
        if self.generations * self.simulations > 500_000:
            raise ValueError(Message("Generations times simulations is over 500,000. Lower one of them."))
        if self.adopted and (self.target == "msy") != (self.adopted.target is None):
            raise ValueError(Message('State adopted.target when, and only when, the target is other than "msy".'))
        return self


class AdvisedDefinition(Definition):
    """Of an engine that gives spawning biomass and recruits."""

    recruitment: Recruitment | None = None
    reference_points: ReferencePoints | None = None
    projection: Projection | None = None

    @model_validator(mode="before")
    @classmethod
    def _imply_sections(cls, content: Any) -> Any:
        """The reference-points document needs a projection, that needs reference points, and those need a curve."""
        content, report = dict(content), content.get("report")
        if isinstance(report, dict) and any(
            name in str(report.get("documents")) for name in ("reference-points", "bound")
        ):
            content["projection"] = content.get("projection") or {}
        for section, needed in (("projection", "reference_points"), ("reference_points", "recruitment")):
            if content.get(section) is not None and content.get(needed) is None:
                content[needed] = {}
        return content

    def own_sources(self) -> Iterator[tuple[str, Source]]:
        yield from super().own_sources()
        for period in self.projection.period if self.projection else ():
            yield from (
                (f"future.{period.from_year}.{name}", table) for name, table in period if isinstance(table, Source)
            )

    @property
    def is_adopted(self) -> bool:
        points = self.reference_points
        return bool(points and (points.status == "adopted" if points.status else points.adopted))

    def proposal(self) -> Self | None:
        curve, points = self.recruitment, self.reference_points
        if not (curve and points and (curve.adopted or points.adopted) and points.propose == "estimated"):
            return None
        # A name such as 84%msy describes the adopted target, and would be stale on an estimated one.
        points = points.model_copy(update={"target_name": None}) if points.adopted else points
        points = points.model_copy(update={"status": "proposed"})
        bare = {"recruitment": curve, "reference_points": points}
        return self.model_copy(update={name: part.model_copy(update={"adopted": None}) for name, part in bare.items()})
