"""Settings of the cohort analysis itself: [model] where kind = "vpa"."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.ages import AtAge, CountAtAge
from reportgen.stock.schema.base import CountsByYear, Positive, Section, Span, Text
from reportgen.stock.schema.common import Model


class Selectivity(Section):
    """How the last year's selectivity follows from the years before it."""

    years: Span | None = Field(None, description="The first and the last to average, in place of `terminal_years`.")
    average: Literal["f", "selectivity"] = Field(
        "f", description="Average F and then scale it, or scale each year's F and then average."
    )
    scale: Literal["oldest", "highest", "sum"] = Field("oldest", description="The F that a year's F is divided by.")
    at_age: tuple[Positive, ...] | None = Field(None, description="States it, in place of an average.")


class Penalty(Section):
    """Tuning minimises (1 − λ)·misfit + λ·penalty."""

    weight: Annotated[float, Field(ge=0, lt=1)] | Literal["search"] = Field(description="λ, from 0 to under 1.")
    on: Literal["estimated_f", "f_change", "selectivity_change"] = Field(
        "estimated_f", description="The last year's F, or how far it or selectivity is from its recent mean."
    )
    eta: Annotated[float, Field(ge=0, le=1)] | Literal["search"] | None = Field(
        None, description="η, from 0 to 1: the share of the penalty on `eta_ages`."
    )
    eta_ages: Span | None = Field(None, description="The first and the last; by default the first age.")
    power: float = Field(2.0, ge=1, le=10, description="Of each term: 2 is ridge, and 1 is lasso.")
    least_bias_in: Literal["biomass", "ssb", "recruitment", "numbers", "f"] = Field(
        "biomass", description="A search takes the smallest Mohn's ρ of this, over `retrospective_years`."
    )

    @property
    def is_searched(self) -> bool:
        return "search" in (self.weight, self.eta)


class Given(Section):
    """Results from elsewhere, such as SAM or the official run. Nothing is fitted."""

    numbers_at_age: CountAtAge = Field(description="At the start of each year of catch.")
    f_at_age: AtAge = Field(description="In the same years.")
    source: Text = Field(description="Where they come from, as the report is to say it.")


class VpaModel(Model):
    kind: Literal["vpa"] = Field(description="The engine.")
    retrospective_years: int = Field(5, ge=0, le=20, description="Years peeled off, one by one.")
    peels: Literal["usual", "frasyr"] = Field(
        "usual", description="With `frasyr`, an index that ends early does so in each peel, and an estimated b is held."
    )
    terminal_years: int = Field(
        3, ge=1, le=20, description="The last year's selectivity is the mean of so many years before it."
    )
    terminal_f: Literal["selectivity", "each_age", "oldest"] = Field(
        "selectivity",
        description="Tune one multiplier, the last year's F at every age, or that of the oldest age alone.",
    )
    start_f: Positive | None = Field(None, description="Starts tuning from this F at the oldest age, and no other.")
    ridge: float = Field(0.0, ge=0, lt=1, description="λ in (1 − λ)·SS + λ·ΣF², over every age. See also `penalty`.")
    year_after: bool | None = Field(
        None, description="Fits the indices in the year after the catch; by default, if that year is given as all 0."
    )
    catch_equation: Literal["pope", "baranov"] = Field(
        "pope", description="Pope's approximation, or Baranov's equation."
    )
    catch_time: float = Field(0.5, ge=0, le=1, description="For `pope`: the share of the year before the catch.")
    spawning_time: float = Field(
        0.0, ge=0, le=1, description="The share of the year's deaths that come before spawning; 0.5 for mid-year."
    )
    ssb_lag: Literal[0, 1] = Field(0, description="With 1, a year's spawning biomass is that of the year before.")
    plus_group: bool = Field(True, description="Whether the oldest age includes all older fish.")
    alpha: Positive = Field(1.0, description="F at the oldest age over F at the age before.")
    alpha_on: Literal["f", "odds"] = Field(
        "f", description="With `odds`, a plus group's α is the ratio of exp(F) − 1, as in frasyr with `pope`."
    )
    zero_catch: Positive | None = Field(None, description="Thousands of fish, fitted in place of every zero catch.")
    index_sigma: Literal["common", "each"] = Field(
        "common", description="Least squares, or a likelihood with a σ for each index or `sigma_group`."
    )
    m_sensitivity_percent: float = Field(30.0, ge=0, lt=100, description="M is moved by this either way.")
    bootstrap: int = Field(200, ge=0, le=10_000, description="Resamplings of the index residuals.")
    leave_one_out: bool = Field(False, description="Refits without each index in turn.")
    selectivity: Selectivity = Selectivity()
    penalty: Penalty | None = None
    recruits: CountsByYear | None = Field(None, description="Recruits that are given, and not estimated.")
    given: Given | None = None

    @property
    def equation(self) -> Literal["pope", "baranov"] | float:
        return self.catch_equation if self.catch_time == 0.5 else self.catch_time

    @model_validator(mode="after")
    def _consistent(self) -> "VpaModel":
        if self.catch_equation == "baranov" and (self.catch_time != 0.5 or self.alpha_on != "f"):
            raise ValueError(Message("Baranov's equation has no catch_time and no alpha_on. Remove them."))
        if self.ridge and self.penalty:
            raise ValueError(Message("Give ridge or [model.penalty], and not both."))
        return self
