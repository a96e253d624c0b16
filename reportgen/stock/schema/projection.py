"""Settings of projections, and of the management that they try."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.ages import Maturity, Rate, Weight
from reportgen.stock.schema.base import CountsByYear, Identifier, NonNegative, Percent, Section, Span, Text, Year

Beta = Annotated[float, Field(ge=0, le=5)]
ChangeLimit = Annotated[float, Field(gt=0, le=100)]


class CarryOver(Section):
    """The catch is (ABC + carried)·(1 − left). What is left of the ABC goes on to next year."""

    left_percent: float = Field(ge=0, lt=100, description="The share that is not caught.")
    most_percent: float = Field(ge=0, le=100, description="The most that is carried, as a share of the ABC.")


class NamedScenario(Section):
    """Compared with the rule on the same random numbers. A key that is left out is as in [projection]."""

    id: Identifier = Field(description="Names it in the results, as in `scenario.capped.catch`.")
    name: Text | None = Field(None, description="What the report calls it; by default its id.")
    beta: Beta | None = Field(None, description="As in [projection].")
    beta_by_year: dict[Year, Beta] | None = Field(None, description="As in [projection]; `{}` for none.")
    catch_by_year: dict[Year, NonNegative] | None = Field(None, description="As in [projection]; `{}` for none.")
    change_limit_percent: ChangeLimit | Literal[False] | None = Field(None, description="As in [projection].")
    change_limit_years: Span | None = Field(None, description="As in [projection].")
    carry_over: CarryOver | Literal[False] | None = Field(None, description="As in [projection]; `false` for none.")
    rule_lag: int | None = Field(None, ge=0, le=5, description="As in [projection].")


class Period(Section):
    """Values by age from a future year on, in place of the recent means. Reference points take the last."""

    from_year: Year = Field(description="The first year that they hold in.")
    weight_at_age: Weight | None = Field(None, description="A list is in kg.")
    catch_weight_at_age: Weight | None = Field(
        None, description="Where the stock has weights of its own for the catch."
    )
    maturity_at_age: Maturity | None = Field(None, description="From 0 to 1.")
    natural_mortality: Rate | None = Field(None, description="M.")
    f_at_age: Rate | None = Field(None, description="The F that β multiplies, in place of Fmsy or the target F.")


class Scenarios(Section):
    """The recommended β is `beta` if that meets every criterion stated here, and otherwise the largest that does."""

    goal_year: Year | None = Field(None, description="When the target is to be met; by default, in 10 years.")
    goal_percent: Percent = Field(50.0, description="The least chance of being above the target in that year.")
    above_limit_percent: Percent | None = Field(
        None, description="The least chance of being above the limit in that year."
    )
    ever_below_limit_percent: Percent | None = Field(
        None, description="The greatest chance of ever falling below the limit."
    )


class Projection(Scenarios):
    beta: float = Field(0.8, ge=0, le=5, description="The β of the ABC.")
    beta_reason: Text | None = Field(None, description="Why it is lower than the criteria allow, as a sentence.")
    betas: tuple[Annotated[float, Field(ge=0, le=5)], ...] = Field(
        tuple(step / 10 for step in range(10, -1, -1)), max_length=50, description="The β to compare."
    )
    msy_beta: float = Field(0.8, ge=0, le=5, description="The β shown for Fmsy, where the target is another F.")
    years: int = Field(12, ge=2, le=500, description="Years after the data.")
    simulations: int = Field(10_000, ge=10, le=200_000, description="For each scenario.")
    noise: Literal["lognormal", "resample", "backward"] = Field(
        "lognormal", description="Of recruitment: drawn, resampled from the residuals, or from the latest ones first."
    )
    block_years: int = Field(5, ge=1, le=50, description="The length of the blocks of `backward`.")
    first_random_year: int = Field(
        1, ge=1, le=10, description="The first year after the data whose recruitment varies."
    )
    hatchery_years: int = Field(
        5, ge=0, le=50, description="The recent years whose hatchery recruits are averaged; 0 for none."
    )
    beta_by_year: dict[Year, Beta] = Field(default_factory=dict, description="In these years, in place of every β.")
    catch_by_year: dict[Year, NonNegative] = Field(
        default_factory=dict, description="Fixed catches in tonnes, from the year after the data on."
    )
    change_limit_percent: ChangeLimit | None = Field(
        None, description="The rule's catch is held within this of the year before's."
    )
    change_limit_years: Span | None = Field(
        None, description="The first and the last year of that limit; by default all."
    )
    carry_over: CarryOver | None = None
    rule_lag: int = Field(0, ge=0, le=5, description="The rule reads the spawning biomass of so many years before.")
    recruits: CountsByYear | None = Field(None, description="Future recruits that are given, and not drawn.")
    current_f_at_age: tuple[NonNegative, ...] | None = Field(
        None, description="For models by age: in place of the recent mean."
    )
    density_weight: Literal["stock", "stock_and_catch"] | None = Field(
        None,
        description="For models by age: these weights follow each age's numbers, by a regression on the past.",
    )
    tables_by_age: bool = Field(False, description="For models by age: adds an appendix of the projections by age.")
    period: tuple[Period, ...] = Field((), max_length=20)
    scenario: tuple[NamedScenario, ...] = Field((), max_length=30)

    @model_validator(mode="after")
    def _consistent(self) -> "Projection":
        ids, years = [scenario.id for scenario in self.scenario], [period.from_year for period in self.period]
        if len({*ids, "rule", "current_f"}) < len(ids) + 2:
            raise ValueError(Message('Give each scenario an id of its own, other than "rule" and "current_f".'))
        if years != sorted(set(years)):
            raise ValueError(Message("Put the periods in the order of their years."))
        return self

    def under(self, scenario: NamedScenario) -> "Projection":
        own: dict[str, Any] = {key: value for key, value in scenario if value is not None and key not in ("id", "name")}
        return self.model_copy(update={key: None if value is False else value for key, value in own.items()})
