"""Settings of a surplus production stock (kind = "production") and of its management strategy evaluation."""

from typing import Annotated, Any, Literal, Self

from pydantic import AliasChoices, Field, ValidationInfo, field_validator, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.advice import Levels
from reportgen.stock.schema.base import Identifier, MassSeries, NonNegative, Positive, Section, Text, Year
from reportgen.stock.schema.common import Data, Definition, Index, Model
from reportgen.stock.schema.index import RuleSettings, SecondRule
from reportgen.stock.schema.projection import ChangeLimit, Scenarios

# A variant's id starts the names of its results, so it must not start those of others.
RESERVED_IDS = (
    "index", "nominal_index", "effort", "projection", "mse", "history", "proposal", "retrospective", "mohn_rho",
    "computed", "target", "limit", "level", "sweep", "made", "environment", "alternative", "recomputed",
)  # fmt: skip
RESERVED_BY_THE_RULE = ("second_rule", "past", "recent", "uncapped", "ban")

# What the type 2 rule judges where advise_by = "index". The model makes it, so it has no file.
RELATIVE_BIOMASS = Index.model_construct(
    id="relative_biomass", name=Text(ja="資源量相対値", en="relative biomass"), file=""
)


class Prior(Section):
    """Lognormal."""

    median: Positive = Field(description="The median.")
    sd: float = Field(ge=0.001, description="The standard deviation of the log.")


class Priors(Section):
    n: Prior | None = Field(None, description="The shape: 2 is Schaefer's curve, and 1 is Fox's.")
    r: Prior | None = Field(None, description="The intrinsic growth rate.")
    K: Prior | None = Field(None, description="The carrying capacity, in tonnes.")
    sigma_biomass: Prior | None = Field(None, description="Process error.")
    sigma_f: Prior | None = Field(None, description="The yearly step of ln F.")
    sigma_index: Prior | None = Field(None, description="Observation error, of every index.")
    initial_depletion: Prior | None = Field(None, description="The first year's biomass over K.")
    q: dict[str, Prior] = Field(default_factory=dict, description="Index units per tonne, by index id.")


class Variant(Section):
    id: Identifier = Field(description="Starts the names of its results, as in `model1.biomass`.")
    name: Text | None = Field(None, description="What the report calls it; by default Model 1 and so on.")
    priors: Priors = Priors()


class Sweep(Section):
    prior: str = Field(description="Such as `r`, `sigma_index` or `q.cpue`. Every variant must have it.")
    vary: Literal["median", "sd"] = Field("median", description="What the values replace.")
    values: tuple[Annotated[float, Field(ge=0.001)], ...] = Field(
        min_length=2, max_length=30, description="The model is refitted with each."
    )


class Surviving(Section):
    """The column is another assessment's biomass B, and the index is what survives to the next year."""

    natural_mortality: NonNegative = Field(description="M in that assessment.")
    multiplier: Positive = Field(1.0, description="On B, such as 1.8 from females to both sexes.")


class ProductionIndex(Index):
    surviving: Surviving | None = None
    month: float = Field(0.0, ge=0, le=12, description="Months from the start of the year to the observation.")


class ProductionData(Data):
    catch: MassSeries = Field(
        description="Total catch by year. A zero is a year without fishing, and an empty cell is unknown."
    )
    index: tuple[ProductionIndex, ...] = Field(min_length=1, max_length=20)


class RuleOnRelativeBiomass(RuleSettings):
    """The type 2 rule, for `advise_by = "index"`. It has a second rule, unless `second_rule = false`."""

    second_rule: SecondRule | None = SecondRule()


class ProductionModel(Model):
    kind: Literal["production"] = Field(description="The engine.")
    advise_by: Literal["biomass", "index"] = Field(
        "biomass", description="`index` applies the type 2 rule to the relative biomass, and gives no MSY."
    )
    index_rule: RuleOnRelativeBiomass | None = None
    retrospective_years: int = Field(5, ge=0, le=20, description="Years peeled off, one by one.")
    first_year: Year | None = Field(
        None, description="The first year that is fitted; by default, the first of the catch. All the catch is shown."
    )
    year_after: bool = Field(False, description="Fits index values in the year after the last catch too.")
    catch_sd: float = Field(0.01, ge=0.001, le=1, description="Observation error of ln catch.")
    combine: Literal["mean", "draws"] = Field(
        "mean", description="Variants' mean with the widest bounds, or the median and 5-95% of joint draws."
    )
    draws: int = Field(10_000, ge=100, le=100_000, description="From each variant, to combine by draws.")
    variant: tuple[Variant, ...] = Field((Variant(id="model1"),), min_length=1, max_length=8)
    sweep: tuple[Sweep, ...] = Field((), max_length=10)

    @model_validator(mode="before")
    @classmethod
    def _advice_by_index_has_a_rule(cls, content: Any) -> Any:
        if isinstance(content, dict) and content.get("advise_by") == "index" and content.get("index_rule") is None:
            return {**content, "index_rule": {}}
        return content

    @field_validator("index_rule")
    @classmethod
    def _rule_is_used(cls, rule: RuleOnRelativeBiomass | None, info: ValidationInfo) -> RuleOnRelativeBiomass | None:
        if rule and info.data.get("advise_by") == "biomass":
            raise ValueError(
                Message('This section needs advise_by = "index" under [model]. Add that, or remove the section.')
            )
        return rule

    @field_validator("combine")
    @classmethod
    def _index_is_a_mean(cls, combine: str, info: ValidationInfo) -> str:
        if combine != "mean" and info.data.get("advise_by") == "index":
            raise ValueError(
                Message('With advise_by = "index", the index is the mean of the variants. Remove this key.')
            )
        return combine

    @model_validator(mode="after")
    def _distinct_variants(self) -> "ProductionModel":
        ids = [variant.id for variant in self.variant]
        reserved = set(RESERVED_IDS)
        if self.index_rule:
            reserved.update(RESERVED_BY_THE_RULE)
        if len(set(ids)) < len(ids) or set(ids) & reserved:
            raise ValueError(Message('Give each variant an id of its own, such as "model1".'))
        return self


class AdoptedLevels(Section):
    """Reference points that a meeting has fixed, in tonnes. The reference-points document works from estimates."""

    source: Text = Field(description="Who adopted them, and when.")
    msy: Positive = Field(description="MSY.")
    b_msy: Positive = Field(
        validation_alias=AliasChoices("b_msy", "sb_msy", "biomass_msy"), description="Bmsy, which is the target."
    )
    limit: Positive = Field(description="The limit reference point.")
    ban: NonNegative = Field(0.0, description="The fishing ban level.")
    fmsy: Positive | None = Field(None, description="By default, MSY over Bmsy.")

    @model_validator(mode="after")
    def _ordered(self) -> "AdoptedLevels":
        if not self.ban < self.limit <= self.b_msy:
            raise ValueError(Message("The ban level must be below the limit, and the limit at or below the target."))
        return self


class ProductionPoints(Levels):
    target: Literal["msy"] = Field("msy", description="Bmsy.")
    limit: Literal["msy_fraction", "lowest"] = Field("lowest", description="Bmin, or by `limit_msy_fraction`.")
    ban_msy_fraction: float = Field(0.0, ge=0, lt=1, description="The share of MSY that the ban level gives.")
    beta: float | None = Field(None, ge=0, le=5, description="An adopted β. With it, the assessment gives an ABC.")
    beta_reason: Text | None = Field(None, description="Why it is lower than the criteria allow, as a sentence.")
    adopted: AdoptedLevels | None = None


class Mse(Scenarios):
    betas: tuple[Annotated[float, Field(ge=0, le=5)], ...] = Field(
        (1.0, 0.9, 0.8, 0.7, 0.6, 0.5), min_length=1, max_length=50, description="The β to compare."
    )
    years: int = Field(14, ge=2, le=100, description="Years with an ABC.")
    draws: int = Field(1000, ge=1, le=20_000, description="Operating models from each variant.")
    change_limit_percent: ChangeLimit | None = Field(
        None, description="The ABC is held within this of the year before's catch."
    )
    indices: tuple[str, ...] | None = Field(
        None, min_length=1, description="Those observed in future; by default, those with a value in the last 3 years."
    )


def _not_by_index(section: str) -> Message:
    """Says that a section which rests on MSY or on a projection has no place beside the type 2 rule."""
    return Message(
        'With advise_by = "index" there is no MSY and no projection, so [{section}] has no use. Remove it, and set '
        "the levels and β under [model.index_rule].",
        section=section,
    )


class ProductionDefinition(Definition):
    data: ProductionData
    model: ProductionModel
    reference_points: ProductionPoints = ProductionPoints()
    mse: Mse = Mse()

    @model_validator(mode="before")
    @classmethod
    def _no_projection_by_index(cls, content: Any) -> Any:
        model = content.get("model") if isinstance(content, dict) else None
        if isinstance(model, dict) and model.get("advise_by") == "index" and "projection" in content:
            raise ValueError(_not_by_index("projection"))
        return content

    @field_validator("reference_points", "mse")
    @classmethod
    def _no_msy_by_index(cls, section: Section, info: ValidationInfo) -> Section:
        # Stored results hold these sections with every default, so only a changed one is refused.
        model = info.data.get("model")
        is_changed = section.model_dump() != type(section)().model_dump()
        if model and model.index_rule and is_changed:
            raise ValueError(_not_by_index(str(info.field_name)))
        return section

    @model_validator(mode="after")
    def _suits_advice_by_index(self) -> Self:
        if not self.index_rule:
            return self
        if set(self.report.documents) - {"assessment", "digest"}:
            raise ValueError(Message("This kind of model gives an assessment only. Remove report.documents."))
        if RELATIVE_BIOMASS.id in [index.id for index in self.data.index]:
            raise ValueError(
                Message(
                    '"{id}" is the id of the index that the model makes. Give yours another.', id=RELATIVE_BIOMASS.id
                )
            )
        return self

    @property
    def index_rule(self) -> RuleSettings | None:
        return self.model.index_rule

    @property
    def rule_index(self) -> Index | None:
        return RELATIVE_BIOMASS if self.index_rule else None

    def implied(self) -> dict[str, Any]:
        """The rule's settings, which a run of kind = "index" has directly under [model]."""
        if not self.index_rule:
            return {}
        return {"model": self.index_rule.model_dump(exclude_unset=True)}

    @property
    def is_adopted(self) -> bool:
        if self.index_rule:
            return self.index_rule.status == "adopted"
        points = self.reference_points
        return points.status == "adopted" if points.status else points.beta is not None or bool(points.adopted)

    def proposal(self) -> Self | None:
        if not self.reference_points.adopted:
            return None
        points = self.reference_points.model_copy(update={"adopted": None, "status": "proposed"})
        return self.model_copy(update={"reference_points": points})
