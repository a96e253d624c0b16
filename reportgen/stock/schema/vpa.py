"""Settings of an age-structured stock (kind = "vpa"), whose data the state-space model shares."""

import math
from collections.abc import Iterator
from typing import Literal

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.advice import AdvisedDefinition
from reportgen.stock.schema.ages import CountAtAge, Maturity, Rate, Weight
from reportgen.stock.schema.base import (
    CountSeries,
    Identifier,
    Positive,
    Section,
    ShareSeries,
    Source,
    Span,
    Text,
)
from reportgen.stock.schema.common import Data, Index
from reportgen.stock.schema.vpa_model import VpaModel


class AgeIndex(Index):
    measures: Literal["biomass", "ssb", "numbers"] = Field("biomass", description="What it is proportional to.")
    ages: Span | None = Field(None, description="The first and last that it covers; by default all.")
    b: Positive | Literal["estimate"] = Field(1.0, description="The exponent in I = q·X^b.")
    sigma_group: Identifier | None = Field(None, description="Indices with the same name here share one σ.")
    elapsed: float = Field(
        0.0, ge=0, le=1, description="The share of the year's deaths that come before it; 0.5 for mid-year."
    )
    after_fishing: bool = Field(True, description="Whether those deaths include fishing, or are natural only.")
    maturity: Maturity | None = Field(None, description="For an index of `ssb`, in place of `maturity_at_age`.")
    fit: bool = Field(True, description="If false, it is shown and not fitted.")

    @model_validator(mode="after")
    def _maturity_is_used(self) -> "AgeIndex":
        if self.maturity is not None and self.measures != "ssb":
            raise ValueError(Message('An index with its own maturity needs measures = "ssb".'))
        return self


class VpaIndex(AgeIndex):
    weight: Positive = Field(1.0, description="On its squared residuals.")
    q: Positive | None = Field(None, description="Fixes q, for X in tonnes or thousands. By default it is estimated.")
    by_selectivity: bool = Field(False, description="Weights each age by that year's selectivity.")


class Growth(Section):
    """Von Bertalanffy length in cm, and weight in g as weight_a · length ^ weight_b."""

    l_infinity: Positive = Field(description="In cm.")
    k: Positive = Field(description="Per year.")
    t0: float = Field(description="In years.")
    weight_a: Positive = Field(description="For g and cm.")
    weight_b: Positive = Field(description="The exponent.")
    length_name: Text = Field(Text(ja="体長", en="Length"), description="What the report calls the length.")

    def length(self, age: float) -> float:
        return -self.l_infinity * math.expm1(-self.k * (age - self.t0))


class DataByAge(Data):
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
    index: tuple[AgeIndex, ...] = Field((), max_length=50)

    def sources(self) -> Iterator[tuple[str, Source]]:
        yield from super().sources()
        for index in self.index:
            if isinstance(index.maturity, Source):
                yield f"index_maturity.{index.id}", index.maturity


class VpaData(DataByAge):
    index: tuple[VpaIndex, ...] = Field((), max_length=50)


class VpaDefinition(AdvisedDefinition):
    data: VpaData
    model: VpaModel

    @property
    def fitted_indices(self) -> list[VpaIndex]:
        return [index for index in self.data.index if index.fit and not self.model.given]

    def own_sources(self) -> Iterator[tuple[str, Source]]:
        yield from super().own_sources()
        if given := self.model.given:
            yield from (("given.numbers_at_age", given.numbers_at_age), ("given.f_at_age", given.f_at_age))
