"""Settings of advice without a model (kind = "index"): from an index, or from the catch alone."""

from typing import Any, Literal

from pydantic import Field, field_validator, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import MassSeries, NonNegative, Positive, Section, Span, Standing, Text, Year
from reportgen.stock.schema.common import Data, Definition, Index, Model

Deltas = tuple[NonNegative, NonNegative, NonNegative]


class IndexData(Data):
    catch: MassSeries = Field(description="Total catch by year.")
    index: tuple[Index, ...] = Field(
        (), description="The type 2 rule uses the first, and others are shown. With none, the type 3 rule applies."
    )


class SecondRule(Section):
    """A type 2 rule that is shown beside the first, with the same levels and β. `true` takes these defaults."""

    name: Text | None = Field(None, description="What the report calls it.")
    deltas: Deltas = Field((0.3, 0.6, 0.3), description="δ1, δ2 and δ3.")
    cap_percent: Positive | None = Field(
        40.0, le=100, description="The most that its catch may differ from the last catch. `false` is no cap."
    )

    @field_validator("cap_percent", mode="before")
    @classmethod
    def _false_is_no_cap(cls, percent: Any) -> Any:
        return None if percent is False else percent


class RuleSettings(Section):
    """The settings of the type 2 rule, whether its index is observed or comes from a model."""

    status: Standing = Field("proposed", description="Of the levels and the rule. Proposals give an indicative ABC.")
    target: float = Field(0.8, gt=0, lt=1, description="The target level, BT.")
    limit_share: float = Field(0.7, gt=0, le=1, description="The limit level over the target.")
    ban_share: float = Field(0.0, ge=0, lt=1, description="The ban level over the target.")
    deltas: Deltas = Field((0.5, 0.4, 0.4), description="δ1, δ2 and δ3.")
    beta: Positive = Field(1.0, description="A multiplier on the ABC.")
    catch_years: int = Field(5, ge=1, le=20, description="The recent years whose catch is averaged; with no index, 3.")
    level: Literal["normal", "empirical", "range"] = Field(
        "normal", description="The level is a normal or an empirical probability, or a share of the index's range."
    )
    reference_years: Span | None = Field(
        None, description="The first and last year that set that scale; by default all."
    )
    level_years: int = Field(1, ge=1, le=10, description="The level is that of the mean of so many last values.")
    smooth_years: int = Field(
        1, ge=1, le=10, description="The whole index is replaced by its running mean of so many years."
    )
    cap_percent: Positive | None = Field(
        None, le=100, description="The most that the ABC may differ from the last catch."
    )
    second_rule: SecondRule | None = None
    past_from: Year | None = Field(
        None, description="Shows what the data up to each year from this one would have given. A second rule does too."
    )

    @field_validator("second_rule", mode="before")
    @classmethod
    def _switched_on_or_off(cls, setting: Any) -> Any:
        if setting is True:
            return {}
        if setting is False:
            return None
        return setting

    @model_validator(mode="after")
    def _ordered(self) -> "RuleSettings":
        if self.ban_share >= self.limit_share:
            raise ValueError(Message("ban_share must be smaller than limit_share."))
        return self


class IndexModel(RuleSettings, Model):
    kind: Literal["index"] = Field(description="The engine.")


class IndexDefinition(Definition):
    data: IndexData
    model: IndexModel

    @property
    def is_adopted(self) -> bool:
        return self.model.status == "adopted"

    @property
    def index_rule(self) -> RuleSettings:
        return self.model

    @property
    def rule_index(self) -> Index | None:
        return self.data.index[0] if self.data.index else None

    @model_validator(mode="before")
    @classmethod
    def _type_3_averages_3_years(cls, content: Any) -> Any:
        data, model = content.get("data"), content.get("model")
        if isinstance(data, dict) and isinstance(model, dict) and not data.get("index"):
            return {**content, "model": {"catch_years": 3, **model}}
        return content
