"""Settings of an age-structured stock (kind = "vpa") and of the advice built on it."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Discriminator, Field, Tag

from reportgen.stock.schema.advice import AdvisedDefinition
from reportgen.stock.schema.base import (
    CountSeries,
    NonNegative,
    Positive,
    Section,
    ShareSeries,
    Source,
    Span,
    Text,
)
from reportgen.stock.schema.common import Data, Index, Model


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
    measures: Literal["biomass", "ssb", "numbers"] = Field("biomass", description="What it is proportional to.")
    ages: Span | None = Field(None, description="The first and last that it covers; by default all.")
    weight: Positive = Field(1.0, description="On its squared residuals.")
    b: Positive | Literal["estimate"] = Field(1.0, description="The exponent in I = q·X^b.")


class Growth(Section):
    """Von Bertalanffy length in cm, and weight in g as weight_a · length ^ weight_b."""

    l_infinity: Positive = Field(description="In cm.")
    k: Positive = Field(description="Per year.")
    t0: float = Field(description="In years.")
    weight_a: Positive = Field(description="For g and cm.")
    weight_b: Positive = Field(description="The exponent.")
    length_name: Text = Field(Text(ja="体長", en="Length"), description="What the report calls the length.")


class VpaData(Data):
    catch_at_age: CountAtAge = Field(description="Numbers by year and age.")
    weight_at_age: Weight = Field(description="By age, or by year and age. A number or a list is in kg.")
    catch_weight_at_age: Weight | None = Field(None, description="Weight in the catch, where it differs.")
    maturity_at_age: Maturity = Field(description="From 0 to 1, by age, or by year and age.")
    natural_mortality: Rate = Field(description="M, by age, or by year and age.")
    selectivity: Rate | None = Field(
        None, description="For reference points and projections; by default that of current F."
    )
    growth: Growth | None = None
    releases: CountSeries | None = Field(None, description="Hatchery fish released, by year.")
    hatchery_share: ShareSeries | None = Field(None, description="Their share of the recruits, by year of release.")
    index: tuple[VpaIndex, ...] = Field((), max_length=50)


class VpaModel(Model):
    kind: Literal["vpa"] = Field(description="The engine.")
    retrospective_years: int = Field(5, ge=0, le=20, description="Years peeled off, one by one.")
    terminal_years: int = Field(
        3, ge=1, le=20, description="The last year's selectivity is the mean of so many years before it."
    )
    terminal_f: Literal["selectivity", "each_age"] = Field(
        "selectivity", description="Tune one multiplier, or the last year's F at every age."
    )
    ridge: float = Field(0.0, ge=0, lt=1, description="λ in (1 − λ)·SS + λ·ΣF².")
    catch_equation: Literal["pope", "baranov"] = Field(
        "pope", description="Pope's approximation, or Baranov's equation."
    )
    plus_group: bool = Field(True, description="Whether the oldest age includes all older fish.")
    alpha: Positive = Field(1.0, description="F at the oldest age over F at the age before.")
    index_sigma: Literal["common", "each"] = Field(
        "common", description="One error for all indices, or an estimate for each."
    )
    m_sensitivity_percent: float = Field(30.0, ge=0, lt=100, description="M is moved by this either way.")
    bootstrap: int = Field(200, ge=0, le=10_000, description="Resamplings of the index residuals.")


class VpaDefinition(AdvisedDefinition):
    data: VpaData
    model: VpaModel
