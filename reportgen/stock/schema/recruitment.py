"""Settings of the stock-recruit curve."""

from itertools import pairwise
from typing import Literal

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import Identifier, NonNegative, Positive, Section, Span, Text, Year

CurveName = Literal["hockey_stick", "beverton_holt", "ricker"]


class AdoptedCurve(Section):
    a: Positive = Field(description="The slope at the origin, in thousands of recruits per tonne.")
    b: Positive = Field(description="In tonnes for the hockey stick, and per tonne for the others.")
    sigma: NonNegative = Field(description="The standard deviation of each year's new error in log recruits.")
    rho: float = Field(0.0, gt=-1, lt=1, description="The autocorrelation of the residuals.")
    source: Text = Field(description="Who adopted it, and when.")


class Regimes(Section):
    """Periods between which the curve differs."""

    changes: tuple[Year, ...] = Field(
        min_length=1, max_length=10, description="The first year of recruits of each new period."
    )
    order: tuple[Identifier, ...] = Field(
        (), description="The regime of each period, so that one may return; by default 1, 2 and so on."
    )
    names: dict[Identifier, Text] = Field(default_factory=dict, description="What the report calls each regime.")
    vary: tuple[Literal["a", "b", "sigma"], ...] = Field(("a", "b", "sigma"), min_length=1, description="What differs.")
    use: Identifier | None = Field(None, description="For reference points and projections; by default the latest.")

    @property
    def periods(self) -> tuple[str, ...]:
        return self.order or tuple(str(number + 1) for number in range(len(self.changes) + 1))

    @property
    def ids(self) -> list[str]:
        return list(dict.fromkeys(self.periods))

    @property
    def used(self) -> str:
        return self.use or self.periods[-1]

    @model_validator(mode="after")
    def _consistent(self) -> "Regimes":
        if any(one >= other for one, other in pairwise(self.changes)):
            raise ValueError(Message("Write the smaller number first."))
        if len(self.periods) != len(self.changes) + 1 or len(self.ids) < 2:
            raise ValueError(Message("Give order one entry more than changes, and at least two regimes."))
        if unknown := sorted({self.used, *self.names} - {*self.ids}):
            raise ValueError(
                Message('"{unknown}" is not a regime. Use one of: {ids}.', unknown=unknown[0], ids=", ".join(self.ids))
            )
        return self


class Recruitment(Section):
    curve: CurveName | Literal["best"] = Field("hockey_stick", description="`best` has the lowest AICc.")
    method: Literal["least_squares", "least_absolute"] = Field(
        "least_squares", description="How log residuals are fitted."
    )
    autocorrelation: Literal["none", "joint", "two_step"] = Field(
        "none", description="AR(1) residuals, fitted with the curve or after it."
    )
    years: Span | None = Field(None, description="The first and last year of recruits to fit; by default all.")
    bootstrap: int = Field(200, ge=0, le=10_000, description="Resamplings of the residuals.")
    leave_out: tuple[Year, ...] = Field((), description="Years of recruits that are not fitted.")
    mix: dict[CurveName, Positive] = Field(
        default_factory=dict, description="By curve, its share of the projection's simulations."
    )
    regimes: Regimes | None = None
    adopted: AdoptedCurve | None = None

    @model_validator(mode="after")
    def _adopted_curve_is_named(self) -> "Recruitment":
        if self.adopted and self.curve == "best":
            raise ValueError(Message('Adopted parameters belong to one curve. Name it in place of "best".'))
        if self.regimes and (self.autocorrelation != "none" or self.mix):
            raise ValueError(
                Message("Regimes are fitted without autocorrelation and without a mix. Remove one of them.")
            )
        return self
