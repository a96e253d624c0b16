"""Settings of advice: the stock-recruit curve, reference points and projections."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from reportgen.stock.schema.base import NonNegative, Percent, Positive, Section, Span, Text, Year
from reportgen.stock.schema.common import Definition

CurveName = Literal["hockey_stick", "beverton_holt", "ricker"]


class AdoptedCurve(Section):
    a: Positive
    b: Positive
    sigma: NonNegative
    rho: float = Field(0.0, gt=-1, lt=1)
    source: Text


class Recruitment(Section):
    curve: CurveName | Literal["best"] = "hockey_stick"
    method: Literal["least_squares", "least_absolute"] = "least_squares"
    autocorrelation: Literal["none", "joint", "two_step"] = "none"
    years: Span | None = None
    bootstrap: int = Field(200, ge=0, le=10_000)
    adopted: AdoptedCurve | None = None

    @model_validator(mode="after")
    def _adopted_curve_is_named(self) -> "Recruitment":
        if self.adopted and self.curve == "best":
            raise ValueError('Adopted parameters belong to one curve. Name it in place of "best"')
        return self


class AdoptedPoints(Section):
    """Reference points that a meeting has fixed, in tonnes."""

    source: Text
    msy: Positive
    sb_msy: Positive
    limit: Positive
    ban: NonNegative
    fmsy: Positive | None = Field(None, description="F at the oldest age, or on the reference grade.")
    fmsy_spr_percent: Percent | None = None
    target: Positive | None = None
    target_spr_percent: Percent | None = None
    target_catch: Positive | None = None

    @model_validator(mode="after")
    def _ordered(self) -> "AdoptedPoints":
        if not self.ban < self.limit <= (self.target or self.sb_msy):
            raise ValueError("The ban level must be below the limit, and the limit at or below the target")
        return self


class Levels(Section):
    interim: bool = False
    limit: Literal["msy_fraction", "lowest"] = "msy_fraction"
    limit_msy_fraction: float = Field(0.6, gt=0, lt=1)
    ban_msy_fraction: float = Field(0.1, ge=0, lt=1)

    @model_validator(mode="after")
    def _ban_is_lower(self) -> "Levels":
        if self.ban_msy_fraction >= self.limit_msy_fraction:
            raise ValueError("ban_msy_fraction must be smaller than limit_msy_fraction")
        return self


class ReferencePoints(Levels):
    target: Literal["msy", "spr", "f0.1", "fmax", "catch_of_ages"] = "msy"
    target_spr_percent: Percent = 30.0
    target_ages: Span | None = None
    target_name: str | None = Field(None, min_length=1, max_length=16)
    biology_years: int = Field(3, ge=1, le=50)
    generations: int = Field(20, ge=5, le=100)
    simulations: int = Field(1000, ge=10, le=20_000)
    adopted: AdoptedPoints | None = None
    propose: Literal["estimated", "adopted"] = Field(
        "estimated", description="What the reference-points document works from, where a curve or points are adopted."
    )

    @model_validator(mode="after")
    def _consistent(self) -> "ReferencePoints":
        if (self.target == "catch_of_ages") != (self.target_ages is not None):
            raise ValueError('target = "catch_of_ages" and target_ages = [first, last] go together')
        if self.generations * self.simulations > 500_000:
            raise ValueError("Generations times simulations is over 500,000. Lower one of them")
        if self.adopted and (self.target == "msy") != (self.adopted.target is None):
            raise ValueError('State adopted.target when, and only when, the target is other than "msy"')
        return self


class Scenarios(Section):
    """The recommended β is the largest that meets every criterion stated here."""

    goal_year: Year | None = None
    goal_percent: Percent = 50.0
    above_limit_percent: Percent | None = None
    ever_below_limit_percent: Percent | None = None


class Projection(Scenarios):
    beta: float = Field(0.8, ge=0, le=5)
    betas: tuple[Annotated[float, Field(ge=0, le=5)], ...] = Field(
        tuple(step / 10 for step in range(10, -1, -1)), max_length=50
    )
    msy_beta: float = Field(0.8, ge=0, le=5)
    years: int = Field(12, ge=2, le=500)
    simulations: int = Field(10_000, ge=10, le=200_000)
    noise: Literal["lognormal", "resample"] = "lognormal"
    first_random_year: int = Field(1, ge=1, le=10)
    hatchery_years: int = Field(5, ge=0, le=50)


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

    def proposal(self) -> Self | None:
        curve, points = self.recruitment, self.reference_points
        if not (curve and points and (curve.adopted or points.adopted) and points.propose == "estimated"):
            return None
        bare = {"recruitment": curve, "reference_points": points}
        return self.model_copy(update={name: part.model_copy(update={"adopted": None}) for name, part in bare.items()})
