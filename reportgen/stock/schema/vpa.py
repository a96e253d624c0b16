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
    index: tuple[VpaIndex, ...] = Field((), max_length=50)


class VpaModel(Model):
    kind: Literal["vpa"]
    retrospective_years: int = Field(5, ge=0, le=20)
    terminal_years: int = Field(3, ge=1, le=20)
    terminal_f: Literal["selectivity", "each_age"] = "selectivity"
    ridge: float = Field(0.0, ge=0, lt=1)
    catch_equation: Literal["pope", "baranov"] = "pope"
    plus_group: bool = True
    alpha: Positive = 1.0
    index_sigma: Literal["common", "each"] = "common"
    m_sensitivity_percent: float = Field(30.0, ge=0, lt=100)
    bootstrap: int = Field(200, ge=0, le=10_000)


class VpaDefinition(AdvisedDefinition):
    data: VpaData
    model: VpaModel
