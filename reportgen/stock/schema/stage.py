"""Settings of a stage-structured stock (kind = "stage"): its life cycle, its survey and its grades of catch."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.advice import AdvisedDefinition
from reportgen.stock.schema.base import CountTable, Identifier, MassSeries, NonNegative, Positive, Section, Text
from reportgen.stock.schema.common import Data, Index, Model
from reportgen.stock.schema.records import Hauls, Widths

Months = Annotated[float, Field(ge=0, le=12)]


class Move(Section):
    stage: str = Field(description="Next year's stage.")
    rate: Identifier | Positive = Field(description="A name to estimate, which moves may share, or a fixed number.")
    share: Identifier | None = Field(None, description="The name of a share to estimate, such as that maturing.")
    rest_of: Identifier | None = Field(None, description="In place of `share`: 1 less that share.")

    @model_validator(mode="after")
    def _one_share(self) -> "Move":
        if self.share and self.rest_of:
            raise ValueError(Message("Give share or rest_of, and not both."))
        return self


class Named(Section):
    id: Identifier = Field(description="Names it in other settings and in the results.")
    name: Text | None = Field(None, description="What the report calls it; by default its id.")


class Stage(Named):
    natural_mortality: NonNegative = Field(description="For the months up to the survey and the catch.")
    becomes: tuple[Move, ...] = ()
    discarded_with: tuple[str, ...] | Literal["all"] = Field((), description="The grades whose fishing discards it.")
    spawning_weight_g: NonNegative = Field(0.0, description="Its weight in spawning biomass, after the catch.")


class SurveyGroup(Named):
    """`id` heads its column of the survey table."""

    stages: tuple[str, ...] = Field(min_length=1, description="The stages that it counts.")


class Grade(Named):
    """`id` heads its column of catch_by_grade."""

    stages: tuple[str, ...] = Field(min_length=1, description="The stages that it counts.")
    weight_g: Positive = Field(description="Mean weight in the catch.")
    month: Months = Field(0.0, description="Months from the start of the year to its catch.")
    sex: Literal["male", "female"] | None = Field(None, description="Where every grade has one, YPR is shown by sex.")
    subtracted: bool = Field(True, description="If false, the transition rates absorb its catch, which may have gaps.")
    selectivity: NonNegative | None = Field(
        None, description="Its F over the reference grade's; by default as of late."
    )

    @model_validator(mode="after")
    def _one_stage(self) -> "Grade":
        if self.subtracted and len(self.stages) > 1:
            raise ValueError(
                Message("A catch is subtracted from one stage. Split the grade, or set subtracted = false.")
            )
        return self


class Sampler(Section):
    chains: int = Field(4, ge=2, le=16, description="Independent chains.")
    warm_up: int = Field(1000, ge=10, le=50_000, description="Iterations of each chain that are not kept.")
    draws: int = Field(5000, ge=10, le=25_000, description="Iterations of each chain that are kept.")
    target_accept: float = Field(0.95, ge=0.5, lt=1, description="Higher takes smaller steps, and diverges less.")


class Survey(CountTable):
    """The finished table; or else `file` holds hauls, and the table is made from them and their widths."""

    hauls: Hauls | None = Field(None, description="With `widths`, makes the table from survey hauls.")
    widths: Widths | None = Field(None, description="The widths measured in those hauls.")

    @model_validator(mode="after")
    def _together(self) -> "Survey":
        if (self.hauls is None) != (self.widths is None):
            raise ValueError(Message("Give both hauls and widths, or neither."))
        return self


class StageData(Data):
    catch: MassSeries = Field(description="Total catch by year.")
    survey: Survey = Field(description="Numbers by year, with a column for each survey group.")
    catch_by_grade: CountTable = Field(description="Numbers by year, with a column for each grade.")
    index: tuple[Index, ...] = Field((), description="Shown in the report, and not fitted.")


class StageModel(Model):
    kind: Literal["stage"] = Field(description="The engine.")
    stage: tuple[Stage, ...] = Field(min_length=2, max_length=60)
    survey_group: tuple[SurveyGroup, ...] = Field(min_length=1, max_length=60)
    grade: tuple[Grade, ...] = Field(min_length=1, max_length=30)
    survey_month: Months = Field(description="Months from the start of the year to the survey.")
    reference_grade: str = Field(description="The grade whose F is the stock's F.")
    recruit_stage: str = Field(description="The stage that counts as recruitment.")
    recruit_age: int = Field(ge=1, le=30, description="Years from spawning to that stage.")
    coming_stages: tuple[str, ...] = Field(
        (), max_length=6, description="Forecast from surveyed cohorts; by default the recruit stage."
    )
    discard_mortality: float = Field(0.0, ge=0, le=5, description="Deaths of discards, as a share of F.")
    per_recruit: Literal["rates", "natural_mortality"] = Field(
        "rates", description="What %SPR and YPR take for survival."
    )
    generation_years: Positive = Field(10.0, le=100, description="Sets the length of the equilibrium simulation.")
    retrospective_years: int = Field(5, ge=0, le=20, description="Years peeled off, one by one.")
    sampler: Sampler = Sampler()


class StageDefinition(AdvisedDefinition):
    data: StageData
    model: StageModel
