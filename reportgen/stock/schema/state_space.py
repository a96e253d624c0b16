"""Settings of the state-space age-structured model (kind = "state_space")."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.advice import AdvisedDefinition
from reportgen.stock.schema.ages import CountAtAge
from reportgen.stock.schema.base import Identifier, Positive, Span, Year
from reportgen.stock.schema.common import Model
from reportgen.stock.schema.recruitment import CurveName, Recruitment
from reportgen.stock.schema.vpa import AgeIndex, DataByAge

Groups = tuple[Annotated[int, Field(ge=0, le=999)], ...]


class StateSpaceIndex(AgeIndex):
    b_group: Identifier | None = Field(None, description="Indices with the same name here share one estimated b.")
    q_group: Identifier | None = Field(None, description="Indices with the same name here share one q.")

    @model_validator(mode="before")
    @classmethod
    def _shared_b_is_estimated(cls, content: Any) -> Any:
        if not (isinstance(content, dict) and content.get("b_group")):
            return content
        # A number wins, so that an alternative run can fix the b of one index.
        return content | ({"b": "estimate"} if content.get("b", "estimate") == "estimate" else {"b_group": None})


class CatchWithGaps(CountAtAge):
    allows_gaps = True


class StateSpaceData(DataByAge):
    catch_at_age: CatchWithGaps = Field(description="Numbers by year and age. An empty cell or a 0 is not fitted.")
    index: tuple[StateSpaceIndex, ...] = Field((), max_length=50)


class StateSpaceModel(Model):
    kind: Literal["state_space"] = Field(description="The engine.")
    recruitment: Literal["random_walk", "beverton_holt", "ricker", "smooth_hockey_stick", "constant"] = Field(
        "random_walk", description="What each year's recruits are expected to be."
    )
    autocorrelation: bool = Field(False, description="Estimates φ, that of the residuals from a curve.")
    gamma: Positive | None = Field(
        None, description="The width of the smooth hockey stick's bend, in tonnes; by default half the mean SSB."
    )
    first_years: Literal["free", "modelled"] = Field(
        "free", description="Under a curve, years whose recruits have no parents in the data: as in frasam, or in ICES."
    )
    f_correlation: Literal["by_distance", "equal", "none"] = Field(
        "by_distance", description="Between the ages' steps in F: ρ to the power of their distance, ρ, or 0."
    )
    f_sigma_groups: Groups | None = Field(None, description="By age: those with one number share the σ of F.")
    catch_sigma_groups: Groups | None = Field(None, description="By age, for the σ of catch; by default one group.")
    survival_sigma: Annotated[float, Field(ge=1e-3, le=5)] | Literal["estimate"] = Field(
        0.01, description="Of the error in survival."
    )
    survival_sigma_groups: Groups | None = Field(None, description="From the second age, where that σ is estimated.")
    oldest_f: Literal["shared", "own"] = Field(
        "shared", description="The oldest age has `alpha` times the F of the age before, or a random walk of its own."
    )
    alpha: Positive = Field(1.0, description="F at the oldest age over F at the age before.")
    plus_group: bool = Field(True, description="Whether the oldest age includes all older fish.")
    spawning_time: float = Field(
        0.0, ge=0, le=1, description="The share of the year's deaths that come before spawning; 0.5 for mid-year."
    )
    f_jumps: tuple[Year, ...] = Field((), description="Years into which F may jump freely, as after a new rule.")
    catch_factor_years: Span | None = Field(
        None, description="The first and last year of a misreported catch. Each year gets an estimated factor."
    )
    estimates: Literal["mode", "mean"] = Field("mode", description="Of numbers and F. frasam's tables show the mean.")
    retrospective_years: int = Field(5, ge=0, le=20, description="Years peeled off, one by one.")
    leave_one_out: bool = Field(True, description="Refits without each index in turn.")

    @model_validator(mode="after")
    def _consistent(self) -> "StateSpaceModel":
        needs = {
            "autocorrelation": (self.autocorrelation, self.recruitment != "random_walk", "recruitment"),
            "gamma": (self.gamma, self.recruitment == "smooth_hockey_stick", "recruitment"),
            "survival_sigma_groups": (self.survival_sigma_groups, self.survival_sigma == "estimate", "survival_sigma"),
            "alpha": (self.alpha != 1, self.oldest_f == "shared", "oldest_f"),
        }
        for key, (is_set, applies, other) in needs.items():
            if is_set and not applies:
                raise ValueError(
                    Message("{key} has no effect with this {other}. Remove one of them.", key=key, other=other)
                )
        return self


class StateSpaceRecruitment(Recruitment):
    curve: CurveName | Literal["best", "model"] = Field(  # type: ignore[assignment]
        "model", description="The model's own, or a hockey stick if it has none. Another is fitted to its estimates."
    )


class StateSpaceDefinition(AdvisedDefinition):
    data: StateSpaceData
    model: StateSpaceModel
    recruitment: StateSpaceRecruitment | None = None

    @property
    def fitted_indices(self) -> list[StateSpaceIndex]:
        return [index for index in self.data.index if index.fit]

    @property
    def advises_by_own_curve(self) -> bool:
        """Not with hatchery fish, which the model's curve cannot tell from wild ones."""
        is_asked = self.recruitment is not None and self.recruitment.curve == "model"
        return is_asked and self.model.recruitment != "random_walk" and not self.data.hatchery_share

    def implied(self) -> dict[str, Any]:
        curve = (
            {"recruitment": {"curve": "hockey_stick"}} if self.recruitment and self.recruitment.curve == "model" else {}
        )
        return {"model": {"index_sigma": "each"}} | curve

    @model_validator(mode="after")
    def _own_curve_is_not_refitted(self) -> "StateSpaceDefinition":
        usual = StateSpaceRecruitment()
        for key, value in self.recruitment if self.recruitment and self.advises_by_own_curve else ():
            if key != "bootstrap" and value != getattr(usual, key):
                raise ValueError(
                    Message(
                        "recruitment.{key} is for a curve that is fitted afterwards. Set recruitment.curve too.",
                        key=key,
                    )
                )
        return self
