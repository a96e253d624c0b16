"""Settings of an age-structured stock (kind = "vpa") and of the advice built on it."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Discriminator, Field, Tag, model_validator

from reportgen.stock.schema.base import (
    CountSeries,
    NonNegative,
    Percent,
    Positive,
    Section,
    ShareSeries,
    Source,
    Span,
    Text,
    Year,
)
from reportgen.stock.schema.common import Data, Definition, Index, Model

CurveName = Literal["hockey_stick", "beverton_holt", "ricker"]


class AtAge(Source):
    shape = "at_age"
    allows_gaps = False


class CountAtAge(CountSeries):
    shape = "at_age"
    allows_gaps = False


class WeightAtAge(AtAge):
    stored_unit = "kg"
    factors: ClassVar[dict[str, float]] = {"g": 1e-3, "kg": 1.0}
    unit: str = "kg"


class MaturityAtAge(AtAge):
    maximum = 1.0


def _form(value: Any) -> str:
    if isinstance(value, int | float):
        return "<number>"
    return "<list>" if isinstance(value, list | tuple) else "<table>"


_Fraction = Annotated[float, Field(ge=0, le=1)]
_Number = Annotated[NonNegative, Tag("<number>")] | Annotated[list[NonNegative], Tag("<list>")]
_Proportion = Annotated[_Fraction, Tag("<number>")] | Annotated[list[_Fraction], Tag("<list>")]
Weight = Annotated[_Number | Annotated[WeightAtAge, Tag("<table>")], Discriminator(_form)]
Rate = Annotated[_Number | Annotated[AtAge, Tag("<table>")], Discriminator(_form)]
Maturity = Annotated[_Proportion | Annotated[MaturityAtAge, Tag("<table>")], Discriminator(_form)]


class VpaIndex(Index):
    measures: Literal["biomass", "ssb", "numbers"] = "biomass"
    ages: Span | None = None
    weight: Positive = 1.0
    b: Positive | Literal["estimate"] = 1.0


class Growth(Section):
    """Von Bertalanffy length in cm, and weight in g as weight_a · length ^ weight_b."""

    l_infinity: Positive
    k: Positive
    t0: float
    weight_a: Positive
    weight_b: Positive
    length_name: Text = Text(ja="体長", en="Length")


class VpaData(Data):
    catch_at_age: CountAtAge
    weight_at_age: Weight
    catch_weight_at_age: Weight | None = None
    maturity_at_age: Maturity
    natural_mortality: Rate
    selectivity: Rate | None = None
    growth: Growth | None = None
    releases: CountSeries | None = None
    hatchery_share: ShareSeries | None = None
    index: tuple[VpaIndex, ...] = ()


class VpaModel(Model):
    kind: Literal["vpa"]
    terminal_years: int = Field(3, ge=1, le=20)
    terminal_f: Literal["selectivity", "each_age"] = "selectivity"
    ridge: float = Field(0.0, ge=0, lt=1)
    catch_equation: Literal["pope", "baranov"] = "pope"
    plus_group: bool = True
    alpha: Positive = 1.0
    index_sigma: Literal["common", "each"] = "common"
    m_sensitivity_percent: float = Field(30.0, ge=0, lt=100)
    bootstrap: int = Field(200, ge=0, le=10_000)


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
    fmsy_spr_percent: Percent | None = None
    target: Positive | None = None
    target_spr_percent: Percent | None = None
    target_catch: Positive | None = None

    @model_validator(mode="after")
    def _ordered(self) -> "AdoptedPoints":
        if not self.ban < self.limit <= (self.target or self.sb_msy):
            raise ValueError("The ban level must be below the limit, and the limit at or below the target")
        return self


class ReferencePoints(Section):
    target: Literal["msy", "spr", "f0.1", "fmax", "catch_of_ages"] = "msy"
    target_spr_percent: Percent = 30.0
    target_ages: Span | None = None
    target_name: str | None = Field(None, min_length=1, max_length=16)
    interim: bool = False
    limit: Literal["msy_fraction", "lowest"] = "msy_fraction"
    limit_msy_fraction: float = Field(0.6, gt=0, lt=1)
    ban_msy_fraction: float = Field(0.1, ge=0, lt=1)
    biology_years: int = Field(3, ge=1, le=50)
    generations: int = Field(20, ge=5, le=100)
    simulations: int = Field(1000, ge=10, le=20_000)
    adopted: AdoptedPoints | None = None

    @model_validator(mode="after")
    def _consistent(self) -> "ReferencePoints":
        if (self.target == "catch_of_ages") != (self.target_ages is not None):
            raise ValueError('target = "catch_of_ages" and target_ages = [first, last] go together')
        if self.ban_msy_fraction >= self.limit_msy_fraction:
            raise ValueError("ban_msy_fraction must be smaller than limit_msy_fraction")
        if self.adopted and (self.target == "msy") != (self.adopted.target is None):
            raise ValueError('State adopted.target when, and only when, the target is other than "msy"')
        return self


class Projection(Section):
    beta: float = Field(0.8, ge=0, le=5)
    betas: tuple[Annotated[float, Field(ge=0, le=5)], ...] = Field(
        tuple(step / 10 for step in range(10, -1, -1)), max_length=50
    )
    msy_beta: float = Field(0.8, ge=0, le=5)
    years: int = Field(12, ge=2, le=500)
    goal_year: Year | None = None
    goal_percent: Percent = 50.0
    simulations: int = Field(10_000, ge=10, le=200_000)
    noise: Literal["lognormal", "resample"] = "lognormal"
    first_random_year: int = Field(1, ge=1, le=10)
    hatchery_years: int = Field(5, ge=0, le=50)


class VpaDefinition(Definition):
    data: VpaData
    model: VpaModel
    recruitment: Recruitment | None = None
    reference_points: ReferencePoints | None = None
    projection: Projection | None = None

    @model_validator(mode="before")
    @classmethod
    def _imply_sections(cls, content: Any) -> Any:
        """A projection needs reference points, and those need a curve."""
        content = dict(content)
        for section, needed in (("projection", "reference_points"), ("reference_points", "recruitment")):
            if content.get(section) is not None and content.get(needed) is None:
                content[needed] = {}
        return content
